"""Keeping changed copies of a loaded mechanism true to the file that they came from.

A file's steps are planned for its own numbers: a parallelogram's form, a guide for Newton's
method, a count of turns left out for a whole ratio. A copy with other numbers is screened. If that
leaves a doubt it is loaded afresh or, where nothing can be planned because it is traced, NaN.
"""

from dataclasses import replace
from functools import partial
from typing import Any, cast

import jax
import numpy as np

from repro.assembly.continuation.follow import guided_steps
from repro.assembly.continuation.generic_steps import may_not_fit
from repro.assembly.planning.initial_pose import Address, Hints
from repro.assembly.poses import run_steps
from repro.errors import AssemblyError, InputError
from repro.machines.build import commission_as_meant
from repro.machines.machine import Machine
from repro.machines.variants.gradients import along_special_geometry
from repro.machines.variants.nominal_design import Source, fingerprint, needs_newton
from repro.machines.variants.screening import screen
from repro.model import Mechanism, Motion, Vec
from repro.model.tolerances import APART, SAME_TIME
from repro.numerics import Real, backend, pytree
from repro.numerics.arrays import as_float64, is_traced, static

#: Poses per turn of the screen: for dyads, and for Newton's method, which is slower and whose
#: test is stricter.
FINE, COARSE = 240, 48
#: Poses at which a derivative must keep the joints closed, as fractions of the motion.
_PROBES = np.array([0.07, 0.23, 0.41, 0.62, 0.89])


def _shape(mechanism: Mechanism) -> tuple[Any, ...]:
    """Links, joints and steps, without their numbers and guides."""
    guided = guided_steps(mechanism)
    steps = [type(step) if step in guided else step for step in mechanism.steps]
    joints = jax.tree.structure(mechanism.geometry().joints)
    return mechanism.names, mechanism.pins(), mechanism.drives, joints, steps


@pytree
class Origin:
    """A loaded mechanism's `Source`. The rough positions are numbers of the mechanism."""

    points: dict[str, Vec]
    travels: dict[Address, Real]
    source: Source = static()

    @property
    def hints(self) -> Hints:
        return replace(self.source.hints, points=self.points, travels=self.travels)

    def covers(self, mechanism: Mechanism) -> bool:
        """Whether only numbers were changed. Whoever adds links or steps answers for them."""
        return _shape(mechanism) == _shape(self.source.loaded.mechanism)

    def fit(self, mechanism: Mechanism, motion: Motion, time: Real) -> tuple[Mechanism, Real]:
        """As `Mechanism.fitted`."""
        geometry, base = mechanism.geometry(), self.source.loaded.mechanism.geometry()
        if any(np.ndim(leaf) for leaf in jax.tree.leaves(geometry)):
            raise InputError("each dimension must be one number; for arrays use sweep or vmap")
        if not self.covers(mechanism):
            return geometry, None
        same = (fingerprint(replace(m, steps=())) for m in (geometry, base))
        if not is_traced(geometry) and next(same) == next(same):
            return geometry, None
        end = self._end(time)
        if is_traced(geometry, motion, end, self):
            return self._traced(mechanism, motion, end)
        return self.planned(mechanism, motion, float(end)).geometry(), None

    def _end(self, time: Real) -> Real:
        """The furthest time; or the duration, if the times are equal steps over it."""
        xp, duration = backend(time), self.source.loaded.duration
        last = time[xp.argmax(abs(time))]
        if len(time) == 1:
            return last
        stepped = abs(last * len(time) / (len(time) - 1) / duration - 1) < SAME_TIME
        return xp.where(stepped, duration, last)

    def planned(self, design: Mechanism, motion: Motion, end: float) -> Mechanism:
        """A design of plain numbers with the steps that it needs, or else `AssemblyError`."""
        source = self.source
        if not np.isfinite(jax.tree.leaves((design.geometry(), end))).all():
            raise AssemblyError("cannot assemble: a dimension or a time is not finite")
        design, hints = as_float64(replace(design, origin=None)), as_float64(self).hints
        course = source.course(motion, end, design)
        base = source.general(design, course)
        general = replace(design, steps=base.steps)
        if screen(general, base, course, hints, COARSE if needs_newton(base) else FINE).cleared:
            return general
        try:
            return source.load(design, hints, motion, end).mechanism
        except InputError as error:
            raise AssemblyError(str(error)) from None

    def _traced(self, mechanism: Mechanism, motion: Motion, end: Real) -> tuple[Mechanism, Real]:
        source = self.source
        course = source.course(motion, end, source.loaded.mechanism)
        base = source.general(mechanism, course)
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
            sound = screen(designs, base, course, origin_of(frozen).hints, FINE).cleared
        if may_not_fit(base):
            poses = tuple(q[(_PROBES * len(q)).astype(int)] for q in source.own_course().scan(FINE))
            geometry = along_special_geometry(geometry, poses, base.size)
        return geometry, sound


def origin_of(mechanism: Mechanism) -> Origin:
    """Of a mechanism that is known to come from a file."""
    return cast(Origin, mechanism.origin)


def _agrees(steps: Any, design: Mechanism, motion: Motion, end: Real) -> Real:
    """Whether ``steps`` give the poses that the design has when it is planned for itself."""
    design, motion, end = as_float64((design, motion, end))
    try:
        planned = origin_of(design).planned(design, motion, float(end))
    except AssemblyError:
        return np.False_
    q = origin_of(design).source.course(motion, float(end), design).scan(COARSE)
    ours, theirs = (run_steps(m, q).poses for m in (replace(design, steps=steps), planned))
    size = design.size
    return np.all(
        [
            np.all((a.origin - b.origin).norm() / size + (a.axis - b.axis).norm() < APART)
            for a, b in ((ours[name], theirs[name]) for name in design.names)
        ]
    )


def opened(machine: Machine, hints: Hints, between: tuple[float, float] | None) -> Machine:
    """The machine that a file describes, ready to run and with its `Origin`."""
    loaded = commission_as_meant(machine, hints, between)
    origin = Origin(hints.points, hints.travels, Source(machine, hints, between, loaded))
    return replace(loaded, mechanism=replace(loaded.mechanism, origin=origin))
