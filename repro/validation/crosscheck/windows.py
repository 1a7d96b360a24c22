"""Cutting a motion into stretches that equal steps can resolve: one move, and about one turn."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from repro.kinetics import kinematics
from repro.machines.machine import Machine
from repro.model.motions import coordinates

#: Of one phase. If it has more turns than this, the windows are spread over it, with gaps.
MOST_WINDOWS = 100
#: A window starts early by this share, so that the simulator itself carries the mechanism across
#: each seam, and has stopped ringing by then.
_LEAD = 0.19
#: A phase shorter than this share of the time so far is two moves that end as good as together.
_SLIVER = 1e-3
#: A hold has the same loads for any time (s), and the longer the step, the less the noise.
_HOLD = 1000.0
#: Shares of a phase that fall in step with no period: multiples of the golden ratio.
_IRREGULAR = np.arange(1, 378) * (np.sqrt(5) - 1) / 2 % 1


class Window(NamedTuple):
    start: float
    duration: float


def _at_rest(machine: Machine, start: float, span: float) -> bool:
    return not np.ptp(coordinates(machine.motion, start + span * _IRREGULAR), axis=1).any()


def _turns(machine: Machine, start: float, span: float) -> float:
    """The turns of the fastest link, or the periods of the fastest drive."""
    trajectory = kinematics(machine.mechanism, machine.motion, start + span * _IRREGULAR)
    spins = np.abs(trajectory.states.velocity.angular).mean(axis=1)
    swings = [getattr(law, "frequency", 0.0) for law in machine.motion]
    return float(max(*spins, *swings) * span / (2 * np.pi))


def windows(machine: Machine) -> list[Window]:
    """In order of time. None holds the end of a move, where the jerk jumps."""
    ends = {min(getattr(law, "duration", np.inf), machine.duration) for law in machine.motion}
    found: list[Window] = []
    for start, end in pairwise(sorted({0.0, *ends, machine.duration})):
        if end - start < _SLIVER * end:
            continue
        if _at_rest(machine, start, end - start):
            return [*found, Window(start, max(end - start, _HOLD))]
        turns = max(1, round(_turns(machine, start, end - start)))
        each = (end - start) / turns
        for turn in np.linspace(0, turns - 1, min(turns, MOST_WINDOWS)):
            lead = _LEAD if turn else 0.0
            found.append(Window(start + (turn - lead) * each, (1 + lead) * each))
    return found


def coverage(found: Sequence[Window], duration: float) -> float:
    """The share of the duration that lies in a window."""
    edges = [*(window.start for window in found[1:]), duration]
    return sum(min(w.duration, e - w.start) for w, e in zip(found, edges, strict=True)) / duration
