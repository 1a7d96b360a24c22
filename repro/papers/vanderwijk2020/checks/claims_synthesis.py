"""The claims of Section 3: the known theories that the architecture contains."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, pairwise, permutations

import numpy as np

from repro.assembly.jacobian import Mobility
from repro.model import Vec
from repro.numerics import Real
from repro.papers.vanderwijk2020 import topology
from repro.papers.vanderwijk2020.checks.measures import (
    LOOSE,
    centred,
    coupler_point,
    first_moment,
    mobility_of,
    moving,
    pinned,
    positions,
    rods,
    scaled_copy,
)
from repro.papers.vanderwijk2020.design import Design, uniform_rods
from repro.papers.vanderwijk2020.placing import elbow
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS
from repro.papers.vanderwijk2020.topology import OUTER, Topology, architecture, linkage
from repro.validation.claims import Basis, Finding, Identity, Number
from repro.validation.probing import Nudge, Trial
from repro.validation.tolerance import Check, Estimate, fact, peak, vanishes, worst

#: The numbers in the appendix of the linkages of these figures.
_FIG_4A, _FIG_4B, _FIG_5B, _FIG_7B, _FIG_8B = 12, 5, 3, 11, 20
#: The three pantographs of Fig. 4b: their links, and the joint that traces their centre of mass.
_PANTOGRAPHS = (((1, 2, 5, 6), "D1"), ((3, 4, 11, 12), "D3"), (tuple(range(1, 13)), "S"))
#: The links of the two focal linkages. Each joins the two central pantographs along one diagonal.
_FOCAL = (
    ("D1 B8 C4", "D3 B5 C4", "D1 B1 C2", "D3 B4 C2", "S B8", "S B5", "S B1", "S B4"),
    ("D4 B7 C1", "D2 B2 C1", "D4 B6 C3", "D2 B3 C3", "S B7", "S B2", "S B6", "S B3"),
)
#: The inner links that Section 3 keeps for Figs. 4a, 4b and 5a, each by its two ends.
_KNOWN_METHODS = (
    ("P31 C1", "C1 P43", "B7 B4", "B4 P41"),
    ("P11 D1", "P23 D1", "D1 C4", "C4 D3", "B8 S", "B5 S", "P33 D3", "P41 D3"),
    ("P21 B1", "B1 B6", "B6 P42", "P42 B5", "B5 B2", "B2 P21"),
)
_FOREIGN = "a link that Fig. 3 lacks"


def _cut_out(links: Sequence[str]) -> Topology | None:
    """Cut these parts from the architecture, and pin them in S and where one ends on another."""
    pins, parts = {"S", *" ".join(links).split()}, []
    for ends in map(str.split, links):
        whole = next((m.points for m in architecture().members if set(ends) <= set(m.points)), ())
        if not whole:
            return None
        first, last = sorted(map(whole.index, ends))
        parts.append(" ".join(point for point in whole[first : last + 1] if point in pins))
    return Topology.of([*OUTER, *parts])


def _known_methods(nudge: Nudge) -> Check:
    def traces_the_centre(links: Sequence[str]) -> Check:
        if (shape := _cut_out([*links, "P21 E1"] if nudge.hits(_FOREIGN) else links)) is None:
            return fact(False)
        design = rods(shape)
        constrained = mobility_of(design, nudge.hits(LOOSE)) == Mobility(2, 0)
        return worst(fact(constrained), centred(nudge(design).mechanism()))

    return worst(*map(traces_the_centre, _KNOWN_METHODS))


def _similar_to_outer(at: dict[str, Vec], corners: Sequence[str]) -> Check:
    """Are all six distances between these corners in one ratio to those of A0 A1 A2 A3?"""
    pairs = combinations(zip(corners, ("A0", "A1", "A2", "A3"), strict=True), 2)
    ratios = np.array([(at[a] - at[b]).norm() / (at[c] - at[d]).norm() for (a, c), (b, d) in pairs])
    return vanishes(np.ptp(ratios), ratios)


def _coupler_curve(nudge: Nudge) -> Check:
    design = uniform_rods(linkage(_FIG_4A), LENGTHS, inner=False)
    assembly = moving(nudge(design).mechanism())
    poses, (along, scale) = assembly.poses, coupler_point(design)

    def from_link4(point: Vec) -> Real:
        return poses["link4"].local(point).array()

    centre = first_moment(assembly, 1, 2, 3, 4) / assembly.mechanism.total_mass
    on_coupler = poses["link2"].apply(Vec(nudge.of("coupler point", along), 0.0))
    return worst(
        scaled_copy(from_link4(centre), from_link4(on_coupler), scale),
        vanishes(centre - assembly.points["S"], 1.0),
        _similar_to_outer(nudge(assembly.points), ("P43", "B7", "B4", "P41")),
    )


def _double_contour(nudge: Nudge) -> Check:
    return _similar_to_outer(nudge(positions(rods(linkage(_FIG_4A)))), ("P43", "C1", "P31", "A3"))


def _versions(figure: str, number: int, other: int) -> Number:
    def count(nudge: Nudge) -> Estimate:
        shape = linkage(other if nudge.hits("another linkage") else number)
        return Estimate(len(topology.versions(shape)))

    statement = f"Versions of Fig. {figure} in the architecture."
    return Number(f"versions-{figure}", statement, Trial(count, "another linkage"))


def _three_balanced_pantographs() -> Design:
    """The design of Fig. 4b, with two centres of mass moved in each pantograph to balance it."""
    design = rods(linkage(_FIG_4B))
    for (numbers, joint), free in zip(_PANTOGRAPHS, ([0, 1], [2, 3], [6, 9]), strict=True):
        links, ends = np.subtract(numbers, 1), [design.topology.members[n].ends for n in free]
        moment = design.masses[links] @ (design.centre_weights()[links] - design.points[joint])
        spans = np.transpose([design.points[end] - design.points[start] for start, end in ends])
        centres = design.centres.copy()
        centres[free] -= np.linalg.lstsq(spans * design.masses[free], moment)[0]
        design = replace(design, centres=centres)
    return design


def _off_centre(design: Design) -> list[Vec]:
    """The vector (m) from each pantograph's tracing joint to its centre of mass."""
    assembly = moving(design.mechanism())
    return [
        first_moment(assembly, *numbers) / design.masses[np.subtract(numbers, 1)].sum()
        - assembly.points[joint]
        for numbers, joint in _PANTOGRAPHS
    ]


