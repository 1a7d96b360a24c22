"""Finding the next link that a slot or a rack places, and every way in which it can."""

from collections.abc import Iterator

from repro.assembly.planning.partial_assembly import Option, PartialAssembly
from repro.assembly.poses import Assembly
from repro.assembly.steps.racks import Pinion, Racked, motor_of
from repro.assembly.steps.slots import Follower, RodInSlot, SlottedLever, SlottedScottRussell, Yoke
from repro.model import Slot
from repro.model.tolerances import SAME


def rack_carriers(so_far: PartialAssembly) -> list[str]:
    """List the links that carry a rack with no motor of its own, whose whole turns must count."""
    racks = so_far.mechanism.racks
    return list(dict.fromkeys(k.on for k in racks if motor_of(so_far.mechanism, k) is None))


def by_racks(so_far: PartialAssembly) -> Iterator[list[Option]]:
    """Find the links that a rack places. `rack_carriers` must have been counted first."""
    mechanism, placed = so_far.mechanism, so_far.placed
    for index, rack in enumerate(mechanism.racks):
        waiting = [link for link in (rack.link, rack.on) if link not in placed]
        if len(waiting) == 1 and (motor := motor_of(mechanism, rack)) is not None:
            yield [(Racked(index, waiting[0], motor, mechanism.drives[motor].on),)]
        elif waiting == [rack.link] and rack.driver in placed:
            ways = so_far.countings(rack.driver, on=rack.on)
            yield [(*way, Racked(index, rack.link)) for way in ways]
        elif not waiting and rack.driver not in placed:
            for pin in so_far.anchors(rack.driver):
                yield [(Pinion(index, pin),)]


def _along_guide(assembly: Assembly, slot: Slot, host: str) -> bool:
    """Whether a slot is parallel to the slider between its link and the placed ``host``."""
    start, way = assembly.zero_travel(slot.on, host)
    return bool(abs(way.cross(slot.direction.rotated(start.axis))) <= SAME)


def idle_slots(so_far: PartialAssembly) -> Iterator[Slot]:
    """Find the slots that cannot move their waiting link, as it slides the way that they run."""
    for slot in so_far.mechanism.slots:
        hosts = so_far.hosts(slot.on) if slot.on in so_far.waiting else []
        if any(_along_guide(so_far.assembly, slot, host) for host in hosts):
            yield slot


def _slotted(so_far: PartialAssembly, index: int, slot: Slot) -> Iterator[list[Option]]:
    """List the ways to place the link that has the slot, given that the slot's point is located."""
    for host in so_far.hosts(slot.on):
        if not _along_guide(so_far.assembly, slot, host):
            yield [(Yoke(index, host),)]
    for anchor in so_far.anchors(slot.on):
        yield [(SlottedLever(index, anchor, branch),) for branch in (1, -1)]


def _pinned(so_far: PartialAssembly, index: int, slot: Slot) -> Iterator[list[Option]]:
    """List the ways to place a link with the slot's point, unless the slot repeats its guide."""
    line = slot.line(so_far.assembly)
    for link in (k for k in so_far.waiting if slot.point in so_far.mechanism.points(k)):
        for host in so_far.hosts(link):
            parallel = abs(so_far.assembly.zero_travel(link, host)[1].cross(line[1])) <= SAME
            if not (parallel and host == slot.on):
                yield [(Follower(index, link, host),)]
        for anchor in so_far.anchors(link):
            if (length := so_far.length(link, anchor, slot.point)) > SAME * so_far.size:
                # The way that passes a change point smoothly comes first.
                cranks = so_far.mirror_cranks(anchor, length, slot.on, line)[:1]
                smooth = [SlottedScottRussell(index, link, anchor, *crank) for crank in cranks]
                plain = [RodInSlot(index, link, anchor, branch) for branch in (1, -1)]
                yield [(step,) for step in (*smooth, *plain)]


def by_slots(so_far: PartialAssembly) -> Iterator[list[Option]]:
    for index, slot in enumerate(so_far.mechanism.slots):
        located, placed = slot.point in so_far.assembly.points, slot.on in so_far.placed
        if located != placed:
            yield from (_slotted if located else _pinned)(so_far, index, slot)
