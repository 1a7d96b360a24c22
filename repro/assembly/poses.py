"""Putting a mechanism together at given coordinates, one step at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from repro.errors import AssemblyError, InputError
from repro.model import GROUND, Mechanism, Pose, Rack, Slider, Slot, Vec
from repro.model.vectors import WORLD
from repro.numerics import Real
from repro.numerics.arrays import as_float64, is_traced, sqrt

#: A joint counts as closed within this fraction of the mechanism's size: far above rounding and
#: far below any real misfit.
CLOSURE_TOLERANCE = 1e-8
#: Lengths within this fraction of the mechanism's size are equal.
SAME = 1e-9


class Assembly:
    """The links placed so far. A step that cannot be closed leaves NaN, and says why."""

    def __init__(self, mechanism: Mechanism, coordinates: Sequence[Real]) -> None:
        self.mechanism = mechanism
        self.coordinates = tuple(coordinates)
        self.poses: dict[str, Pose] = {GROUND: WORLD}
        #: World position of every named point placed so far.
        self.points: dict[str, Vec] = dict(mechanism.ground)
        #: Angles that count whole turns, known for the ground and for driven and geared links.
        self.angles: dict[str, Real] = {GROUND: 0.0}
        #: By how much (m) each closing step misses, negative where it has room to spare.
        self.shortfalls: dict[str, Real] = {}

    def coordinate(self, index: int) -> Real:
        if index >= len(self.coordinates):
            raise InputError(
                f"the mechanism needs at least {index + 1} coordinates;"
                f" {len(self.coordinates)} given"
            )
        return self.coordinates[index]

    def local(self, link: str, point: str) -> Vec:
        return self.mechanism.points(link)[point]

    def span(self, link: str, start: str, end: str) -> Vec:
        """The vector between two points of a link, in its own frame."""
        return self.local(link, end) - self.local(link, start)

    def angle(self, link: str) -> Real:
        """A placed link's angle: with its whole turns if they are known, else in (-pi, pi]."""
        return self.angles[link] if link in self.angles else self.poses[link].axis.angle()

    def line(self, joint: Slider | Slot) -> tuple[Vec, Vec]:
        """The ``through`` and ``direction`` of a placed guide or slot, in the world."""
        host = self.poses[joint.on]
        return host.apply(joint.through), joint.direction.rotated(host.axis)

    def _off_slot(self, slot: Slot) -> Real:
        through, along = self.line(slot)
        return along.cross(self.points[slot.point] - through)

    def _slip(self, rack: Rack) -> Real:
        """How far (m) a rack is from where its driver puts it, whole turns aside."""
        slider = self.mechanism.slider(rack.link, rack.on)
        through, along = self.line(slider)
        angle = (along.dot(self.poses[slider.link].origin - through) - rack.offset) / rack.radius
        turned = self.poses[rack.driver].axis.unrotated(self.poses[rack.on].axis)
        return rack.radius * turned.unrotated(Vec.polar(angle)).angle()

    def put(self, link: str, pose: Pose) -> None:
        self.poses[link] = pose
        for name, point in self.mechanism.points(link).items():
            if name not in self.points:
                self.points[name] = pose.apply(point)

    def put_at(self, link: str, pin: str, axis: Vec) -> None:
        """Place a link by one located point and the direction of its x axis."""
        self.put(link, Pose.pinned(self.local(link, pin), self.points[pin], axis))

    def put_between(self, link: str, start: str, end: str) -> None:
        """Place a link by two located points. A misfit stretches it, which `misfits` reports."""
        span = self.span(link, start, end)
        axis = (self.points[end] - self.points[start]).unrotated(span / span.squared())
        self.put_at(link, start, axis)

    def misfits(self) -> dict[str, Real]:
        """How far (m) each link is from rigid and each joint from closed, whatever placed them."""
        mechanism, poses, size = self.mechanism, self.poses, self.mechanism.size
        found = {
            f"link {name} is stretched": abs(poses[name].axis.squared() - 1) * size / 2
            for name in mechanism.names
        }
        for pin, links in mechanism.pins().items():
            for link in links:
                gap = poses[link].apply(self.local(link, pin)) - self.points[pin]
                found[f"pin {pin} is open on link {link}"] = abs(gap.x) + abs(gap.y)
        for slider in mechanism.sliders:
            pose, host = poses[slider.link], poses[slider.on]
            along = slider.direction.rotated(host.axis)
            off = abs(along.cross(pose.origin - host.apply(slider.through)))
            found[f"link {slider.link} is off its guide on {slider.on}"] = (
                off + abs(along.cross(pose.axis)) * size
            )
        for slot in mechanism.slots:
            found[f"point {slot.point} is off its slot in {slot.on}"] = abs(self._off_slot(slot))
        for rack in mechanism.racks:
            found[f"the rack of {rack.link} slips on {rack.driver}"] = abs(self._slip(rack))
        return found

    def gaps(self) -> Iterator[tuple[str, Real]]:
        """`misfits` with their signs, by part: smooth in the dimensions, and alike in any frame."""
        mechanism, poses = self.mechanism, self.poses
        for link in mechanism.links:
            ends = list(link.points.values())
            if len(ends) > 1:
                length = sqrt(sum((end - ends[0]).squared() for end in ends) / (len(ends) - 1))
                yield f"link {link.name}", (poses[link.name].axis.norm() - 1) * length
        for pin, links in mechanism.pins().items():
            for name in links:
                gap = poses[name].apply(self.local(name, pin)) - self.points[pin]
                yield from ((f"pin {pin} of link {name}", part) for part in (gap.x, gap.y))
        for slider in mechanism.sliders:
            pose, host = poses[slider.link], poses[slider.on]
            along, part = slider.direction.rotated(host.axis), f"the slider of {slider.link}"
            yield part, along.cross(pose.origin - host.apply(slider.through))
        for slot in mechanism.slots:
            yield f"the slot of point {slot.point}", self._off_slot(slot)
        for rack in mechanism.racks:
            yield f"the rack of {rack.link}", self._slip(rack)

    def closed(self) -> Real:
        """True at the poses where every link is rigid and every joint closed."""
        return sum(self.misfits().values()) <= CLOSURE_TOLERANCE * self.mechanism.size

    def check(self) -> None:
        """Raise `AssemblyError` for the first pose that is not closed, naming joint and gap."""
        with np.errstate(invalid="ignore"):
            closed, *_ = np.broadcast_arrays(self.closed(), *self.coordinates)
            if closed.all():
                return
            faults = {**self.shortfalls, **self.misfits()}
        first = np.unravel_index(np.argmin(closed), closed.shape)

        def there(value: Real) -> float:
            return float(np.broadcast_to(value, closed.shape)[first])

        pose = ", ".join(f"{there(q):.6g}" for q in self.coordinates)
        limit = CLOSURE_TOLERANCE * there(self.mechanism.size) / len(faults)
        for fault, gap in faults.items():
            if there(gap) > (0 if fault in self.shortfalls else limit):
                raise AssemblyError(
                    f"cannot assemble at q = ({pose}): {fault} by {there(gap):.4g} m"
                )
        lost = [name for name in self.poses if not np.isfinite(there(self.poses[name].origin.x))]
        raise AssemblyError(
            f"cannot assemble at q = ({pose}): the pose of {', '.join(lost) or 'a link'}"
            " is not determined there"
        )


