"""A quick test of whether the steps planned for one design serve others.

It clears a design, refuses it, or leaves it in doubt. A design in doubt must be planned afresh.
The numbers of ``designs`` are scalars, which may be traced, or arrays of [design, 1].
"""

from collections.abc import Iterator
from functools import partial, reduce
from operator import and_, or_
from typing import NamedTuple

import numpy as np

from repro.assembly.continuation.generic_steps import may_not_fit
from repro.assembly.continuation.scan_path import Coordinates, ScanPath, lower_bounds
from repro.assembly.planning.branches import DECISIVE, MOST_UNDECIDED, Branch
from repro.assembly.planning.initial_pose import Hints
from repro.assembly.poses import Assembly, run_steps
from repro.assembly.slip import slips
from repro.assembly.snapping.change_point_lengths import loops
from repro.assembly.steps.change_points import ChangePoint, flatness
from repro.assembly.steps.newton import CountTurns, Newton, slopes
from repro.model import Mechanism
from repro.model.tolerances import APART, SAME, TYPED
from repro.numerics import Real, backend, sqrt

#: As shares of the size, a dyad needs more room than the first, and a joint may gape by the second.
#: Planning's own limit, `SAME`, lies between them, so rounding cannot make the two disagree.
_ROOM, _FIT = 4 * SAME, SAME / 10
#: A root of Newton's method counts as on the branch of its guess if it is within `_DRIFT` of it
#: (rad, or shares of the size), and its Jacobian's determinant is within this factor of the base's.
_DRIFT, _STIFFENING = 0.15, 2.0
#: Turns are counted safely while an angle is this close (rad) to its guess and to the next sample.
_SWING = 2.0


class Verdict(NamedTuple):
    """Two flags for each design. A design with neither flag is in doubt."""

    cleared: Real  #: planning would give the design these steps, and they follow the path
    refused: Real  #: planning would find that the design comes apart


def _throughout(flags: Real) -> Real:
    return backend(flags).atleast_1d(flags).all(axis=-1)


def _misses(hints: Hints, before: Assembly, after: Assembly) -> list[Real]:
    """Return how far (m) the newly placed points, and the new travels, are from their hints."""
    points = [
        (after.points[name] - near).squared()
        for name, near in hints.points.items()
        if name in after.points and name not in before.points
    ]
    known, found = (each.travels() if hints.travels else {} for each in (before, after))
    new = found.keys() - known.keys()
    travels = [(found[k] - near) ** 2 for k, near in hints.travels.items() if k in new]
    return [sqrt(sum(squares)) for squares in (points, travels) if squares]


def outvoted(designs: Mechanism, start: Coordinates, hints: Hints) -> Iterator[tuple[Branch, Real]]:
    """Yield each rival branch at the start, with flags for the designs whose hints prefer it.

    A rival takes another solution at some steps. It is followed up to the next step that places a
    hinted point or travel, and wins there if it is decisively nearer than the designs' own branch.
    """
    own, rivals = Branch((), Assembly(designs, start)), list[Branch]()
    for step in designs.steps:
        before, ways = own, step.alternatives()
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
    """Yield whether each four-bar with a special step has exactly the base's change points."""
    for step in (step for step in designs.steps if isinstance(step, ChangePoint)):
        sums = (flatness(*step.lengths(mechanism)) for mechanism in (designs, base))
        for own, known in zip(*sums, strict=True):
            yield ((own > limit) == (known > limit)) & ((own < -limit) == (known < -limit))


def _nothing_to_snap(designs: Mechanism, tolerance: float, exact: Real) -> Iterator[Real]:
    """Yield whether loading would leave each loop's lengths alone.

    It snaps a loop that is within ``tolerance`` of a special shape, unless it is ``exact`` already.
    """
    for loop in loops(designs) if tolerance else ():
        lengths = loop.lengths(designs)
        for special in loop.specials:
            gaps = special.gaps(lengths)
            miss = reduce(backend(gaps).maximum, map(abs, gaps))
            yield (miss <= exact) | (miss > tolerance + 2 * exact)