def _pantograph_centre() -> Identity:
    design = _three_balanced_pantographs()
    as_rods = peak(_off_centre(rods(linkage(_FIG_4B)))[0]) / LENGTHS[3]
    return Identity(
        "pantograph-centre",
        "Fig. 4b can be three balanced pantographs, with their centres of mass in D1, D3 and S.",
        Trial(
            lambda nudge: worst(*(vanishes(gap, 1.0) for gap in _off_centre(nudge(design)))),
            *("centres.0", "centres.2", "centres.6"),
        ),
        note="We place two centres of mass in each pantograph to make it so. Balance of the whole"
        " does not need it: with uniform rods, the first pantograph's centre of mass is"
        f" {100 * as_rods:.0f} % of l4 from D1.",
        inferred=Basis.FITTED,
    )


def _reshaped(design: Design, first: str, second: str, nudge: Nudge) -> Check:
    """Does a pantograph between these joints trace S, with arms that fit nothing in the design?"""
    at, near, far = positions(design), 0.52, 0.38
    start, end = at[first], at[second]
    share = nudge.of("ratio", (start.norm() / (end - start).norm())[0])
    top = elbow(start, end, near, far)
    left, right = start + (top - start) * share, top + (end - top) * share
    return vanishes(elbow(right, left, (1 - share) * near, share * far), 1.0)


def _reshaped_pantographs() -> Iterator[Finding]:
    yield Identity(
        "reshaped-pantograph-4b",
        "The central pantograph of Fig. 4b traces S with other arms too.",
        Trial(partial(_reshaped, rods(linkage(_FIG_4B)), "D1", "D3"), "ratio"),
    )
    as_rods = rods(linkage(_FIG_5B))
    miss = _reshaped(as_rods, "P21", "P42", Nudge()).deviation / LENGTHS[3]
    in_line = replace(as_rods, weights=np.array([0.33, 0.27, 0.18, 0.22]))  # w0 w2 = w1 w3

    def check(nudge: Nudge) -> Check:
        return _reshaped(as_rods if nudge.hits("S off the line") else in_line, "P21", "P42", nudge)

    yield Identity(
        "reshaped-pantograph-5",
        "The pantograph of Fig. 5 traces S with other arms too, at the same ratio P21 S : P42 S.",
        Trial(check, "ratio", "S off the line"),
        note="We choose dimensions that put S in line with P21 and P42, as in a true pantograph."
        " Balance alone does not: with uniform rods, our other arms miss S by"
        f" {100 * miss:.1g} % of l4.",
        inferred=Basis.FITTED,
    )


def _focal_linkages(nudge: Nudge) -> Check:
    sizes = LENGTHS, rods(architecture()).weights, np.ones(8), np.full(8, 0.5)
    designs = [pinned(Design(Topology.of(links), *sizes), nudge.hits(LOOSE)) for links in _FOCAL]
    for design in designs:
        moving(nudge(design.mechanism()))  # raises if it jams
    return fact(all(mobility_of(design) == Mobility(2, 2) for design in designs))


def _no_small_loops(nudge: Nudge) -> Check:
    members = linkage(_FIG_7B if nudge.hits("Fig. 7b instead") else _FIG_8B).members

    def is_loop(links: Sequence[topology.Member]) -> bool:
        pins = [set(a.points) & set(b.points) for a, b in pairwise((*links, links[0]))]
        return all(pins) and len(set().union(*pins)) == len(links)

    loops = filter(is_loop, permutations(members, 4))
    return fact(all(member.outer for loop in loops for member in loop))


def findings() -> Iterator[Finding]:
    yield Identity(
        "known-methods",
        "The architecture holds the linkages for the methods of Kreutzinger, Shchepetil'nikov,"
        " Fischer and Dobrovol'skii, and each traces the common centre of mass.",
        Trial(_known_methods, "masses.0", LOOSE, _FOREIGN),
        note="We check the links that the text names for Figs. 4a, 4b and 5a.",
    )
    yield Identity(
        "coupler-curve",
        "The centre of mass traces a coupler curve of a similar four-bar, and a scaled one of its"
        " own.",
        Trial(_coupler_curve, "masses.0", "coupler point", "B4"),
    )
    yield Identity(
        "double-contour",
        "The double contour P43 C1 P31 A3 is similar to the outer four-bar.",
        Trial(_double_contour, "C1"),
    )
    yield _versions("4a", _FIG_4A, _FIG_4B)
    yield _versions("4b", _FIG_4B, _FIG_4A)
    yield _pantograph_centre()
    yield from _reshaped_pantographs()
    yield Identity(
        "focal-linkages",
        "The central pantographs form two focal linkages: four-bars that still move with each side"
        " linked to S.",
        Trial(_focal_linkages, LOOSE, "links.link1.points.C4", "links.link1.points.C1"),
    )
    yield Identity(
        "no-small-loops",
        "Fig. 8b has no parallelogram and no similar four-bar: its only loop of four links is the"
        " outer one.",
        Trial(_no_small_loops, "Fig. 7b instead"),
    )
