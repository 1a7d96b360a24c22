"""Commissioning a machine whose dimensions may be rounded."""

import warnings
from contextlib import suppress
from dataclasses import replace

from repro.assembly.planning.initial_pose import Hints
from repro.assembly.snapping.snap import Mended, mend
from repro.errors import ReproError, ReproWarning
from repro.machines.machine import Machine, commission
from repro.model.mechanism import size_of
from repro.model.motions.laws import coordinates

#: A tolerance that closes a miss of this fraction of the mechanism's size is probably a slip.
_DRASTIC = 0.01


def _warn_if_drastic(exact: Mended, hints: Hints) -> None:
    if exact.misses and exact.tolerance > _DRASTIC * size_of(exact.mechanism):
        warnings.warn(
            f"{exact.summary(hints.unit)}. That is more than rounding, but the tolerance of"
            f" {hints.unit.text(hints.tolerance)} makes it exact. Is it in the file's unit?",
            ReproWarning,
            stacklevel=4,
        )


def _runs(machine: Machine, hints: Hints, between: tuple[float, float] | None) -> bool:
    with warnings.catch_warnings(action="ignore", category=ReproWarning), suppress(ReproError):
        commission(machine, hints, between)
        return True
    return False


def commission_as_meant(
    machine: Machine, hints: Hints, between: tuple[float, float] | None = None
) -> Machine:
    """`commission`, with the geometry made exact as far as the tolerance allows.

    A near miss that remains is named: in the error if the machine cannot run, else in a warning.
    """
    start, unit = coordinates(machine.motion, 0.0), hints.unit
    if hints.tolerance:
        exact = mend(machine.mechanism, start, hints, hints.tolerance)
        _warn_if_drastic(exact, hints)
        machine = replace(machine, mechanism=exact.mechanism)
    left = mend(machine.mechanism, start, hints)
    try:
        machine = commission(machine, hints, between)
    except ReproError as error:
        # A refusal is reason to suspect coarser rounding too, if the exact form would run.
        coarse = _DRASTIC * size_of(machine.mechanism)
        cure = left if left.misses else mend(machine.mechanism, start, hints, coarse)
        if cure.misses and _runs(replace(machine, mechanism=cure.mechanism), hints, between):
            message = f"{cure.summary(unit)}. {cure.advice(unit)}. As it stands, {error}"
        elif left.misses:
            message = f"{error}. Besides, {left.summary(unit)}. {left.advice(unit)}"
        else:
            raise
        raise type(error)(message) from None
    if left.misses:
        warnings.warn(
            f"{left.summary(unit)}. The analysis takes the lengths as they stand, so where links"
            f" nearly line up its loads can be far from the exact form's. {left.advice(unit)}",
            ReproWarning,
            stacklevel=3,
        )
    return machine
