"""The linkages as users get them."""

from dataclasses import dataclass
from numbers import Integral

from repro.errors import InputError
from repro.papers.vanderwijk2020.family import matching
from repro.papers.vanderwijk2020.family.search import search
from repro.papers.vanderwijk2020.family.stock import STOCK, Inner
from repro.papers.vanderwijk2020.topology import OUTER, Topology

#: The limit on links when trimmed, as each further pair makes the search tens of times as long.
_MOST_TRIMMED = 12


@dataclass(frozen=True)
class Linkage:
    """The outer four-bar with these inner links. Links that name the same joint share a pin."""

    inner: Inner  #: the joints of links 5, 6, ...
    appendix: int | None = None  #: its number in the paper's appendix, as we read that

    @property
    def links(self) -> int:
        """How many links it has, the outer four included."""
        return len(OUTER) + len(self.inner)

    def __str__(self) -> str:
        return ", ".join("-".join(link) for link in self.inner)


def topology_of(linkage: Linkage) -> Topology:
    return Topology.of([*OUTER, *map(" ".join, linkage.inner)])


def _listed(inner: Inner) -> Linkage:
    """Make a list entry. A linkage of the appendix is turned and ordered as it is there."""
    if (number := matching.numbers().get(inner)) is None:
        return Linkage(inner)
    return Linkage(matching.inner_links(number) or inner, number)


def linkages(*, trimmed: bool = False, max_links: int = 10) -> list[Linkage]:
    """Every linkage of van der Wijk's Grand Architecture, under the rules of docs/linkages.md.

    By default links are only deleted whole; ``trimmed`` ones may also give up joints. ``max_links``
    counts the outer four, and is at most 24, or 12 if ``trimmed``. The smallest come first, and of
    each size those of the appendix.
    """
    least, most = len(OUTER), _MOST_TRIMMED if trimmed else len(OUTER) + len(STOCK)
    if not isinstance(max_links, Integral) or not least <= int(max_links) <= most:
        reason = "the trimmed search stops there" if trimmed else "the architecture has no more"
        raise InputError(
            f"the most links must be a whole number from {least} (the outer four-bar) to {most}"
            f" ({reason}), not {max_links!r}"
        )
    found = map(_listed, search(bool(trimmed), int(max_links) - least))
    return sorted(found, key=lambda k: (k.links, k.appendix is None, k.appendix, k.inner))


def new_of_eight_links() -> dict[str, Linkage]:
    """The smallest linkages that the appendix lacks, by their letters in our figure."""
    new = [k for k in linkages(trimmed=True, max_links=8) if k.appendix is None]
    return {chr(ord("a") + n): linkage for n, linkage in enumerate(new)}
