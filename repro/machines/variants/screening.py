"""A quick test of whether the steps planned for one design serve others.

It can clear a design, or show that it comes apart. What it leaves in doubt must be planned afresh.
The numbers of ``designs`` are scalars, which may be traced, or arrays of [design, 1].
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce
from operator import and_, or_
from typing import NamedTuple

import numpy as np

from repro.assembly.continuation.generic_steps import may_not_fit
from repro.assembly.continuation.scan_path import Coordinates, Course, lower_bounds
from repro.assembly.planning.assur_groups import SAME
from repro.assembly.planning.branches import APART, DECISIVE, MOST_UNDECIDED, Branch
from repro.assembly.planning.initial_pose import Hints
from repro.assembly.poses import Assembly, run_steps
from repro.assembly.snapping.change_point_lengths import loops
from repro.assembly.steps.change_points import ChangePoint, ScottRussell
from repro.assembly.steps.dyads import RPR, RRP, RRR
from repro.assembly.steps.newton import CountTurns, Newton, slopes
from repro.assembly.steps.single import has_travel, travel
from repro.assembly.steps.slots import RodInSlot, SlottedLever, SlottedScottRussell
from repro.model import Mechanism, Step
from repro.numerics import Real, backend
from repro.numerics.arrays import sqrt

#: A dyad has room from this fraction of `Assembly.size` on, and a joint fits up to this one.
#: Planning draws its own line between the two.
_ROOM, _FIT = 4 * SAME, SAME / 10
#: Newton's root is on the guide's branch if it is this close (rad, and units of size), and if its
#: Jacobian's determinant is within this factor of the guide's.
_DRIFT, _STIFFENING = 0.15, 2.0
#: A count of turns is safe while its angle is this close (rad) to its guide and its neighbours.
_SWING = 2.0


class Verdict(NamedTuple):
    """One flag per design. A design with neither is in doubt."""

    cleared: Real  #: these are the steps that planning would give, and they follow the course
    refused: Real  #: planning would find that it comes apart


def _throughout(flags: Real) -> Real:
    return backend(flags).atleast_1d(flags).all(axis=-1)


def _alternatives(step: Step) -> list[Step]:
    """The other ways in which a closed-form step can place its links."""
    if isinstance(step, RRR | RRP | RPR | RodInSlot | SlottedLever):
        return [replace(step, branch=-step.branch)]
    if isinstance(step, ChangePoint):
        return [RRR(step.links, step.anchors, step.joint, sign) for sign in (1, -1)]
    if isinstance(step, ScottRussell):
        parts = step.rod, step.anchor, step.joint, step.block, step.on
        return [RRP(*parts, sign) for sign in (1, -1)]
    if isinstance(step, SlottedScottRussell):
        return [RodInSlot(step.slot, step.rod, step.anchor, sign) for sign in (1, -1)]
    return []


def _misses(hints: Hints, before: Assembly, after: Assembly) -> list[Real]:
    """How far (m) the points, and the travels, known since ``before`` are from their hints."""
    points = [
        (after.points[name] - near).squared()
        for name, near in hints.points.items()
        if name in after.points and name not in before.points
    ]
    travels = [
        (travel(after, *track) - near) ** 2
        for track, near in hints.travels.items()
        if has_travel(after, *track) and not has_travel(before, *track)
    ]
    return [sqrt(sum(squares)) for squares in (points, travels) if squares]


def outvoted(designs: Mechanism, start: Coordinates, hints: Hints) -> Iterator[tuple[Branch, Real]]:
    """Other branches at the start, as far as the next hint, and where that rules for them."""
    own, rivals = Branch((), Assembly(designs, start)), list[Branch]()
    for step in designs.steps:
        before, ways = own, _alternatives(step)
        rivals = [rival.extended((way,)) for rival in rivals for way in (step, *ways)]
        rivals = [*(before.extended((way,)) for way in ways), *rivals][:MOST_UNDECIDED]
        own = before.extended((step,))
        if misses := _misses(hints, before.assembly, own.assembly):
            slack = APART * own.assembly.mechanism.size
            for rival in rivals:
                theirs = _misses(hints, before.assembly, rival.assembly)
                wins = (
                    backend(other).isfinite(other) & ~(miss <= DECISIVE * other + slack)
                    for miss, other in zip(misses, theirs, strict=True)
                )
                yield rival, _throughout(reduce(or_, wins))
            rivals = []


def _same_forms(designs: Mechanism, base: Mechanism, limit: Real) -> Iterator[Real]:
    """Whether each four-bar with a special step has the base's change points, and no others."""
    for step in (step for step in designs.steps if isinstance(step, ChangePoint)):

        def sums(mechanism: Mechanism, step: ChangePoint = step) -> list[Real]:
            oa, oc, ab, cb = (
                (mechanism.points(link)[anchor] - mechanism.points(link)[end]).norm()
                for links, end in ((step.arms, step.pivot), (step.links, step.joint))
                for link, anchor in zip(links, step.anchors, strict=True)
            )
            return [oa + oc - ab - cb, oa - oc + ab - cb, oa - oc - ab + cb]

        for own, known in zip(sums(designs), sums(base), strict=True):
            yield ((own > limit) == (known > limit)) & ((own < -limit) == (known < -limit))


