"""How each kind of joint looks. No other part of the drawings knows the kinds.

A new kind registers one function with `shapes_of`, which yields shapes in the frames of its links.
The schematic, the animation and the page then all show it. A named point that the joint holds is
drawn as a pin without being asked for.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import singledispatch

import numpy as np

from repro.drawing.geometry import nearest_on_segment, shortest_line
from repro.drawing.scene.shapes import Shape
from repro.errors import InputError
from repro.model import GROUND, ORIGIN, Gear, Inertial, Rack, Slider, Slot, Vec
from repro.model.joints.base import Joint
from repro.model.joints.placement import Placement
from repro.model.mechanism import Mechanism
from repro.numerics import Real

#: A model gives a guide no ends, so it runs on past its travel by this share of the scene's size.
_GUIDE_SPARE = 0.08
#: A slot runs on by this share of the mechanism's size, and a rack by this share of its pinion's
#: radius. Both are doubled for a single pose, which shows nothing of the travel.
_SLOT_SPARE, _RACK_SPARE = 0.15, 0.6


@dataclass(frozen=True)
class Setting:
    """What the shapes of a joint may depend on."""

    mechanism: Mechanism
    state: Placement  #: all the poses that the scene will be shown in
    still: bool  #: whether that is a single pose, and not a motion
    outlines: Mapping[str, Real]  #: the corners of each link, in its own frame
    size: float  #: the size of the scene (m)

    def arm(self, link: str, target: Real) -> Iterator[Shape]:
        """Join a place in a link's frame to the link's nearest corner. The ground needs no arm."""
        if link != GROUND:
            yield Shape("arm", link, shortest_line(self.outlines[link], target))

    def bracket(self, shape: Shape) -> Iterator[Shape]:
        """Join a straight shape to its link, where it comes nearest to the link's middle."""
        if shape.link != GROUND:
            middle = self.outlines[shape.link].mean(axis=0)
            yield from self.arm(shape.link, nearest_on_segment(middle, *shape.points))


def _reach(travel: Real, spare: float) -> Real:
    """Return the least and the greatest travel, each with so much to ``spare``."""
    return np.array([np.min(travel) - spare, np.max(travel) + spare])


def _line(start: Vec, way: Vec, distances: Real) -> Real:
    return (start + way * distances).array().T


def _at_first_pose(vector: Vec) -> Vec:
    return Vec(np.ravel(vector.x)[0], np.ravel(vector.y)[0])


@singledispatch
def shapes_of(joint: Joint, setting: Setting) -> Iterator[Shape]:
    """Yield the shapes of a joint. A kind that has no function here is refused."""
    raise InputError(f"{joint.title} cannot be drawn: there is no shape for a {joint.noun}")


@shapes_of.register
def _slider(slider: Slider, setting: Setting) -> Iterator[Shape]:
    """A slider is a block on a guide. On a moving link, the guide reaches back to its arm."""
    travel, spare = slider.offset(setting.state).x, _GUIDE_SPARE * setting.size
    low, high = _reach(travel, spare / 3 if setting.still and slider.on != GROUND else spare)
    ends = np.array([low, high] if slider.on == GROUND else [min(low, 0), max(high, 0)])
    yield Shape("guide", slider.on, _line(slider.through, slider.direction, ends))
    yield from setting.arm(slider.on, slider.through.array())
    yield Shape("block", slider.link, ORIGIN.array(), slider.link)
    yield from setting.arm(slider.link, ORIGIN.array())


@shapes_of.register
def _gear(gear: Gear, setting: Setting) -> Iterator[Shape]:
    """A geared link with a single point is a wheel. Any other keeps its usual outline."""
    link = setting.mechanism.link(gear.link)
    first = next(other for other in setting.mechanism.gears if other.link == gear.link)
    if len(link.points) == 1 and gear is first:
        hub, body = setting.outlines[link.name], Inertial.of(link.mass, link.com, link.inertia)
        yield Shape("wheel", link.name, hub, f"Geared {link.name}", body=body)


@shapes_of.register
def _slot(slot: Slot, setting: Setting) -> Iterator[Shape]:
    """A slot is a groove that is as long as its pin travels."""
    spare = _SLOT_SPARE * (2 if setting.still else 1) * setting.mechanism.size
    ends = _reach(slot.travel(setting.state), spare)
    groove = Shape("groove", slot.on, _line(slot.through, slot.direction, ends))
    yield groove
    yield from setting.bracket(groove)


@shapes_of.register
def _rack(rack: Rack, setting: Setting) -> Iterator[Shape]:
    """A rack is a toothed bar on the pitch circle of its driver, and so is a belt or a screw."""
    poses, radius = setting.state.poses, abs(float(rack.radius))
    holder, axle = rack.axle(setting.mechanism) or (rack.driver, ORIGIN)
    hub = poses[holder].apply(axle)
    centre = _at_first_pose(poses[rack.driver].local(hub))
    yield Shape("circle", rack.driver, centre.array(), rack.driver, radius)
    # The teeth are on whichever of the two sliding links does not hold the axle.
    toothed, aside = (rack.on, rack.radius) if holder == rack.link else (rack.link, -rack.radius)
    passing = poses[toothed].local(hub)
    way = _at_first_pose(rack.along(setting.state).unrotated(poses[toothed].axis))
    start = way.left() * (_at_first_pose(passing).dot(way.left()) + aside)
    ends = _reach(passing.dot(way), _RACK_SPARE * (2 if setting.still else 1) * radius)
    teeth = Shape("teeth", toothed, _line(start, way, ends if aside < 0 else ends[::-1]))
    yield teeth
    yield from setting.bracket(teeth)
