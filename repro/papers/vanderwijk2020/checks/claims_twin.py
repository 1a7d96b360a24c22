"""The claims of Sections 5 and 6: the TWIN-4B and the double Bennett linkage."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from repro.mechanics import ConstantSpeed, Real, assemble, dynamics
from repro.mechanics.spatial import (
    SpatialMechanism,
    largest_misfit,
    spatial_dynamics,
    spatial_mobility,
)
from repro.papers.vanderwijk2020 import appendix, bennett, examples, twin
from repro.papers.vanderwijk2020.checks.claims_architecture import (
    centred,
    similar_to_a_coupler_curve,
)
from repro.papers.vanderwijk2020.principal_vectors import POSE
from repro.validation.balance import seconds
from repro.validation.claims import Finding, Identity, Number
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, fact, same, vanishes, worst

TABLE_SYMBOLS = (
    *(f"m{n}" for n in range(1, 9)),
    *("p1", "e2", "e3", "p4", "p5", "p6", "p7", "p8"),
    *(f"a{n}" for n in range(1, 7)),
)


def table_values(record: Record, table: str) -> dict[str, float]:
    """The entries of Table 2 or 3, in the paper's kg and cm."""
    s = appendix.symbols(twin.NUMBER, examples.table_design(record, table))
    entries = {name: float(s[name]) * (1 if name[0] == "m" else 100) for name in TABLE_SYMBOLS}
    return entries | {"lambda": s["a4"] / s["l4"]}


def _relative_motion(s: appendix.Symbols, index: int) -> tuple[Real, Real, Real]:
    """Momentum across and along the turning link, and the speed of S, per unit rate."""
    mechanism = twin.open_loop(s)
    motion = [ConstantSpeed(angle, float(n == index)) for n, angle in enumerate((1.1, 3.2, -1.4))]
    result = dynamics(mechanism, motion, 0.0)
    link, sense = (("link1", 1), ("link4", -1), ("link3", -1))[index]
    axis = result.trajectory[link].pose.axis * sense
    speed = result.trajectory["link7"].velocity_of(mechanism.points("link7")["S"])
    return axis.cross(result.momentum), axis.dot(result.momentum), axis.cross(speed)


def _equations(record: Record) -> Iterator[Finding]:
    design = appendix.arbitrary_designs(twin.NUMBER)[0]
    s = appendix.symbols(twin.NUMBER, design)
    at = assemble(design.mechanism(), *POSE).points
    loop = ("D4", "B7", "S", "B6", "D4")
    sides = np.array([(at[a] - at[b]).norm() for a, b in pairwise(loop)])
    similar = twin.similar(s, s["a4"] / s["l4"])
    yield Identity(
        "twin-similar",
        "The inner four-bar is similar to the outer.",
        same(np.array([similar[f"a{n}"] for n in (1, 2, 3, 4)]), sides),
        function=twin.similar,
    )
    for index, (formula, arm) in enumerate(zip(twin.momenta(s), ("a5", "a4", "a3"), strict=True)):
        across, lengthwise, speed = _relative_motion(s, index)
        yield Identity(
            f"twin-momentum-{index + 1}",
            f"The momentum of relative motion {index + 1}, and the speed of S in it.",
            worst(same(formula, across), vanishes(lengthwise, across), same(s[arm], speed)),
            function=twin.momenta,
        )
    for name, function in (("mass", twin.mass_conditions), ("force", twin.force_conditions)):
        yield Identity(
            f"twin-{name}-conditions",
            f"The three {name} balance conditions.",
            appendix.match_components(twin.NUMBER, function),
            function=function,
        )

    table = examples.table_design(record, "table2")
    given = appendix.symbols(twin.NUMBER, table) | {"m2": 8.0, "p1": 0.15, "p7": 0.02}
    yield Identity(
        "twin-from-scale",
        "For a chosen lambda, these a5, a6 and p7 balance the linkage.",
        centred(twin.design_of(twin.from_scale(given, 0.17)).mechanism()),
        note="p7 is sensitive: the rounded lambda = 0.16 would give about twice the printed value.",
        function=twin.from_scale,
    )
    yield Identity(
        "twin-from-centres",
        "For a chosen p7, this a4 balances it.",
        centred(twin.design_of(twin.from_centres(given)).mechanism()),
        function=twin.from_centres,
    )
    for name, scaled in (
        ("lengths", replace(table, lengths=7 * table.lengths)),
        ("masses", replace(table, masses=7 * table.masses)),
    ):
        yield Identity(
            f"twin-scaled-{name}",
            f"Scaling all {name} keeps the balance.",
            centred(scaled.mechanism()),
        )


