"""Finding the next links that an assembly determines, and every way in which they can close."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, permutations, product

import numpy as np

from repro.assembly.planning.roots import centre, roots
from repro.assembly.planning.slots_and_racks import Option, by_racks, by_slots
from repro.assembly.poses import SAME, Assembly
from repro.assembly.steps.change_points import ChangePoint, Form, ScottRussell
from repro.assembly.steps.dyads import PRP, RPP, RPR, RRP, RRR
from repro.assembly.steps.first_guesses import Guide
from repro.assembly.steps.newton import CountTurns, Newton
from repro.assembly.steps.racks import motor_of
from repro.assembly.steps.single import Between, Geared, Guided, Slide, Turn, guide
from repro.errors import InputError
from repro.model import Vec
from repro.numerics import Real
from repro.numerics.linear import independent_columns, row_space

__all__ = ["SAME", "Frontier", "Option"]

#: The most links that Newton's method is asked to place together.
MOST_TOGETHER = 24
_DIFFERENCE = 1e-4


class Frontier:
    """A partial assembly at one pose, seen from the links that are still to be placed.

    A ``thorough`` one also offers the ways to go on that depend on how the links' frames lie.
    """

    def __init__(self, assembly: Assembly, size: float, thorough: bool = True) -> None:
        self.assembly, self.mechanism, self.size = assembly, assembly.mechanism, size
        self.thorough = thorough
        self.placed = assembly.poses
        self.waiting = [name for name in self.mechanism.names if name not in self.placed]

    def anchors(self, link: str) -> list[str]:
        return [point for point in self.mechanism.points(link) if point in self.assembly.points]

    def hosts(self, link: str) -> list[str]:
        """The placed links that ``link`` slides on, or that slide on it."""
        pairs = [(s.link, s.on) for s in self.mechanism.sliders if link in (s.link, s.on)]
        return [name for name in self.placed if any(name in pair for pair in pairs)]

    def _slides(self, first: str, second: str) -> bool:
        return any({s.link, s.on} == {first, second} for s in self.mechanism.sliders)

    def _length(self, link: str, start: str, end: str) -> float:
        return float(self.assembly.span(link, start, end).norm())

    def _equal(self, first: float, second: float) -> bool:
        return abs(first - second) <= SAME * self.size

    def _counted(self, *links: str) -> Option:
        """Steps that make the whole turns of those of these links that are placed known."""
        return tuple(
            CountTurns(link, Guide.constant([self.assembly.angle(link)]))
            for link in links
            if link in self.placed and link not in self.assembly.angles
        )

    def _countings(self, *links: str) -> Iterator[Option]:
        """As `_counted`, in every way: a link that starts at half a turn is at plus or minus pi."""
        ways = []
        for link in links:
            angle = self.assembly.angle(link)
            angles = [angle, -angle] if self.thorough and np.pi - abs(angle) < SAME else [angle]
            if link not in self.assembly.angles:
                ways.append([CountTurns(link, Guide.constant([start])) for start in angles])
        return product(*ways)

    def single(self) -> Iterator[list[Option]]:
        """Links that a drive, a gear, a rack, two pins, a pin and a slider, or a slot place."""
        # Counted before anything turns on them, so that drives and gears pass the count on.
        carriers = (k.on for k in self.mechanism.racks if motor_of(self.mechanism, k) is None)
        if counts := self._counted(*dict.fromkeys(carriers)):
            yield [counts]
        for index, drive in enumerate(self.mechanism.drives):
            if drive.kind == "travel":
                for link, on in ((drive.link, drive.on), (drive.on, drive.link)):
                    if link in self.waiting and on in self.placed:
                        yield [(Slide(link, index, on),)]
            elif drive.link in self.waiting and drive.on in self.placed:
                for pin in self.anchors(drive.link):
                    yield [(Turn(drive.link, pin, index, drive.on),)]
        for gear in self.mechanism.gears:
            if gear.link in self.waiting and {gear.driver, gear.carrier} <= self.placed.keys():
                turns_matter = gear.ratio % 1 or self.mechanism.racks
                counted = (gear.driver, gear.carrier) if turns_matter else ()
                for pin in self.anchors(gear.link):
                    yield [(*way, Geared(gear.link, pin)) for way in self._countings(*counted)]
        yield from by_racks(self)
        for link in self.waiting:
            for ends in combinations(self.anchors(link), 2):
                if not self._equal(self._length(link, *ends), 0.0):
                    yield [(Between(link, ends),)]
        for link in self.waiting:
            for pin, host in product(self.anchors(link), self.hosts(link)):
                yield [(Guided(link, pin, host),)]
        yield from by_slots(self)

    def dyads(self) -> Iterator[list[Option]]:
        held = [link for link in self.waiting if self.anchors(link) or self.hosts(link)]
        for first, second in permutations(held, 2):
            pins, hosts = (self.anchors(first), self.anchors(second)), self.hosts(second)
            if self._slides(first, second):
                if all(pins):
                    ends = pins[0][0], pins[1][0]
                    yield [(RPR((first, second), ends, branch),) for branch in (1, -1)]
                elif pins[0] and hosts:
                    yield [(RPP(first, pins[0][0], second, hosts[0]),)]
            for joint in self.mechanism.points(first):
                if joint in self.assembly.points or joint not in self.mechanism.points(second):
                    continue
                for link, anchors in zip((first, second), pins, strict=True):
                    if anchors and self._equal(self._length(link, anchors[0], joint), 0.0):
                        raise InputError(f"pins {anchors[0]} and {joint} of link {link} coincide")
                if all(pins) and pins[0][0] != pins[1][0]:
                    yield self._rrr((first, second), (pins[0][0], pins[1][0]), joint)
                elif pins[0] and hosts:
                    yield self._rrp(RRP(first, pins[0][0], joint, second, hosts[0], 1))
                elif self.hosts(first) and hosts:
                    dyad = PRP((first, second), (self.hosts(first)[0], hosts[0]), joint)
                    if not self._never_cross(dyad):
                        yield [(dyad,)]

    def _never_cross(self, dyad: PRP) -> bool:
        """Parallel guides on one link place nothing: the second is redundant."""
        sides = zip(dyad.links, dyad.on, strict=True)
        first, second = (guide(self.assembly, link, on)[1] for link, on in sides)
        return dyad.on[0] == dyad.on[1] and bool(abs(first.cross(second)) <= SAME)

    def _arms(self, first: str, second: str) -> Iterator[tuple[tuple[str, str], str]]:
        """Placed links that carry these two points and meet at a third, with that pivot."""
        points = self.mechanism.points
        for arms in permutations(self.placed, 2):
            if first in points(arms[0]) and second in points(arms[1]):
                for pivot in points(arms[0]):
                    if pivot in points(arms[1]) and pivot not in (first, second):
                        yield (arms[0], arms[1]), pivot

    def _rrr(self, links: tuple[str, str], anchors: tuple[str, str], joint: str) -> list[Option]:
        """The forms that pass a change point smoothly come first, where the lengths have one."""
        options: list[Option] = []
        ab, cb = (self._length(link, at, joint) for link, at in zip(links, anchors, strict=True))
        for arms, pivot in self._arms(*anchors):
            oa, oc = (self._length(arm, pivot, at) for arm, at in zip(arms, anchors, strict=True))
            dyad, equal = partial(ChangePoint, links, anchors, joint, arms, pivot), self._equal
            if equal(oa, cb) and equal(oc, ab):
                options.append((dyad("parallelogram"),))
                options += [] if equal(oa, oc) else [(dyad("antiparallelogram"),)]
            elif equal(oa, ab) and equal(oc, cb):
                options.append((dyad("kite"),))
            else:
                forms: dict[Form, bool] = {
                    "folding kite": equal(oa, oc) and equal(ab, cb),
                    "folded": equal(abs(oa - oc), abs(ab - cb)),
                    "stretched": equal(oa + oc, ab + cb),
                }
                for form in [form for form, holds in forms.items() if holds][:1]:
                    options += [(*self._counted(*arms), dyad(form, sign)) for sign in (1, -1)]
            if options:
                break
        return options + [(RRR(links, anchors, joint, branch),) for branch in (1, -1)]

    def _rrp(self, dyad: RRP) -> list[Option]:
        start, along = guide(self.assembly, dyad.block, dyad.on)
        line = start.apply(self.assembly.local(dyad.block, dyad.joint))
        rod, points = self._length(dyad.rod, dyad.anchor, dyad.joint), self.mechanism.points
        smooth: list[Option] = [
            (ScottRussell(dyad.rod, dyad.anchor, dyad.joint, dyad.block, dyad.on, pivot),)
            for crank in self.placed
            if crank != dyad.on and dyad.anchor in points(crank)
            for pivot in points(crank)
            if pivot in points(dyad.on)
            and self._equal(self._length(crank, pivot, dyad.anchor), rod)
            and self._equal(along.cross(self.assembly.points[pivot] - line), 0.0)
        ]
        return [*smooth[:1], (dyad,), (replace(dyad, branch=-1),)]

    def newton(self, links: Sequence[str]) -> Newton:
        """The equations that tie ``links`` to each other and to the placed links."""
        mechanism, known = self.mechanism, {*links, *self.placed}

        def ties(*members: str) -> bool:
            return known.issuperset(members) and not self.placed.keys() >= set(members)

        pins = []
        for point, holders in mechanism.pins().items():
            present = sorted((k for k in holders if k in known), key=lambda k: k not in self.placed)
            pins += [(point, present[0], link) for link in present[1:] if link in links]
        slots = []
        for index, slot in enumerate(mechanism.slots):
            holders = tuple(k for k in (*self.placed, *links) if slot.point in mechanism.points(k))
            if holders and ties(holders[0], slot.on):
                slots.append((index, holders[0]))
        return Newton(
            tuple(links),
            tuple(pins),
            tuple(n for n, s in enumerate(mechanism.sliders) if ties(s.link, s.on)),
            tuple(n for n, g in enumerate(mechanism.gears) if ties(g.link, g.driver, g.carrier)),
            tuple((n, d) for n, d in enumerate(mechanism.drives) if ties(d.link, d.on)),
            self.size,
            Guide.constant(np.zeros(3 * len(links))),
            centres=tuple(centre(mechanism.points(link)) for link in links),
            slots=tuple(slots),
            racks=tuple(n for n, r in enumerate(mechanism.racks) if ties(r.link, r.driver, r.on)),
        )

    def generic_jacobian(self, links: Sequence[str]) -> Real:
        """Of those equations, at poses with nothing special about them."""
        step = self.newton(links)
        if not (step.pins or step.sliders or step.slots or step.gears or step.racks or step.drives):
            return np.zeros((1, 3 * len(links)))
        anywhere = np.random.default_rng(0).uniform(-1, 1, 3 * len(links))
        middle = centre(self.assembly.points) / self.size
        anywhere += np.tile([middle.x, middle.y, 0.0], len(links))
        # Central differences over a long step keep the rank clear of rounding in far-off frames.
        nudges = _DIFFERENCE * np.eye(len(anywhere))
        ahead, behind = (step.residual(self.assembly, anywhere + way * nudges) for way in (1, -1))
        return (ahead - behind).T / (2 * _DIFFERENCE)

    def _determined(self, links: list[str]) -> list[str]:
        """The largest subset of ``links`` that the placed links hold still."""
        while links:
            held = (row_space(self.generic_jacobian(links), 1e-5) ** 2).sum(axis=0) > 1 - 1e-8
            still = [k for k, fixed in zip(links, held.reshape(-1, 3), strict=True) if fixed.all()]
            if still == links:
                break
            links = still
        return links

    def _without_doubles(self) -> list[str]:
        """The waiting links, but for those that only ride on another by two or more pins.

        At generic poses such a pair would seem to hold each other still.
        """
        mechanism, pins, kept = self.mechanism, self.mechanism.pins(), list(self.waiting)
        tied = {link for joint in mechanism.couplings() for link in joint}
        tied |= {k for d in mechanism.drives for k in (d.link, d.on)}
        for link in reversed(self.waiting):
            held = pins.keys() & mechanism.points(link).keys()
            hosts = (k for k in kept if k != link and held <= mechanism.points(k).keys())
            if len(held) > 1 and link not in tied and any(hosts):
                kept.remove(link)
        return kept

    def group(self, near: dict[str, Vec]) -> Iterator[list[Option]]:
        """The fewest links that close together, with each solution that Newton's method finds."""
        links = self._determined(self._without_doubles())
        for link in list(links):
            links = self._determined([other for other in links if other != link]) or links
        if len(links) > MOST_TOGETHER:
            raise InputError(
                f"{len(links)} links, from {links[0]} on, form one group with no dyad in it;"
                f" the limit is {MOST_TOGETHER}"
            )
        if not links:
            return
        jacobian = self.generic_jacobian(links)
        rows = independent_columns(jacobian.T, range(len(jacobian)), 1e-5)
        step = replace(self.newton(links), rows=tuple(rows))
        found = roots(step, self.assembly, near, self.thorough)
        gears = [self.mechanism.gears[index] for index in step.gears]
        racks = [self.mechanism.racks[index] for index in step.racks]
        turning = [k for g in gears for k in (g.link, g.driver, g.carrier)]
        turning += [k for r in racks for k in (r.driver, r.on)]
        turning += [drive.on for drive in step.winding(self.mechanism)]
        counts = self._counted(*dict.fromkeys(turning))
        yield [(*counts, replace(step, guide=Guide.constant(root))) for root in found]
