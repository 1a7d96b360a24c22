"""The claims of Sections 2 to 4 and 7 about the planar architecture."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from repro.mechanics import ORIGIN, Assembly, Mechanism, Real, Vec, assemble, mobility
from repro.mechanics.constraints import Mobility
from repro.papers.vanderwijk2020 import appendix, asymmetric, examples, principal_vectors, topology
from repro.papers.vanderwijk2020.design import Design, uniform_rods
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS, POSE
from repro.papers.vanderwijk2020.topology import architecture, linkage
from repro.validation.claims import Finding, Identity, Number
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, fact, same, vanishes, worst


def mobility_of(design: Design) -> Mobility:
    mechanism = design.mechanism()
    return mobility(mechanism, assemble(mechanism, *POSE).poses)


def _along_the_motion(mechanism: Mechanism) -> Assembly:
    return assemble(mechanism, *(law(np.linspace(0, 1, 60)) for law in examples.MOTION))


def centred(mechanism: Mechanism) -> Check:
    """The farthest that the common centre of mass gets from S, over a length of 1 m."""
    poses = _along_the_motion(mechanism).poses
    moment = sum((poses[link.name].apply(link.com) * link.mass for link in mechanism.links), ORIGIN)
    return vanishes(moment, mechanism.total_mass)


def _positions(design: Design) -> dict[str, Vec]:
    """Every named point along the motion, from the assembled mechanism."""
    return _along_the_motion(design.mechanism()).points


def _principal_vectors(record: Record) -> Iterator[Finding]:
    design = uniform_rods(linkage(1), LENGTHS)
    at = _positions(design)
    ways = (
        (at[end] - at[start]).unit() for start, end in (("A0", "A1"), ("A1", "A2"), ("A3", "A2"))
    )
    points = principal_vectors.principal_points(appendix.symbols(1, design), *ways)
    yield Identity(
        "principal-points",
        "The principal points are sums of vectors of constant length.",
        worst(
            *(
                same(point, at[name])
                for point, name in zip(points, ("P11", "P21", "P31"), strict=True)
            )
        ),
        note="theta3 is the direction from A3 to A2.",
        function=principal_vectors.principal_points,
    )
    yield Identity(
        "principal-balance",
        "The balance conditions of the ten-link linkage.",
        appendix.match_components(1, principal_vectors.balance_conditions),
        function=principal_vectors.balance_conditions,
    )

    def height(inner: bool) -> Real:
        at = _positions(uniform_rods(linkage(1), LENGTHS, inner=inner))
        return abs((at["A2"] - at["A1"]).unit().cross(at["A1"]))

    yield Identity(
        "shift-towards-link-2",
        "Giving the inner links mass moves S towards link 2.",
        fact(bool((height(inner=True) < height(inner=False)).all())),
    )


def _architectures(record: Record) -> Iterator[Finding]:
    values = record.values("table1")
    designs = {
        "eight": ("Fig. 2 with eight links in S", uniform_rods(architecture(False, ""), LENGTHS)),
        "merged": (
            "Fig. 2 with those merged into four",
            uniform_rods(architecture(True, ""), LENGTHS),
        ),
        "grand": ("the Grand Architecture", uniform_rods(architecture(), LENGTHS)),
        "general": (
            "the mass-asymmetric architecture",
            asymmetric.general(architecture(True, "C"), values),
        ),
    }
    counts = {name: mobility_of(design) for name, (_, design) in designs.items()}
    for name, (title, _) in designs.items():
        note = (
            "Redundant scalar constraints, from the rank of the Jacobian; the paper gives no rule."
        )
        yield Number(
            f"overconstraint-{name}",
            f"The overconstraint of {title}.",
            Estimate(counts[name].redundant),
            note=note,
        )
    grand = designs["grand"][1].mechanism()
    yield Number("grand-links", "The links of the Grand Architecture.", Estimate(len(grand.links)))
    yield Identity(
        "grand-balanced",
        "Each architecture moves with two freedoms, its common centre of mass in S.",
        worst(
            fact(all(count.freedom == 2 for count in counts.values())),
            *(centred(design.mechanism()) for _, design in designs.values()),
        ),
    )
    result = examples.run(replace(grand, gravity=Vec(0.0, -9.81)))
    yield Identity(
        "force-balance-only",
        "Gravity's potential energy is constant, but the angular momentum is not.",
        worst(
            vanishes(np.ptp(result.potential_energy), 9.81 * grand.total_mass),
            fact(not vanishes(np.ptp(result.angular_momentum), result.angular_momentum).holds),
        ),
    )


def similar_to_a_coupler_curve(corners: Real, centre: Real, weights: Real) -> Check:
    """Seen from link 4, is the ``centre`` of mass a scaled copy of a point fixed on link 2?

    ``corners`` is [corner, dimension, sample] and ``centre`` [dimension, sample], in its frame.
    """
    share = weights[1] + weights[2]
    coupler_point = (weights[1] * corners[1] + weights[2] * corners[2]) / share
    return vanishes(np.ptp(centre - share * coupler_point, axis=-1), np.ptp(centre, axis=-1))


def _synthesis(record: Record) -> Iterator[Finding]:
    design = uniform_rods(linkage(12), LENGTHS, inner=False)
    at, motion = _positions(design), np.linspace(0, 1, 60)
    way = (at["A3"] - at["A0"]).unit()
    corners = np.array([(at[f"A{n}"] - at["A0"]).unrotated(way).array() for n in range(4)])
    moving = sum(design.masses[n] * (corners[n] + corners[n + 1]) / 2 for n in range(3))
    share = design.weights[1] + design.weights[2]
    inner = [
        (at[a] - at[b]).norm()
        for a, b in (("P43", "B7"), ("B7", "B4"), ("B4", "P41"), ("P41", "P43"))
    ]
    yield Identity(
        "coupler-curve",
        "The centre of mass traces a coupler curve of a similar four-bar, and a scaled one of its"
        " own.",
        worst(
            similar_to_a_coupler_curve(corners, moving / design.masses.sum(), design.weights),
            same(np.array(inner), share * LENGTHS[:, None] + 0 * motion),
        ),
    )
    for figure, number in (("4a", 12), ("4b", 5)):
        count = Estimate(len(topology.versions(linkage(number))))
        yield Number(f"versions-{figure}", f"Versions of Fig. {figure} in the architecture.", count)

    design = uniform_rods(linkage(5), LENGTHS)
    pantograph = [0, 1, 4, 5]
    own = (
        design.masses[pantograph]
        @ design.centre_weights()[pantograph]
        / design.masses[pantograph].sum()
    )
    at = _positions(design)
    centre = sum((at[f"A{n}"] * own[n] for n in range(1, 4)), at["A0"] * own[0])
    yield Identity(
        "pantograph-centre",
        "In Fig. 4b, D1 is the centre of mass of its pantograph's four links.",
        vanishes(centre - at["D1"], 1.0),
        corrected=centred(design.mechanism()),
        note="Balance does not imply it; only the common centre in S holds. The effect is the"
        " distance over l4, for uniform rods.",
    )

    shapes = [linkage(number) for number in topology.NUMBERS]
    counts = [mobility_of(uniform_rods(shape, LENGTHS)) for shape in shapes]
    orbits = [topology.versions(shape) for shape in shapes]
    inferred = partial(Number, inferred=True)
    yield inferred(
        "different-linkages",
        "Different linkages with two degrees of freedom.",
        Estimate(
            sum(c.freedom == 2 for c in counts) - sum(a == b for a, b in combinations(orbits, 2))
        ),
        note="Of our topologies, none is a turned or mirrored other. 21 and 23 are candidates"
        " only.",
    )
    yield inferred(
        "normally-constrained",
        "How many of them are normally constrained.",
        Estimate(sum(count.redundant == 0 for count in counts)),
        note="Linkage 30 has nine masses in its conditions, and nine links have one constraint too"
        " many. Its drawing may have a link that they omit.",
    )
    fewest = Estimate(min(len(shape.members) for shape in shapes))
    yield inferred("fewest-links", "The fewest links of any.", fewest, note="Of our topologies.")


def _asymmetric(record: Record) -> Iterator[Finding]:
    values = record.values("table1")
    convention = "Needs the directions of e and f, which we assume; the mirror image holds too."
    design = asymmetric.general(architecture(True, "C"), values)
    at = _positions(design)

    def parallel(first: str, second: str) -> Check:
        a, b = ((at[end] - at[start]).unit() for start, end in (first.split(), second.split()))
        return vanishes(a.cross(b), 1.0)

    yield Identity(
        "general-parallels",
        "P12 B6 is parallel to A0 P42, and B6 C3 to B4 P32 and P41 A3; B6 is off P12 C3.",
        worst(
            parallel("P12 B6", "A0 P42"),
            parallel("B6 C3", "B4 P32"),
            parallel("B6 C3", "P41 A3"),
            fact(not parallel("P12 B6", "B6 C3").holds),
        ),
        note=convention,
        inferred=True,
    )
    first, second = at["B6"] - at["P12"], at["B7"] - at["P43"]
    crossing = (at["P43"] - at["P12"]).cross(second) / first.cross(second)
    pinned = mobility_of(asymmetric.general(architecture(), values))
    yield Identity(
        "general-no-d",
        "In the general case the joints D do not exist.",
        fact(pinned.freedom < 2),
        corrected=fact(not vanishes(np.ptp(crossing), 1.0).holds),
        note="Not where the straight segments cross. But each pair of links shares a point off"
        f" their lines, and pinned there the architecture moves, {pinned.redundant} times"
        " overconstrained.",
    )
    designs = [asymmetric.general(shape, values) for shape in asymmetric.LINKAGES.values()]
    yield Identity(
        "general-linkages",
        "The four mass-asymmetric linkages are normally constrained and balanced.",
        worst(
            fact(all(mobility_of(design) == Mobility(2, 0) for design in designs)),
            *(centred(design.mechanism()) for design in designs),
        ),
        note=f"{convention} The pins of Fig. 12b are inferred.",
        inferred=True,
    )


def findings(record: Record) -> Iterator[Finding]:
    for part in (_principal_vectors, _architectures, _synthesis, _asymmetric):
        yield from part(record)
