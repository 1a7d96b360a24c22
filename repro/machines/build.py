"""Commissioning a machine whose dimensions may be rounded."""

from contextlib import suppress
from dataclasses import replace

from repro.assembly.planning.initial_pose import Hints
from repro.assembly.snapping.snap import snap
from repro.errors import ReproError
from repro.machines.machine import Machine, commission
from repro.model.motions.base import coordinates
from repro.notices import Notice, collecting, warn

#: A tolerance that closes a miss of this fraction of the mechanism's size is probably a mistake.
_DRASTIC = 0.01


def _runs(machine: Machine, hints: Hints, between: tuple[float, float] | None) -> bool:
    with collecting(), suppress(ReproError):
        commission(machine, hints, between)
        return True
    return False


def commission_as_meant(
    machine: Machine, hints: Hints, between: tuple[float, float] | None = None
) -> Machine:
    """Run `commission`, with the geometry made exact as far as the tolerance allows.

    A near miss that remains is named: in the error if the machine cannot run, else in a warning.
    """
    start, unit = coordinates(machine.motion, 0.0), hints.unit
    if hints.tolerance:
        exact = snap(machine.mechanism, start, hints, hints.tolerance)
        if exact.misses and exact.tolerance > _DRASTIC * exact.mechanism.size:
            tolerance = unit.text(hints.tolerance)
            warn(Notice.DRASTIC_TOLERANCE(misses=exact.summary(unit), tolerance=tolerance))
        machine = replace(machine, mechanism=exact.mechanism)
    left = snap(machine.mechanism, start, hints)
    try:
        machine = commission(machine, hints, between)
    except ReproError as error:
        # Coarser rounding may be what stops it, so see whether the exact form would run.
        coarse = _DRASTIC * machine.mechanism.size
        cure = left if left.misses else snap(machine.mechanism, start, hints, coarse)
        if cure.misses and _runs(replace(machine, mechanism=cure.mechanism), hints, between):
            message = f"{cure.summary(unit)}. {cure.advice(unit)}. As it stands, {error}"
        elif left.misses:
            message = f"{error}. Besides, {left.summary(unit)}. {left.advice(unit)}"
        else:
            raise
        raise type(error)(message) from None
    if left.misses:
        warn(Notice.NEAR_MISS(misses=left.summary(unit), advice=left.advice(unit)))
    return machine
