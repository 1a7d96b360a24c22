"""The poses through which a mechanism must pass, and what a scan of them proves."""

from typing import NamedTuple

import numpy as np

from repro.model import Motion
from repro.model.motions.base import coordinates
from repro.numerics import Real, backend

#: A scan of one leg has at most this many steps, which bounds its memory.
_MOST_POSES = 144_000

Coordinates = tuple[Real, ...]


class Leg(NamedTuple):
    """A ``motion`` from ``start`` to ``end`` (s), in which no crank makes more than ``turns``."""

    motion: Motion
    start: Real
    end: Real
    turns: int

    def poses(self, per_turn: int) -> int:
        return min(per_turn * self.turns, _MOST_POSES) + 1

    def scan(self, per_turn: int) -> Coordinates:
        """Return the coordinates at equal steps of time, both ends included."""
        shares = np.linspace(0.0, 1.0, self.poses(per_turn))
        return coordinates(self.motion, self.start + (self.end - self.start) * shares)


class ScanPath(NamedTuple):
    """The ``stages`` of a motion, after any ``approach`` to its start."""

    approach: tuple[Leg, ...]
    stages: tuple[Leg, ...]
    hinted: bool  #: whether it starts where a file's hints hold

    @property
    def legs(self) -> tuple[Leg, ...]:
        return self.approach + self.stages

    def start(self) -> Coordinates:
        """Return the coordinates of the first pose, as arrays of length one."""
        return coordinates(self.legs[0].motion, np.zeros(1))

    def scan(self, per_turn: int) -> Coordinates:
        """Return the scans of the stages joined end to end, without the approach."""
        parts = zip(*(leg.scan(per_turn) for leg in self.stages), strict=True)
        return tuple(backend(part).concatenate(part) for part in parts)


def lower_bounds(values: Real) -> Real:
    """Return how low a function can dip within each run of four equally spaced ``values``.

    The samples lie along the last axis. A parabola through three of them finds a smooth dip. Its
    difference from the next parabola is subtracted, to cover its error or the depth of a corner.
    """
    xp = backend(values)
    before, middle, after = values[..., :-2], values[..., 1:-1], values[..., 2:]
    slope, bend = (after - before) / 2, after - 2 * middle + before
    dips = abs(slope) < bend
    vertex = middle - xp.where(dips, slope**2 / (2 * xp.where(dips, bend, 1.0)), 0.0)
    lowest = xp.minimum(vertex, xp.minimum(before, after))
    return xp.minimum(lowest[..., :-1], lowest[..., 1:]) - abs(bend[..., 1:] - bend[..., :-1])
