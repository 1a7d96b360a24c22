"""Deciding which designs a file could hold, and which steps each of them needs.

`feasible_designs` is the one judge, for a sweep and for a single changed copy alike. A coarse
screen settles nearly all designs, and a fine one most of the rest. The few that are left, such as
those that land on a parallelogram, are loaded one by one.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import jax
import numpy as np

from repro.assembly.continuation.follow import guessed_steps
from repro.assembly.continuation.generic_steps import has_special_steps, with_plain_dyads
from repro.assembly.continuation.scan_path import ScanPath
from repro.errors import AssemblyError, InputError
from repro.machines.variants.batches import Batch, padded
from repro.machines.variants.nominal_design import (
    NominalDesign,
    fingerprint,
    leading_gears,
    needs_newton,
)
from repro.machines.variants.screening import Verdict, outvoted, screen
from repro.model import Mechanism, Motion, Step
from repro.numerics import Real

#: The poses per turn of the first screen and of the second. Newton's method is slower and its test
#: is stricter, so it gets only the first.
COARSE, _FINEST = 48, 720
#: So many poses are screened at a time on NumPy, and so many by compiled code.
_POSES, _COMPILED_POSES = 16_000, 1_000_000
#: Compiling the screen pays from the first of these numbers of designs on. Compiling the loads
#: pays from the second, or at once for the machine's own dyads, whose code later sweeps use again.
_MANY, _SEVERAL = 2000, 32


class Request(NamedTuple):
    """What designs must be able to do: follow a ``motion`` from time 0 to ``end``."""

    nominal: NominalDesign
    motion: Motion
    end: float
    #: Whether each design must also complete its own cycle, which a new gear ratio can lengthen.
    own_cycle: bool = False
    #: Whether a design that cannot raises the error of its file, and is not just left out.
    explain: bool = False


class Group(NamedTuple):
    """The designs with the numbers ``rows``, which share their ``steps``."""

    rows: Real
    steps: tuple[Step, ...]


class Loaded(NamedTuple):
    """The designs with the numbers ``rows``, which share their whole ``geometry``."""

    rows: Real
    geometry: Mechanism


class _Screen:
    """The screen for the steps of a ``base`` design along a path. It is a key to compiled code."""

    def __init__(self, request: Request, base: Mechanism, path: ScanPath) -> None:
        self.request, self.base, self.path = request, base, path

    def __call__(self, designs: Mechanism, per_turn: int) -> Verdict:
        hints = self.request.nominal.hints_for(designs)
        return screen(designs, self.base, self.path, hints, per_turn)

    @cached_property
    def _key(self) -> Any:
        return fingerprint((self.base.geometry(), self.path))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Screen) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


@lru_cache(maxsize=32)
def _compiled(structure: Any, fixed: tuple[float | None, ...], judge: _Screen) -> Any:
    def judged(numbers: Real) -> Verdict:
        return judge(Batch.filled(structure, fixed, numbers[..., None]), COARSE)

    return jax.jit(judged)


def _screened(batch: Batch, judge: _Screen, per_turn: int) -> Verdict:
    base, path = judge.base, judge.path
    compiles = batch.count >= _MANY and per_turn == COARSE and not needs_newton(base)
    poses = sum(leg.poses(per_turn) for leg in path.legs)
    if needs_newton(base):
        poses *= 3 * len(base.links)  # for the Jacobian
    size = min(max(1, (_COMPILED_POSES if compiles else _POSES) // poses), padded(batch.count))
    found = Verdict(*np.zeros((2, batch.count), dtype=bool))
    for start in range(0, batch.count, size):
        rows = slice(start, min(start + size, batch.count))
        if compiles:
            verdict = _compiled(batch.structure, batch.fixed, judge)(batch.block(rows, size))
        else:
            verdict = judge(batch.take(rows).columns(), per_turn)
        for flags, part in zip(found, verdict, strict=True):
            flags[rows] = np.atleast_1d(part)[: rows.stop - start]
    return found


def _settled(batch: Batch, rows: Real, judge: _Screen) -> tuple[Real, Real]:
    """Split ``rows`` into those that the screen's steps serve, and those that are left in doubt."""
    batch, served = batch.with_steps(judge.base.steps), [rows[:0]]
    for per_turn in (COARSE,) if needs_newton(judge.base) else (COARSE, _FINEST):
        if len(rows):
            cleared, refused = _screened(batch.take(rows), judge, per_turn)
            served.append(rows[cleared])
            rows = rows[~cleared & (judge.request.explain | ~refused)]
    return np.concatenate(served), rows


