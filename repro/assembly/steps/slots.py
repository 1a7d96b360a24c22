"""Closed forms for one link that a pin in a slot places. ``slot`` indexes the mechanism's slots.

Each is a dyad of `repro.assembly.steps.dyads` without its block, and ``branch`` means the same.
"""

from repro.assembly.poses import Assembly
from repro.assembly.steps.dyads import crossing
from repro.assembly.steps.single import guide
from repro.model import Pose, Vec
from repro.numerics import Real, pytree
from repro.numerics.arrays import sqrt, static


@pytree
class Yoke:
    """The slotted link slides ``on`` a placed one, and the slot's point is located."""

    slot: int = static()
    on: str = static()

    def place(self, assembly: Assembly) -> None:
        slot = assembly.mechanism.slots[self.slot]
        start, way = guide(assembly, slot.on, self.on)
        through, along = start.apply(slot.through), slot.direction.rotated(start.axis)
        shift = crossing(through, way, assembly.points[slot.point], along) - through
        assembly.put(slot.on, Pose(start.origin + shift, start.axis))
        fault = f"the slot of {slot.on} misses point {slot.point}"
        assembly.shortfalls[fault] = -abs(way.cross(along)) * assembly.mechanism.size


@pytree
class Follower:
    """``link`` slides ``on`` a placed one, and carries the point of a placed slot."""

    slot: int = static()
    link: str = static()
    on: str = static()

    def place(self, assembly: Assembly) -> None:
        slot = assembly.mechanism.slots[self.slot]
        start, way = guide(assembly, self.link, self.on)
        through, along = assembly.line(slot)
        point = start.apply(assembly.local(self.link, slot.point))
        assembly.points[slot.point] = crossing(point, way, through, along)
        assembly.put_at(self.link, slot.point, start.axis)
        fault = f"point {slot.point} of {self.link} misses its slot in {slot.on}"
        assembly.shortfalls[fault] = -abs(way.cross(along)) * assembly.mechanism.size


@pytree
class SlottedLever:
    """The slotted link turns about the located ``anchor``, and the slot's point is located.

    On branch +1 the slot's direction leads from the anchor towards the point.
    """

    slot: int = static()
    anchor: str = static()
    branch: int = static()

    def place(self, assembly: Assembly) -> None:
        slot = assembly.mechanism.slots[self.slot]
        offset = slot.direction.cross(slot.through - assembly.local(slot.on, self.anchor))
        chord = assembly.points[slot.point] - assembly.points[self.anchor]
        reach = self.branch * sqrt(chord.squared() - offset**2)
        along = chord.unrotated(Vec(reach, offset)) / chord.squared()
        assembly.put_at(slot.on, self.anchor, along.unrotated(slot.direction))
        fault = f"the slot of {slot.on} misses point {slot.point}"
        assembly.shortfalls[fault] = abs(offset) - chord.norm()


@pytree
class RodInSlot:
    """A ``rod`` on the located ``anchor`` carries the point of a placed slot.

    Branch +1 is the solution with the larger travel.
    """

    slot: int = static()
    rod: str = static()
    anchor: str = static()
    branch: int = static()

    def place(self, assembly: Assembly) -> None:
        slot = assembly.mechanism.slots[self.slot]
        through, along = assembly.line(slot)
        anchor = (assembly.points[self.anchor] - through).unrotated(along)
        length = assembly.span(self.rod, self.anchor, slot.point).squared()
        travel = anchor.x + self.branch * sqrt(length - anchor.y**2)
        assembly.points[slot.point] = through + along * travel
        assembly.put_between(self.rod, self.anchor, slot.point)
        fault = f"link {self.rod} misses the slot of point {slot.point} in {slot.on}"
        assembly.shortfalls[fault] = abs(anchor.y) - sqrt(length)


@pytree
class SlottedScottRussell:
    """A `RodInSlot` as long as its ``crank``, whose ``pivot`` is on the slot's line.

    The point passes smoothly through the pivot, as in `ScottRussell`.
    """

    slot: int = static()
    rod: str = static()
    anchor: str = static()
    crank: str = static()
    pivot: str = static()

    def place(self, assembly: Assembly) -> None:
        slot = assembly.mechanism.slots[self.slot]
        pivot, along = assembly.points[self.pivot], assembly.line(slot)[1]
        travel = 2 * along.dot(assembly.points[self.anchor] - pivot)
        assembly.points[slot.point] = pivot + along * travel
        assembly.put_between(self.rod, self.anchor, slot.point)

    def clearance(self, assembly: Assembly) -> tuple[tuple[str, str], Real]:
        """As `ChangePoint.clearance`."""
        point = assembly.points[assembly.mechanism.slots[self.slot].point]
        return (self.crank, self.rod), (point - assembly.points[self.pivot]).norm()
