"""Where axles are fixed and where teeth meet, which decides what the bearings carry."""

from dataclasses import dataclass

import numpy as np

from repro.errors import InputError
from repro.model import Gear, Mechanism, Pose, Vec
from repro.numerics import Real

#: Axles this close, in sizes of the mechanism, are one.
COAXIAL = 1e-6


def axles(mechanism: Mechanism, carrier: str) -> dict[str, Vec]:
    """The links, and the ground, that turn about a fixed point of ``carrier``, with that point.

    Those are pinned to it, or to another such link on that link's own axle.
    """
    close, pins = COAXIAL * mechanism.size, mechanism.pins()
    found: dict[str, Vec] = {}
    pending = [(pin, at) for pin, at in mechanism.points(carrier).items() if pin in pins]
    while pending:
        pin, axle = pending.pop(0)
        for link in pins[pin]:
            if link != carrier and link not in found:
                found[link], points = axle, mechanism.points(link)
                pending += [
                    (other, axle)
                    for other, at in points.items()
                    if other in pins and (at - points[pin]).norm() <= close
                ]
    return found


@dataclass(frozen=True)
class Teeth:
    """A gear with a pressure angle, and the axles of its link and driver in the carrier's frame."""

    gear: Gear
    axle: Vec
    driver_axle: Vec
    pressure_angle: Real

    @staticmethod
    def of(mechanism: Mechanism, gear: Gear) -> "Teeth":
        """Raises `InputError` if the pair cannot mesh directly."""
        fixed = axles(mechanism, gear.carrier)
        if floating := [link for link in (gear.link, gear.driver) if link not in fixed]:
            fault = f"{gear.carrier}, its carrier, holds no axle of {' or '.join(floating)}"
        elif (fixed[gear.link] - fixed[gear.driver]).norm() <= COAXIAL * mechanism.size:
            fault = f"it shares its axle with {gear.driver}"
        elif gear.ratio in (0, 1):
            fault = f"no two pitch circles give a ratio of {gear.ratio:g}"
        else:
            return Teeth(gear, fixed[gear.link], fixed[gear.driver], gear.pressure_angle)
        raise InputError(
            f"the gear of {gear.link} has a pressure_angle but cannot mesh directly: {fault}."
            " Without that key it is an ideal coupling"
        )

    @property
    def arm(self) -> Vec:
        """From the link's axle to the pitch point, where both wheels have one velocity."""
        return (self.driver_axle - self.axle) / (1 - self.gear.ratio)

    def force(self, carrier: Pose, torque: Real) -> Vec:
        """The tooth force (N, world axes) on the link that gives it this torque about its axle.

        The separating part pushes the axles of an external pair apart, and of an internal pair
        together, whichever flank is loaded.
        """
        tangential = self.arm.left() * (torque / self.arm.squared())
        separating = np.sign(self.gear.ratio) * tangential.norm() * np.tan(self.pressure_angle)
        towards_driver = (self.driver_axle - self.axle).unit()
        return (tangential + towards_driver * separating).rotated(carrier.axis)


def toothed(mechanism: Mechanism) -> list[Teeth]:
    """The gears that have a pressure angle."""
    return [Teeth.of(mechanism, k) for k in mechanism.gears if k.pressure_angle is not None]
