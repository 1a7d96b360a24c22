"""The claims of the appendix: each linkage's conditions, Table 4, and the counts of linkages."""

from collections.abc import Iterator
from itertools import combinations

from repro.papers.vanderwijk2020 import formulas, topology
from repro.papers.vanderwijk2020.checks import conditions, misprints
from repro.papers.vanderwijk2020.checks.measures import centred, mobility_of, rods
from repro.papers.vanderwijk2020.topology import OUTER, Topology, entry, linkage
from repro.validation.claims import Basis, Finding, Identity, Number
from repro.validation.probing import Nudge, Trial
from repro.validation.tolerance import Check, Estimate, fact, worst

#: The linkages with conditions of their own. 21 and 23 only refer to those of 22.
PRINTED = [number for number in topology.NUMBERS if "like" not in entry(number)]
#: Those whose every symbol the main text defines.
_DEFINED = (1, 25)
#: Those whose pins were chosen with the help of Table 4.
_PINNED_BY_TABLE4 = (19, 28)

#: For each misprinted linkage: the symbols that the correction brings in, and why no drawing helps.
_ERRATA = {
    10: (("e3", "m3"), "As printed, the two shares of link 3's mass do not add up to m3."),
    22: (("a10",), "As printed, a8 is two different lengths in the third condition."),
}
#: Failures that look like damage to our copy.
_DAMAGED = {
    14: "Our copy has p10/a5 once, and p10/a6 everywhere else. With a6 it holds; one small index is"
    " easily misread.",
    17: "In our copy a bracket after p7/a6 is not closed. With each one closed, it holds.",
}
#: What is odd in a linkage's rows of Table 4.
_TABLE4 = {
    3: "(a1 + d1)/l2 fails, and (a1 + d1)/l1 holds.",
    5: "a1/l2 = a6/l3 fails, and a1/l2 = a8/l3 holds.",
    8: "a1/l1 fails, and a3/l1 holds.",
    16: "(a2 - a4)/l4 and a6/l4 fail; (a2 - a4)/l2 and d6/l4 hold.",
    17: "(l4 - a3 - a5)/l3 and a6/l1 fail; over l4 and l3 they hold.",
    20: "Row 22 holds, but row 23 has terms that fit nothing.",
    22: "The first chain holds, and the second has wrong or lost indices.",
    27: "(a2 + a5)/l2 fails, and (a2 + a5)/l1 holds.",
    28: "The last chain holds, and the first two have wrong or lost indices.",
    30: "Row 30 fits linkage 29, and we find no other for this one.",
    32: "The second chain holds, and the first has wrong or lost indices.",
}
#: Rows that hold but fix too little, with what they lack.
_INCOMPLETE = {29: "a3/l2 = a4/l3"}


def _mass_condition(number: int, index: int) -> Identity:
    printed, right = misprints.mass_conditions(number)[index], entry(number)["conditions"][index]
    length = next(name for name in formulas.names_in(right) if name[0] == "a")
    probes: tuple[str, ...] = (length,)
    note = "" if number in _DEFINED else "The topology is read from these."
    corrected, damaged = None, False
    if printed != right:
        probes, note = _ERRATA.get(number) or (("a6",), _DAMAGED[number])
        corrected = conditions.mass_condition(number, right, *probes)
        damaged = number in _DAMAGED and corrected.result.holds
    return Identity(
        f"linkage{number:02d}-mass{index + 1}",
        f"Mass condition {index + 1} of linkage {number}.",
        conditions.mass_condition(number, printed, *probes),
        corrected=corrected,
        note=note,
        inferred=None if number in _DEFINED else Basis.OVERDETERMINED,
        undecided=damaged,
    )


def _rows(number: int) -> str:
    return " and ".join(f"row {row}" for row in misprints.rows_of(number))


