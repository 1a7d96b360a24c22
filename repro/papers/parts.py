"""Building the three-legged robots from parts. A part is a `Mechanism` that is not yet whole."""

import numpy as np

from repro.assembly import Free, Geared
from repro.model import GROUND, ORIGIN, Gear, Link, Mechanism, Vec
from repro.numerics import Real

LEGS = (1, 2, 3)


def joined(*parts: Mechanism) -> Mechanism:
    """One mechanism from parts, whose steps run in the order given."""
    return Mechanism(
        ground={name: point for part in parts for name, point in part.ground.items()},
        links=tuple(link for part in parts for link in part.links),
        steps=tuple(step for part in parts for step in part.steps),
        sliders=tuple(slider for part in parts for slider in part.sliders),
        gears=tuple(gear for part in parts for gear in part.gears),
        drives=tuple(drive for part in parts for drive in part.drives),
    )


def outward(leg: int) -> Vec:
    """The direction of a corner of base or platform: 210, 330 or 90 deg."""
    return Vec.polar(np.radians(90 + 120 * leg))


def platform(radius: Real, mass: Real, inertia: Real) -> Mechanism:
    """An equilateral triangle C1 C2 C3 centred on P, placed by the coordinates (x, y, phi)."""
    corners = {f"C{leg}": outward(leg) * radius for leg in LEGS}
    link = Link("platform", {"P": ORIGIN, **corners}, mass, ORIGIN, inertia)
    return Mechanism({}, (link,), (Free("platform"),))


def counter_rotation(driver: str, pin: str, inertia: Real, carrier: str = GROUND) -> Mechanism:
    """A massless wheel on ``pin`` that, seen from ``carrier``, turns against ``driver``."""
    name = wheel_of(driver)
    link = Link(name, {pin: ORIGIN}, inertia=inertia)
    return Mechanism({}, (link,), (Geared(name, pin),), gears=(Gear(name, driver, carrier),))


def wheel_of(driver: str) -> str:
    return f"{driver} wheel"


def wheels(mechanism: Mechanism) -> list[str]:
    """The names of the counter-rotations."""
    return [gear.link for gear in mechanism.gears]


def without_counter_rotations(mechanism: Mechanism) -> Mechanism:
    """The wheels stay, with no inertia, so that all stages of a design share their kinematics."""
    for name in wheels(mechanism):
        mechanism = mechanism.with_link(name, inertia=0.0)
    return mechanism


def unbalanced(mechanism: Mechanism) -> Mechanism:
    return without_counter_rotations(mechanism.without_counterweights())