def _nothing_to_mend(designs: Mechanism, tolerance: float, exact: Real) -> Iterator[Real]:
    """Whether each loop is either exactly special, or further from it than the ``tolerance``."""
    for loop in loops(designs) if tolerance else ():
        lengths = loop.lengths(designs)
        for special in loop.specials:
            gaps = special.gaps(lengths)
            miss = reduce(backend(gaps).maximum, map(abs, gaps))
            yield (miss <= exact) | (miss > tolerance + 2 * exact)


def _determinant(step: Newton, assembly: Assembly) -> Real:
    return np.linalg.det(slopes(partial(step.residual, assembly), step.solution(assembly))[1])


def _keeps_to_guides(scanned: Assembly, base: Mechanism) -> Iterator[Real]:
    """Whether the guided steps find the solutions that following each design would find."""
    q = scanned.coordinates
    for step in scanned.mechanism.steps:
        if isinstance(step, Newton):  # on NumPy only
            yield np.abs(step.solution(scanned) - step.guide.nearest(q)).max(axis=-1) < _DRIFT
            change = _determinant(step, scanned) / _determinant(step, run_steps(base, q))
            yield (change > 1 / _STIFFENING) & (change < _STIFFENING)
        elif isinstance(step, CountTurns):
            xp = backend(scanned.poses)
            angle = xp.broadcast_arrays(scanned.angles[step.link], *q)[0]
            yield abs(angle - step.guide.nearest(q)[..., 0]) < _SWING
            yield abs(xp.diff(angle)) < _SWING


def _counts_from_start(started: Assembly, base: Mechanism) -> Iterator[Real]:
    """Whether the angles that gears or racks use start within half a turn, as a new count's do.

    A geared link's own count is new only where a ratio becomes whole, or stops being so.
    """
    designs = started.mechanism
    counted = {step.link for step in designs.steps if isinstance(step, CountTurns)}
    multiplied = {link for gear in designs.gears for link in (gear.driver, gear.carrier)}
    for link in sorted(counted & multiplied):
        yield abs(started.angles[link]) <= np.pi + SAME
    for rack in designs.racks:
        if rack.driver in counted - multiplied:
            yield abs(started.angles[rack.driver] - started.angle(rack.on)) <= np.pi + SAME
    multiplied |= {link for rack in designs.racks for link in (rack.driver, rack.on)}
    for gear, known in zip(designs.gears, base.gears, strict=True):
        if gear.link in multiplied and counted & {gear.driver, gear.carrier}:
            yield (gear.ratio % 1 == 0) == (known.ratio % 1 == 0)


@np.errstate(all="ignore")
def screen(
    designs: Mechanism, base: Mechanism, course: Course, hints: Hints, per_turn: int
) -> Verdict:
    """Judge ``designs``, which have steps that suit ``base``, on a scan of the ``course``.

    A finer scan, with more poses ``per_turn``, leaves fewer in doubt.
    """
    scans = [run_steps(designs, leg.scan(per_turn)) for leg in course.legs]
    designs, size, xp = (
        scans[0].mechanism,
        scans[0].mechanism.size,
        backend(scans[0].poses, hints.points),
    )
    sound = [
        *(rack.radius != 0 for rack in designs.racks),
        *_same_forms(designs, base, _ROOM * size),
        *_nothing_to_mend(designs, hints.tolerance, _FIT * size),
        *(flags for scanned in scans for flags in _keeps_to_guides(scanned, base)),
    ]
    if course.hinted and any(isinstance(step, CountTurns) for step in designs.steps):
        sound += _counts_from_start(run_steps(designs, course.start()), base)
    if may_not_fit(designs):
        sound += [sum(scanned.misfits().values()) <= _FIT * size for scanned in scans]
    cleared, refused = reduce(and_, map(_throughout, sound), xp.array(True)), xp.array(False)
    if course.hinted:
        for _, wins in outvoted(designs, course.start(), hints):
            cleared = cleared & ~wins
    for fault in scans[0].shortfalls:
        rooms = [xp.broadcast_arrays(-s.shortfalls[fault], *s.coordinates)[0] for s in scans]
        # A gap counts only while all before it is clear, as another plan could move its anchors.
        for room in rooms:
            refused = refused | (cleared & (room < -_ROOM * size).any(axis=-1))
        for room in rooms:
            cleared = cleared & _throughout(lower_bounds(room) > _ROOM * size)
    return Verdict(cleared, refused)
