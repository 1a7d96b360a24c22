"""Each slip once: its cause, its printed and corrected forms, and what it does to a machine."""

from collections.abc import Iterable, Iterator

from repro.numerics.formulas import parse, sides, symbol_of
from repro.validation.blocks import Block, Display, Heading, Line
from repro.validation.digits import load_left
from repro.validation.equations.methods import Role, changed_by
from repro.validation.record import Erratum, Kind, OwnNumbers, Record
from repro.validation.results import Results, Simulation

_KINDS = {
    Kind.PEN: "A slip of the pen.",
    Kind.METHOD: "This changes the result.",
    Kind.INPUTS: "The printed inputs disagree.",
    Kind.CONVENTION: "Two conventions are mixed.",
}
OWN_NUMBERS = {
    OwnNumbers.RIGHT: "The authors computed with the right form.",
    OwnNumbers.AS_PRINTED: "The authors computed with the printed form.",
    OwnNumbers.SILENT: "No printed number tells which the authors used.",
}
_LEGEND = (
    "Boxes mark the differences. A load is what an independent simulator finds in a design with"
    " that slip alone, as a share of the peak before balancing. The corrected design leaves none."
)


def _built(erratum: Erratum, results: Results) -> list[Simulation]:
    return [run for run in results.of_paper(erratum.paper).simulations if erratum.id in run.causes]


def ranked(results: Results) -> list[Erratum]:
    """The errata, ordered by the load that each leaves. Those that change no machine are last."""

    def size(erratum: Erratum) -> float:
        return max((run.effect for run in _built(erratum, results)), default=0.0)

    return sorted(results.errata, key=size, reverse=True)


def _loads(run: Simulation, results: Results) -> str:
    """A sentence that names the loads that a slip causes, and the inputs that they rest on."""
    caused = results.loads_caused(run)
    shares = " and ".join(f"{load_left(share)} of the {name}" for name, share in caused.items())
    return f"Built as printed, {run.rests_on}, it leaves {shares}." if caused else ""


def effect(erratum: Erratum, results: Results) -> str:
    """Sentences on how wrong an erratum makes the parts, and on the loads that it leaves."""
    runs = _built(erratum, results)
    sentences = [*(run.part_error for run in runs), *(_loads(run, results) for run in runs)]
    return " ".join(filter(None, dict.fromkeys(sentences))) or erratum.unbuilt


def both_forms(cause: str, record: Record) -> Iterator[Block]:
    """Each equation that an erratum or an undecided claim changes, with the change marked."""
    labels = ("printed", "corrected") if cause in record.errata else ("our copy", "we read")
    changed = changed_by(cause, record.methods.values())
    several_places = len({equation.where for _, equation in changed}) > 1
    lines, remarks = [], []
    for method, (where, formula, role) in changed:
        symbol = symbol_of(sides(parse(formula.corrected().text))[0]) or ""
        unit = method.unit_of(symbol) if role is Role.NUMBER else ""
        place = where if several_places else ""
        lines.append(Line(formula.printed(cause), place, labels[0], unit))
        lines.append(Line(formula.corrected(cause), "", labels[1], unit))
        remarks += [
            f"What differs unmarked in Eq. {where} is the erratum {other}."
            for other in formula.causes
            if other != cause
        ]
    if lines:
        yield Display(lines)
    yield from dict.fromkeys(remarks)


def title(erratum: Erratum) -> str:
    return f"{erratum.where}: {erratum.name}"


def explained(errata: Iterable[Erratum], record: Record, results: Results) -> Iterator[Block]:
    """A legend, and then a section for each of a paper's ``errata``."""
    yield _LEGEND
    for erratum in errata:
        yield Heading(title(erratum))
        yield f"{erratum.slip} {effect(erratum, results)}".strip()
        yield from both_forms(erratum.name, record)
        yield f"{_KINDS[erratum.kind]} {OWN_NUMBERS[erratum.own_numbers]} {erratum.evidence}"


def headlines(results: Results) -> Iterator[tuple[Erratum, str]]:
    """Each paper's most serious slip of its own, with its cause and its effect.

    The effect is the error of the part where we have it, as no motion of ours enters that.
    """
    for key in results.papers:
        own = results.of_paper(key)
        if erratum := next((e for e in ranked(own) if not e.repeated and _built(e, own)), None):
            run = max(_built(erratum, own), key=lambda run: (bool(run.part_error), run.effect))
            yield erratum, f"{erratum.slip} {run.part_error or _loads(run, own)}"
