"""Names for new links and points that the mechanism does not use yet."""

from collections.abc import Collection, Iterator
from itertools import count

from repro.model import GROUND, Mechanism


def point_names(mechanism: Mechanism) -> set[str]:
    return {name for link in (GROUND, *mechanism.names) for name in mechanism.points(link)}


def unused_names(taken: Collection[str], *stems: str, numbered: bool = True) -> Iterator[list[str]]:
    """Yield the stems with each ending that makes them all new: 1, 2, ..., or none, _2, _3, ..."""
    for number in count(1):
        ending = str(number) if numbered else f"_{number}" if number > 1 else ""
        if all(stem + ending not in taken for stem in stems):
            yield [stem + ending for stem in stems]