def run_steps(mechanism: Mechanism, coordinates: Sequence[Real]) -> Assembly:
    """Place every link, without checking that the result is closed."""
    if not is_traced(mechanism, coordinates):
        mechanism, coordinates = as_float64((mechanism, tuple(coordinates)))
    assembly = Assembly(mechanism, coordinates)
    with np.errstate(invalid="ignore", divide="ignore"):
        for step in mechanism.steps:
            step.place(assembly)
    if missing := [name for name in mechanism.names if name not in assembly.poses]:
        raise AssemblyError(f"no step places {', '.join(missing)}")
    return assembly


def poses_around(mechanism: Mechanism, start: Sequence[Real], size: float) -> tuple[Real, ...]:
    """Arrays of the drives' coordinates: ``start``, then ever further from it on both sides.

    ``size`` (m) is the travel that counts as a radian. The far ones may be out of reach.
    """
    offsets = np.append(0.0, np.outer(np.geomspace(0.02, 2.9, 12), [1, -1]))
    shares = np.random.default_rng(0).uniform(0.5, 1.0, (len(start), len(offsets)))
    return tuple(
        q + share * offsets * (1.0 if drive.kind == "angle" else size)
        for drive, q, share in zip(mechanism.drives, start, shares, strict=True)
    )


def assemble(mechanism: Mechanism, *coordinates: Real) -> Assembly:
    """The poses and points at the given coordinates (rad or m), which may be arrays."""
    assembly = run_steps(mechanism, coordinates)
    if not is_traced(assembly.poses):
        assembly.check()
    return assembly
