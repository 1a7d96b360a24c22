"""The results as tables of text, shared by the terminal, the pages and the report."""

import re
from collections import Counter
from collections.abc import Iterable

from repro.drawing.sheet import Table
from repro.validation.claims import Basis, Claim, Status
from repro.validation.digits import load_left, percent, with_tolerance
from repro.validation.record import Kind, Record
from repro.validation.results import Results

MEANINGS = {
    Status.REPRODUCED: "holds as printed, from printed inputs, within what their rounding allows",
    Status.INFERRED: "holds once an input that the paper omits is inferred",
    Status.CORRECTED: "fails as printed, and holds after the stated correction",
    Status.UNDECIDED: "our copy of the text is damaged there, or a figure that we have not seen"
    " decides it",
    Status.NOT_REPRODUCED: "none of these; the note says what was tried",
}


BASES: dict[Basis | None, str] = {
    Basis.INDEPENDENT: "Independent evidence.",
    Basis.OVERDETERMINED: "Evidence from an overdetermined fit.",
    Basis.FITTED: "No evidence.",
}
#: The scoreboard keeps the inferred claims that are evidence apart from these.
FITTED = "only fitted"


def _printed_and_computed(claim: Claim) -> tuple[str, str]:
    if claim.printed is None or claim.computed is None:
        return "", ""
    computed = with_tolerance(claim.computed, claim.tolerance)
    return f"{claim.printed:.8g}", f"{computed} {claim.unit}".strip()


def _verdict(claim: Claim) -> str:
    return FITTED if claim.basis is Basis.FITTED else claim.status


def scoreboard(results: Results) -> Table:
    """Distinct claims by paper and status, and distinct errata; a total for several papers."""
    groups = {key: results.of_paper(key) for key in results.papers}
    verdicts = [*list(Status)[:2], FITTED, *list(Status)[2:]]
    rows = []
    for name, group in (groups | ({"all": results} if len(groups) > 1 else {})).items():
        counts = Counter(map(_verdict, group.distinct))
        slips = sum(not erratum.repeated for erratum in group.errata)
        restated = len(group.claims) - len(group.distinct)
        row = [name, len(group.distinct), *(counts[v] for v in verdicts), slips, restated]
        if results.theorems:
            own = [theorem.proved for theorem in group.theorems if not theorem.restates]
            row.append(f"{sum(own)} of {len(own)}" if own else "restated")
        if runs := group.simulations:
            row += [len(runs), f"{max(run.error for run in runs):.0e}"]
        rows.append(row)
    simulated = ("simulations", "worst error") if results.simulations else ()
    proved = ("theorems proved",) if results.theorems else ()
    header = "paper", "distinct claims", *verdicts, "errata", "restated", *proved, *simulated
    return Table(header, rows)


def what_holds(results: Results) -> str:
    """The scoreboard's total in three sentences."""
    counts = Counter(map(_verdict, results.distinct))
    kinds = Counter(erratum.kind for erratum in results.errata if not erratum.repeated)
    return (
        f"Of {len(results.distinct)} distinct claims, {counts[Status.REPRODUCED]} hold as printed,"
        f" and {counts[Status.INFERRED]} more once an omitted input is inferred."
        f" Another {counts[Status.CORRECTED]} hold after {kinds.total()} corrections:"
        f" {kinds[Kind.PEN]} to slips of the pen, and {kinds[Kind.METHOD]} to a derivation."
        f" Of the rest, {counts[FITTED]} only return a value that we fitted to them,"
        f" {counts[Status.UNDECIDED]} cannot be decided from our copy,"
        f" and {counts[Status.NOT_REPRODUCED]} we could not reproduce."
    )


def _remarks(claim: Claim) -> str:
    lead = {
        f"Restates {claim.restates}.": claim.restates,
        f"Erratum {', '.join([claim.cause or '', *claim.other_causes])}.": claim.cause,
        BASES.get(claim.basis, ""): claim.basis,
    }
    effect = [f"Effect: {percent(claim.deviation)}."] if claim.cause and claim.deviation else []
    parts = [*(text for text, applies in lead.items() if applies), claim.note, *effect]
    return " ".join(filter(None, parts))


def claims(chosen: Iterable[Claim]) -> Table:
    rows = [
        (c.id, c.where, c.statement, *_printed_and_computed(c), c.status, _remarks(c))
        for c in chosen
    ]
    return Table(("claim", "where", "statement", "printed", "computed", "status", "note"), rows)


def with_status(results: Results, status: Status) -> Table:
    """The distinct claims of one status."""
    rows = [
        (c.paper, c.where, f"{c.statement} {c.note}", *_printed_and_computed(c))
        for c in results.distinct
        if c.status == status
    ]
    return Table(("paper", "where", "finding", "printed", "computed"), rows)


def unchecked(record: Record) -> Table:
    header = "where", "statement", "reason"
    return Table(header, [[row[name] for name in header] for row in record.unchecked])


def simulations(results: Results) -> Table:
    rows = [
        (
            run.paper,
            run.mechanism,
            f"{run.coarse_error:.0e} ({run.coarse_steps})",
            f"{run.error:.0e} ({run.steps})",
            load_left(run.force_left),
            load_left(run.moment_left),
        )
        for run in results.simulations
    ]
    header = "coarse error (steps)", "error (steps)", "force left", "moment left"
    return Table(("paper", "mechanism", *header), rows)


def equation_numbers(where: str) -> list[int]:
    """The equations in a place such as "Eqs. (7)-(9), (12a)"."""
    found = re.findall(r"\((\d+)[a-z]?\)(?:-\((\d+)[a-z]?\))?", where) if "Eq" in where else []
    return [n for first, last in found for n in range(int(first), int(last or first) + 1)]


def equations(results: Results, record: Record) -> Table:
    """Each numbered equation with the function that holds it, or as a definition."""
    rows = [(c.where, c.statement, c.function or "", str(c.status)) for c in results.claims]
    rows += [(where, text, "", "definition") for where, text in record.definitions.items()]
    numbered = [row for row in rows if equation_numbers(row[0])]
    numbered.sort(key=lambda row: (equation_numbers(row[0])[0], row[0]))
    return Table(("equation", "statement", "function", "status"), numbered)


def without_paper(table: Table) -> Table:
    """For a page about one paper."""
    return Table(table.header[1:], [row[1:] for row in table.rows])
