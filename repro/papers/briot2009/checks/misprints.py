"""The robots that one gets by following the print to the letter."""

from collections.abc import Sequence
from dataclasses import replace

from repro.mechanics import Counterweight, Mechanism, on_axis
from repro.papers import parts
from repro.papers.briot2009 import examples
from repro.papers.briot2009.idler_loop import Counterweights
from repro.papers.briot2009.scott_russell import ScottRussellRobot
from repro.validation.tolerance import Values


def _weights(masses: Sequence[float], places: Sequence[float]) -> list[Counterweight]:
    return [Counterweight(mass, on_axis(at)) for mass, at in zip(masses, places, strict=True)]


def idler_weights(values: Values, printed: Values, masses: Sequence[float]) -> Mechanism:
    """The idler-loop robot with these four masses at the ``printed`` coefficients."""
    lengths = {1: "L1", 2: "L1", 5: "L5", 6: "L6"}
    places = [printed[f"r_cp{n}"] * values[length] for n, length in lengths.items()]
    weights = Counterweights(*_weights(masses, places))
    return replace(examples.idler(values), weights=weights).mechanism()


def with_leg_weights(
    design: ScottRussellRobot, masses: Sequence[float], coefficients: Sequence[float]
) -> ScottRussellRobot:
    """With cp1 to cp4 as given, whether or not they balance."""
    linkage, piston = design.linkage, design.robot.piston
    bars = zip(coefficients, (linkage.crank, linkage.rod, piston, piston), strict=True)
    first, second, third, fourth = _weights(masses, [r * bar.length for r, bar in bars])
    linkage = replace(linkage, crank_weight=first, rod_weight=second)
    return replace(design, linkage=linkage, piston_weight=third, cylinder_weight=fourth)


def leg_weights(values: Values, printed: Values, masses: Sequence[float]) -> Mechanism:
    """The Scott-Russell robot with these four masses at the ``printed`` coefficients."""
    coefficients = [printed[f"r_cp{n}"] for n in (1, 2, 3, 4)]
    return with_leg_weights(examples.balanced_legs(values), masses, coefficients).mechanism()


def exchanged_anchors(design: ScottRussellRobot) -> Mechanism:
    """With S4 and M4 measured from the piston's pin, and M3 from A."""
    cylinder = design.robot.cylinder
    robot = replace(design.robot, cylinder=replace(cylinder, mass=0.0))
    mechanism = replace(design, robot=robot, cylinder_weight=design.piston_weight).mechanism()
    weights = design.cylinder_weight, Counterweight(cylinder.mass, on_axis(cylinder.centre))
    for leg in parts.LEGS:
        mechanism = mechanism.with_link(f"piston{leg}", counterweights=weights)
    return mechanism
