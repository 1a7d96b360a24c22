"""Section 4: the second condition, which cancels each leg's angular momentum."""

from dataclasses import replace

from repro.kinetics import State
from repro.model import Counterweight, on_axis
from repro.numerics import Real
from repro.papers.bars import cancelling, pivot_inertia
from repro.papers.poursafar2017.force import first_moments
from repro.papers.poursafar2017.manipulator import Leg

__all__ = ["angular_momentum", "balance", "coefficients"]

_NOTHING = Counterweight(0.0, on_axis(0.0))


def coupling(leg: Leg) -> Real:
    """The coefficient C (kg m^2): Eqs. (19) and (23), with L1 and L2 in their right places."""
    one, two, three, four = leg.links
    moment = three.first_moment + sum(weight.mass * weight.at.x for weight in leg.weights[2:])
    return two.length * moment + one.length * (four.first_moment + leg.tip_mass * four.length)


def inertia_coefficients(leg: Leg) -> tuple[Real, Real]:
    """The coefficients A and B (kg m^2): Eqs. (17) and (18) corrected."""
    one, two, three, four = leg.links
    first, second, third = leg.weights or (_NOTHING,) * 3
    return (
        one.pivot_inertia
        + three.pivot_inertia
        + (four.mass + leg.tip_mass) * one.length**2
        + pivot_inertia(first)
        + pivot_inertia(third),
        two.pivot_inertia
        + four.pivot_inertia
        + (three.mass + third.mass) * two.length**2
        + leg.tip_mass * four.length**2
        + pivot_inertia(second),
    )


def coefficients(leg: Leg) -> tuple[Real, Real, Real]:
    """The coefficients A, B and C (kg m^2) of the leg's angular momentum."""
    return (*inertia_coefficients(leg), coupling(leg))


def angular_momentum(factors: tuple[Real, Real, Real], link1: State, link2: State) -> Real:
    """H (kg m^2/s) about the leg's base, from (A, B, C): Eq. (16)."""
    a, b, c = factors
    rate1, rate2 = link1.velocity.angular, link2.velocity.angular
    cosine = link1.pose.axis.dot(link2.pose.axis)
    return a * rate1 + b * rate2 + c * cosine * (rate1 + rate2)


def with_counter_rotations(leg: Leg) -> Leg:
    """Set l1 = A and l2 = B: Eqs. (21) and (22). With C = 0 they leave no momentum, Eq. (20)."""
    return replace(leg, wheels=inertia_coefficients(leg))


def balance(leg: Leg, distances: tuple[Real, Real, Real]) -> Leg:
    """Balance the leg with counterweights at the distances (a1, a2, a3) (m) behind their pins.

    Eq. (23) gives m_a3, Eqs. (5) and (6) give m_a1 and m_a2, and Eq. (20) the counter-rotations.
    """
    third = cancelling(coupling(replace(leg, weights=())) / leg.links[1].length, -distances[2])
    return balance_with(leg, third, distances[:2])


def balance_with(leg: Leg, third: Counterweight, distances: tuple[Real, Real]) -> Leg:
    """Do the rest of `balance`, once the third counterweight is chosen."""
    along_first, along_second = first_moments(replace(leg, weights=(_NOTHING, _NOTHING, third)))
    first, second = cancelling(along_first, -distances[0]), cancelling(along_second, -distances[1])
    return with_counter_rotations(replace(leg, weights=(first, second, third)))
