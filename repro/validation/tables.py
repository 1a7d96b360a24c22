"""The results as tables of text, shared by the terminal, the pages and the report."""

import re
from collections import Counter
from collections.abc import Iterable

from repro.drawing.sheet import Table
from repro.validation.claims import Claim, Status
from repro.validation.record import Record
from repro.validation.results import Results

MEANINGS = {
    Status.REPRODUCED: "holds as printed, from printed inputs, within what their rounding allows",
    Status.INFERRED: "holds once an input that the paper omits is inferred",
    Status.CORRECTED: "fails as printed, and holds after the stated correction",
    Status.UNDECIDED: "our copy of the text is damaged there, or a figure that we have not seen"
    " decides it",
    Status.NOT_REPRODUCED: "none of these; the note says what was tried",
}


def _percent(fraction: float | None) -> str:
    return "" if fraction is None else f"{float(f'{100 * fraction:.2g}'):g} %"


def _printed_and_computed(claim: Claim) -> tuple[str, str]:
    if claim.printed is None:
        return "", ""
    slack = f" ± {claim.tolerance:.2g}" if claim.tolerance > 1e-8 * abs(claim.printed) else ""
    return f"{claim.printed:.8g}", f"{claim.computed:.6g}{slack} {claim.unit}".strip()


def scoreboard(results: Results) -> Table:
    """Claims by paper and status, with a total if there are several papers."""
    groups = {key: results.of_paper(key) for key in dict.fromkeys(c.paper for c in results.claims)}
    rows = []
    for name, group in (groups | ({"all": results} if len(groups) > 1 else {})).items():
        counts = Counter(claim.status for claim in group.claims)
        row = [name, len(group.claims), *(counts[status] for status in Status)]
        if runs := group.simulations:
            row += [len(runs), f"{max(run.error for run in runs):.0e}"]
        rows.append(row)
    simulated = ("simulations", "worst error") if results.simulations else ()
    return Table(("paper", "claims", *Status, *simulated), rows)


def claims(chosen: Iterable[Claim]) -> Table:
    rows = [
        (c.id, c.where, c.statement, *_printed_and_computed(c), c.status, c.note) for c in chosen
    ]
    return Table(("claim", "where", "statement", "printed", "computed", "status", "note"), rows)


def built_errata(results: Results) -> Table:
    """Designs built to a misprint, ranked by the load that they leave in the simulator."""
    where = {(claim.paper, claim.id): claim.where for claim in results.claims}
    rows = [
        (
            run.paper,
            "; ".join(dict.fromkeys(where[run.paper, name] for name in run.errata)),
            run.mechanism,
            _percent(run.force_left),
            _percent(run.moment_left),
        )
        for run in sorted(results.simulations, key=lambda run: -run.effect)
        if run.errata
    ]
    return Table(("paper", "where", "design", "force left", "moment left"), rows)


def errata(results: Results, status: Status = Status.CORRECTED) -> Table:
    """The claims of one status, ranked by how far the print is from the computation."""
    chosen = [claim for claim in results.claims if claim.status == status]
    rows = [
        (
            c.paper,
            c.where,
            f"{c.statement} {c.note}",
            *_printed_and_computed(c),
            _percent(c.deviation),
        )
        for c in sorted(chosen, key=lambda claim: -(claim.deviation or 0.0))
    ]
    return Table(("paper", "where", "finding", "printed", "computed", "effect"), rows)


def simulations(results: Results) -> Table:
    rows = [
        (
            run.paper,
            run.mechanism,
            f"{run.coarse_error:.1e} ({run.coarse_steps})",
            f"{run.error:.1e} ({run.steps})",
            _percent(run.force_left),
            _percent(run.moment_left),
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
