"""The proofs as tables of text, shared by the terminal, the pages and the report."""

from collections.abc import Iterable
from itertools import groupby

from repro.drawing.sheet import Table
from repro.validation.proofs.outcomes import Outcome

#: How to read `residuals`.
LEGEND = (
    "sum(m r) is the moving part of the first moment of mass, whose rate is P; H is given where P"
    " is zero. A link's name stands for its angle, u() for the unit vector along it, and n() for"
    " that to its left. In a bar, r is the distance to the centre of mass in metres. A slip that"
    " changes no design is left to its claim."
)


def _verdict(theorem: Outcome) -> str:
    return "proved" if theorem.proved else f"not proved: {theorem.failure}"


def _span(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"{names[0]} to {names[-1]}"


def theorems(outcomes: Iterable[Outcome]) -> Table:
    """Tabulate the theorems. Neighbours with one statement, assumptions and verdict share a row."""
    rows = []
    for shared, run in groupby(outcomes, lambda t: (t.statement, t.assumptions, _verdict(t))):
        first, *others = run
        if others:
            names = _span([first.name, others[-1].name])
            claims = _span([first.claims[0], others[-1].claims[-1]])
        else:
            names, claims = first.name, ", ".join(first.claims)
        rows.append((names, *shared, claims))
    return Table(("theorem", "statement", "assumptions", "verdict", "claims"), rows)


def verdicts(outcomes: Iterable[Outcome]) -> Table:
    return Table(
        ("paper", "theorem", "verdict"), [(t.paper, t.name, _verdict(t)) for t in outcomes]
    )


def residuals(outcomes: Iterable[Outcome]) -> Table:
    rows = [(r.misprint, f"{t.name}: {r.form}", r.left) for t in outcomes for r in t.residuals]
    return Table(("misprint", "design", "exact residual"), rows)
