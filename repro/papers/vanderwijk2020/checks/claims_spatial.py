"""The claims of Sections 6 and 7 about motion in space: spherical joints, the double Bennett."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from repro.kinetics.spatial import (
    SpatialDynamics,
    SpatialMechanism,
    largest_misfit,
    spatial_dynamics,
    spatial_mobility,
)
from repro.numerics import Real
from repro.papers.vanderwijk2020 import appendix, bennett, principal_vectors
from repro.papers.vanderwijk2020.checks import trials
from repro.papers.vanderwijk2020.checks.measures import coupler_point, scaled_copy
from repro.papers.vanderwijk2020.design import Design, uniform_rods
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS
from repro.papers.vanderwijk2020.topology import linkage
from repro.validation.balance import seconds
from repro.validation.claims import Basis, Finding, Identity, Number
from repro.validation.probing import Nudge, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, fact, same, vanishes, worst


def _skew_four_bars(count: int) -> Real:
    """Seeded poses of the outer four-bar on spherical joints: [corner, dimension, pose]."""
    random = np.random.default_rng(0)
    diagonal = random.uniform(0.6, 1.2, count)  # from A0 to A2, along x

    def corner(from_a0: Real, from_a2: Real) -> Real:
        x = (from_a0**2 - from_a2**2 + diagonal**2) / (2 * diagonal)
        radius, turn = np.sqrt(from_a0**2 - x**2), random.uniform(0, 2 * np.pi, count)
        return np.array([x, radius * np.cos(turn), radius * np.sin(turn)])

    l1, l2, l3, l4 = LENGTHS
    a2 = np.outer([1.0, 0.0, 0.0], diagonal)
    return np.array([np.zeros_like(a2), corner(l1, l2), a2, corner(l4, l3)])


def _spherical_joints(nudge: Nudge) -> Check:
    planar = uniform_rods(linkage(1), LENGTHS, inner=False)
    s, masses = nudge(appendix.symbols(1, planar)), planar.masses[:4]
    corners = a0, a1, a2, a3 = _skew_four_bars(20)
    middles = (corners + np.roll(corners, -1, axis=0)) / 2
    centre = np.average(middles, axis=0, weights=masses)
    first, second, third = (a1 - a0) / s["l1"], (a2 - a1) / s["l2"], (a2 - a3) / s["l3"]
    on_links = a1 - s["a1"] * first, a1 + s["a2"] * second, a2 - s["a3"] * third
    from_centre = principal_vectors.principal_points(s, first, second, third)
    return same(np.array(from_centre), np.array(on_links) - centre)


def _twisted(design: Design, alpha: Real, nudge: Nudge, obtuse: bool = False) -> SpatialMechanism:
    beta = bennett.second_twist(alpha, design.lengths[0], design.lengths[1], obtuse)
    return bennett.twisted(nudge(design), alpha, nudge.of("beta", beta))


def _run(mechanism: SpatialMechanism) -> tuple[SpatialDynamics, Check]:
    """The motion, and whether all hinges stay closed in it."""
    result = spatial_dynamics(mechanism, trials.SPATIAL_MOTION, seconds(1.0, 20))
    poses = zip(
        np.moveaxis(result.rotations, -1, 0), np.moveaxis(result.origins, -1, 0), strict=True
    )
    return result, Check(max(largest_misfit(mechanism, *pose) for pose in poses))


def _moves_balanced(mechanism: SpatialMechanism) -> Check:
    result, closed = _run(mechanism)
    return worst(closed, vanishes(result.centre_of_mass, 1.0))


def _coupler_curve(table: Design, alpha: Real, nudge: Nudge) -> Check:
    """Check the coupler curve with massless inner links, which leave a plain Bennett linkage."""
    design = uniform_rods(table.topology, table.lengths, inner=False)
    result, closed = _run(_twisted(design, alpha, nudge))
    along, scale = coupler_point(design)

    def from_link4(point: Real) -> Real:
        return np.einsum("jis,js->is", result.rotations[3], point - result.origins[3])

    on_coupler = result.origins[1] + result.rotations[1][:, 0] * nudge.of("coupler point", along)
    centre = from_link4(result.centre_of_mass)
    return worst(closed, scaled_copy(centre, from_link4(on_coupler), scale))


def findings(record: Record) -> Iterator[Finding]:
    yield Identity(
        "spherical-joints",
        "On spherical joints the four-bar has the same principal vectors as in the plane.",
        Trial(_spherical_joints, "a1", "a2", "a3"),
    )
    design, values = trials.table_design(record, "table3"), record.values("table3")
    alpha = np.radians(values["alpha"])
    yield Identity(
        "bennett-condition",
        "The loops close with twists that satisfy this.",
        Trial(lambda nudge: _run(_twisted(design, alpha, nudge))[1], "beta"),
        function=bennett.second_twist,
    )

    def beta(nudge: Nudge) -> Estimate:
        given = nudge(values)
        twist = bennett.second_twist(np.radians(given["alpha"]), given["l1"], given["l2"])
        return Estimate(np.degrees(twist))

    yield Number(
        "bennett-beta",
        "The twist beta for alpha = 40 deg.",
        Trial(beta, "alpha", "l1"),
        "deg",
        f"Its supplement, {180 - beta(Nudge()).value:.2f} deg, works too.",
    )

    mechanism = trials.double_bennett(record)
    count = spatial_mobility(mechanism, _run(mechanism)[0].rotations[..., 0])

    def balanced(nudge: Nudge) -> Check:
        return worst(_moves_balanced(_twisted(design, alpha, nudge)), fact(count.freedom == 1))

    yield Identity(
        "bennett-balanced",
        "The double Bennett moves on revolute joints alone, with its centre of mass in S.",
        Trial(balanced, "masses.1", "beta"),
        note="We infer the axes of the inner hinges. With them it has one internal freedom and"
        f" {count.redundant} redundant constraints.",
        inferred=Basis.INDEPENDENT,
    )

    limit = np.arcsin(design.lengths[0] / design.lengths[1])

    def any_twist(nudge: Nudge) -> Check:
        twists = [(twist, obtuse) for twist in (0.1, 0.99 * limit) for obtuse in (False, True)]
        return worst(*(_moves_balanced(_twisted(design, t, nudge, root)) for t, root in twists))

    yield Identity(
        "bennett-any-twist",
        "Table 3 holds for any twist.",
        Trial(any_twist, "masses.1"),
        note=f"These lengths allow a twist alpha of at most {np.degrees(limit):.2f} deg.",
    )
    yield Identity(
        "bennett-coupler-curve",
        "A Bennett linkage's centre of mass traces a scaled copy of one of its coupler curves.",
        Trial(partial(_coupler_curve, design, alpha), "masses.0", "coupler point", "beta"),
    )