def _rivals(batch: Batch, rows: Real, judge: _Screen) -> Iterator[Group]:
    """Find other branches of the dyads, each with the designs whose hints prefer it."""
    steps = judge.base.steps
    designs = batch.with_steps(steps).take(rows).columns()
    hints = judge.request.nominal.hints_for(designs)
    with np.errstate(all="ignore"):
        votes = list(outvoted(designs, judge.path.start(), hints))
    for rival, wins in votes:
        winners = rows[np.broadcast_to(wins, rows.shape)]
        yield Group(winners, (*rival.steps, *steps[len(rival.steps) :]))


def _grouped(batch: Batch, rows: Real, steps: tuple[Step, ...]) -> Iterator[Group | Loaded]:
    """Keep the designs together if that is worth compiling, and otherwise give each alone."""
    if len(rows) >= _SEVERAL:
        yield Group(rows, steps)
    else:
        for row in rows:
            yield Loaded(np.array([row]), replace(batch.design(row), steps=steps).geometry())


def _one_by_one(batch: Batch, rows: Real, request: Request) -> Iterator[Loaded]:
    """Load each design as its file would be. Those that differ only in masses are loaded once."""
    alike: dict[tuple[Any, bytes], list[int]] = {}
    for row in rows:
        design = batch.design(row)
        alike.setdefault(fingerprint((design.geometry(), design.origin)), []).append(row)
    for same in alike.values():
        try:
            loaded = request.nominal.load(batch.design(same[0]), request.motion, request.end)
        except (AssemblyError, InputError):
            if request.explain:
                raise
        else:
            yield Loaded(np.array(same), loaded.mechanism.geometry())


def _has_other_cycle(designs: Mechanism, nominal: NominalDesign) -> Real:
    """Whether a new ratio brings links together in poses that the machine's cycle may not hold."""
    known = {gear.link: gear.ratio for gear in nominal.loaded.mechanism.gears}
    return sum(gear.ratio != known[gear.link] for gear in leading_gears(designs)) > 0


def feasible_designs(batch: Batch, request: Request) -> Iterator[Group | Loaded]:
    """Give each design that meets the request with its steps, and leave the others out."""
    designs, nominal = batch.designs, request.nominal
    finite = np.isfinite(batch.numbers).all(axis=0)
    finite &= np.isfinite([number for number in batch.fixed if number is not None]).all()
    if not finite.any():
        return
    path = nominal.path(request.motion, request.end, batch.take(finite).designs)
    base = nominal.general(designs, path)
    apart = finite & (request.own_cycle and _has_other_cycle(designs, nominal))
    served, rows = _settled(batch, np.flatnonzero(finite & ~apart), _Screen(request, base, path))
    if guessed_steps(base):
        yield from _grouped(batch, served, base.steps)
    elif len(served):
        yield Group(served, base.steps)
    if len(rows) >= _SEVERAL and has_special_steps(base):
        base = with_plain_dyads(base, path, everywhere=True)
        served, rows = _settled(batch, rows, _Screen(request, base, path))
        yield from _grouped(batch, served, base.steps)
    if len(rows) >= _SEVERAL and path.hinted and not needs_newton(base):
        for preferring, steps in _rivals(batch, rows, _Screen(request, base, path)):
            tried, rival = np.intersect1d(preferring, rows), replace(base, steps=steps)
            served, doubtful = _settled(batch, tried, _Screen(request, rival, path))
            rows = np.union1d(np.setdiff1d(rows, tried), doubtful)
            yield from _grouped(batch, served, steps)
    yield from _one_by_one(batch, np.union1d(rows, np.flatnonzero(apart)), request)
