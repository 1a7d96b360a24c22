"""Where the links are, which is all that the equations of a joint need to know."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from repro.model.vectors import ORIGIN, WORLD, Pose, Vec
from repro.numerics import Real

GROUND = "ground"


class Linkage(Protocol):
    """What a joint may ask of the `Mechanism` that holds it."""

    @property
    def names(self) -> tuple[str, ...]: ...

    @property
    def size(self) -> Real: ...

    def points(self, link: str) -> dict[str, Vec]: ...

    def holders(self, point: str) -> tuple[str, ...]: ...

    def pins(self) -> dict[str, tuple[str, ...]]: ...

    def guides(self, link: str) -> list[str]: ...

    def slider(self, first: str, second: str) -> Any: ...


class Placement:
    """The poses of some or all links. They may be arrays, with one entry for each pose."""

    def __init__(
        self, mechanism: Linkage, poses: Mapping[str, Pose], angles: Mapping[str, Real] = {}
    ) -> None:
        self.mechanism = mechanism
        self.poses = {GROUND: WORLD, **poses}
        #: The angles that count whole turns, for those links whose turns are known.
        self.angles = {GROUND: 0.0, **angles}
        #: World positions of named points, which can be known before all their links are placed.
        self.points: dict[str, Vec] = {}

    def local(self, link: str, point: str) -> Vec:
        """Return a named point in the frame of its link."""
        return self.mechanism.points(link)[point]

    def at(self, link: str, point: str) -> Vec:
        """Return the world position of a link's point, or where it must go if it is not placed."""
        if link not in self.poses:
            return self.points[point]
        return self.poses[link].apply(self.local(link, point))

    def angle(self, link: str) -> Real:
        """Return a link's angle, with its whole turns if they are known and else in (-pi, pi]."""
        return self.angles[link] if link in self.angles else self.poses[link].axis.angle()

    def turned(self, link: str, on: str) -> Vec:
        """Return the x axis of ``link`` as seen from the frame of ``on``."""
        return self.poses[link].axis.unrotated(self.poses[on].axis)

    # A row of the Jacobian is a NumPy array [..., body, 3], with the ground as the first body. Its
    # product with each body's (vx, vy, angular velocity) is a speed that a joint holds at zero.
    # The same numbers are the force and moment that each body gets from a unit load in the joint.

    @cached_property
    def _shape(self) -> tuple[int, ...]:
        parts = (part for pose in self.poses.values() for part in (pose.origin.x, pose.axis.x))
        return (*np.broadcast_shapes(*map(np.shape, parts)), len(self.mechanism.names) + 1, 3)

    def body(self, link: str) -> int:
        """Return the number of a link, or of the ground, in a row."""
        return (GROUND, *self.mechanism.names).index(link)

    def _row(self, link: str, way: Vec, spin: Real) -> Real:
        row, body = np.zeros(self._shape), self.body(link)
        row[..., body, 0], row[..., body, 1], row[..., body, 2] = way.x, way.y, spin
        return row

    def sliding(self, link: str, on: str, point: Vec, way: Vec) -> Real:
        """Return the row for the speed of ``link`` on ``on`` at a world point, along ``way``."""
        first, second = (
            self._row(name, way, (point - self.poses[name].origin).cross(way))
            for name in (link, on)
        )
        return first - second

    def turning(self, link: str, on: str) -> Real:
        """Return the row for the angular speed of ``link`` relative to ``on``."""
        return self._row(link, ORIGIN, 1.0) - self._row(on, ORIGIN, 1.0)
