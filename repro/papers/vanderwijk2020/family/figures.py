"""The figure and the table of our extension. Neither is in the paper."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from repro.drawing.schematic.figure import schematic
from repro.drawing.sheet import Drawing, Table
from repro.papers.vanderwijk2020.checks.definitions import view_of
from repro.papers.vanderwijk2020.checks.measures import rods
from repro.papers.vanderwijk2020.family import matching
from repro.papers.vanderwijk2020.family.listing import Linkage, new_of_eight_links, topology_of
from repro.papers.vanderwijk2020.family.stock import canonical
from repro.validation.paper import Item

_POSE = (np.radians(80), 0.0)


def _new_linkages() -> Drawing:
    views = [
        replace(view_of(rods(topology_of(k))), coordinates=_POSE, masses=False)
        for k in new_of_eight_links().values()
    ]
    return schematic(views, columns=2, height=2.6)


def _candidates() -> Table:
    rows = [
        (
            str(Linkage(inner)),
            ", ".join(matching.unpinned_origins(inner)) or "none",
            matching.numbers().get(canonical(inner)),
        )
        for inner in matching.candidates()
    ]
    return Table(
        (
            "links 5 to 10",
            "no pin at these points, from which the conditions of 22 measure",
            "our stand-in for",
        ),
        rows,
    )


def items() -> Iterator[Item]:
    yield Item(
        "extension_eight_links",
        "Our extension, not in the paper: the linkages of eight links that the appendix lacks as we"
        " read it, as uniform rods.",
        _new_linkages,
    )
    yield Item(
        "extension_candidates",
        "Our extension, not in the paper: the other pinnings of the links of linkage 22, which are"
        " the candidates for 21 and 23.",
        _candidates,
    )
