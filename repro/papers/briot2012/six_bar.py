"""What Sections 2.2-2.3 and 3 share: the four-bar with a second arm on its rocker."""

from dataclasses import replace
from typing import NamedTuple

from repro.kinetics import Trajectory
from repro.model import Counterweight, Link, Mechanism, Vec, on_axis
from repro.numerics import Real
from repro.papers.bars import Bar, arm_acceleration, cancelling, lever, pivot_inertia
from repro.papers.briot2012.four_bar import FourBar

__all__ = ["Radii", "crank_inertia", "physical_pendulum"]


class Radii(NamedTuple):
    """The counterweights' radii r_CP1 to r_CP3 (m). The first and last are signed, along links."""

    crank: Real
    rocker: Real
    group: Real


class Counterweights(NamedTuple):
    """The counterweights CP1, CP2 and CP3."""

    crank: Counterweight
    rocker: Counterweight
    group: Counterweight


def physical_pendulum(coupler: Bar) -> Bar:
    """Set k^2 = r (l - r), which makes a link equivalent to two masses at its pins: Eq. (20)."""
    squared = coupler.centre * (coupler.length - coupler.centre)
    return coupler.with_gyration_squared("link 2", squared)


def crank_unbalance(four_bar: FourBar) -> Real:
    """First moment (kg m) about O of the crank and what it carries: the numerator of Eq. (18a)."""
    crank = four_bar.crank
    return crank.length * (crank.far_mass + four_bar.coupler.near_mass)


def crank_counterweight(four_bar: FourBar, radius: Real) -> Counterweight:
    """The crank's counterweight CP1: Eqs. (18a) and (38a)."""
    return cancelling(crank_unbalance(four_bar), radius)


def rocker_unbalance(four_bar: FourBar, arm: Vec, arm_mass: Real) -> Vec:
    """First moment (kg m) about C of the rocker and what it carries, in the rocker's frame.

    Its components are the denominator and numerator of Eqs. (18b) and (38c).
    """
    rocker = four_bar.rocker
    own = Vec.polar(four_bar.rocker_offset) * rocker.first_moment
    return own + on_axis(four_bar.coupler.far_mass * rocker.length) + arm * arm_mass


def rocker_counterweight(unbalance: Vec, radius: Real) -> Counterweight:
    """The rocker's counterweight CP2, opposite the unbalance: Eqs. (18b)-(18c) and (38c)-(38d)."""
    return Counterweight(unbalance.norm() / lever(radius), unbalance.unit() * -radius)


def rocker_inertia(four_bar: FourBar, weight: Counterweight, arm: Real, arm_mass: Real) -> Real:
    """I3 (kg m^2): Eqs. (23a) and (41), with the group's mass at the length l3' of its ``arm``."""
    rocker = four_bar.rocker
    carried = four_bar.coupler.far_mass * rocker.length**2 + arm_mass * arm**2
    return rocker.pivot_inertia + carried + pivot_inertia(weight)


def crank_inertia(four_bar: FourBar, weight: Counterweight) -> Real:
    """The crank's inertia J1 (kg m^2). A balanced six-bar has H = J1 theta1', M = J1 theta1''."""
    crank = four_bar.crank
    return (
        crank.pivot_inertia + four_bar.coupler.near_mass * crank.length**2 + pivot_inertia(weight)
    )


def four_bar_force(four_bar: FourBar, motion: Trajectory) -> Vec:
    """The first three terms (N) of Eqs. (15) and (32), with Eqs. (16a)-(16c) and (34)."""
    crank, coupler, rocker = four_bar.crank, four_bar.coupler, four_bar.rocker
    return (
        (crank.far_mass + coupler.near_mass) * arm_acceleration(crank.length, motion["link1"])
        + coupler.far_mass * arm_acceleration(rocker.length, motion["link3"])
        + rocker.mass * arm_acceleration(rocker.centre, motion["link3"], four_bar.rocker_offset)
    )


def four_bar_counterweight_force(weights: Counterweights, motion: Trajectory) -> Vec:
    """The terms (N) of CP1 and CP2 in Eqs. (17a) and (36), with Eqs. (17b) and (37)."""
    crank, rocker = weights.crank, weights.rocker
    return crank.mass * arm_acceleration(crank.at.x, motion["link1"]) + (
        rocker.mass * arm_acceleration(rocker.at.norm(), motion["link3"], rocker.at.angle())
    )


def with_arm(four_bar: FourBar, weights: Counterweights, pin: str, arm: Vec) -> Mechanism:
    """The four-bar with CP1, CP2 and a ``pin`` for the group on its rocker."""
    base = four_bar.mechanism()
    crank, coupler, rocker = base.links
    armed: Link = replace(rocker, points={**rocker.points, pin: arm})
    links = (crank.carrying(weights.crank), coupler, armed.carrying(weights.rocker))
    return replace(base, links=links)
