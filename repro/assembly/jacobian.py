"""The joints as linear constraints on the links' velocities, and the mobility that is left.

Nothing here uses the assembly steps, so it also tells whether the poses that they give are those
of a real linkage. NumPy only.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from repro.assembly.teeth import axles
from repro.model import GROUND, ORIGIN, X_AXIS, Drive, Mechanism, Pose, Rack, Slot, Vec
from repro.model.vectors import WORLD
from repro.numerics import Real

#: Singular values below this fraction of the largest count as zero.
RANK_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Joint:
    """A pair of links. Its load is what ``on`` applies to ``link``.

    ``kind`` is ``pin`` (force x, y), ``slider`` (force to the left of the guide, moment about the
    link's origin), ``slot`` (force to the left of the slot, at its point), ``gear`` (torque),
    ``rack`` (force along the guide) or ``drive`` (torque, or force along the guide).
    """

    kind: str
    name: str
    link: str
    on: str


#: A joint's rows of the Jacobian: [..., row, 3 * link], for each link's (vx, vy, angular velocity).
Constraint: TypeAlias = tuple[Joint, Real]


class Rows:
    """Builds Jacobian rows at given poses."""

    def __init__(self, mechanism: Mechanism, poses: Mapping[str, Pose]) -> None:
        self.mechanism, self.poses = mechanism, {**poses, GROUND: WORLD}
        self.shape = np.broadcast_shapes(
            *(np.shape(value) for pose in poses.values() for value in (pose.origin.x, pose.axis.x))
        )

    def row(self, link: str, way: Vec, spin: Real) -> Real:
        row = np.zeros((*self.shape, 3 * len(self.mechanism.links)))
        if link != GROUND:
            first = 3 * self.mechanism.names.index(link)
            row[..., first], row[..., first + 1], row[..., first + 2] = way.x, way.y, spin
        return row

    def sliding(self, link: str, on: str, point: Vec, way: Vec) -> Real:
        """Speed of ``link`` relative to ``on`` at a world point, in a direction."""
        first, second = (
            self.row(name, way, (point - self.poses[name].origin).cross(way)) for name in (link, on)
        )
        return first - second

    def turning(self, link: str, on: str) -> Real:
        return self.row(link, ORIGIN, 1.0) - self.row(on, ORIGIN, 1.0)

    def driving(self, drive: Drive) -> Real:
        if drive.kind == "angle":
            return self.turning(drive.link, drive.on)
        slider = self.mechanism.slider(drive.link, drive.on)
        pose = self.poses[slider.link]
        return self.sliding(slider.link, slider.on, pose.origin, pose.axis)

    def across(self, slot: Slot) -> Vec:
        """The direction of a slot's force."""
        return slot.direction.rotated(self.poses[slot.on].axis).left()

    def along(self, rack: Rack) -> Vec:
        """The direction of a rack's force: that in which its link moves as the travel grows."""
        slider = self.mechanism.slider(rack.link, rack.on)
        return self.poses[slider.link].axis * (1.0 if slider.link == rack.link else -1.0)

    def meshing(self, rack: Rack) -> tuple[str, str, Real]:
        """The two links whose teeth meet on the pitch line, and the speed at which they slip.

        One is the driver, and the other is the link that does not hold its axle. If neither
        does, the coupling is ideal: a force and a torque, both against the rack's ``on``.
        """
        way = self.along(rack)
        for holder, link, on, side in (
            (rack.on, rack.link, rack.driver, -1.0),
            (rack.link, rack.driver, rack.on, 1.0),
        ):
            if (axle := axles(self.mechanism, holder).get(rack.driver)) is not None:
                pitch_point = self.poses[holder].apply(axle) + way.left() * (side * rack.radius)
                return link, on, self.sliding(link, on, pitch_point, way)
        speed = self.sliding(rack.link, rack.on, self.poses[rack.link].origin, way)
        return rack.link, rack.on, speed - rack.radius * self.turning(rack.driver, rack.on)


def joint_constraints(mechanism: Mechanism, poses: Mapping[str, Pose]) -> list[Constraint]:
    """Pins, sliders, gears, slots and racks, in that order.

    A pin through k links is k - 1 pairs, each with its first link.
    """
    build, found = Rows(mechanism, poses), []

    def add(kind: str, name: str, link: str, on: str, *rows: Real) -> None:
        found.append((Joint(kind, name, link, on), np.stack(rows, axis=-2)))

    for pin, (holder, *others) in mechanism.pins().items():
        for link in others:
            point = poses[link].apply(mechanism.points(link)[pin])
            ways = (X_AXIS, X_AXIS.left())
            add("pin", pin, link, holder, *(build.sliding(link, holder, point, w) for w in ways))
    for slider in mechanism.sliders:
        link, on, pose = slider.link, slider.on, poses[slider.link]
        sideways = build.sliding(link, on, pose.origin, pose.axis.left())
        add("slider", link, link, on, sideways, build.turning(link, on))
    for gear in mechanism.gears:
        wheel, driver = (build.turning(name, gear.carrier) for name in (gear.link, gear.driver))
        add("gear", gear.link, gear.link, gear.driver, wheel - gear.ratio * driver)
    for slot in mechanism.slots:
        point = build.poses[slot.link].apply(mechanism.points(slot.link)[slot.point])
        sideways = build.sliding(slot.link, slot.on, point, build.across(slot))
        add("slot", slot.point, slot.link, slot.on, sideways)
    for rack in mechanism.racks:
        add("rack", rack.link, *build.meshing(rack))
    return found


def drive_constraints(mechanism: Mechanism, poses: Mapping[str, Pose]) -> list[Constraint]:
    """One row per motor: the rate of its angle or travel."""
    build = Rows(mechanism, poses)
    return [
        (Joint("drive", drive.link, drive.link, drive.on), build.driving(drive)[..., None, :])
        for drive in mechanism.drives
    ]


def jacobian(constraints: list[Constraint]) -> Real:
    """All rows together: [..., row, 3 * link]."""
    return np.concatenate([rows for _, rows in constraints], axis=-2)


@dataclass(frozen=True)
class Mobility:
    """Degrees of freedom, and the number of scalar constraints that others imply."""

    freedom: int
    redundant: int


def mobility_of(matrix: Real) -> Mobility:
    """From the rank of a constraint Jacobian at one pose, which should not be singular."""
    lengths = np.linalg.norm(matrix, axis=0)
    rank = int(np.linalg.matrix_rank(matrix / np.where(lengths, lengths, 1), rtol=RANK_TOLERANCE))
    return Mobility(matrix.shape[1] - rank, matrix.shape[0] - rank)


def mobility(mechanism: Mechanism, poses: Mapping[str, Pose]) -> Mobility:
    """Mobility of a planar mechanism at one pose, its motors aside."""
    return mobility_of(jacobian(joint_constraints(mechanism, poses)))
