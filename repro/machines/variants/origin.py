"""Keeping changed copies of a loaded mechanism true to the file that they came from.

A file's steps are planned for its own numbers. They may assume a parallelogram or a whole gear
ratio, or hold guesses for Newton's method. So `feasible_designs` judges a copy with other numbers.
A traced copy cannot be planned anew, so it is NaN unless the screen clears it.
"""

from dataclasses import replace
from functools import partial
from typing import Any, cast

import jax
import numpy as np

from repro.assembly.continuation.generic_steps import may_not_fit
from repro.assembly.planning.initial_pose import Address, Hints
from repro.assembly.poses import run_steps
from repro.errors import AssemblyError, InputError
from repro.machines.build import commission_as_meant
from repro.machines.machine import Machine
from repro.machines.variants.batches import Batch
from repro.machines.variants.feasibility import COARSE, Loaded, Request, feasible_designs
from repro.machines.variants.gradients import along_special_geometry
from repro.machines.variants.nominal_design import NominalDesign, fingerprint, needs_newton
from repro.machines.variants.screening import screen
from repro.model import Mechanism, Motion, Vec
from repro.model.tolerances import APART, SAME_TIME
from repro.numerics import Real, as_float64, backend, is_traced, pytree, static

#: A traced design cannot be screened twice, so its one screen has this many poses per turn.
_TRACED = 240
#: A derivative must keep the joints closed at these fractions of the motion.
_PROBES = np.array([0.07, 0.23, 0.41, 0.62, 0.89])


@pytree
class Origin:
    """Where a mechanism was loaded from. Its rough positions can be swept like any number."""

    points: dict[str, Vec]
    travels: dict[Address, Real]
    nominal: NominalDesign = static()

    def fit(self, mechanism: Mechanism, motion: Motion, time: Real) -> tuple[Mechanism, Real]:
        geometry, base = mechanism.geometry(), self.nominal.loaded.mechanism.geometry()
        if any(np.ndim(leaf) for leaf in jax.tree.leaves(geometry)):
            raise InputError("each dimension must be one number; for arrays use sweep or vmap")
        if not self.nominal.covers(mechanism):
            return geometry, None
        same = (fingerprint(replace(m, steps=())) for m in (geometry, base))
        if not is_traced(geometry) and next(same) == next(same):
            return geometry, None
        end = self._end(time)
        if is_traced(geometry, motion, end, self):
            return self._traced(mechanism, motion, end)
        return _planned(mechanism, motion, float(end)), None

    def _end(self, time: Real) -> Real:
        """Return the furthest time, or the duration if the times are equal steps over it."""
        xp, duration = backend(time), self.nominal.loaded.duration
        last = time[xp.argmax(abs(time))]
        if len(time) == 1:
            return last
        stepped = abs(last * len(time) / (len(time) - 1) / duration - 1) < SAME_TIME
        return xp.where(stepped, duration, last)

    def _traced(self, mechanism: Mechanism, motion: Motion, end: Real) -> tuple[Mechanism, Real]:
        nominal = self.nominal
        path = nominal.path(motion, end, nominal.loaded.mechanism)
        base = nominal.general(mechanism, path)
        geometry = replace(mechanism.geometry(), steps=base.steps)
        frozen, end = jax.lax.stop_gradient((mechanism, end))
        if needs_newton(base):
            flag = jax.ShapeDtypeStruct((), bool)
            arguments = frozen, jax.lax.stop_gradient(motion), end
            sound = jax.pure_callback(
                partial(_agrees, base.steps), flag, *arguments, vmap_method="sequential"
            )
        else:
            designs = replace(frozen, steps=base.steps)
            sound = screen(designs, base, path, nominal.hints_for(frozen), _TRACED).cleared
        if may_not_fit(base):
            poses = tuple(
                q[(_PROBES * len(q)).astype(int)] for q in nominal.own_path().scan(_TRACED)
            )
            geometry = along_special_geometry(geometry, poses, base.size)
        return geometry, sound


def origin_of(mechanism: Mechanism) -> Origin:
    """Return the origin of a mechanism that is known to come from a file."""
    return cast(Origin, mechanism.origin)


def _planned(design: Mechanism, motion: Motion, end: float) -> Mechanism:
    """Return the geometry of one design with the steps that it needs, or raise `AssemblyError`."""
    if not np.isfinite(jax.tree.leaves((design, end))).all():
        raise AssemblyError("cannot assemble: a dimension or a time is not finite")
    request = Request(origin_of(design).nominal, motion, end, explain=True)
    batch = Batch.single(design)
    try:
        (found,) = feasible_designs(batch, request)
    except InputError as error:
        raise AssemblyError(str(error)) from None
    if isinstance(found, Loaded):
        return found.geometry
    return replace(batch.design(0), steps=found.steps).geometry()


def _agrees(steps: Any, design: Mechanism, motion: Motion, end: Real) -> Real:
    """Say whether ``steps`` give the poses that the design has when it is planned for itself."""
    design, motion, end = as_float64((design, motion, end))
    try:
        planned = _planned(design, motion, float(end))
    except AssemblyError:
        return np.False_
    q = origin_of(design).nominal.path(motion, float(end), design).scan(COARSE)
    ours, theirs = (run_steps(m, q).poses for m in (replace(design, steps=steps), planned))
    size = design.size
    return np.all(
        [
            np.all((a.origin - b.origin).norm() / size + (a.axis - b.axis).norm() < APART)
            for a, b in ((ours[name], theirs[name]) for name in design.names)
        ]
    )


def opened(machine: Machine, hints: Hints, between: tuple[float, float] | None) -> Machine:
    """Return the machine that a file describes, ready to run and with its `Origin`."""
    loaded = commission_as_meant(machine, hints, between)
    origin = Origin(hints.points, hints.travels, NominalDesign(machine, hints, between, loaded))
    return replace(loaded, mechanism=replace(loaded.mechanism, origin=origin))
