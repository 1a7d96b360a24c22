"""Building the three-legged robots from parts. A part is a `Mechanism` that is not yet whole."""

from dataclasses import replace

from repro.assembly import Free, Geared, Slide, Turn
from repro.model import GROUND, ORIGIN, Drive, Gear, Link, Mechanism, Slider, Vec
from repro.numerics import Real, backend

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


def corner(leg: int, radius: Real) -> Vec:
    """A corner of base or platform, at 210, 330 or 90 deg. An exact ``radius`` keeps it exact."""
    return Vec.polar(backend(radius).radians(90 + 120 * leg)) * radius


def outward(leg: int) -> Vec:
    """The direction of a `corner`."""
    return corner(leg, 1.0)


def platform(radius: Real, mass: Real, inertia: Real) -> Mechanism:
    """An equilateral triangle C1 C2 C3 centred on P, placed by the coordinates (x, y, phi)."""
    corners = {f"C{leg}": corner(leg, radius) for leg in LEGS}
    link = Link("platform", {"P": ORIGIN, **corners}, mass, ORIGIN, inertia)
    return Mechanism({}, (link,), (Free("platform"),))


def on_gantry(robot: Mechanism) -> Mechanism:
    """The robot with its `platform` driven in (x, y, phi) by two massless sliders and a pin.

    The coordinates of a machine must be its drives, and the papers prescribe the platform's motion.
    Balance does not depend on where the motors are, but torques and joint reactions do.
    """
    rail, carriage = "gantry y", "gantry x"
    # A slider's x axis lies along its guide. So the rail's x axis points up, and the carriage's, a
    # quarter turn back, is the world's: the platform's angle on the carriage is phi.
    gantry = Mechanism(
        ground={},
        links=(Link(rail, {}), Link(carriage, {"P": ORIGIN})),
        steps=(Slide(rail, 1), Slide(carriage, 0, rail), Turn("platform", "P", 2, carriage)),
        sliders=(
            Slider(rail, GROUND, direction=Vec(0.0, 1.0)),
            Slider(carriage, rail, direction=Vec(0.0, -1.0)),
        ),
        drives=(
            Drive(carriage, rail, "travel"),
            Drive(rail, GROUND, "travel"),
            Drive("platform", carriage),
        ),
    )
    steps = tuple(step for step in robot.steps if not isinstance(step, Free))
    return joined(gantry, replace(robot, steps=steps, drives=()))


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
    """Zero the wheels' inertia but keep them, so that a design's stages share their kinematics."""
    for name in wheels(mechanism):
        mechanism = mechanism.with_link(name, inertia=0.0)
    return mechanism


def unbalanced(mechanism: Mechanism) -> Mechanism:
    return without_counter_rotations(mechanism.without_counterweights())
