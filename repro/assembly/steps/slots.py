"""Closed forms for one link that a pin in a slot places. ``slot`` indexes the mechanism's slots.

Each is a dyad of `repro.assembly.steps.dyads` without its block, and ``branch`` means the same.
"""

from repro.assembly.poses import Assembly, Miss
from repro.assembly.steps.base import BranchingStep, SpecialStep
from repro.assembly.steps.change_points import mirror_on_line
from repro.assembly.steps.dyads import aim_line, crossing, crossing_room, reach_line
from repro.model import Pose, Step
from repro.numerics import Real, pytree, static


@pytree
class Yoke(Step):
    """The slotted link slides ``on`` a placed one, and the slot's point is located."""

    slot: int = static()
    on: str = static()

    def place(self, assembly: Assembly) -> None:
        slot = assembly.mechanism.slots[self.slot]
        start, way = assembly.zero_travel(slot.on, self.on)
        through, along = start.apply(slot.through), slot.direction.rotated(start.axis)
        shift = crossing(through, way, assembly.points[slot.point], along) - through
        assembly.put(slot.on, Pose(start.origin + shift, start.axis))
        room = crossing_room(assembly, way, along)
        assembly.margins[Miss.SLOT_AND_POINT(slot.on, slot.point)] = room


@pytree
class Follower(Step):
    """``link`` slides ``on`` a placed one, and carries the point of a placed slot."""

    slot: int = static()
    link: str = static()
    on: str = static()

    def place(self, assembly: Assembly) -> None:
        slot = assembly.mechanism.slots[self.slot]
        start, way = assembly.zero_travel(self.link, self.on)
        through, along = slot.line(assembly)
        point = start.apply(assembly.local(self.link, slot.point))
        assembly.points[slot.point] = crossing(point, way, through, along)
        assembly.put_at(self.link, slot.point, start.axis)
        room = crossing_room(assembly, way, along)
        assembly.margins[Miss.POINT_AND_SLOT(slot.point, self.link, slot.on)] = room


@pytree
class SlottedLever(BranchingStep):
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
        along, room = aim_line(chord, offset, self.branch)
        assembly.put_at(slot.on, self.anchor, along.unrotated(slot.direction))
        assembly.margins[Miss.SLOT_AND_POINT(slot.on, slot.point)] = room


@pytree
class RodInSlot(BranchingStep):
    """A ``rod`` on the located ``anchor`` carries the point of a placed slot.

    Branch +1 is the solution with the larger travel.
    """

    slot: int = static()
    rod: str = static()
    anchor: str = static()
    branch: int = static()

    def place(self, assembly: Assembly) -> None:
        slot = assembly.mechanism.slots[self.slot]
        ends = self.anchor, slot.point
        room = reach_line(assembly, self.rod, ends, slot.line(assembly), self.branch)
        assembly.margins[Miss.ROD_AND_SLOT(self.rod, slot.point, slot.on)] = room


@pytree
class SlottedScottRussell(SpecialStep):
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
        along = slot.line(assembly)[1]
        mirror_on_line(assembly, self.rod, (self.anchor, slot.point), self.pivot, along)

    def clearance(self, assembly: Assembly) -> tuple[tuple[str, str], Real]:
        point = assembly.points[assembly.mechanism.slots[self.slot].point]
        return (self.crank, self.rod), (point - assembly.points[self.pivot]).norm()

    def ordinary(self, branch: int) -> RodInSlot:
        return RodInSlot(self.slot, self.rod, self.anchor, branch)

    def side(self, assembly: Assembly) -> Real:
        slot = assembly.mechanism.slots[self.slot]
        along = slot.line(assembly)[1]
        return along.dot(assembly.points[slot.point] - assembly.points[self.anchor])
