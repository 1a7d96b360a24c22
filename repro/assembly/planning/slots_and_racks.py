"""Finding the next link that a slot or a rack places, and every way in which it can."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Protocol

import numpy as np

from repro.assembly.poses import SAME, Assembly
from repro.assembly.steps.first_guesses import Guide
from repro.assembly.steps.newton import CountTurns
from repro.assembly.steps.racks import Pinion, Racked, motor_of
from repro.assembly.steps.single import guide
from repro.assembly.steps.slots import Follower, RodInSlot, SlottedLever, SlottedScottRussell, Yoke
from repro.model import Rack, Slot, Step

#: One way to go on: the steps that it takes.
Option = tuple[Step, ...]


class Partial(Protocol):
    """What is needed here of a `Frontier`."""

    assembly: Assembly
    size: float
    thorough: bool
    waiting: list[str]

    def anchors(self, link: str) -> list[str]: ...

    def hosts(self, link: str) -> list[str]: ...


def _countings(frontier: Partial, rack: Rack) -> list[Option]:
    """Ways to know the driver's whole turns. It starts within half a turn of the rack's ``on``."""
    assembly = frontier.assembly
    if rack.driver in assembly.angles:
        return [()]
    angle = assembly.poses[rack.driver].axis.unrotated(assembly.poses[rack.on].axis).angle()
    angles = [angle, -angle] if frontier.thorough and np.pi - abs(angle) < SAME else [angle]
    starts = (assembly.angles[rack.on] + start for start in angles)
    return [(CountTurns(rack.driver, Guide.constant([start])),) for start in starts]


def by_racks(frontier: Partial) -> Iterator[list[Option]]:
    """The whole turns of each rack's ``on`` must be counted first, unless a motor is on it."""
    mechanism, placed = frontier.assembly.mechanism, frontier.assembly.poses
    for index, rack in enumerate(mechanism.racks):
        waiting = [link for link in (rack.link, rack.on) if link not in placed]
        if len(waiting) == 1 and (motor := motor_of(mechanism, rack)) is not None:
            yield [(Racked(index, waiting[0], motor, mechanism.drives[motor].on),)]
        elif waiting == [rack.link] and rack.driver in placed:
            yield [(*way, Racked(index, rack.link)) for way in _countings(frontier, rack)]
        elif not waiting and rack.driver not in placed:
            for pin in frontier.anchors(rack.driver):
                yield [(Pinion(index, pin),)]


def _rods(frontier: Partial, step: RodInSlot) -> list[Option]:
    """The form that passes a change point smoothly comes first, where the lengths have one."""
    assembly, points = frontier.assembly, frontier.assembly.mechanism.points
    slot, limit = assembly.mechanism.slots[step.slot], SAME * frontier.size
    through, along = assembly.line(slot)
    length = assembly.span(step.rod, step.anchor, slot.point).norm()
    smooth: list[Option] = [
        (SlottedScottRussell(step.slot, step.rod, step.anchor, crank, pivot),)
        for crank in assembly.poses
        if crank != slot.on and step.anchor in points(crank)
        for pivot in points(crank)
        if pivot in points(slot.on)
        and abs(assembly.span(crank, pivot, step.anchor).norm() - length) <= limit
        and abs(along.cross(assembly.points[pivot] - through)) <= limit
    ]
    return [*smooth[:1], (step,), (replace(step, branch=-1),)]


def _along_guide(assembly: Assembly, slot: Slot, host: str) -> bool:
    """Whether a slot is parallel to the slider between its link and the placed ``host``."""
    start, way = guide(assembly, slot.on, host)
    return bool(abs(way.cross(slot.direction.rotated(start.axis))) <= SAME)


def idle_slots(frontier: Partial) -> Iterator[Slot]:
    """Those that cannot move their waiting link, as it slides the way that they run."""
    for slot in frontier.assembly.mechanism.slots:
        hosts = frontier.hosts(slot.on) if slot.on in frontier.waiting else []
        if any(_along_guide(frontier.assembly, slot, host) for host in hosts):
            yield slot


def _slotted(frontier: Partial, index: int) -> Iterator[list[Option]]:
    """The link with the slot, from the located point."""
    assembly = frontier.assembly
    slot = assembly.mechanism.slots[index]
    for host in frontier.hosts(slot.on):
        if not _along_guide(assembly, slot, host):
            yield [(Yoke(index, host),)]
    for anchor in frontier.anchors(slot.on):
        yield [(SlottedLever(index, anchor, branch),) for branch in (1, -1)]


def _pinned(frontier: Partial, index: int) -> Iterator[list[Option]]:
    """A link with the point, from the placed slot. A slot along its guide is only redundant."""
    assembly = frontier.assembly
    slot = assembly.mechanism.slots[index]
    for link in (k for k in frontier.waiting if slot.point in assembly.mechanism.points(k)):
        for host in frontier.hosts(link):
            parallel = abs(guide(assembly, link, host)[1].cross(assembly.line(slot)[1])) <= SAME
            if not (parallel and host == slot.on):
                yield [(Follower(index, link, host),)]
        for anchor in frontier.anchors(link):
            if assembly.span(link, anchor, slot.point).norm() > SAME * frontier.size:
                yield _rods(frontier, RodInSlot(index, link, anchor, 1))


def by_slots(frontier: Partial) -> Iterator[list[Option]]:
    assembly = frontier.assembly
    for index, slot in enumerate(assembly.mechanism.slots):
        located, placed = slot.point in assembly.points, slot.on in assembly.poses
        if located != placed:
            yield from (_slotted if located else _pinned)(frontier, index)
