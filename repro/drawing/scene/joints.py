"""Where slots and racks lie. A model gives them no ends, so they are as long as the motion uses."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from repro.model import ORIGIN, Mechanism, Pose, Rack, Slot, Vec
from repro.model.joints.axles import axles
from repro.model.joints.placement import Placement
from repro.numerics import Real

Poses = Mapping[str, Pose]


@dataclass(frozen=True)
class RackShape:
    """A rack with the pinion that meshes with it. A belt or a screw is drawn as the same."""

    link: str  #: the one with the straight row of teeth
    driver: str
    pitch_line: Real  #: its two ends, with the pinion to the left
    hub: Real
    spoke: Real  #: from the hub to the pitch circle; it turns with the pinion

    def pitch_circle(self) -> Real:
        rim = Vec(*self.spoke).rotated(Vec.polar(np.linspace(0, 2 * np.pi, 73)))
        return self.hub + rim.array().T


def _stretch(start: Vec, way: Vec, used: Real, overhang: float) -> Real:
    """The ends of the line that covers the ``used`` distances from ``start``."""
    return start.array() + np.outer([np.min(used) - overhang, np.max(used) + overhang], way.array())


def slot_line(
    mechanism: Mechanism, slot: Slot, poses: Poses, swept: Poses, overhang: float
) -> Real:
    """The ends of a slot at ``poses``, long enough for all the ``swept`` ones."""
    pin = swept[slot.link].apply(mechanism.points(slot.link)[slot.point])
    host = swept[slot.on]
    used = (pin - host.apply(slot.through)).dot(slot.direction.rotated(host.axis))
    host = poses[slot.on]
    return _stretch(host.apply(slot.through), slot.direction.rotated(host.axis), used, overhang)


def rack_shape(
    mechanism: Mechanism, rack: Rack, poses: Poses, swept: Poses, overhang: float
) -> RackShape:
    """A rack at ``poses``, long enough for all the ``swept`` ones."""
    # The teeth are on whichever of the two sliding links does not hold the pinion's axle.
    riding = rack.driver in axles(mechanism, rack.link)
    holder, toothed = (rack.link, rack.on) if riding else (rack.on, rack.link)
    axle = axles(mechanism, holder).get(rack.driver)
    holder, axle = (rack.driver, ORIGIN) if axle is None else (holder, axle)
    passing = swept[holder].apply(axle) - swept[toothed].origin
    used = passing.dot(rack.along(Placement(mechanism, swept)))
    hub, way = poses[holder].apply(axle), rack.along(Placement(mechanism, poses))
    aside = rack.radius if riding else -rack.radius
    start = hub + way.left() * aside - way * (hub - poses[toothed].origin).dot(way)
    line = _stretch(start, way, used, overhang)
    spoke = poses[rack.driver].axis * abs(rack.radius)
    return RackShape(
        toothed, rack.driver, line if aside < 0 else line[::-1], hub.array(), spoke.array()
    )
