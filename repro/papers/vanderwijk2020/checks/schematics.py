"""Figs. 1-15, a contact sheet and an animation, drawn from the text and captions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from repro.drawing.schematic.animation import animate
from repro.drawing.schematic.figure import View, schematic
from repro.drawing.sheet import Drawing
from repro.kinetics import dynamics
from repro.model import Fourier
from repro.papers.vanderwijk2020 import asymmetric, topology
from repro.papers.vanderwijk2020.checks import definitions, trials
from repro.papers.vanderwijk2020.checks.definitions import colours, view_of
from repro.papers.vanderwijk2020.checks.measures import rods
from repro.papers.vanderwijk2020.principal_vectors import POSE
from repro.papers.vanderwijk2020.topology import NUMBERS, Topology, architecture, linkage
from repro.validation.paper import Item
from repro.validation.record import Record

#: Links 2 and 4 are far from parallel here, which parts their inner links where they meet in S.
_OPEN_POSE = (np.radians(80), 0.0)
#: A finer line width, in points. At the usual width, the edges of a slender plate run together.
_FINE_PEN = 1.1


def of_rods(shape: Topology, title: str = "") -> View:
    """A view of uniform rods without their centres of mass, which would often hide a joint."""
    return replace(view_of(rods(shape), title), coordinates=_OPEN_POSE, masses=False)


def _pair(first: int, second: int) -> Drawing:
    return schematic([of_rods(linkage(n), f"Linkage {n}") for n in (first, second)], height=2.8)


def _whole(shape: Topology) -> Drawing:
    return schematic([of_rods(shape)], height=5.2)


def _general(record: Record) -> Drawing:
    design = trials.with_offsets(asymmetric.ARCHITECTURE, record.values("table1"))
    return schematic([replace(view_of(design), pen=_FINE_PEN)], height=5.4)


def _asymmetric(record: Record, figure: str) -> Drawing:
    values = record.values("table1")
    designs = [trials.with_offsets(asymmetric.LINKAGES[figure + part], values) for part in "ab"]
    return schematic([replace(view_of(design), pen=_FINE_PEN) for design in designs], height=2.8)


def _contact_sheet() -> Drawing:
    views = [replace(of_rods(linkage(n), str(n)), label=lambda _: "") for n in NUMBERS]
    return schematic(views, columns=5, height=1.0)


def _animation() -> bytes:
    mechanism = rods(architecture()).mechanism()
    motion = (
        Fourier(POSE[0] - 0.05, (0.25,), (0.08,), 2 * np.pi),
        Fourier(0.0, (), (0.18,), 2 * np.pi),
    )
    result = dynamics(mechanism, motion, np.arange(30) / 30)
    return animate(
        mechanism, result, colours(architecture()), masses=False, force=False, size=(4.6, 3.3)
    )


def items(record: Record) -> Iterator[Item]:
    """Yield Figs. 1-15."""
    yield Item(
        "fig1",
        "The principal vectors (grey), and the linkage that they form, in dimensions of our own."
        " Each p and e counts positive along its arrow, as we read Eq. (2).",
        definitions.principal_vectors,
    )
    yield Item(
        "fig2",
        "The four sets of principal vectors together, as uniform rods.",
        lambda: _whole(architecture(False, "")),
    )
    yield Item(
        "fig3",
        "The Grand Architecture of 24 uniform rods. Parallel inner links share a colour.",
        lambda: _whole(architecture()),
    )
    shown = {topology.entry(n).get("figure"): n for n in NUMBERS}
    for figure in range(4, 9):
        first, second = shown[f"{figure}a"], shown[f"{figure}b"]
        caption = f"Linkages {first} and {second}, as uniform rods."
        yield Item(f"fig{figure}", caption, partial(_pair, first, second))
    yield Item(
        "fig9",
        "The architecture for the mass-asymmetric links of Table 1. The base pivot S is the common"
        " centre of mass.",
        partial(_general, record),
    )
    yield Item(
        "fig10",
        "The centres of mass of Table 1, in the directions that we assume.",
        partial(definitions.offsets, record),
    )
    yield Item(
        "fig11", "Mass-asymmetric versions of Figs. 4a and 6b.", partial(_asymmetric, record, "11")
    )
    yield Item(
        "fig12", "Mass-asymmetric relatives of Figs. 8b and 7a.", partial(_asymmetric, record, "12")
    )
    yield Item(
        "fig13",
        "The TWIN-4B, in dimensions of our own. Each p and e counts positive along its arrow, as"
        " in Eqs. (4)-(6). It is linkage 25 of the appendix.",
        definitions.twin_4b,
    )
    yield Item(
        "fig14",
        "The three relative motions, each from the pose in grey.",
        definitions.relative_motions,
    )
    yield Item(
        "fig15",
        "The linkage of Table 3, flat and as a double Bennett. Links 1 and 3 are twisted by alpha,"
        " and links 2 and 4 by beta. The base pivot is S.",
        partial(definitions.bennett, record),
    )


def overviews() -> Iterator[Item]:
    yield Item("grand", "The Grand Architecture moving about its centre of mass.", _animation)
    yield Item("contact_sheet", "The 32 linkages, as uniform rods.", _contact_sheet)
