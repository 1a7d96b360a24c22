"""Finding the next link that a slot or a rack places, and every way in which it can."""

from collections.abc import Iterator
from dataclasses import replace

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
    mechanism, placed = so_far.assembly.mechanism, so_far.assembly.poses
    for index, rack in enumerate(mechanism.racks):
        waiting = [link for link in (rack.link, rack.on) if link not in placed]
        if len(waiting) == 1 and (motor := motor_of(mechanism, rack)) is not None:
            yield [(Racked(index, waiting[0], motor, mechanism.drives[motor].on),)]
        elif waiting == [rack.link] and rack.driver in placed:
            yield [
                (*way, Racked(index, rack.link))
                for way in so_far.countings(rack.driver, on=rack.on)
            ]
        elif not waiting and rack.driver not in placed:
            for pin in so_far.anchors(rack.driver):
                yield [(Pinion(index, pin),)]


def _rods(so_far: PartialAssembly, step: RodInSlot) -> list[Option]:
    """List the ways to place a rod in a slot, first the one that passes a change point smoothly."""
    assembly = so_far.assembly
    slot = assembly.mechanism.slots[step.slot]
    line = slot.line(assembly)
    length = assembly.span(step.rod, step.anchor, slot.point).norm()
    smooth: list[Option] = [
        (SlottedScottRussell(step.slot, step.rod, step.anchor, crank, pivot),)
        for crank, pivot in so_far.mirror_cranks(step.anchor, length, slot.on, line)
    ]
    return [*smooth[:1], (step,), (replace(step, branch=-1),)]


def _along_guide(assembly: Assembly, slot: Slot, host: str) -> bool:
    """Whether a slot is parallel to the slider between its link and the placed ``host``."""
    start, way = assembly.zero_travel(slot.on, host)
    return bool(abs(way.cross(slot.direction.rotated(start.axis))) <= SAME)


def idle_slots(so_far: PartialAssembly) -> Iterator[Slot]:
    """Find the slots that cannot move their waiting link, as it slides the way that they run."""
    for slot in so_far.assembly.mechanism.slots:
        hosts = so_far.hosts(slot.on) if slot.on in so_far.waiting else []
        if any(_along_guide(so_far.assembly, slot, host) for host in hosts):
            yield slot


def _slotted(so_far: PartialAssembly, index: int) -> Iterator[list[Option]]:
    """List the ways to place the link that has the slot, given that the slot's point is located."""
    assembly = so_far.assembly
    slot = assembly.mechanism.slots[index]
    for host in so_far.hosts(slot.on):
        if not _along_guide(assembly, slot, host):
            yield [(Yoke(index, host),)]
    for anchor in so_far.anchors(slot.on):
        yield [(SlottedLever(index, anchor, branch),) for branch in (1, -1)]


def _pinned(so_far: PartialAssembly, index: int) -> Iterator[list[Option]]:
    """List the ways to place a link with the slot's point, unless the slot repeats its guide."""
    assembly = so_far.assembly
    slot = assembly.mechanism.slots[index]
    for link in (k for k in so_far.waiting if slot.point in assembly.mechanism.points(k)):
        for host in so_far.hosts(link):
            parallel = (
                abs(assembly.zero_travel(link, host)[1].cross(slot.line(assembly)[1])) <= SAME
            )
            if not (parallel and host == slot.on):
                yield [(Follower(index, link, host),)]
        for anchor in so_far.anchors(link):
            if assembly.span(link, anchor, slot.point).norm() > SAME * so_far.size:
                yield _rods(so_far, RodInSlot(index, link, anchor, 1))


def by_slots(so_far: PartialAssembly) -> Iterator[list[Option]]:
    assembly = so_far.assembly
    for index, slot in enumerate(assembly.mechanism.slots):
        located, placed = slot.point in assembly.points, slot.on in assembly.poses
        if located != placed:
            yield from (_slotted if located else _pinned)(so_far, index)
