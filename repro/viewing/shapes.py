"""What the script draws: each part once, in the frame of its link, and each link's poses."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from repro.drawing.rounding import steady
from repro.drawing.scene.build import Scene, scene_of
from repro.kinetics import Trajectory
from repro.model import GROUND, Mechanism, Vec
from repro.numerics import Real
from repro.viewing.series import Series, decimals, series, significant

_DIGITS = 5  #: of a place, against the size of the picture
_OVERHANG = 0.08  #: of a guide beyond its travel, as a share of that size
_STEPS_PER_TURN = 36_000


def span_of(mechanism: Mechanism, trajectory: Trajectory) -> float:
    """A length (m) on the scale of the picture: of the longest link, or of the longest travel."""
    travel = float(np.ptp(trajectory.states.pose.origin.array(), axis=-1).max())
    return max(mechanism.size, travel)


def poses(mechanism: Mechanism, trajectory: Trajectory) -> list[list[Series]]:
    """Each link's x and y (m) and angle (deg)."""
    pose, places = trajectory.states.pose, decimals(span_of(mechanism, trajectory), _DIGITS)
    steps = steady(pose.axis.angle() / (2 * np.pi) * _STEPS_PER_TURN, 0) % _STEPS_PER_TURN
    return [
        [series(x, places), series(y, places), series(angle, 2)]
        for x, y, angle in zip(
            pose.origin.x, pose.origin.y, steps * 360 / _STEPS_PER_TURN, strict=True
        )
    ]


class Sketch:
    """The scene at the first frame, with every shape fixed to the link that carries it."""

    def __init__(self, mechanism: Mechanism, trajectory: Trajectory) -> None:
        self.mechanism, self.span = mechanism, span_of(mechanism, trajectory)
        self.start, self.swept = trajectory.poses(0), trajectory.poses()
        self.scene: Scene = scene_of(mechanism, self.start, size=self.span, swept=self.swept)

    def _index(self, link: str) -> int:
        """The ground comes last."""
        return (*self.mechanism.names, GROUND).index(link)

    def _rounded(self, point: Vec) -> list[float]:
        places = decimals(self.span, _DIGITS)
        return [round(float(value), places) for value in steady(point.array(), places)]

    def local(self, kind: str, link: str, *points: Vec, **more: Any) -> dict[str, Any]:
        """A shape from points in the link's frame."""
        rounded = [self._rounded(point) for point in points]
        return {"kind": kind, "link": self._index(link), "points": rounded, **more}

    def _world(self, kind: str, link: str, points: Real, **more: Any) -> dict[str, Any]:
        pose = self.start[link]
        offsets = (Vec(x, y) - pose.origin for x, y in np.atleast_2d(points))
        return self.local(kind, link, *(k.unrotated(pose.axis) for k in offsets), **more)

    def _sliders(self) -> Iterator[dict[str, Any]]:
        for slider in self.mechanism.sliders:
            pose = self.swept[slider.link]
            travel = (pose.origin - self.swept[slider.on].apply(slider.through)).dot(pose.axis)
            ends = [travel.min() - _OVERHANG * self.span, travel.max() + _OVERHANG * self.span]
            if slider.on != GROUND:  # as far as the arm that holds it
                ends = [min(ends[0], 0.0), max(ends[1], 0.0)]
            line = (slider.through + slider.direction * end for end in ends)
            yield self.local("guide", slider.on, *line)
        for link, place, _ in self.scene.blocks:
            yield self._world("block", link, place, name=link)

    def _points(self) -> Iterator[dict[str, Any]]:
        links = (GROUND, *self.mechanism.names)
        for kind, points in (("marker", self.scene.markers), ("joint", self.scene.joints)):
            for name, place in points.items():
                holder = next(link for link in links if name in self.mechanism.points(link))
                yield self._world(kind, holder, place, name=name)

    def shapes(self) -> Iterator[dict[str, Any]]:
        """All that is rigid, but for the wheels and counterweights, which have sliders."""
        scene = self.scene
        for place in scene.pivots.values():
            yield self._world("pivot", GROUND, place)
        for link, line in scene.centre_arms + scene.arms:
            yield self._world("arm", link, line)
        for link, outline in scene.outlines.items():
            if len(outline) > 1:
                yield self._world("body", link, outline, name=link)
        for link, line in scene.slots:
            yield self._world("slot", link, line)
        for rack in scene.racks:
            radius = significant(np.hypot(*rack.spoke))
            yield self._world("rack", rack.link, rack.pitch_line)
            yield self._world("pinion", rack.driver, rack.hub, radius=radius, name=rack.driver)
        yield from self._sliders()
        for link, place in scene.centres.items():
            yield self._world("centre", link, place)
        yield from self._points()

    def springs(self) -> list[list[dict[str, Any]]]:
        """The two ends of each."""
        return [
            [
                self.local("end", link, self.mechanism.points(link)[point])
                for link, point in zip(spring.links, spring.points, strict=True)
            ]
            for spring in self.mechanism.springs
        ]
