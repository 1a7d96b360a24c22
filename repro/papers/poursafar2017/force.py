"""Section 3: the first condition, which holds each leg's centre of mass at its base."""

from repro.kinetics import Trajectory
from repro.model import Vec
from repro.numerics import Real
from repro.papers.poursafar2017.manipulator import Leg, counterweight_places, directions, tip

__all__ = ["first_moment", "first_moments"]


def first_moment(leg: Leg, motion: Trajectory) -> Vec:
    """The leg's first moment M r_oi (kg m): Eq. (4), with its last bracket as in Eq. (14)."""
    one, two, three, four = leg.links
    e1, e2, _ = directions(motion)
    places = counterweight_places(leg, motion) if leg.weights else ()
    return sum(
        (place * weight.mass for place, weight in zip(places, leg.weights, strict=True)),
        e1 * one.first_moment
        + e2 * two.first_moment
        + (e2 * two.length + e1 * three.centre) * three.mass
        + (e1 * one.length + e2 * four.centre) * four.mass
        + tip(leg, motion) * leg.tip_mass,
    )


def first_moments(leg: Leg) -> tuple[Real, Real]:
    """The factors (kg m) of e1 and e2: the left sides of Eqs. (5) and (6), the latter corrected."""
    one, two, three, four = leg.links
    along_first = one.first_moment + three.first_moment + (four.mass + leg.tip_mass) * one.length
    along_second = (
        two.first_moment + three.mass * two.length + four.first_moment + leg.tip_mass * four.length
    )
    if leg.weights:
        first, second, third = leg.weights
        along_first += first.mass * first.at.x + third.mass * third.at.x
        along_second += second.mass * second.at.x + third.mass * two.length
    return along_first, along_second