def _determinant(step: Newton, assembly: Assembly) -> Real:
    return np.linalg.det(slopes(partial(step.residual, assembly), step.solution(assembly))[1])


def _keeps_to_guesses(scanned: Assembly, base: Mechanism) -> Iterator[Real]:
    """Yield whether the base's guesses lead each design to the solutions that its own would."""
    q = scanned.coordinates
    for step in scanned.mechanism.steps:
        if isinstance(step, Newton):  # this test is never traced
            yield np.abs(step.solution(scanned) - step.guesses.nearest(q)).max(axis=-1) < _DRIFT
            change = _determinant(step, scanned) / _determinant(step, run_steps(base, q))
            yield (change > 1 / _STIFFENING) & (change < _STIFFENING)
        elif isinstance(step, CountTurns):
            xp = backend(scanned.poses)
            angle = xp.broadcast_arrays(scanned.angles[step.link], *q)[0]
            yield abs(angle - step.guesses.nearest(q)[..., 0]) < _SWING
            yield abs(xp.diff(angle)) < _SWING


def _counts_from_start(started: Assembly, base: Mechanism) -> Iterator[Real]:
    """Yield whether each design would count its whole turns from the same start as the base.

    Loading starts each count within half a turn of zero, and gears and racks multiply the count.
    If a geared link's turns are multiplied again, its ratio must be whole just when the base's is.
    """
    designs = started.mechanism
    counted = {step.link for step in designs.steps if isinstance(step, CountTurns)}
    multiplied = {link for gear in designs.gears for link in (gear.driver, gear.carrier)}
    for link in sorted(counted & multiplied):
        yield abs(started.angles[link]) <= np.pi + SAME
    for wheel, carrier, *_ in designs.windings:
        if wheel in counted - multiplied:
            yield abs(started.angles[wheel] - started.angle(carrier)) <= np.pi + SAME
    multiplied |= {link for k in designs.windings for link in (k.wheel, k.carrier)}
    for gear, known in zip(designs.gears, base.gears, strict=True):
        if gear.link in multiplied and counted & {gear.driver, gear.carrier}:
            yield (gear.ratio % 1 == 0) == (known.ratio % 1 == 0)


@np.errstate(all="ignore")
def screen(
    designs: Mechanism, base: Mechanism, path: ScanPath, hints: Hints, per_turn: int
) -> Verdict:
    """Judge ``designs``, which have steps that suit ``base``, on a scan of the ``path``.

    A finer scan, with more poses ``per_turn``, leaves fewer in doubt.
    """
    scans = [run_steps(designs, leg.scan(per_turn)) for leg in path.legs]
    designs, xp = scans[0].mechanism, backend(scans[0].poses, hints.points)
    size = designs.size
    sound = [
        *(joint.is_sound() for joint in designs.joints),
        *_same_forms(designs, base, _ROOM * size),
        *_nothing_to_snap(designs, hints.tolerance, _FIT * size),
        *(flags for scanned in scans for flags in _keeps_to_guesses(scanned, base)),
    ]
    if path.hinted and any(isinstance(step, CountTurns) for step in designs.steps):
        sound += _counts_from_start(run_steps(designs, path.start()), base)
    if may_not_fit(designs):
        sound += [scanned.misfit() <= _FIT * size for scanned in scans]
        sound += [abs(slip) <= TYPED / 10 for _, slip in slips(designs, path.start())]
    cleared, refused = reduce(and_, map(_throughout, sound), xp.array(True)), xp.array(False)
    if path.hinted:
        for _, wins in outvoted(designs, path.start(), hints):
            cleared = cleared & ~wins
    for fault in scans[0].margins:
        rooms = [xp.broadcast_arrays(s.margins[fault], *s.coordinates)[0] for s in scans]
        # A dyad can refuse a design only if all before it passed, or else its anchors may be wrong.
        for room in rooms:
            refused = refused | (cleared & (room < -_ROOM * size).any(axis=-1))
        for room in rooms:
            cleared = cleared & _throughout(lower_bounds(room) > _ROOM * size)
    return Verdict(cleared, refused)
