"""The angle or travel at which a `VaryingLoad` reads its table.

It depends on the coordinates and the poses at one instant alone, so never on the other samples.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from repro.assembly.steps.single import Free, Slide, Turn
from repro.errors import InputError
from repro.model import GROUND, Drive, Mechanism, Pose, VaryingLoad
from repro.numerics import Real
from repro.numerics.arrays import is_traced

_TURN = 2 * np.pi
#: A period counts as a turn, or a whole part of one, within this share: 6.28319 rad is a turn.
_ROUNDING = 1e-5

#: The links' angles, each times its factor, add up to the value.
_Relation = tuple[Sequence[tuple[str, Real]], Real]


def _travel(mechanism: Mechanism, poses: Mapping[str, Pose], link: str, on: str) -> Real:
    slider = mechanism.slider(link, on)
    pose = poses[slider.link]
    return pose.axis.dot(pose.origin - poses[slider.on].apply(slider.through))


def _driven_angles(mechanism: Mechanism) -> dict[int, Drive]:
    """The coordinates that are angles, by their index."""
    # Where no step takes a coordinate as its own, it is a drive's, and closes a loop.
    drives = dict(enumerate(mechanism.drives))
    for step in mechanism.steps:
        if isinstance(step, Turn):
            drives[step.coordinate] = Drive(step.link, step.on)
        elif isinstance(step, Slide):
            drives[step.coordinate] = Drive(step.link, step.on, "travel")
        elif isinstance(step, Free):
            x, y, angle = step.coordinates
            drives[x] = drives[y] = Drive(step.link, GROUND, "travel")
            drives[angle] = Drive(step.link)
    return {index: drive for index, drive in drives.items() if drive.kind == "angle"}


def _relations(mechanism: Mechanism, q: Real, poses: Mapping[str, Pose]) -> Iterator[_Relation]:
    """What the coordinates and the joints say of the angles, whole turns included."""
    driven = _driven_angles(mechanism)
    for index, value in enumerate(q):
        if drive := driven.get(index):
            yield [(drive.link, 1.0), (drive.on, -1.0)], value
    for slider in mechanism.sliders:
        yield [(slider.link, 1.0), (slider.on, -1.0)], slider.direction.angle()
    for gear in mechanism.gears:
        wheels = [(gear.link, 1.0), (gear.driver, -gear.ratio), (gear.carrier, gear.ratio - 1)]
        # The carrier of a belt at 1:1 drops out.
        yield [(k, factor) for k, factor in wheels if is_traced(factor) or factor], gear.phase
    for rack in mechanism.racks:
        rolled = _travel(mechanism, poses, rack.link, rack.on) - rack.offset
        yield [(rack.driver, rack.radius), (rack.on, -rack.radius)], rolled


def _counted_angles(relations: Sequence[_Relation], on: str) -> dict[str, Real]:
    """The angle from ``on`` of every link that a chain of relations reaches."""
    angles: dict[str, Real] = {on: 0.0}
    while True:
        for terms, value in relations:
            if len(unknown := {link for link, _ in terms} - angles.keys()) == 1:
                known = sum(factor * angles[link] for link, factor in terms if link in angles)
                own = sum(factor for link, factor in terms if link in unknown)
                angles[unknown.pop()] = (value - known) / own
                break
        else:
            return angles


def _angle_without_turns(varying: VaryingLoad, poses: Mapping[str, Pose]) -> Real:
    """Within half a turn of the table's middle, if no other turn could give another value."""
    link, on, curve = varying.against.link, varying.against.on, varying.curve
    span, middle = curve.knots[-1] - curve.knots[0], (curve.knots[0] + curve.knots[-1]) / 2
    repeats = _TURN / span
    if curve.periodic:
        enough = abs(repeats - round(repeats)) < _ROUNDING * repeats
    else:
        enough = repeats > 1 + _ROUNDING
    if not enough:
        raise InputError(
            f"the table of the load on {varying.load.link} spans {np.degrees(span):.6g} deg of"
            f" {link}, whose whole turns are not counted, as drives, gears and racks alone do not"
            " set its angle. Read it against a link that they do, or give a table that is periodic"
            " over 360 deg, or one that is not periodic and spans less"
        )
    angle = poses[link].axis.unrotated(poses[on].axis).angle()
    return middle + (angle - middle + np.pi) % _TURN - np.pi


def reading(varying: VaryingLoad, mechanism: Mechanism, q: Real, poses: Mapping[str, Pose]) -> Real:
    """The angle (rad) or travel (m) at the coordinates ``q``, which gave the ``poses``.

    Raises `InputError` if the table needs whole turns that are not known.
    """
    against = varying.against
    if against.kind == "travel":
        return _travel(mechanism, poses, against.link, against.on)
    angles = _counted_angles(list(_relations(mechanism, q, poses)), against.on)
    return angles[against.link] if against.link in angles else _angle_without_turns(varying, poses)
