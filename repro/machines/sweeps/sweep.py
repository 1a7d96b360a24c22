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
from repro.machines.machine import Machine, require_machine
from repro.machines.sweeps.kernels import by_geometry, by_masses
from repro.machines.variants.batches import Batch
from repro.machines.variants.feasibility import Group, Loaded, Request, feasible_designs
from repro.machines.variants.origin import origin_of
from repro.model import Mechanism, Vec
from repro.model.motions.base import coordinates
from repro.model.tolerances import TYPED
from repro.notices import Notice, warn
from repro.numerics import Real, as_float64, is_traced
from repro.numerics.evaluation import require_float64

#: `sweep` returns the loads of at most this many poses, which take 4.8 GB.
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
    """Check the arguments of a sweep, and tabulate the designs."""
    require_machine(machine)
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


def _groups(machine: Machine, batch: Batch) -> Iterator[Group | Loaded]:
    """Yield the feasible designs in groups that share their steps or their whole geometry."""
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
    """Return Fx, Fy and M, or their peaks and RMS. They are NaN for a design in no group."""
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
            # The first group usually holds nearly all designs. It is computed for every row, with
            # NaN in those of other groups, so that its results need not be copied into place.
            rows = rows if results else np.arange(batch.count)
            shared = Batch.of(replace(batch.take(rows).designs, steps=group.steps, origin=None))
            path = np.array(path_along(machine.motion, time))
            parts = by_geometry(shared, np.isin(rows, group.rows), path, summary)
        if len(rows) == batch.count:
            results = list(parts)
        else:
            results = results or blank()
            for result, part in zip(results, parts, strict=True):
                result[rows] = part
    return results or blank()


def _is_back(designs: Mechanism, machine: Machine) -> Real:
    """Say whether every pin and centre of mass ends the duration where it started."""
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
    """Say which designs have not finished their cycle when the machine has finished its own."""
    found = np.zeros(batch.count, dtype=bool)
    for group in groups if machine.cyclic else ():
        steps = group.geometry.steps if isinstance(group, Loaded) else group.steps
        designs = batch.take(group.rows).with_steps(steps)
        if isinstance(group, Loaded) or machine.mechanism.gears:
            found[group.rows] = ~_is_back(designs.columns(), machine)
    return found


def _swept(machine: Machine, designs: Mechanism, samples: int, summary: bool) -> tuple[Real, ...]:
    """Return Fx, Fy and M, or their peaks and RMS, followed by the flags of feasible designs."""
    require_float64()
    batch, time = _batch(machine, designs), machine.time(samples)
    if batch.count * samples > MOST_POSES and not summary:
        raise InputError(f"sweep returns at most {MOST_POSES:,} poses; use sweep_summary")
    groups = list(_groups(machine, batch))
    results = _loads(machine, batch, groups, time, summary)
    sums = np.einsum("ds->d", results[-1].reshape(batch.count, -1))  # twice as fast as `sum`
    feasible = np.isfinite(sums)
    if not feasible.all():
        # A design in no group is NaN throughout. One that failed at some samples is made so here.
        computed = np.concatenate([np.arange(0), *(group.rows for group in groups)])
        for result in results:
            result[computed[~feasible[computed]]] = np.nan
        warn(Notice.INFEASIBLE_DESIGNS(count=np.sum(~feasible), designs=batch.count))
    if summary and (short := np.sum(_cut_short(machine, batch, groups) & feasible)):
        warn(Notice.LONGER_CYCLES(count=short, designs=batch.count, duration=machine.duration))
    return *results, feasible


def sweep(machine: Machine, designs: Mechanism, samples: int = 360) -> Sweep:
    """Return the shaking force and moment of every design, at the machine's own times.

    ``designs`` is ``machine.mechanism`` with arrays in place of the numbers that vary.
    """
    x, y, moment, feasible = _swept(machine, designs, samples, summary=False)
    return Sweep(Vec(x, y), moment, feasible)


def sweep_summary(machine: Machine, designs: Mechanism, samples: int = 360) -> SweepSummary:
    """Return the peak and RMS of each design's loads. Unlike `sweep`, it needs little memory."""
    return SweepSummary(*_swept(machine, designs, samples, summary=True))
