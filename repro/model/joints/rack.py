"""A fixed ratio between a travel and an angle: a rack and pinion, a belt on a pulley or a screw."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Self

from repro.errors import InputError
from repro.model.joints.axles import axles
from repro.model.joints.base import Joint, Relation, Residuals, Winding, names_in
from repro.model.joints.placement import GROUND, Linkage, Placement
from repro.model.joints.slider import Slider
from repro.model.keys import Key
from repro.model.vectors import Vec
from repro.numerics import Real, pytree, static


@pytree
class Rack(Joint):
    """The travel of ``link`` on its slider with ``on`` is ``offset`` + ``radius`` x an angle.

    That is the angle (rad) of ``driver`` on ``on``. The signed radius also serves belts and screws.
    """

    link: str = static()
    driver: str = static()
    on: str = static(default=GROUND)
    radius: Real = 1.0
    offset: Real = 0.0

    noun, fault = "rack", "the rack of {link} slips on {driver}"
    keys = (
        Key("link", "link"),
        Key("driver", "body"),
        Key("on", "body", lambda entry: [*entry.mechanism.guides(entry["link"]), GROUND][0]),
        Key("radius", "lead"),
        Key("offset", "length", 0.0),
    )
    members, identity = names_in("link", "driver", "on"), names_in("link", "driver")
    oriented, wheels, counted = (), names_in("driver"), names_in("driver", "on")

    @property
    def winding(self) -> Winding:  # type: ignore[override]
        return Winding(self.driver, self.on, self.link, self.radius)

    def check(self, mechanism: Linkage) -> None:
        if not (guides := mechanism.guides(self.link)):
            fault = f"{self.link} does not slide; add it under [[sliders]]"
        elif self.on not in guides:
            fault = f"{self.link} slides on {' and '.join(guides)}, and not on {self.on}"
        elif self.driver in (self.link, self.on):
            fault = f"its driver must turn on {self.on}, and {self.driver} cannot"
        elif not self.is_sound():
            fault = "radius must not be zero"
        else:
            return
        raise InputError(f"{self.title}: {fault}")

    def is_sound(self) -> Real:
        return self.radius != 0

    def slider(self, mechanism: Linkage) -> Slider:
        return mechanism.slider(self.link, self.on)

    def rolled(self, state: Placement) -> Real:
        """Return the angle (rad) of the driver on ``on`` that the travel calls for."""
        return (self.slider(state.mechanism).travel(state) - self.offset) / self.radius

    def residuals(self, state: Placement) -> Residuals:
        wound = self.offset + self.radius * (state.angle(self.driver) - state.angle(self.on))
        return Residuals([self.slider(state.mechanism).offset(state).x - wound])

    def gaps(self, state: Placement) -> list[Real]:
        """Return the slip (m), less whole turns of the driver, which the poses do not show."""
        rolled = (self.slider(state.mechanism).offset(state).x - self.offset) / self.radius
        slip = state.turned(self.driver, self.on).unrotated(Vec.polar(rolled))
        return [self.radius * slip.angle()]

    def along(self, state: Placement) -> Vec:
        """Return the direction in which ``link`` moves as the travel grows."""
        slider = self.slider(state.mechanism)
        return state.poses[slider.link].axis * (1.0 if slider.link == self.link else -1.0)

    def axle(self, mechanism: Linkage) -> tuple[str, Vec] | None:
        """Return which of the two sliding links holds the driver's axle, and where, if one does."""
        for holder in (self.on, self.link):
            if (at := axles(mechanism, holder).get(self.driver)) is not None:
                return holder, at
        return None

    def pair(self, mechanism: Linkage) -> tuple[str, str]:
        """Return the links with the teeth: the driver, and the sliding link without its axle."""
        if (axle := self.axle(mechanism)) is None:
            return self.link, self.on
        return (self.link, self.driver) if axle[0] == self.on else (self.driver, self.on)

    def rows(self, state: Placement) -> list[Real]:
        """Return its row. With no axle it is ideal: a force and a torque, both against ``on``."""
        way = self.along(state)
        if (axle := self.axle(state.mechanism)) is None:
            speed = state.sliding(self.link, self.on, state.poses[self.link].origin, way)
            return [speed - self.radius * state.turning(self.driver, self.on)]
        holder, at = axle
        aside = -self.radius if holder == self.on else self.radius
        pitch_point = state.poses[holder].apply(at) + way.left() * aside
        return [state.sliding(*self.pair(state.mechanism), pitch_point, way)]

    def angle_relation(self, state: Placement) -> Relation:
        return [(self.driver, 1.0), (self.on, -1.0)], self.rolled(state)

    def after_turns(self, turns: Mapping[str, int]) -> Self:
        made = turns[self.driver] - turns[self.on]
        return replace(self, offset=self.offset + math.tau * self.radius * made)

    def shifted(self, mechanism: Linkage, origins: Mapping[str, Vec]) -> Self:
        return replace(self, offset=self.offset + self.slider(mechanism).old_zero(origins).x)
