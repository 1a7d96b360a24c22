"""The designs that one gets by following the misprinted equations to the letter."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from repro.mechanics import Counterweight, Mechanism, Real, Vec
from repro.papers.briot2012 import rrr_group, six_bar
from repro.papers.briot2012.rrp_group import RRPSixBar
from repro.papers.briot2012.rrr_group import RRRSixBar

SixBar = TypeVar("SixBar", RRRSixBar, RRPSixBar)


def with_printed_k4(design: RRRSixBar) -> RRRSixBar:
    """Eq. (24): k4^2 = (-I3 + r4 l4 - r4^2) / m4, which can be negative."""
    link = design.group.coupler
    inertia = -rrr_group.inertia_coefficients(design)[0] + link.centre * (link.length - link.centre)
    return replace(design, group=replace(design.group, coupler=replace(link, inertia=inertia)))


def printed_rrp_unbalance(design: RRPSixBar) -> Vec:
    """The denominator and numerator of Eq. (38c), which leave out m_CP3."""
    group = design.group
    return six_bar.rocker_unbalance(design.four_bar, group.pin, group.rod.mass + group.slider_mass)


def with_rocker_weight(design: SixBar, weight: Counterweight) -> SixBar:
    return replace(design, weights=design.weights._replace(rocker=weight))


def with_direction(design: SixBar, line: Vec) -> SixBar:
    """CP2 moved onto the line of a tan(gamma), on the better side of the pivot."""
    weight = design.weights.rocker
    at = line.unit() * (weight.at.norm() * np.sign(line.dot(weight.at)))
    return with_rocker_weight(design, replace(weight, at=at))


def i3_slip(design: RRRSixBar | RRPSixBar) -> Real:
    """What Eqs. (23a) and (41) add to I3 (kg m^2) by putting the group's mass at l3."""
    mass = design.group.coupler.near_mass if isinstance(design, RRRSixBar) else design.arm_mass
    return mass * (design.four_bar.rocker.length**2 - design.group.pin.squared())


def with_printed_i3(design: RRRSixBar | RRPSixBar) -> RRRSixBar | RRPSixBar:
    """With k4 and k5 chosen for the misprinted I3."""
    slip = i3_slip(design)
    if isinstance(design, RRPSixBar):
        rod = replace(design.group.rod, inertia=design.group.rod.inertia + slip)
        return replace(design, group=replace(design.group, rod=rod))
    group = design.group
    coupler = replace(group.coupler, inertia=group.coupler.inertia - slip)
    rocker = replace(group.rocker, inertia=group.rocker.inertia + slip)
    return replace(design, group=replace(group, coupler=coupler, rocker=rocker))


def with_printed_cp2(design: RRPSixBar) -> RRPSixBar:
    """CP2 from Eqs. (38c) and (38d)."""
    radius = design.weights.rocker.at.norm()
    weight = six_bar.rocker_counterweight(printed_rrp_unbalance(design), radius)
    return with_rocker_weight(design, weight)


def on_parallelogram_branch(design: RRRSixBar) -> Mechanism:
    """The same parts, with the added loop assembled open instead of crossed."""
    mechanism = design.mechanism()
    *others, closure = mechanism.steps
    return replace(mechanism, steps=(*others, replace(closure, form="parallelogram")))  # type: ignore[type-var]
