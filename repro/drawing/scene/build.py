"""What there is to draw of a mechanism at one pose, in world coordinates."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial import ConvexHull

from repro.drawing.rounding import least, steady
from repro.drawing.scene.joints import Poses, RackShape, rack_shape, slot_line
from repro.model import GROUND, ORIGIN, Link, Mechanism, Pose, Vec
from repro.numerics import Real

DOWN = np.array([0.0, -1.0])
#: A slot runs on past its pin by this share of the mechanism's size, and a rack past its pinion by
#: four times that of its radius: in a single pose, and where the whole travel is known.
_SPARE, _SPARE_IN_MOTION = 0.3, 0.15


@dataclass
class Scene:
    """Points are arrays (x, y); outlines and lines are arrays of such points."""

    outlines: dict[str, Real] = field(default_factory=dict)  #: two points for a straight link
    arms: list[tuple[str, Real]] = field(default_factory=list)  #: to counterweights and guides
    centre_arms: list[tuple[str, Real]] = field(default_factory=list)
    joints: dict[str, Real] = field(default_factory=dict)
    markers: dict[str, Real] = field(default_factory=dict)  #: named points that are no pins
    pivots: dict[str, Real] = field(default_factory=dict)  #: the joints on the ground
    supports: dict[str, Real] = field(default_factory=dict)  #: from a pivot, if not `DOWN`
    crowded: set[str] = field(default_factory=set)  #: the pivots whose supports links must cross
    centres: dict[str, Real] = field(default_factory=dict)
    counterweights: list[tuple[str, Real, float]] = field(default_factory=list)
    blocks: list[tuple[str, Real, Real]] = field(default_factory=list)  #: link, place, direction
    guides: list[tuple[str, Real]] = field(default_factory=list)  #: host, line
    wheels: dict[str, Real] = field(default_factory=dict)
    slots: list[tuple[str, Real]] = field(default_factory=list)  #: host, middle line
    racks: list[RackShape] = field(default_factory=list)
    springs: list[Real] = field(default_factory=list)  #: their ends

    def hide_centres(self) -> None:
        self.centres.clear()
        self.centre_arms.clear()

    def thin_lines(self) -> list[tuple[str, Real]]:
        return self.centre_arms + self.arms + self.guides

    def edges(self) -> list[tuple[str, Real]]:
        """The line round each link that has more than one point."""
        return [
            (name, np.vstack([shape, shape[:1]]) if len(shape) > 2 else shape)
            for name, shape in self.outlines.items()
            if len(shape) > 1
        ]

    def extent(self) -> Real:
        """Every point that must be in view."""
        return np.vstack(
            [
                *self.outlines.values(),
                *self.centres.values(),
                *self.markers.values(),
                *(line for _, line in self.thin_lines() + self.slots),
                *(rack.pitch_line for rack in self.racks),
                *(rack.pitch_circle() for rack in self.racks),
                *self.springs,
            ]
        )


def _relative(offsets: Real) -> Real:
    """Against the largest of them, so that rounding means the same at any size."""
    return offsets / (np.abs(offsets).max() or 1.0)


def _outline(points: Real) -> Real:
    """The one point, the two ends or the convex hull, starting from the earliest point."""
    centred = _relative(points - points.mean(axis=0))
    _, spread, ways = np.linalg.svd(centred)
    if len(points) < 3 or spread[1] <= 1e-6 * spread[0]:
        along = centred @ ways[0]
        return points[sorted({least(along, 6), least(-along, 6)})]
    corners = ConvexHull(steady(centred, 7)).vertices
    return points[np.roll(corners, -corners.argmin())]


def _arm(points: Real, target: Real) -> Real:
    return np.array([points[least(_relative(np.hypot(*(points - target).T)), 6)], target])


def _between(ends: Real, point: Real) -> bool:
    """Whether ``ends`` are those of a straight link, with ``point`` on it."""
    detour = np.hypot(*(ends - point).T).sum()
    return len(ends) == 2 and bool(detour < (1 + 1e-9) * np.hypot(*(ends[1] - ends[0])))


def _add_link(scene: Scene, link: Link, pose: Pose, pivots: set[str]) -> None:
    def world(point: Vec) -> Real:
        return np.asarray(pose.apply(point).array())

    points = np.array([world(point) for point in link.points.values()] or [world(ORIGIN)])
    scene.outlines[link.name] = _outline(points)
    if link.mass > 0:
        scene.centres[link.name] = world(link.com)
        if not _between(scene.outlines[link.name], world(link.com)):
            scene.centre_arms.append((link.name, _arm(points, world(link.com))))
    hubs = np.array([world(at) for name, at in link.points.items() if name in pivots] or points)
    for weight in link.counterweights:
        scene.counterweights.append((link.name, world(weight.at), float(weight.mass)))
        scene.arms.append((link.name, _arm(hubs, world(weight.at))))


def _nearest(line: Real, point: Real) -> Real:
    """The place between the two ends of ``line`` that is nearest to ``point``."""
    span = line[1] - line[0]
    return line[0] + span * np.clip((point - line[0]) @ span / (span @ span), 0, 1)


def _bracket(scene: Scene, link: str, line: Real) -> None:
    """Join a slot or a rack to the link that carries it."""
    body = scene.outlines[link]
    scene.arms.append((link, _arm(body, _nearest(line, body.mean(axis=0)))))


def _add_tracks(scene: Scene, mechanism: Mechanism, poses: Poses, swept: Poses | None) -> None:
    """The slots and racks between links that the scene has."""
    shown, spare = {GROUND, *scene.outlines}, _SPARE_IN_MOTION if swept else _SPARE
    swept = swept or poses
    for slot in (slot for slot in mechanism.slots if {slot.link, slot.on} <= shown):
        line = slot_line(mechanism, slot, poses, swept, spare * mechanism.size)
        scene.slots.append((slot.on, line))
        if slot.point in scene.markers:
            scene.joints[slot.point] = scene.markers.pop(slot.point)
        if slot.on != GROUND:
            _bracket(scene, slot.on, line)
    for rack in (rack for rack in mechanism.racks if {rack.link, rack.driver} <= shown):
        scene.racks.append(rack_shape(mechanism, rack, poses, swept, 4 * spare * abs(rack.radius)))
        if scene.racks[-1].link in scene.outlines:
            _bracket(scene, scene.racks[-1].link, scene.racks[-1].pitch_line)


def _add_springs(scene: Scene, mechanism: Mechanism, poses: Poses) -> None:
    for spring in mechanism.springs:
        if set(spring.links) <= {GROUND, *scene.outlines}:
            held = list(zip(spring.links, spring.points, strict=True))
            ends = [poses[link].apply(mechanism.points(link)[at]).array() for link, at in held]
            scene.springs.append(np.array(ends))
            scene.pivots |= {
                at: mechanism.ground[at].array() for link, at in held if link == GROUND
            }


def scene_of(
    mechanism: Mechanism,
    poses: Poses,
    only: Collection[str] = (),
    size: float = 1.0,
    swept: Poses | None = None,
) -> Scene:
    """The scene at ``poses``, which must include the ground's: all links, or ``only`` these.

    ``size`` (m) stands in for that of a scene that is a single point, such as a lone slider. Slots
    and racks are long enough for the ``swept`` poses, which are arrays.
    """
    scene, pins = Scene(), mechanism.pins()
    shown = [name for name in mechanism.names if name in only or not only]
    for name in shown:
        _add_link(scene, mechanism.link(name), poses[name], set(mechanism.ground))
    for name in shown if only else (GROUND, *shown):
        for point, local in mechanism.points(name).items():
            found = scene.joints if point in pins else scene.markers
            found.setdefault(point, np.asarray(poses[name].apply(local).array()))
    scene.pivots = {name: scene.joints[name] for name in mechanism.ground if name in scene.joints}
    for gear in mechanism.gears:
        if gear.link in shown and len(mechanism.points(gear.link)) == 1:
            scene.wheels[gear.link] = scene.outlines[gear.link][0]

    overhang = 0.08 * (np.ptp(scene.extent(), axis=0).max() or size)
    for slider in (slider for slider in mechanism.sliders if slider.link in shown):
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
    _add_tracks(scene, mechanism, poses, swept)
    _add_springs(scene, mechanism, poses)
    return scene
