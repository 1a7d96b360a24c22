"""A fixed ratio between two angles: a pair of gears, a belt or a chain."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Self

import numpy as np

from repro.errors import InputError
from repro.model.joints.axles import AxlePair
from repro.model.joints.base import Joint, Relation, Residuals, names_in
from repro.model.joints.placement import GROUND, Linkage, Placement
from repro.model.keys import Key
from repro.model.vectors import Vec
from repro.numerics import Real, is_traced, pytree, static

_STEEPEST_TEETH = 45  #: the largest pressure angle (deg)


@pytree
class Gear(Joint):
    """Relative to ``carrier``, ``link`` turns ``ratio`` times as fast as ``driver``.

    The coupling is ideal. ``phase`` (rad) is the link's angle on the carrier when the driver's is
    zero. The reaction's moment is about the link's axle.
    """

    link: str = static()
    driver: str = static()
    carrier: str = static(default=GROUND)
    ratio: Real = -1.0
    phase: Real = 0.0
    #: If its teeth have this angle (rad), the pair meshes, and its bearings carry the tooth force.
    pressure_angle: Real | None = None

    noun, fault = "gear", "the gear of {link} slips on {driver}"
    keys = (
        Key("link", "link"),
        Key("driver", "body"),
        Key("carrier", "body", GROUND),
        Key("ratio", "number"),
        Key("phase", "angle", 0.0),
        Key("pressure_angle", "angle", None),
    )
    has_moment = any_phase = True
    members = counted = names_in("link", "driver", "carrier")
    identity, oriented, wheels = names_in("link"), (), names_in("link", "driver")

    @property
    def has_force(self) -> bool:
        return self.pressure_angle is not None

    def check(self, mechanism: Linkage) -> None:
        if len(set(self.members)) < 3:
            raise InputError(f"{self.title}: link, driver and carrier must all differ")
        if self.pressure_angle is not None:
            if not 0 <= self.pressure_angle <= math.radians(_STEEPEST_TEETH):
                raise InputError(
                    f"{self.title}: pressure_angle must be from 0 to {_STEEPEST_TEETH} deg, not"
                    f" {math.degrees(self.pressure_angle):g}"
                )
            self._meshing_axles(mechanism)

    def residuals(self, state: Placement) -> Residuals:
        wheel, driver = (state.angle(link) - state.angle(self.carrier) for link in self.wheels)
        return Residuals(angles=[wheel - self.phase - self.ratio * driver])

    def rows(self, state: Placement) -> list[Real]:
        wheel, driver = (state.turning(link, self.carrier) for link in self.wheels)
        return [wheel - self.ratio * driver]

    def angle_relation(self, state: Placement) -> Relation:
        """Return the equation among the angles. The carrier drops out of it at a ratio of 1."""
        terms = zip(self.members, (1.0, -self.ratio, self.ratio - 1), strict=True)
        return [(link, factor) for link, factor in terms if is_traced(factor) or factor], self.phase

    def after_turns(self, turns: Mapping[str, int]) -> Self:
        driver, carrier = turns[self.driver], turns[self.carrier]
        made = carrier + self.ratio * (driver - carrier)
        return replace(self, phase=self.phase + math.tau * made)

    def shifted(self, mechanism: Linkage, origins: Mapping[str, Vec]) -> Self:
        return self

    def geometry(self) -> Self:
        return replace(self, pressure_angle=None)

    def _meshing_axles(self, mechanism: Linkage) -> AxlePair:
        """Return the two axles. Raise `InputError` if the pair cannot mesh directly."""
        axles = AxlePair.of(mechanism, self.carrier, *self.wheels)
        if axles.floating:
            fault = f"{self.carrier}, its carrier, holds no axle of {' or '.join(axles.floating)}"
        elif axles.coaxial:
            fault = f"it shares its axle with {self.driver}"
        elif self.ratio in (0, 1):
            fault = f"no two pitch circles give a ratio of {self.ratio:g}"
        else:
            return axles
        raise InputError(
            f"{self.title} has a pressure_angle but cannot mesh directly: {fault}. Without that key"
            " it is an ideal coupling"
        )

    def applied(self, state: Placement, ideal: Real) -> Real:
        """Return the loads if teeth pass the torque as a force at the pitch point.

        Both wheels move alike there. The force's separating part pushes the axles of an external
        pair apart, and those of an internal pair together, whichever flank is loaded.
        """
        if self.pressure_angle is None:
            return ideal
        axles, carrier = self._meshing_axles(state.mechanism), state.poses[self.carrier]
        to_driver = axles.second - axles.first
        arm = to_driver / (1 - self.ratio)
        tangential = arm.left() * (ideal[..., state.body(self.link), 2] / arm.squared())
        separating = np.sign(self.ratio) * tangential.norm() * np.tan(self.pressure_angle)
        force = (tangential + to_driver.unit() * separating).rotated(carrier.axis)
        return state.sliding(self.link, self.driver, carrier.apply(axles.first + arm), force)
