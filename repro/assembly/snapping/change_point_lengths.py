"""The loops of a mechanism, and the special lengths at which each has a change point.

Loops are found from the joints alone, and their arithmetic broadcasts. So one call tells for a
whole batch of designs how far each is from a parallelogram, say.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from repro.model import GROUND, Mechanism
from repro.numerics import Real

#: The most loops that are looked at. Only dozens of links stacked on the same pins make more.
_MOST_LOOPS = 2000


class Special(NamedTuple):
    """A special geometry, in which a loop's `Loop.lengths`, weighted by each row, sum to zero."""

    name: str
    rows: tuple[tuple[int, ...], ...]

    def gaps(self, lengths: list[Real]) -> list[Real]:
        """Return the sum (m) of the lengths, weighted by each row."""
        return [sum(k * x for k, x in zip(row, lengths, strict=True) if k) for row in self.rows]

    def miss(self, lengths: list[Real]) -> Real:
        """The largest gap (m), for each design."""
        return np.abs(np.broadcast_arrays(*self.gaps(lengths))).max(axis=0)


PARALLELOGRAM = Special("a parallelogram (or antiparallelogram)", ((1, 0, -1, 0), (0, 1, 0, -1)))
#: The most special come first: two pairs of equal sides, then two equal sums of sides.
_FOUR_BARS = (
    PARALLELOGRAM,
    Special("a kite", ((1, -1, 0, 0), (0, 0, 1, -1))),
    Special("a kite", ((1, 0, 0, -1), (0, 1, -1, 0))),
    *(
        Special("a four-bar with a change point", (row,))
        for row in ((1, 1, -1, -1), (1, -1, 1, -1), (1, -1, -1, 1))
    ),
)
_SLIDER_CRANKS = (Special("a Scott-Russell mechanism", ((1, -1, 0), (0, 0, 1))),)


@dataclass(frozen=True)
class Loop:
    """Four ``links`` in a ring, each pinned to the next. With three ``pins``, a slider closes it.

    If a slot closes it instead, ``slot`` is its number, and the rod stands in for the block too.
    """

    links: tuple[str, ...]
    pins: tuple[str, ...]
    slot: int | None = None

    @property
    def specials(self) -> tuple[Special, ...]:
        return _FOUR_BARS if len(self.pins) == 4 else _SLIDER_CRANKS

    def points(self) -> list[tuple[str, str]]:
        """List the points that the loop's lengths depend on, each as a link and a name."""
        return [(self.links[(n + k) % 4], pin) for n, pin in enumerate(self.pins) for k in (0, 1)]

    def bars(self, mechanism: Mechanism) -> list[Real]:
        """The distance (m) between the pins of each link that has two."""
        sides = range(4) if len(self.pins) == 4 else (1, 2)
        ends = ((mechanism.points(self.links[n]), self.pins[n - 1], self.pins[n]) for n in sides)
        return [(points[end] - points[start]).norm() for points, start, end in ends]

    def lengths(self, mechanism: Mechanism) -> list[Real]:
        """Return the `bars` and, for a slider, the offset (m) across it of the pins beside it."""
        if len(self.pins) == 4:
            return self.bars(mechanism)
        if self.slot is not None:
            slot = mechanism.slots[self.slot]
            pivot = mechanism.points(slot.on)[self.pins[2]]
            return [*self.bars(mechanism), slot.direction.cross(pivot - slot.through)]
        slider = mechanism.slider(self.links[0], self.links[3])
        block = mechanism.points(slider.link)[self.pins[0]]
        pivot = mechanism.points(slider.on)[self.pins[2]]
        return [*self.bars(mechanism), slider.direction.cross(pivot - slider.through) - block.y]


def _rings(mechanism: Mechanism) -> Iterator[Loop]:
    names = (GROUND, *mechanism.names)
    points = {name: set(mechanism.points(name)) for name in names}
    hinges: dict[str, dict[str, str]] = {name: {} for name in names}
    for first, second in combinations(names, 2):
        if len(shared := points[first] & points[second]) == 1:
            hinges[first][second] = hinges[second][first] = min(shared)

    for slider in mechanism.sliders:
        for rod, joint in hinges[slider.link].items():
            for crank, pivot in hinges[slider.on].items():
                if (elbow := hinges[rod].get(crank)) and len({joint, elbow, pivot}) == 3:
                    yield Loop((slider.link, rod, crank, slider.on), (joint, elbow, pivot))

    for index, slot in enumerate(mechanism.slots):
        for rod in (name for name in names if slot.point in points[name]):
            for crank, pivot in hinges[slot.on].items():
                if (elbow := hinges[rod].get(crank)) and len({slot.point, elbow, pivot}) == 3:
                    yield Loop((rod, rod, crank, slot.on), (slot.point, elbow, pivot), index)

    for index, first in enumerate(names):
        later = names[index + 1 :]
        for opposite in later:
            sides = [
                (side, hinges[first][side], hinges[opposite][side])
                for side in later
                if side in hinges[first] and side in hinges[opposite]
                if hinges[first][side] != hinges[opposite][side]
            ]
            for (one, a, b), (other, d, c) in combinations(sides, 2):
                if len({a, b, c, d}) == 4 and not any(
                    held >= {a, c} or held >= {b, d} for held in points.values()
                ):
                    yield Loop((first, one, opposite, other), (a, b, c, d))


def loops(mechanism: Mechanism) -> list[Loop]:
    """Every slider-crank, and every four-bar that no link braces."""
    return list(islice(_rings(mechanism), _MOST_LOOPS))
