"""The robots that one gets by following one slip of the print, with all else right."""

from collections.abc import Collection
from dataclasses import replace

from repro.kinetics import Trajectory
from repro.model import Counterweight, Mechanism, Vec, on_axis
from repro.numerics import Real
from repro.papers import parts
from repro.papers.briot2009 import examples, scott_russell
from repro.papers.briot2009.idler_loop import IdlerRobot
from repro.papers.briot2009.scott_russell import ScottRussellRobot
from repro.validation.record import Record

#: The points whose origin Section 3.2 misnames.
ANCHORED = ("S4", "M3", "M4")


def _placed(weight: Counterweight, distance: Real) -> Counterweight:
    return replace(weight, at=on_axis(distance))


def _masses_swapped(a: Counterweight, b: Counterweight) -> tuple[Counterweight, Counterweight]:
    return replace(a, mass=b.mass), replace(b, mass=a.mass)


def idler_masses_swapped(design: IdlerRobot) -> IdlerRobot:
    """The design with the mass m_cp5 on link 6, and m_cp6 on link 5."""
    lower, upper = _masses_swapped(design.weights.lower, design.weights.upper)
    return replace(design, weights=design.weights._replace(lower=lower, upper=upper))


def idler_without_minus(design: IdlerRobot) -> IdlerRobot:
    """The design with the loop's two counterweights on the wrong side of their pivots."""
    lower, upper = (_placed(w, -w.at.x) for w in (design.weights.lower, design.weights.upper))
    return replace(design, weights=design.weights._replace(lower=lower, upper=upper))


def idler_legs_at(design: IdlerRobot, r_cp1: Real, r_cp2: Real) -> IdlerRobot:
    """The design with the legs' counterweights at other coefficients, and their masses kept."""
    weights, length = design.weights, design.robot.piston.length
    moved = weights._replace(
        cylinder=_placed(weights.cylinder, r_cp1 * length),
        piston=_placed(weights.piston, r_cp2 * length),
    )
    return replace(design, weights=moved)


def leg_masses_swapped(design: ScottRussellRobot) -> ScottRussellRobot:
    """The design with the mass m_cp1 on the rod, and m_cp2 on the crank."""
    crank, rod = _masses_swapped(design.linkage.crank_weight, design.linkage.rod_weight)
    return replace(design, linkage=replace(design.linkage, crank_weight=crank, rod_weight=rod))


def rod_and_piston_at(design: ScottRussellRobot, r_cp2: Real, r_cp3: Real) -> ScottRussellRobot:
    """The design with counterweights cp2 and cp3 at other coefficients, and their masses kept."""
    linkage = design.linkage
    on_rod = _placed(linkage.rod_weight, r_cp2 * linkage.rod.length)
    on_piston = _placed(design.piston_weight, r_cp3 * design.robot.piston.length)
    return replace(design, linkage=replace(linkage, rod_weight=on_rod), piston_weight=on_piston)


def cylinder_at(design: ScottRussellRobot, r_cp4: Real) -> ScottRussellRobot:
    """The design with counterweight cp4 at another coefficient, and its mass kept."""
    moved = _placed(design.cylinder_weight, r_cp4 * design.robot.piston.length)
    return replace(design, cylinder_weight=moved)


def _with_printed_length(record: Record) -> dict[str, float]:
    lengths = {name: record.values("scott_russell")[name] for name in ("L1", "L2")}
    return examples.inputs(record, "scott_russell") | lengths


def legs_at_printed_length(record: Record) -> ScottRussellRobot:
    """The Scott-Russell robot with the printed L1, L2, I2 and I_cr."""
    design = examples.force_balanced_legs(_with_printed_length(record))
    return replace(design, wheel=record.printed("legs-i-cr").value)


def corrected_legs_at_printed_length(record: Record) -> ScottRussellRobot:
    """The Scott-Russell robot with the printed L1 and L2, and the I2 and I_cr that balance it."""
    return examples.balanced_legs(_with_printed_length(record))


def exchanged_anchors(design: ScottRussellRobot, wrong: Collection[str] = ANCHORED) -> Mechanism:
    """The robot with each of the ``wrong`` points measured from the wrong pin.

    A point that belongs to A is measured from the piston's pin, and the other way round.
    """
    cylinder = design.robot.cylinder
    masses = {
        "S4": Counterweight(cylinder.mass, on_axis(cylinder.centre)),
        "M3": design.piston_weight,
        "M4": design.cylinder_weight,
    }
    on_piston = {"M3"} ^ set(wrong)
    carried = {
        "piston": tuple(mass for point, mass in masses.items() if point in on_piston),
        "cylinder": tuple(mass for point, mass in masses.items() if point not in on_piston),
    }
    robot = replace(design.robot, cylinder=replace(cylinder, mass=0.0))
    mechanism = replace(design, robot=robot).mechanism()
    for leg in parts.LEGS:
        for link, weights in carried.items():
            mechanism = mechanism.with_link(f"{link}{leg}", counterweights=weights)
    return mechanism


def leg_counterweight_force(design: ScottRussellRobot, motion: Trajectory) -> Vec:
    """The force (N) by Eq. (24) as printed, with a1 and a2 in each other's places."""
    third, fourth = design.piston_weight, design.cylinder_weight
    elbow, a1, a2 = scott_russell.force_terms(design, motion)
    moment = third.mass * third.at.x + fourth.mass * fourth.at.x
    return third.mass * (elbow + a1) + moment / design.robot.piston.length * a2
