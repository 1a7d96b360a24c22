"""Figs. 1-4: the linkages, drawn from the text and captions."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from repro.drawing.schematic import View, schematic
from repro.drawing.sheet import Drawing
from repro.drawing.style import ORANGE
from repro.mechanics import Mechanism, Vec
from repro.papers.briot2012 import examples, four_bar
from repro.papers.briot2012.checks import trials
from repro.papers.briot2012.four_bar import Case
from repro.validation.paper import Item
from repro.validation.record import Record


def _mass_labels(mechanism: Mechanism, weight: str) -> dict[str, tuple[str, Vec]]:
    notes = {f"$S_{link.name[-1]}$": (link.name, link.com) for link in mechanism.links}
    weights = [(link.name, w.at) for link in mechanism.links for w in link.counterweights]
    return notes | {rf"$S_\mathrm{{{weight}{n}}}$": at for n, at in enumerate(weights, 1)}


def _four_bar(record: Record) -> Drawing:
    linkage = examples.four_bar(examples.inputs(record, "rrr"))
    mechanism = four_bar.force_balanced(linkage).mechanism()
    view = View(mechanism, [np.radians(70)], notes=_mass_labels(mechanism, ""))
    return schematic([view], height=3.4, width=4.8)


def _three_cases() -> Drawing:
    titles = {
        Case.I: "Case I: $l_1 = d$, $l_2 = l_3$",
        Case.II: "Case II: $l_1 = l_3$, $l_2 = d$",
        Case.III: "Case III: $l_1 = l_2$, $l_3 = d$",
    }
    views = []
    for case, angle in zip(Case, (45, 70, 110), strict=True):
        mechanism = four_bar.self_balanced(examples.self_balanced_candidate(case)).mechanism()
        notes = _mass_labels(mechanism, "")
        views.append(View(mechanism, [np.radians(angle)], titles[case], notes=notes))
    return schematic(views, height=2.1)


def _six_bar(mechanism: Mechanism, weight: str) -> Drawing:
    colours = {"link4": ORANGE, "link5": ORANGE}
    view = View(
        mechanism, [np.radians(100)], colours=colours, notes=_mass_labels(mechanism, weight)
    )
    return schematic([view], height=4.0)


def items(record: Record, weight: str) -> Iterator[Item]:
    """``weight`` is the subscript of a counterweight."""
    yield Item("fig1", "An in-line four-bar, force balanced.", partial(_four_bar, record))
    yield Item("fig2", "The three self-balanced four-bars, in dimensions of our own.", _three_cases)
    yield Item(
        "fig3",
        "The four-bar with the RRR group (orange), at alpha = 164 deg.",
        lambda: _six_bar(trials.example_rrr(record).mechanism(), weight),
    )
    yield Item(
        "fig4",
        "The four-bar with the RRP group (orange), at alpha = -90 deg.",
        lambda: _six_bar(trials.example_rrp(record).mechanism(), weight),
    )
