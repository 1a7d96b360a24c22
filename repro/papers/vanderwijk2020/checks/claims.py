"""Every claim of the paper; here, those of the appendix."""

from collections.abc import Iterator

from repro.papers.vanderwijk2020 import appendix, topology
from repro.papers.vanderwijk2020.checks import claims_architecture, claims_twin
from repro.validation.claims import Finding, Identity
from repro.validation.record import Record
from repro.validation.tolerance import Check, fact, worst

#: Linkages whose every symbol the main text defines.
_DEFINED = (1, 25)
_FITTED = "Fitted: the topology is read from these conditions."


def _mass_conditions(number: int) -> Iterator[Identity]:
    entry = topology.entry(number)
    for index, printed in enumerate(entry["conditions"], 1):
        right = appendix.corrected(number, printed)
        note = "" if number in _DEFINED else _FITTED
        if right != printed:
            changes = (f"{old} should be {new}" for old, new in entry["errata"] if old in printed)
            note = f"{'; '.join(changes)}."
            if printed.count("(") != printed.count(")"):
                note = "Closing brackets are missing."
        yield Identity(
            f"linkage{number:02d}-mass{index}",
            f"Mass condition {index} of linkage {number}.",
            appendix.check_condition(number, printed),
            corrected=appendix.check_condition(number, right),
            note=note,
            inferred=number not in _DEFINED,
        )


def _kinematic_conditions(number: int) -> Identity:
    entry = topology.entry(number)
    rows = " and ".join(map(str, entry["rows"]))
    note = (
        "" if entry["rows"] == [number] else f"Printed in row {rows}." if rows else "It has no row."
    )
    if "relations" in entry:
        note += f" What holds is {'; '.join(entry['relations'])}."
    elif "d" in entry:
        note += " The d_i are our reading."
    return Identity(
        f"linkage{number:02d}-kinematic",
        f"The kinematic conditions of linkage {number}.",
        appendix.check_relations(number, appendix.printed_relations(number)),
        corrected=appendix.check_relations(number, appendix.relations(number)),
        note=note.strip() or ("" if number in _DEFINED else "Needs the inferred topology."),
        inferred=number not in _DEFINED,
    )


def _row_order() -> Identity:
    numbers = topology.NUMBERS
    moved = [n for n in numbers if n not in topology.entry(n)["rows"]]
    wrong = [n for n in moved if not appendix.check_relations(n, topology.printed_row(n)).holds]
    return Identity(
        "table4-rows",
        "Each row of Table 4 belongs to the linkage of its number.",
        Check(len(wrong) / len(numbers)),
        corrected=worst(
            fact(wrong == moved),
            *(appendix.check_relations(n, appendix.relations(n)) for n in numbers),
        ),
        note=f"Entries of several lines were split over rows, so rows {moved[0]} to {moved[-1]} are"
        " out of place. The effect is their share.",
    )


def findings(record: Record) -> Iterator[Finding]:
    yield from claims_architecture.findings(record)
    yield from claims_twin.findings(record)
    yield _row_order()
    for number in topology.NUMBERS:
        if "like" not in topology.entry(number):  # 21 and 23 refer to the conditions of 22
            yield from _mass_conditions(number)
            yield _kinematic_conditions(number)
