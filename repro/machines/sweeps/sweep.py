"""The shaking loads of many designs at once, each as its own file would give them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import jax
import numpy as np

from repro.assembly.poses import run_steps
from repro.errors import AssemblyError, InputError
from repro.kinetics import kinematics
from repro.kinetics.rates import path_along
from repro.machines.machine import Machine
from repro.machines.sweeps.kernels import by_geometry, by_masses
from repro.machines.variants.batches import Batch
from repro.machines.variants.feasibility import Group, Loaded, Request, feasible_designs
from repro.machines.variants.origin import origin_of
from repro.model import Mechanism, Vec
from repro.model.motions.base import coordinates
from repro.model.tolerances import TYPED
from repro.notices import Notice, warn
from repro.numerics import Real
from repro.numerics.arrays import as_float64, is_traced
from repro.numerics.evaluation import require_float64

#: The most poses whose loads `sweep` returns: 4.8 GB.
MOST_POSES = 200_000_000


@dataclass(frozen=True)
class Sweep:
    """Shaking force (N) and moment (N m) as [design, sample]; NaN for a design not ``feasible``."""

    force: Vec
    moment: Real
    feasible: Real  #: [design]: whether it can make the whole motion


@dataclass(frozen=True)
class SweepSummary:
    """One value per design, in N or N m; NaN where a design is not ``feasible``."""

    peak_force: Real
    rms_force: Real
    peak_moment: Real
    rms_moment: Real
    feasible: Real


def _batch(machine: Machine, designs: Mechanism) -> Batch:
    if any(np.ndim(leaf) for leaf in jax.tree.leaves((machine.motion, machine.duration))):
        raise InputError(
            "a sweep varies the mechanism, and not its motion: each speed and the duration must be"
            " one number. Sweep once for each; shaking loads grow as the square of a common speed"
        )
    if not isinstance(designs, Mechanism) or designs.drives != machine.mechanism.drives:
        raise InputError("the designs must be made from the machine's own mechanism")
    if is_traced(designs):
        raise InputError("a sweep takes plain numbers; under jit, vmap or grad use dynamics")
    try:
        designs = as_float64(designs)
    except (TypeError, ValueError) as error:
        raise InputError(f"the designs must hold numbers only: {error}") from None
    batch = Batch.of(designs)
    for link in designs.links:
        link.check()
    return batch


def _sorted(machine: Machine, batch: Batch) -> Iterator[Group | Loaded]:
    """Give the feasible designs in groups that share their steps or their whole geometry."""
    designs = batch.designs
    if any(np.ndim(leaf) for leaf in jax.tree.leaves((designs.geometry(), designs.origin))):
        if designs.origin is None or not (nominal := origin_of(designs).nominal).covers(designs):
            yield Group(np.arange(batch.count), designs.steps)
        else:
            request = Request(nominal, machine.motion, machine.duration, machine.cyclic)
            yield from feasible_designs(batch, request)
        return
    design, ends = batch.design(0), np.array([0.0, machine.duration])
    with suppress(AssemblyError):
        yield Loaded(np.arange(batch.count), design.fitted(machine.motion, ends)[0])


def _loads(
    machine: Machine, batch: Batch, groups: Sequence[Group | Loaded], time: Real, summary: bool
) -> list[Real]:
    """Fx, Fy and M, or their levels; NaN for the designs in no group."""
    results: list[Real] = []

    def blank() -> list[Real]:
        return list(np.full((4, batch.count) if summary else (3, batch.count, len(time)), np.nan))

    for group in groups:
        rows = group.rows
        if isinstance(group, Loaded):
            try:
                trajectory = kinematics(group.geometry, machine.motion, time)
            except AssemblyError:
                continue
            parts = by_masses(batch.take(rows), trajectory, summary)
        else:
            # The results of the first group are most of the whole, and are not copied into place.
            rows = rows if results else np.arange(batch.count)
            shared = Batch.of(replace(batch.take(rows).designs, steps=group.steps, origin=None))
            path = np.array(path_along(machine.motion, time))
            parts = by_geometry(shared, np.isin(rows, group.rows), path, summary)
        if len(rows) == batch.count:
            results = list(parts)
        else:
            results = _overwritten(results or blank(), rows, parts)
    return results or blank()


def _overwritten(results: Sequence[Real], rows: Real, parts: Sequence[Real]) -> list[Real]:
    written = [np.require(result, requirements="W") for result in results]
    for result, part in zip(written, parts, strict=True):
        result[rows] = part
    return written


def _is_back(designs: Mechanism, machine: Machine) -> Real:
    """Whether every pin and centre of mass is where it started, at the end of the duration."""
    q = coordinates(machine.motion, np.array([0.0, machine.duration]))
    assembly = run_steps(designs, q)
    back: Real = True
    marks = [(assembly.points[pin], 1.0) for pin in designs.pins()]
    for link in designs.links:
        pose, body = assembly.poses[link.name], link.inertial()
        marks.append((pose.origin * body.mass + body.first_moment.rotated(pose.axis), body.mass))
    for mark, weight in marks:
        x, y, _ = np.broadcast_arrays(mark.x, mark.y, q[0])
        miss = np.hypot(np.diff(x), np.diff(y))
        back = back & (miss <= TYPED * machine.mechanism.size * weight)[..., 0]
    return back


def _cut_short(machine: Machine, batch: Batch, groups: Sequence[Group | Loaded]) -> Real:
    """Which designs have not finished their cycle when the machine has finished its own."""
    found = np.zeros(batch.count, dtype=bool)
    for group in groups if machine.cyclic else ():
        steps = group.geometry.steps if isinstance(group, Loaded) else group.steps
        designs = batch.take(group.rows).with_steps(steps)
        if isinstance(group, Loaded) or machine.mechanism.gears:
            found[group.rows] = ~_is_back(designs.columns(), machine)
    return found


def _swept(machine: Machine, designs: Mechanism, samples: int, summary: bool) -> tuple[Real, ...]:
    """Fx, Fy and M, or their levels; then which designs are feasible."""
    require_float64()
    batch, time = _batch(machine, designs), machine.time(samples)
    if batch.count * samples > MOST_POSES and not summary:
        raise InputError(f"sweep returns at most {MOST_POSES:,} poses; use sweep_summary")
    groups = list(_sorted(machine, batch))
    results = _loads(machine, batch, groups, time, summary)
    feasible = np.isfinite(np.einsum("ds->d", results[-1].reshape(batch.count, -1)))
    if not feasible.all():
        # The screens mark a design whole. One that only its samples gave away is marked here.
        computed = np.concatenate([np.arange(0), *(group.rows for group in groups)])
        failed = computed[~feasible[computed]]
        if len(failed):
            results = _overwritten(results, failed, [np.nan] * len(results))
        warn(Notice.INFEASIBLE_DESIGNS(count=np.sum(~feasible), designs=batch.count))
    if summary and (short := np.sum(_cut_short(machine, batch, groups) & feasible)):
        warn(Notice.LONGER_CYCLES(count=short, designs=batch.count, duration=machine.duration))
    return *results, feasible


def sweep(machine: Machine, designs: Mechanism, samples: int = 360) -> Sweep:
    """The shaking force and moment of every design, at the machine's own times.

    ``designs`` is ``machine.mechanism`` with arrays in place of the numbers that vary.
    """
    x, y, moment, feasible = _swept(machine, designs, samples, summary=False)
    return Sweep(Vec(x, y), moment, feasible)


def sweep_summary(machine: Machine, designs: Mechanism, samples: int = 360) -> SweepSummary:
    """`sweep` reduced to peak and RMS chunk by chunk, so that it needs little memory."""
    return SweepSummary(*_swept(machine, designs, samples, summary=True))
