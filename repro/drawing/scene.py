"""What there is to draw of a mechanism at one pose, in world coordinates."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial import ConvexHull

from repro.mechanics import GROUND, ORIGIN, Link, Mechanism, Pose, Real, Vec


@dataclass
class Scene:
    """Points are arrays (x, y); outlines and lines are arrays of such points."""

    outlines: dict[str, Real] = field(default_factory=dict)  #: two points for a straight link
    arms: list[tuple[str, Real]] = field(default_factory=list)  #: out to masses and guides
    joints: dict[str, Real] = field(default_factory=dict)
    markers: dict[str, Real] = field(default_factory=dict)  #: named points that are no pins
    pivots: dict[str, Real] = field(default_factory=dict)  #: the joints on the ground
    centres: dict[str, Real] = field(default_factory=dict)
    counterweights: list[tuple[str, Real, float]] = field(default_factory=list)
    blocks: list[tuple[str, Real, Real]] = field(default_factory=list)  #: link, place, direction
    guides: list[tuple[str, Real]] = field(default_factory=list)  #: host, line
    wheels: dict[str, Real] = field(default_factory=dict)

    def extent(self) -> Real:
        """Every point that must be in view."""
        return np.vstack(
            [
                *self.outlines.values(),
                *self.centres.values(),
                *(line for _, line in self.arms + self.guides),
            ]
        )


def _outline(points: Real) -> Real:
    centred = points - points.mean(axis=0)
    _, spread, ways = np.linalg.svd(centred)
    if len(points) < 3 or spread[1] <= 1e-6 * spread[0]:
        along = centred @ ways[0]
        return points[sorted([int(along.argmin()), int(along.argmax())])]
    return points[ConvexHull(points).vertices]


def _arm(points: Real, target: Real) -> Real:
    return np.array([points[np.linalg.norm(points - target, axis=1).round(9).argmin()], target])


def _add_link(scene: Scene, link: Link, pose: Pose, pivots: set[str]) -> None:
    def world(point: Vec) -> Real:
        return np.asarray(pose.apply(point).array())

    points = np.array([world(point) for point in link.points.values()] or [world(ORIGIN)])
    scene.outlines[link.name] = _outline(points)
    if link.mass > 0:
        scene.centres[link.name] = world(link.com)
        scene.arms.append((link.name, _arm(points, world(link.com))))
    hubs = np.array([world(at) for name, at in link.points.items() if name in pivots] or points)
    for weight in link.counterweights:
        scene.counterweights.append((link.name, world(weight.at), float(weight.mass)))
        scene.arms.append((link.name, _arm(hubs, world(weight.at))))


def scene_of(mechanism: Mechanism, poses: Mapping[str, Pose]) -> Scene:
    """The scene at ``poses``, which must include the ground's."""
    scene, pins = Scene(), mechanism.pins()
    for link in mechanism.links:
        _add_link(scene, link, poses[link.name], set(mechanism.ground))
    for name in (GROUND, *mechanism.names):
        for point, local in mechanism.points(name).items():
            found = scene.joints if point in pins else scene.markers
            found.setdefault(point, np.asarray(poses[name].apply(local).array()))
    scene.pivots = {name: scene.joints[name] for name in mechanism.ground if name in pins}
    for gear in mechanism.gears:
        if len(mechanism.points(gear.link)) == 1:
            scene.wheels[gear.link] = scene.outlines[gear.link][0]

    overhang = 0.08 * np.ptp(scene.extent(), axis=0).max()
    for slider in mechanism.sliders:
        place, way = poses[slider.link].origin.array(), poses[slider.link].axis.array()
        through = poses[slider.on].apply(slider.through).array()
        travel = (place - through) @ way
        ends = [travel - overhang, travel + overhang]
        if slider.on != GROUND:
            ends = [min(travel - overhang / 3, 0), max(travel + overhang / 3, 0)]
            scene.arms.append((slider.on, _arm(scene.outlines[slider.on], through)))
        scene.guides.append((slider.on, through + np.outer(ends, way)))
        scene.blocks.append((slider.link, place, way))
        scene.arms.append((slider.link, _arm(scene.outlines[slider.link], place)))
    return scene