def _evidence(number: int) -> tuple[Basis | None, str]:
    """What it is worth that a linkage's rows of Table 4 hold, by how much we chose in them."""
    chains, rows = misprints.kinematic_conditions(number), misprints.rows_of(number)
    equations = sum(chain.count("=") for chain in chains)
    read = sorted(name for name in formulas.names_in(*chains) if name[0] == "d")
    notes = [f"Our copy has it in {_rows(number)}."] if rows != [number] else []
    if read:
        notes.append(f"We read {', '.join(read)} to fit.")
    if notes or number in _PINNED_BY_TABLE4:
        return Basis.OVERDETERMINED if equations > len(read) else Basis.FITTED, " ".join(notes)
    if number in _DEFINED:
        return None, ""
    return Basis.INDEPENDENT, "The topology is read from the mass conditions, not from these."


def _kinematic_conditions(number: int) -> Identity:
    printed, right = misprints.kinematic_conditions(number), entry(number)["relations"]
    ours = conditions.kinematic_conditions(number, right)
    basis, note = _evidence(number)
    if number in _INCOMPLETE:
        note += f" It holds, but a builder also needs {_INCOMPLETE[number]}."
    if number in _TABLE4:
        note = (
            f"Table 4 is broken in our copy ({_rows(number)}). {_TABLE4[number]} These hold,"
            f" and fix every dependent length: {'; '.join(right)}."
        )
    return Identity(
        f"linkage{number:02d}-kinematic",
        f"The kinematic conditions of linkage {number}.",
        conditions.kinematic_conditions(number, printed, complete=number not in _INCOMPLETE),
        corrected=ours,
        note=note,
        inferred=basis,
        undecided=number in _TABLE4 and ours.result.holds,
    )


def _row_order() -> Identity:
    moved = [row for number in PRINTED for row in misprints.rows_of(number) if row != number]
    checks = [conditions.kinematic_conditions(row, misprints.row(row)).result for row in moved]
    return Identity(
        "table4-rows",
        "Each row of Table 4 belongs to the linkage of its number.",
        fact(all(check.holds for check in checks)),
        note=f"In our copy rows {min(moved)} to {max(moved)} fit other linkages than those of their"
        " numbers, as if entries of two lines had become two rows when the text was extracted.",
        undecided=True,
    )


def _counts() -> Iterator[Finding]:
    shapes = [linkage(number) for number in PRINTED]
    counts = [mobility_of(rods(shape)) for shape in shapes]
    copies = sum(a == b for a, b in combinations(map(topology.versions, shapes), 2))
    yield Number(
        "different-linkages",
        "Different linkages with two degrees of freedom.",
        Estimate(sum(count.freedom == 2 for count in counts) - copies),
        note="We count those that have conditions of their own: none is a turned or mirrored"
        " other. Only the drawings define 21 and 23.",
        undecided=True,
    )
    yield Number(
        "normally-constrained",
        "How many of them are normally constrained.",
        Estimate(sum(count.redundant == 0 for count in counts)),
        note="21 and 23 are not counted. The conditions of 30 have nine masses, and nine links have"
        " one constraint too many. Its drawing may split P23 C4 at D1, as Fig. 4b does, which"
        " removes that constraint.",
        undecided=True,
    )

    def fewest(nudge: Nudge) -> Estimate:
        smaller = [Topology.of([*OUTER, "P21 B1", "P11 B1"])] if nudge.hits("six links") else []
        return Estimate(min(len(shape.members) for shape in shapes + smaller))

    yield Number(
        "fewest-links",
        "The fewest links of any.",
        Trial(fewest, "six links"),
        note="Fitted: our topologies have as many links as the printed conditions have masses.",
        inferred=Basis.FITTED,
    )

    def natural(nudge: Nudge) -> Check:
        designs = [nudge(rods(linkage(number))) for number in PRINTED if number != 10]
        return worst(
            fact(all(design.weights.min() > 0 for design in designs)),
            *(centred(design.mechanism()) for design in designs),
        )

    yield Identity(
        "no-counterweights",
        "The linkages that keep the outer four-bar balance as uniform rods, with no counterweight.",
        Trial(natural, "centres.1"),
        note="For our topologies, with the outer lengths of Table 2.",
        inferred=Basis.INDEPENDENT,
    )


def findings() -> Iterator[Finding]:
    yield from _counts()
    yield _row_order()
    for number in PRINTED:
        yield from (_mass_condition(number, index) for index in range(3))
        yield _kinematic_conditions(number)
