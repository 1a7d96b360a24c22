"""The claims of the appendix: each linkage's conditions, Table 4, and the counts of linkages."""

from collections.abc import Iterator

from repro.papers.vanderwijk2020 import formulas, topology
from repro.papers.vanderwijk2020.checks import conditions, misprints
from repro.papers.vanderwijk2020.checks.measures import centred, mobility_of, rods
from repro.papers.vanderwijk2020.topology import OUTER, Topology, entry, linkage
from repro.validation.claims import Basis, Finding, Identity, Number
from repro.validation.probing import Nudge, Trial
from repro.validation.tolerance import Check, Estimate, fact, worst

#: The linkages with conditions of their own. 21 and 23 only refer to those of 22.
PRINTED = [number for number in topology.NUMBERS if "like" not in entry(number)]
#: The linkages whose every symbol the main text defines.
_DEFINED = (1, 25)
#: The linkages whose pins were chosen with the help of Table 4.
_PINNED_BY_TABLE4 = (19, 28)

#: The note of every mass condition that holds for a linkage that the main text does not define.
_READ = (
    "We have not seen the drawing, so we read the links, the lengths a and the direction of each p"
    " from the linkage's mass conditions."
)
#: For each misprinted linkage: the symbols that the correction brings in, and why no drawing helps.
_ERRATA = {
    10: (("e3", "m3"), "As printed, the two shares of link 3's mass do not add up to m3."),
    22: (
        ("a10",),
        "As printed, a8 is two different lengths in the third condition. Row 24 of Table 4 uses it"
        " for the one that is not link 10.",
    ),
}
#: Failures that the extraction of our copy could have caused.
_DAMAGED = {
    14: "Our copy has p10/a5 once, and p10/a6 everywhere else. With a6 it holds.",
    17: "Our copy does not close some brackets after p7/a6. With them closed, it holds.",
}
#: Where the rows of Table 4 in our copy do not fit our reading of a linkage.
_TABLE4 = {
    3: "Row 3 holds with one index changed: l1 for the first l2.",
    5: "Row 5 holds with one index changed: a8 for the first a6.",
    8: "Row 8 holds with one index changed: a3 for a1.",
    16: "Row 17 holds, and so does row 16 with l2 for its first l4 and d6 for its last a6.",
    17: "Row 18 holds with l4 for l3, and l3 for the l1 under a6.",
    20: "Row 22 holds. Row 23 does not, and has lengths d that we cannot place.",
    22: "Row 24 holds but for its second chain of ratios.",
    27: "Row 28 holds with one index changed: l1 for the first l2.",
    28: "Row 29 holds but for its first chain of ratios, and leaves some lengths open.",
    30: "Row 30 fits linkage 29, and we find no row for this one.",
    32: "Row 32 holds but for its first chain of ratios.",
}
#: Linkages whose rows hold, but leave a dependent length open.
_INCOMPLETE = (29,)


def _mass_condition(number: int, index: int) -> Identity:
    printed, right = misprints.mass_conditions(number)[index], entry(number)["conditions"][index]
    length = next(name for name in formulas.names_in(right) if name[0] == "a")
    probes: tuple[str, ...] = (length,)
    note = "" if number in _DEFINED else _READ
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


def _evidence(number: int) -> tuple[Basis | None, str]:
    """Rate the evidence that a linkage's rows of Table 4 give, by how much of it we chose."""
    chains = misprints.kinematic_conditions(number)
    equations = sum(chain.count("=") for chain in chains)
    read = sum(name[0] == "d" for name in formulas.names_in(*chains))
    choices = {
        "We matched the row to the linkage by its content.": misprints.rows_of(number) != [number],
        "The row helped us choose the pins.": number in _PINNED_BY_TABLE4,
        "We chose the lengths d of Table 4 to fit.": read > 0,
    }
    if chosen := [choice for choice, made in choices.items() if made]:
        basis = Basis.OVERDETERMINED if equations > read else Basis.FITTED
        return basis, " ".join(chosen)
    if number in _DEFINED:
        return None, ""
    return Basis.INDEPENDENT, "We read the linkage from its mass conditions, without Table 4."


def _kinematic_conditions(number: int) -> Identity:
    printed, right = misprints.kinematic_conditions(number), entry(number)["relations"]
    ours = conditions.kinematic_conditions(number, right)
    basis, note = _evidence(number)
    if number in _INCOMPLETE:
        note += " Our table adds one condition, which our copy may have lost."
    return Identity(
        f"linkage{number:02d}-kinematic",
        f"The kinematic conditions of linkage {number}.",
        conditions.kinematic_conditions(number, printed, complete=number not in _INCOMPLETE),
        corrected=ours,
        note=_TABLE4.get(number, note),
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
        note=f"In our copy rows {min(moved)} to {max(moved)} fit other linkages, as if entries of"
        " two lines had become two rows, so we match rows by content. Where one still does not"
        " fit, our copy may have misread an index, or the unseen drawing may define a length"
        " otherwise. Our own table has conditions that hold for each linkage as we read it.",
        undecided=True,
    )


def _all_32(
    claim: str, statement: str, confirmed: list[int], unseen: set[int], note: str
) -> Identity:
    """A statement about every linkage. It is undecided if only those ``unseen`` are left open.

    It is no `Number`, as how many we can confirm without the drawings is not how many there are.
    """
    left = set(topology.NUMBERS) - set(confirmed)
    return Identity(claim, statement, fact(not left), note=note, undecided=left <= unseen)


def _counts() -> Iterator[Finding]:
    shapes = [linkage(number) for number in PRINTED]
    counts = {number: mobility_of(rods(linkage(number))) for number in PRINTED}
    copies = [topology.versions(shape) for shape in shapes]
    yield _all_32(
        "different-linkages",
        "The 32 linkages all differ, and have two degrees of freedom.",
        [
            number
            for number, own in zip(PRINTED, copies, strict=True)
            if counts[number].freedom == 2 and copies.count(own) == 1
        ],
        {21, 23},
        "Only the drawings define 21 and 23. It holds for all the others, even if they are turned"
        " or mirrored.",
    )
    yield _all_32(
        "normally-constrained",
        "The 32 linkages are normally constrained.",
        [number for number in PRINTED if counts[number].redundant == 0],
        {21, 23, 30},
        "The drawings decide for 21, 23 and 30, and it holds for all the others. Our 30 has one"
        " redundant constraint, but none if P23 C4 is two links that meet in D1, as in Fig. 4b.",
    )

    def fewest(nudge: Nudge) -> Estimate:
        smaller = [Topology.of([*OUTER, "P21 B1", "P11 B1"])] if nudge.hits("six links") else []
        return Estimate(min(len(shape.members) for shape in shapes + smaller))

    yield Number(
        "fewest-links",
        "The fewest links of any of the 32 linkages.",
        Trial(fewest, "six links"),
        note="We give each linkage as many links as its conditions have masses.",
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
        note="We check the linkages as we read them, with the outer lengths of Table 2.",
        inferred=Basis.INDEPENDENT,
    )


def findings() -> Iterator[Finding]:
    yield from _counts()
    yield _row_order()
    for number in PRINTED:
        yield from (_mass_condition(number, index) for index in range(3))
        yield _kinematic_conditions(number)
