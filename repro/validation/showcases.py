"""The report's interactive views. Each shows two of the cases that the simulator checks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypedDict

from repro.model import Mechanism
from repro.validation.crosscheck import Case
from repro.validation.errata import OWN_NUMBERS
from repro.validation.record import Record
from repro.viewing import MovingPanel, Variant, view_data

#: The name of the view that opens the report. The others have their paper's key.
OPENING = "opening"
#: The significant digits that are kept of each series.
DIGITS = 5
_FRAMES = 90


class Shown(TypedDict):
    """A view as it is stored."""

    caption: str
    view: dict[str, Any]


def _view(title: str, positions: Mapping[str, Case], repeats: bool) -> dict[str, Any]:
    """The data of a view with a switch, which shows one case in each of its ``positions``."""
    variants = []
    for name, case in positions.items():
        assert isinstance(case.mechanism, Mechanism), "a view is planar"
        variants.append(Variant(name, [MovingPanel(case.mechanism, case.motion, case.duration)]))
    return view_data(variants, title=title, frames=_FRAMES, digits=DIGITS, repeats=repeats)


@dataclass(frozen=True)
class Opening:
    """One cycle of a machine, with and without its counterweights."""

    title: str
    balanced: str  #: the name of a case
    bare: str  #: the name of a case
    caption: str

    def shown(self, cases: Mapping[str, Case]) -> Shown:
        positions = {"balanced": cases[self.balanced], "no counterweights": cases[self.bare]}
        return {"caption": self.caption, "view": _view(self.title, positions, repeats=True)}


@dataclass(frozen=True)
class Showcase:
    """A paper's machine, corrected and built to one erratum."""

    title: str
    printed: str  #: the name of a case that is built to one slip; its twin is the corrected one
    inputs: str  #: a sentence or two on which inputs are fitted, inferred or our own
    repeats: bool = False  #: whether the cases' motion ends where it began

    def shown(self, record: Record, cases: Mapping[str, Case]) -> Shown:
        case = cases[self.printed]
        if case.misprinted is None:
            raise LookupError(f"{record.key}: {case.name!r} is built to no erratum")
        slip = record.errata[case.misprinted.erratum]
        caption = (
            f"“As printed” follows one erratum, {slip.id} ({slip.where}), with all else right."
            f" {slip.slip} {OWN_NUMBERS[slip.own_numbers]} {self.inputs}"
        )
        positions = {"corrected": cases[case.misprinted.twin], "as printed": case}
        return {"caption": caption, "view": _view(self.title, positions, self.repeats)}
