"""Finding the next link or dyad that has a closed form, and every way in which it can close."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, permutations, product

from repro.assembly.planning.partial_assembly import Option, PartialAssembly
from repro.assembly.planning.slots_and_racks import by_racks, by_slots, rack_carriers
from repro.assembly.steps.change_points import ChangePoint, Form, ScottRussell, flatness
from repro.assembly.steps.dyads import PRP, RPP, RPR, RRP, RRR
from repro.assembly.steps.single import Between, Geared, Guided, Slide, Turn
from repro.errors import InputError
from repro.model.tolerances import SAME


def single(so_far: PartialAssembly) -> Iterator[list[Option]]:
    """Find each link that its drive or its joints place by itself."""
    # Count the turns of rack carriers first, so that drives and gears on them pass the count on.
    if counts := so_far.counted(*rack_carriers(so_far)):
        yield [counts]
    for index, drive in enumerate(so_far.mechanism.drives):
        if drive.kind == "travel":
            for link, on in ((drive.link, drive.on), (drive.on, drive.link)):
                if link in so_far.waiting and on in so_far.placed:
                    yield [(Slide(link, index, on),)]
        elif drive.link in so_far.waiting and drive.on in so_far.placed:
            for pin in so_far.anchors(drive.link):
                yield [(Turn(drive.link, pin, index, drive.on),)]
    for gear in so_far.mechanism.gears:
        if gear.link in so_far.waiting and {gear.driver, gear.carrier} <= so_far.placed.keys():
            turns_matter = gear.ratio % 1 or so_far.mechanism.windings
            counted = (gear.driver, gear.carrier) if turns_matter else ()
            for pin in so_far.anchors(gear.link):
                yield [(*way, Geared(gear.link, pin)) for way in so_far.countings(*counted)]
    yield from by_racks(so_far)
    for link in so_far.waiting:
        for ends in combinations(so_far.anchors(link), 2):
            if not so_far.equal(so_far.length(link, *ends), 0.0):
                yield [(Between(link, ends),)]
    for link in so_far.waiting:
        for pin, host in product(so_far.anchors(link), so_far.hosts(link)):
            yield [(Guided(link, pin, host),)]
    yield from by_slots(so_far)


def dyads(so_far: PartialAssembly) -> Iterator[list[Option]]:
    held = [link for link in so_far.waiting if so_far.anchors(link) or so_far.hosts(link)]
    for first, second in permutations(held, 2):
        pins, hosts = (so_far.anchors(first), so_far.anchors(second)), so_far.hosts(second)
        if so_far.slides(first, second):
            if all(pins):
                ends = pins[0][0], pins[1][0]
                yield [(RPR((first, second), ends, branch),) for branch in (1, -1)]
            elif pins[0] and hosts:
                yield [(RPP(first, pins[0][0], second, hosts[0]),)]
        for joint in so_far.mechanism.points(first):
            if joint in so_far.assembly.points or joint not in so_far.mechanism.points(second):
                continue
            for link, anchors in zip((first, second), pins, strict=True):
                if anchors and so_far.equal(so_far.length(link, anchors[0], joint), 0.0):
                    raise InputError(f"pins {anchors[0]} and {joint} of link {link} coincide")
            if all(pins) and pins[0][0] != pins[1][0]:
                yield _rrr(so_far, (first, second), (pins[0][0], pins[1][0]), joint)
            elif pins[0] and hosts:
                yield _rrp(so_far, RRP(first, pins[0][0], joint, second, hosts[0], 1))
            elif so_far.hosts(first) and hosts:
                dyad = PRP((first, second), (so_far.hosts(first)[0], hosts[0]), joint)
                if not _never_cross(so_far, dyad):
                    yield [(dyad,)]


def _never_cross(so_far: PartialAssembly, dyad: PRP) -> bool:
    """Whether both guides are parallel on one link, so that one is redundant and places nothing."""
    sides = zip(dyad.links, dyad.on, strict=True)
    first, second = (so_far.assembly.zero_travel(link, on)[1] for link, on in sides)
    return dyad.on[0] == dyad.on[1] and bool(abs(first.cross(second)) <= SAME)


def _arms(
    so_far: PartialAssembly, first: str, second: str
) -> Iterator[tuple[tuple[str, str], str]]:
    """Find two placed links that carry these points and meet at a third, which is the pivot."""
    points = so_far.mechanism.points
    for arms in permutations(so_far.placed, 2):
        if first in points(arms[0]) and second in points(arms[1]):
            for pivot in points(arms[0]):
                if pivot in points(arms[1]) and pivot not in (first, second):
                    yield (arms[0], arms[1]), pivot


def _rrr(
    so_far: PartialAssembly, links: tuple[str, str], anchors: tuple[str, str], joint: str
) -> list[Option]:
    """List the ways to close an RRR dyad, first those that pass a change point smoothly."""
    options: list[Option] = []
    ab, cb = (so_far.length(link, at, joint) for link, at in zip(links, anchors, strict=True))
    for arms, pivot in _arms(so_far, *anchors):
        oa, oc = (so_far.length(arm, pivot, at) for arm, at in zip(arms, anchors, strict=True))
        dyad, equal = partial(ChangePoint, links, anchors, joint, arms, pivot), so_far.equal
        if equal(oa, cb) and equal(oc, ab):
            options.append((dyad("parallelogram"),))
            options += [] if equal(oa, oc) else [(dyad("antiparallelogram"),)]
        elif equal(oa, ab) and equal(oc, cb):
            options.append((dyad("kite"),))
        else:
            stretched, *folded = (equal(each, 0.0) for each in flatness(oa, oc, ab, cb))
            forms: dict[Form, bool] = {
                "folding kite": equal(oa, oc) and equal(ab, cb),
                "folded": any(folded),
                "stretched": stretched,
            }
            for form in [form for form, holds in forms.items() if holds][:1]:
                options += [(*so_far.counted(*arms), dyad(form, sign)) for sign in (1, -1)]
        if options:
            break
    return options + [(RRR(links, anchors, joint, branch),) for branch in (1, -1)]


def _rrp(so_far: PartialAssembly, dyad: RRP) -> list[Option]:
    start, along = so_far.assembly.zero_travel(dyad.block, dyad.on)
    line = start.apply(so_far.assembly.local(dyad.block, dyad.joint)), along
    rod = so_far.length(dyad.rod, dyad.anchor, dyad.joint)
    smooth: list[Option] = [
        (ScottRussell(dyad.rod, dyad.anchor, dyad.joint, dyad.block, dyad.on, pivot),)
        for _, pivot in so_far.mirror_cranks(dyad.anchor, rod, dyad.on, line)
    ]
    return [*smooth[:1], (dyad,), (replace(dyad, branch=-1),)]
