"""Sorting the designs of a sweep by the steps that loading each from a file would give it.

A coarse screen settles nearly all, and a fine one most of the rest. The few that are left, such as
those that land on a parallelogram, are loaded one by one.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import jax
import numpy as np

from repro.assembly.continuation.follow import guided_steps
from repro.assembly.continuation.generic_steps import has_special_steps, with_plain_dyads
from repro.assembly.continuation.scan_path import Course
from repro.errors import AssemblyError, InputError
from repro.machines.machine import Machine
from repro.machines.variants.batches import Batch, padded
from repro.machines.variants.nominal_design import fingerprint, leading_gears, needs_newton
from repro.machines.variants.origin import COARSE, origin_of
from repro.machines.variants.screening import Verdict, outvoted, screen
from repro.model import Mechanism, Step
from repro.numerics import Real

#: Poses per turn of the second screen.
_FINEST = 720
#: Poses screened at a time: on NumPy, and compiled.
_POSES, _COMPILED_POSES = 16_000, 1_000_000
#: Compiling pays from this many designs on: the screen; and the loads, unless the steps are the
#: machine's own dyads, whose code later sweeps use again.
_MANY, _SEVERAL = 2000, 32


class Group(NamedTuple):
    """The designs with the numbers ``rows``, which share their ``steps``."""

    rows: Real
    steps: tuple[Step, ...]


class Loaded(NamedTuple):
    """The designs with the numbers ``rows``, which share their whole ``geometry``."""

    rows: Real
    geometry: Mechanism


def _judged(designs: Mechanism, base: Mechanism, course: Course, per_turn: int) -> Verdict:
    return screen(designs, base, course, origin_of(designs).hints, per_turn)


class _Setting:
    """A base design and a course, as a key to compiled code."""

    def __init__(self, base: Mechanism, course: Course) -> None:
        self.base, self.course = base, course
        self._key = fingerprint((base.geometry(), course))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Setting) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


@lru_cache(maxsize=32)
def _compiled(structure: Any, fixed: tuple[float | None, ...], setting: _Setting) -> Any:
    def judged(numbers: Real) -> Verdict:
        designs = Batch.filled(structure, fixed, numbers[..., None])
        return _judged(designs, setting.base, setting.course, COARSE)

    return jax.jit(judged)


def _screened(batch: Batch, base: Mechanism, course: Course, per_turn: int) -> Verdict:
    compiles = batch.count >= _MANY and per_turn == COARSE and not needs_newton(base)
    poses = sum(leg.poses(per_turn) for leg in course.legs)
    if needs_newton(base):
        poses *= 3 * len(base.links)  # for the Jacobian
    size = min(max(1, (_COMPILED_POSES if compiles else _POSES) // poses), padded(batch.count))
    found = Verdict(*np.zeros((2, batch.count), dtype=bool))
    for start in range(0, batch.count, size):
        rows = slice(start, min(start + size, batch.count))
        if compiles:
            judge = _compiled(batch.structure, batch.fixed, _Setting(base, course))
            verdict = judge(batch.block(rows, size))
        else:
            verdict = _judged(batch.take(rows).columns(), base, course, per_turn)
        for flags, part in zip(found, verdict, strict=True):
            flags[rows] = np.atleast_1d(part)[: rows.stop - start]
    return found


def _settled(batch: Batch, rows: Real, base: Mechanism, course: Course) -> tuple[Real, Real]:
    """Of these ``rows``, those that the steps of ``base`` serve, and those left in doubt."""
    batch, served = batch.with_steps(base.steps), [rows[:0]]
    for per_turn in (COARSE,) if needs_newton(base) else (COARSE, _FINEST):
        if len(rows):
            cleared, refused = _screened(batch.take(rows), base, course, per_turn)
            served.append(rows[cleared])
            rows = rows[~cleared & ~refused]
    return np.concatenate(served), rows


def _rivals(batch: Batch, rows: Real, base: Mechanism, course: Course) -> Iterator[Group]:
    """Other branches of the dyads, each with the designs for which the file's hints prefer it."""
    designs = batch.with_steps(base.steps).take(rows).columns()
    with np.errstate(all="ignore"):
        votes = list(outvoted(designs, course.start(), origin_of(designs).hints))
    for rival, wins in votes:
        steps = (*rival.steps, *base.steps[len(rival.steps) :])
        yield Group(rows[np.broadcast_to(wins, rows.shape)], steps)


def _grouped(batch: Batch, rows: Real, steps: tuple[Step, ...]) -> Iterator[Group | Loaded]:
    """Together if that is worth compiling, and else singly."""
    if len(rows) >= _SEVERAL:
        yield Group(rows, steps)
    else:
        for row in rows:
            yield Loaded(np.array([row]), replace(batch.design(row), steps=steps).geometry())


def _one_by_one(batch: Batch, rows: Real, machine: Machine) -> Iterator[Loaded]:
    """Designs that differ only in their masses are loaded once."""
    alike: dict[tuple[Any, bytes], list[int]] = {}
    for row in rows:
        design = batch.design(row)
        alike.setdefault(fingerprint((design.geometry(), design.origin)), []).append(row)
    for same in alike.values():
        design = batch.design(same[0])
        origin = origin_of(design)
        try:
            loaded = origin.source.load(design, origin.hints, machine.motion, machine.duration)
        except (AssemblyError, InputError):
            continue
        yield Loaded(np.array(same), loaded.mechanism.geometry())


def _has_other_course(designs: Mechanism, machine: Machine) -> Real:
    """Whether a new ratio brings links together in poses that the machine's cycle may not hold."""
    known = {gear.link: gear.ratio for gear in origin_of(designs).source.loaded.mechanism.gears}
    gears = leading_gears(designs) if machine.cyclic else []
    return sum(gear.ratio != known[gear.link] for gear in gears) > 0


def triage(machine: Machine, batch: Batch) -> Iterator[Group | Loaded]:
    """How to compute each design that a file could hold. The others are left out."""
    designs = batch.designs
    if designs.origin is None or not origin_of(designs).covers(designs):
        yield Group(np.arange(batch.count), designs.steps)
        return
    source, finite = origin_of(designs).source, np.isfinite(batch.numbers).all(axis=0)
    finite &= np.isfinite([number for number in batch.fixed if number is not None]).all()
    if not finite.any():
        return
    course = source.course(machine.motion, machine.duration, batch.take(finite).designs)
    base, apart = source.general(designs, course), finite & _has_other_course(designs, machine)
    served, rows = _settled(batch, np.flatnonzero(finite & ~apart), base, course)
    if guided_steps(base):
        yield from _grouped(batch, served, base.steps)
    else:
        yield Group(served, base.steps)
    if len(rows) >= _SEVERAL and has_special_steps(base):
        base = with_plain_dyads(base, course, everywhere=True)
        served, rows = _settled(batch, rows, base, course)
        yield from _grouped(batch, served, base.steps)
    if len(rows) >= _SEVERAL and course.hinted and not needs_newton(base):
        for preferring, steps in _rivals(batch, rows, base, course):
            tried = np.intersect1d(preferring, rows)
            served, doubtful = _settled(batch, tried, replace(base, steps=steps), course)
            rows = np.union1d(np.setdiff1d(rows, tried), doubtful)
            yield from _grouped(batch, served, steps)
    yield from _one_by_one(batch, np.union1d(rows, np.flatnonzero(apart)), machine)
