"""Eqs. (6), (15), (17)-(19), (21) and (23) as our copy has them, and the printed design."""

from dataclasses import replace

from repro.kinetics import Trajectory
from repro.model import Vec
from repro.numerics import Real
from repro.papers.bars import pivot_inertia
from repro.papers.poursafar2017 import moment
from repro.papers.poursafar2017.manipulator import Leg, directions
from repro.validation.record import Record


def printed_tip(leg: Leg, motion: Trajectory) -> Vec:
    """The tip's position r_p (m) by Eq. (15), as our copy has it."""
    e1, e2, _ = directions(motion)
    return e1 * leg.links[0].length - e2 * leg.links[3].length


def printed_coefficients(leg: Leg) -> tuple[Real, Real, Real]:
    """The coefficients A, B and C (kg m^2) by Eqs. (17), (18) and (19), as printed."""
    one, two, three, four = leg.links
    first, second, third = leg.weights
    return (
        one.pivot_inertia
        + three.inertia
        + three.mass * one.length**2
        + four.mass * four.centre**2
        + pivot_inertia(first)
        + pivot_inertia(third)
        + leg.tip_mass * four.length**2,
        two.pivot_inertia
        + three.mass * three.centre**2
        + four.inertia
        + four.mass * two.length**2
        + pivot_inertia(second)
        + third.mass * three.length**2
        + leg.tip_mass * one.length**2,
        one.length * three.first_moment
        + two.length * (four.first_moment + third.mass * third.at.x)
        + leg.tip_mass * one.length * four.length,
    )


def printed_first_wheel(leg: Leg) -> Real:
    """The first wheel's inertia l1 (kg m^2) by Eq. (21), as our copy has it."""
    one, two, three, four = leg.links
    first, second, _ = leg.weights
    return (
        one.pivot_inertia
        + three.inertia
        + three.mass * one.length**2
        + two.mass * (four.centre**2 + first.at.squared() + second.at.squared())
        + 3 * leg.tip_mass / 2 * one.length**2
    )


def with_printed_m_a2(leg: Leg) -> Leg:
    """A balanced leg with m_a2 from Eq. (6), and the counter-rotations sized for that mass."""
    first, second, third = leg.weights
    mass = second.mass + 2 * third.mass * leg.links[1].length / second.at.x
    weights = first, replace(second, mass=mass), third
    return moment.with_counter_rotations(replace(leg, weights=weights))


def with_printed_m_a3(leg: Leg) -> Leg:
    """A balanced leg with m_a3 from Eq. (23), and all else sized correctly around it."""
    first, second, third = leg.weights
    mass = third.mass - printed_coefficients(leg)[2] / (leg.links[1].length * third.at.x)
    return moment.balance_with(leg, replace(third, mass=mass), (-first.at.x, -second.at.x))


def with_printed_answers(leg: Leg, record: Record) -> Leg:
    """The example's leg with the masses and inertias that Section 5 prints."""
    weights = tuple(
        replace(weight, mass=record.printed(f"m-a{n}").value)
        for n, weight in enumerate(leg.weights, 1)
    )
    wheels = record.printed("l1").value, record.printed("l2").value
    return replace(leg, weights=weights, wheels=wheels)
