"""The results as tables of text, shared by the terminal, the pages and the report."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from repro.drawing.sheet import Table
from repro.validation.claims import Basis, Claim, Status
from repro.validation.digits import load_left, percent, with_tolerance
from repro.validation.record import Record
from repro.validation.results import Results

MEANINGS = {
    Status.REPRODUCED: "holds as printed, from printed inputs, within what their rounding allows",
    Status.INFERRED: "holds once an input that the paper omits is inferred",
    Status.CORRECTED: "fails as printed, and holds after the stated correction",
    Status.UNDECIDED: "fails as we have it, but our copy of the text or a figure that we have not"
    " seen may be the cause",
    Status.NOT_REPRODUCED: "none of these; the note says what was tried",
}


#: The scoreboard's column for inferred claims that are no evidence. The others have their own.
FITTED = "fitted"
FITTED_MEANING = "agrees only because we fitted an input to it, and so is no evidence"
_BASES: dict[Basis | None, str] = {
    Basis.INDEPENDENT: "inferred from other data",
    Basis.OVERDETERMINED: "inferred by an overdetermined fit",
    Basis.FITTED: "fitted, so no evidence",
}


def printed_and_computed(claim: Claim) -> tuple[str, str]:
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
    """The scoreboard's total in sentences. Numbers from one curve count as one place."""
    counts = Counter(map(_verdict, results.distinct))
    causes = {claim.cause for claim in results.distinct if claim.cause}
    causes |= {cause for claim in results.distinct for cause in claim.other_causes}
    new = sum(cause.partition("/")[0] in results.papers for cause in causes)
    of_which = f" ({new} of them new)" if new < len(causes) else ""
    places = {(c.paper, c.where) for c in results.distinct if c.status is Status.NOT_REPRODUCED}
    outcomes = {
        Status.REPRODUCED: "hold as printed",
        Status.INFERRED: "hold once an omitted input is inferred",
        Status.CORRECTED: f"hold after {len(causes)} corrections{of_which}",
        FITTED: "agree only because we fitted an input to them",
        Status.UNDECIDED: "cannot be decided from our copy",
    }
    *first, last = (f"{counts[v]} {outcome}" for v, outcome in outcomes.items() if counts[v])
    text = f"Of {len(results.distinct)} distinct claims, {', '.join(first)}, and {last}."
    if missed := counts[Status.NOT_REPRODUCED]:
        shared = (
            f", which come from {len(places)} places in the text" if missed > len(places) else ""
        )
        text += f" We could not reproduce {missed}{shared}."
    return text


def _remarks(claim: Claim, note: str) -> str:
    remarks = {
        f"Restates {claim.restates}.": claim.restates,
        f"Erratum {', '.join([claim.cause or '', *claim.other_causes])}.": claim.cause,
        note: note,
        f"As printed, it deviates by {percent(claim.deviation)} in this check.": claim.cause
        and claim.deviation,
    }
    return " ".join(text for text, applies in remarks.items() if applies)


def shared_notes(chosen: Iterable[Claim]) -> list[str]:
    """The notes that several claims have, which `claims` refers to by number."""
    return [note for note, n in Counter(c.note for c in chosen if c.note).items() if n > 1]


def claims(chosen: Sequence[Claim]) -> Table:
    numbers = {note: f"See note {n}." for n, note in enumerate(shared_notes(chosen), 1)}
    rows = [
        (
            c.id,
            c.where,
            c.statement,
            *printed_and_computed(c),
            _BASES.get(c.basis, c.status),
            _remarks(c, numbers.get(c.note, c.note)),
        )
        for c in chosen
    ]
    return Table(("claim", "where", "statement", "printed", "computed", "status", "note"), rows)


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