def _tables(record: Record) -> Iterator[Finding]:
    for table in ("table2", "table3"):
        for name, value in table_values(record, table).items():
            if f"{table}-{name}" in record.claims:  # Table 3 gives some only as equal to others
                mass = name[0] == "m"
                fitted = "Fitted: it is this" if name == "m1" else "It is the printed"
                yield Number(
                    f"{table}-{name}",
                    f"{name} for uniform rods.",
                    Estimate(value),
                    "kg" if mass else "" if name == "lambda" else "cm",
                    f"Needs the mass per length. {fitted} m1 over l1." if mass else "",
                    inferred=mass,
                )


def _moves_balanced(mechanism: SpatialMechanism) -> Check:
    """Do all hinges stay closed, with the common centre of mass in S?"""
    result = spatial_dynamics(mechanism, examples.SPATIAL_MOTION, seconds(1.0, 20))
    poses = zip(
        np.moveaxis(result.rotations, -1, 0), np.moveaxis(result.origins, -1, 0), strict=True
    )
    misfit = max(largest_misfit(mechanism, *pose) for pose in poses)
    return worst(Check(misfit), vanishes(result.centre_of_mass, 1.0))


def _bennett(record: Record) -> Iterator[Finding]:
    design, mechanism = examples.table_design(record, "table3"), examples.double_bennett(record)
    (alpha, beta), (first, second) = mechanism.dimensions, design.lengths[:2]
    holds = _moves_balanced(mechanism)
    yield Identity(
        "bennett-condition",
        "The loops close with twists that satisfy this, and with no others.",
        worst(
            holds,
            fact(not _moves_balanced(bennett.double_bennett(design, alpha, 1.01 * beta)).holds),
        ),
        function=bennett.second_twist,
    )
    note = f"Its supplement, {180 - np.degrees(beta):.2f} deg, works too."
    yield Number(
        "bennett-beta",
        "The twist beta for alpha = 40 deg.",
        Estimate(np.degrees(beta)),
        "deg",
        note,
    )

    result = spatial_dynamics(mechanism, examples.SPATIAL_MOTION, seconds(1.0, 20))
    count = spatial_mobility(mechanism, result.rotations[..., 0])
    yield Identity(
        "bennett-balanced",
        "The double Bennett moves on revolute joints alone, with its centre of mass in S.",
        worst(holds, fact(count.freedom == 1)),
        note=f"With the axes that we infer it has one internal freedom and {count.redundant}"
        " redundant constraints.",
        inferred=True,
    )
    limit = np.arcsin(first / second)
    others = [
        bennett.double_bennett(design, twist, bennett.second_twist(twist, first, second, obtuse))
        for twist in (0.1, 0.99 * limit)
        for obtuse in (False, True)
    ]
    yield Identity(
        "bennett-any-twist",
        "Table 3 holds for any twist.",
        worst(*map(_moves_balanced, others)),
        note=f"For any that can be built: alpha is at most {np.degrees(limit):.2f} deg.",
    )

    bodies, base = mechanism.bodies, result.rotations[3]
    world = [
        result.origins[n] + np.einsum("ijs,j->is", result.rotations[n], bodies[n].points[f"A{n}"])
        for n in range(4)
    ]
    corners = np.einsum("jis,cjs->cis", base, np.array(world) - world[0])
    plain = np.roll(design.lengths, 1) + design.lengths  # uniform rods, halved onto their corners
    centre = np.einsum("c,cis->is", design.lengths, corners + np.roll(corners, -1, 0)) / plain.sum()
    yield Identity(
        "bennett-coupler-curve",
        "A Bennett linkage's centre of mass traces a scaled copy of one of its coupler curves.",
        similar_to_a_coupler_curve(corners, centre, plain / plain.sum()),
    )


def findings(record: Record) -> Iterator[Finding]:
    for part in (_equations, _tables, _bennett):
        yield from part(record)
