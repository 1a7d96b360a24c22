"""The figure and the table of our extension. Neither is in the paper."""

from collections.abc import Iterator

from repro.drawing.schematic.figure import schematic
from repro.drawing.sheet import Drawing, Table
from repro.papers.vanderwijk2020.checks.schematics import of_rods
from repro.papers.vanderwijk2020.family import matching
from repro.papers.vanderwijk2020.family.listing import Linkage, new_of_eight_links, topology_of
from repro.papers.vanderwijk2020.family.stock import canonical
from repro.validation.paper import Item


def _new_linkages() -> Drawing:
    views = [of_rods(topology_of(linkage)) for linkage in new_of_eight_links().values()]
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
    unpinned = "no pin at these points, from which the conditions of 22 measure"
    return Table(("links 5 to 10", unpinned, "our stand-in for"), rows)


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
