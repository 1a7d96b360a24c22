"""Eqs. (6), (17)-(19), (21) and (23) to the letter."""

from dataclasses import replace

from repro.mechanics import Real
from repro.papers.bars import pivot_inertia
from repro.papers.poursafar2017 import moment
from repro.papers.poursafar2017.manipulator import Leg


def printed_coefficients(leg: Leg) -> tuple[Real, Real, Real]:
    """A, B and C (kg m^2) of Eqs. (17), (18) and (19)."""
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
    """l1 (kg m^2) of Eq. (21)."""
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
    """Eq. (6), whose last term has the wrong sign."""
    first, second, third = leg.weights
    mass = second.mass + 2 * third.mass * leg.links[1].length / second.at.x
    return replace(leg, weights=(first, replace(second, mass=mass), third))


def with_printed_m_a3(leg: Leg) -> Leg:
    """m_a3 from Eq. (23), and all else balanced correctly around it."""
    first, second, third = leg.weights
    mass = third.mass - printed_coefficients(leg)[2] / (leg.links[1].length * third.at.x)
    return moment.balance_with(leg, replace(third, mass=mass), (-first.at.x, -second.at.x))
