"""Figs. 1-4: the linkages with the paper's lengths and angles, drawn from the text and captions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from repro.drawing.schematic.figure import View, panels, schematic
from repro.drawing.schematic.quantities import Angle, Length, Quantity, Spot, centre_of, weight_of
from repro.drawing.sheet import Drawing
from repro.drawing.style import ORANGE
from repro.model import Mechanism
from repro.papers.briot2012 import examples, four_bar
from repro.papers.briot2012.checks import own_designs
from repro.papers.briot2012.four_bar import Case
from repro.validation.paper import Item
from repro.validation.record import Record

_FOUR_BAR = {"d": 0.32, "l1": 0.15, "l2": 0.3, "l3": 0.24, "r1": 0.08, "r2": 0.13, "r3": 0.13}
_CENTRES = {"beta": np.radians(30), "r_cp2": 0.13, "r_cp3": -0.1}
#: Changes to each example that make room for every symbol, and make equal dimensions differ.
ROOMY = {
    "rrr": _FOUR_BAR
    | {"alpha": np.radians(-60), "l4": 0.5, "r4": 0.2, "l5": 0.18, "r5": 0.1, "m4": 5.0}
    | _CENTRES,
    "rrp": _FOUR_BAR | {"alpha": np.radians(-62), "l4": 0.27, "r4": 0.14} | _CENTRES,
}
_CRANK_ANGLE = np.radians(65)

#: The pins between which each link's length and angle run. Its centre is measured from the first.
_FOUR_BAR_PINS = {1: ("O", "A"), 2: ("A", "B"), 3: ("C", "B")}
_PINS = {
    "rrr": _FOUR_BAR_PINS | {4: ("P2", "P2'"), 5: ("P3", "P2'")},
    "rrp": _FOUR_BAR_PINS | {4: ("D", "E")},
}
Pins = dict[int, tuple[str, str]]


def _geometry(pins: Pins) -> list[Quantity]:
    angles = [Angle(rf"$\theta_{n}$", *ends) for n, ends in pins.items()]
    return [*angles, *(Length(f"$l_{n}$", *ends) for n, ends in pins.items())]


def _centres(mechanism: Mechanism, pins: Pins) -> dict[int, Length]:
    return {
        n: Length(f"$r_{n}$", near, centre_of(mechanism.link(f"link{n}")), "arrow")
        for n, (near, _) in pins.items()
    }


def _centre_names(mechanism: Mechanism) -> dict[str, Spot]:
    return {f"$S_{link.name[-1]}$": centre_of(link) for link in mechanism.links}


def _four_bar(record: Record) -> Drawing:
    linkage = examples.four_bar(examples.inputs(record, "rrr") | _FOUR_BAR)
    mechanism = four_bar.force_balanced(linkage).mechanism()
    centres = _centres(mechanism, _FOUR_BAR_PINS).values()
    quantities = [*centres, *_geometry(_FOUR_BAR_PINS), Length("$d$", "O", "C", side="right")]
    view = View(mechanism, [_CRANK_ANGLE], notes=_centre_names(mechanism), quantities=quantities)
    return schematic([view], height=4.2, width=5.6)


def _three_cases() -> Drawing:
    titles = {
        Case.I: "Case I: $l_1 = d$, $l_2 = l_3$",
        Case.II: "Case II: $l_1 = l_3$, $l_2 = d$",
        Case.III: "Case III: $l_1 = l_2$, $l_3 = d$",
    }
    lengths = [Length(f"$l_{n}$", *ends) for n, ends in _FOUR_BAR_PINS.items()]
    views = []
    for case, angle in zip(Case, (45, 70, 110), strict=True):
        mechanism = four_bar.self_balanced(own_designs.self_balanced_candidate(case)).mechanism()
        view = View(mechanism, [np.radians(angle)], titles[case], notes=_centre_names(mechanism))
        views.append(replace(view, quantities=[*lengths, Length("$d$", "O", "C")]))
    return schematic(views, columns=2, height=2.7)


def _balanced(record: Record, group: str, changes: dict[str, float]) -> Mechanism:
    values = examples.inputs(record, group) | changes
    return examples.SIX_BARS[group](values, values["alpha"]).mechanism()


def _six_bar(record: Record, group: str, weight: str) -> Drawing:
    mechanism, pins = _balanced(record, group, ROOMY[group]), _PINS[group]
    view = View(mechanism, [_CRANK_ANGLE], colours={"link4": ORANGE, "link5": ORANGE})

    arm, _ = pins[4]
    geometry = [
        Angle(r"$\alpha$", "C", arm, reference="B"),
        *_geometry(pins),
        Length(r"$l_3^\prime$", "C", arm),
        Length("$d$", "O", "C"),
        *([Length("$e$", "C", "P3")] if group == "rrr" else []),
    ]
    bare = replace(view, mechanism=mechanism.without_counterweights(), masses=False)

    carriers = enumerate((1, 3, max(pins)), 1)
    weights = {
        rf"\mathrm{{{weight}{n}}}": (pins[link][0], weight_of(mechanism.link(f"link{link}")))
        for n, link in carriers
    }
    rocker = mechanism.link("link3")
    masses: list[Quantity] = [
        Angle(r"$\beta$", "C", centre_of(rocker), reference="B"),
        Angle(r"$\gamma$", "C", weight_of(rocker), reference="B"),
        *_centres(mechanism, pins).values(),
        *(Length(f"$r_{{{index}}}$", *ends, "arrow") for index, ends in weights.items()),
    ]
    names = _centre_names(mechanism) | {f"$S_{{{k}}}$": at for k, (_, at) in weights.items()}

    example = replace(view, mechanism=_balanced(record, group, {}), coordinates=[np.radians(100)])
    return panels(
        [
            (3.3, [replace(bare, title="Lengths and angles", quantities=geometry)]),
            (3.3, [replace(view, title="Masses", notes=names, quantities=masses)]),
            (2.6, [replace(example, title="The example")]),
        ]
    )


def items(record: Record, weight: str) -> Iterator[Item]:
    """Yield Figs. 1-4, with ``weight`` as the subscript of a counterweight."""
    yield Item(
        "fig1",
        "An in-line four-bar, force balanced, in dimensions of our own. Here r1 and r3 count"
        " positive away from their links.",
        partial(_four_bar, record),
    )
    yield Item("fig2", "The three self-balanced four-bars, in dimensions of our own.", _three_cases)
    for name, group, alpha in (("fig3", "rrr", 164), ("fig4", "rrp", -90)):
        yield Item(
            name,
            f"The four-bar with the {group.upper()} group (orange): (a) and (b) in dimensions of"
            f" our own, (c) at alpha = {alpha} deg. Angles count anticlockwise, and r_{weight}1"
            f" and r_{weight}3 are negative as drawn.",
            partial(_six_bar, record, group, weight),
        )
