"""An assembly that is under way, seen from the links that are still to be placed."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from repro.assembly.poses import Assembly
from repro.assembly.steps.first_guesses import Guesses
from repro.assembly.steps.newton import CountTurns
from repro.model import Step, Vec
from repro.model.tolerances import SAME

#: One way to place the next links, given as the steps that do it.
Option = tuple[Step, ...]


class PartialAssembly:
    """The links that are placed at one pose, and those that are waiting.

    A ``thorough`` one also offers the ways to go on that depend on how the links' frames lie.
    """

    def __init__(self, assembly: Assembly, thorough: bool = True) -> None:
        self.assembly, self.mechanism = assembly, assembly.mechanism
        self.size, self.thorough = float(self.mechanism.size), thorough
        self.placed = assembly.poses
        self.waiting = [name for name in self.mechanism.names if name not in self.placed]

    def anchors(self, link: str) -> list[str]:
        """The points of ``link`` that are located already."""
        return [point for point in self.mechanism.points(link) if point in self.assembly.points]

    def hosts(self, link: str) -> list[str]:
        """The placed links that ``link`` slides on, or that slide on it."""
        pairs = [(s.link, s.on) for s in self.mechanism.sliders if link in (s.link, s.on)]
        return [name for name in self.placed if any(name in pair for pair in pairs)]

    def slides(self, first: str, second: str) -> bool:
        return any({s.link, s.on} == {first, second} for s in self.mechanism.sliders)

    def length(self, link: str, start: str, end: str) -> float:
        return float(self.assembly.span(link, start, end).norm())

    def equal(self, first: float, second: float) -> bool:
        return abs(first - second) <= SAME * self.size

    def counted(self, *links: str) -> Option:
        """Return the steps that count the whole turns of these links, if they are placed."""
        return next(self.countings(*(link for link in links if link in self.placed)))

    def countings(self, *links: str, on: str | None = None) -> Iterator[Option]:
        """List every way to count these links' turns, from within half a turn of ``on``.

        By default they count in the world. A link that starts at half a turn is at +pi or at -pi.
        """
        ways = []
        for link in (link for link in links if link not in self.assembly.angles):
            angle = self.assembly.turned(link, on).angle() if on else self.assembly.angle(link)
            angles = [angle, -angle] if self.thorough and np.pi - abs(angle) < SAME else [angle]
            starts = (self.assembly.angles[on] + angle for angle in angles) if on else angles
            ways.append([CountTurns(link, Guesses.constant([start])) for start in starts])
        return product(*ways)

    def mirror_cranks(
        self, anchor: str, length: float, on: str, line: tuple[Vec, Vec]
    ) -> list[tuple[str, str]]:
        """Find each crank of this ``length`` to ``anchor``, with its pivot on a line in ``on``.

        A rod as long as such a crank makes a Scott-Russell mechanism with it.
        """
        points, (through, along) = self.mechanism.points, line
        return [
            (crank, pivot)
            for crank in self.placed
            if crank != on and anchor in points(crank)
            for pivot in points(crank)
            if pivot in points(on)
            and self.equal(self.length(crank, pivot, anchor), length)
            and self.equal(along.cross(self.assembly.points[pivot] - through), 0.0)
        ]
