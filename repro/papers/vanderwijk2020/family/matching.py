"""The appendix's linkages in the terms of the enumeration, and the candidates for 21 and 23."""

from functools import cache

from repro.papers.vanderwijk2020 import topology
from repro.papers.vanderwijk2020.family.search import search
from repro.papers.vanderwijk2020.family.stock import STOCK, Inner, canonical, images, source

#: Linkages 21 and 23 have no conditions but those of this one.
_MODEL = 22


def inner_links(number: int) -> Inner | None:
    """Return an appendix linkage's inner links by their pins, in the paper's order.

    The result is None if Fig. 3 lacks one of those links.
    """
    shape, inner = topology.linkage(number), []
    pinned, _ = shape.pins()
    for member in shape.members:
        if not member.outer:
            pins = set(member.points) & set(pinned)
            if (cut_from := source(pins)) is None:
                return None
            inner.append(tuple(joint for joint in STOCK[cut_from] if joint in pins))
    return tuple(inner)


@cache
def numbers() -> dict[Inner, int]:
    """The appendix's number for each canonical form that it has."""
    return {canonical(inner): n for n in topology.NUMBERS if (inner := inner_links(n))}


def unpinned_origins(inner: Inner) -> list[str]:
    """The points that the conditions of 22 measure from, but where this candidate has no pin."""
    pins = {joint for link in inner for joint in link}
    origins = (member.start for member in topology.linkage(_MODEL).members)
    return [point for point in origins if point not in pins and not point.startswith("A")]


def candidates() -> list[Inner]:
    """The other ways to pin the six inner links of linkage 22, each in the order of those.

    Masses on the same lines have the same conditions, wherever the pins are. Of two mirror images,
    the one with fewer `unpinned_origins` is given.
    """
    sources = [source(link) for link in inner_links(_MODEL) or ()]
    found = []
    for inner in search(True, len(sources)):
        versions = [v for v in sorted(images(inner)) if set(map(source, v)) == set(sources)]
        if versions and numbers().get(inner) != _MODEL:
            best = min(versions, key=lambda version: len(unpinned_origins(version)))
            found.append(tuple(sorted(best, key=lambda link: sources.index(source(link)))))
    return sorted(found, key=lambda inner: (len(unpinned_origins(inner)), inner))
