"""The claims that are undecided or not reproduced, with each shared note said once."""

from collections.abc import Iterator

from repro.drawing.sheet import Table
from repro.validation.blocks import Block, Remark
from repro.validation.claims import Claim, Status
from repro.validation.errata import both_forms
from repro.validation.record import Record
from repro.validation.results import Results
from repro.validation.tables import printed_and_computed

#: If one place in a paper has this many findings or more, they are shown as a table.
_MANY = 4


def _statement(claims: list[Claim]) -> str:
    first, others = claims[0], len({claim.statement for claim in claims}) - 1
    if others:
        return f"{first.statement.removesuffix('.')}, and {others} more like it."
    printed, computed = printed_and_computed(first)
    return first.statement + (
        f" The text has {printed}, and we find {computed}." if printed else ""
    )


def _places(claims: list[Claim]) -> str:
    return "; ".join(dict.fromkeys(claim.where for claim in claims))


def _with_one_note(claims: list[Claim], record: Record) -> Iterator[Block]:
    lead, note = f"{_places(claims)}.", claims[0].note
    if len(claims) > 1 and all(claim.printed is not None for claim in claims):
        yield Remark(lead, "These numbers are in question.")
        rows = [(claim.statement, *printed_and_computed(claim)) for claim in claims]
        yield from (Table(("number", "the text has", "we find"), rows), note)
    else:
        yield Remark(lead, f"The claim: {_statement(claims)} Our finding: {note}")
        for claim in claims:
            yield from both_forms(claim.id, record)


def open_claims(status: Status, record: Record, results: Results) -> Iterator[Block]:
    """One paper's distinct claims of this status."""
    by_note: dict[str, list[Claim]] = {}
    for claim in results.of_paper(record.key).distinct:
        if claim.status is status:
            by_note.setdefault(claim.note, []).append(claim)
    by_place: dict[str, list[list[Claim]]] = {}
    for claims in by_note.values():
        by_place.setdefault(_places(claims), []).append(claims)
    for place, findings in by_place.items():
        if len(findings) >= _MANY:
            yield Remark(f"{place}.", "These claims are in question.")
            yield Table(("claim", "our finding"), [(_statement(c), c[0].note) for c in findings])
        else:
            yield from (block for claims in findings for block in _with_one_note(claims, record))
