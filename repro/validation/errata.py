"""The errata as tables of text: each slip once, with its cause and cure before its effect."""

from repro.drawing.sheet import Table
from repro.validation.digits import load_left
from repro.validation.record import Erratum, Kind, OwnNumbers
from repro.validation.results import Results, Simulation

KINDS = {Kind.PEN: "slip of the pen", Kind.METHOD: "changes the result"}
OWN_NUMBERS = {
    OwnNumbers.RIGHT: "They computed correctly.",
    OwnNumbers.AS_PRINTED: "They computed as printed.",
    OwnNumbers.SILENT: "They do not tell.",
}
#: What the last column of `corrections` and `headlines` means.
LEGEND = (
    "The last column is the load that a design built to the print leaves in an independent"
    " simulator, as a share of its peak before balancing."
)


def _built(erratum: Erratum, results: Results) -> Simulation | None:
    """The design that shows it best: with the fewest other slips, and then the largest effect."""
    runs = [run for run in results.of_paper(erratum.paper).simulations if erratum.id in run.causes]
    return min(runs, key=lambda run: (len(run.causes), -run.effect), default=None)


def ranked(results: Results) -> list[Erratum]:
    """By the load that a machine built to it leaves; those that change no machine come last."""

    def size(erratum: Erratum) -> float:
        run = _built(erratum, results)
        return run.effect if run else 0.0

    return sorted(results.errata, key=size, reverse=True)


def effect(erratum: Erratum, results: Results) -> str:
    """What a machine built to the print leaves, against its unbalanced peak."""
    run = _built(erratum, results)
    if run is None:
        return erratum.unbuilt
    loads = {"force": run.force_left, "moment": run.moment_left}
    left = ", ".join(f"{name} {load_left(v)}" for name, v in loads.items() if v is not None)
    return left + (" (together with other slips)" if len(run.causes) > 1 else "")


def corrections(results: Results) -> Table:
    """One paper's sheet for someone who builds the machine."""
    rows = [(e.where, e.has, e.right, effect(e, results)) for e in ranked(results)]
    return Table(("where", "our copy has", "read", "left if built as printed"), rows)


def explanations(results: Results) -> Table:
    """One paper's slips, each with what follows from it and what speaks for the authors."""
    rows = [
        (
            e.id if e.repeated else e.id.partition("/")[2],
            e.where,
            e.slip,
            KINDS[e.kind],
            f"{OWN_NUMBERS[e.own_numbers]} {e.evidence}",
            ", ".join(c.id for c in results.claims if e.id in (c.cause, *c.other_causes)),
        )
        for e in ranked(results)
    ]
    return Table(("erratum", "where", "cause", "kind", "the authors' own numbers", "claims"), rows)


def headlines(results: Results, per_paper: int) -> Table:
    """Of each paper, the slips of its own that matter most to a machine."""
    rows = []
    for key in results.papers:
        own = results.of_paper(key)
        built = [e for e in ranked(own) if not e.repeated and _built(e, own)]
        rows += [(key, e.where, e.slip, e.right, effect(e, own)) for e in built[:per_paper]]
    return Table(("paper", "where", "cause", "cure: read", "left if built as printed"), rows)
