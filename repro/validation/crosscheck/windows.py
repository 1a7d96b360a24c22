"""Cutting a motion into windows to simulate. Each lies within one move and lasts about a turn."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from repro.errors import AssemblyError, SimulationError
from repro.kinetics import kinematics
from repro.kinetics.frames import LocalFrames
from repro.machines.machine import Machine
from repro.model import ConstantAcceleration
from repro.model.motions.base import coordinates
from repro.model.motions.time_grid import stages

#: At most this many phases are checked, and this many windows in each. If there are more, those
#: that are checked are spread evenly, with gaps between them.
MOST_WINDOWS = 100
#: A window starts early by this share, so that the simulator itself carries the mechanism across
#: each seam, and has stopped ringing by then.
_LEAD = 0.19
#: A phase shorter than this share of the time so far is skipped: two moves end almost together.
_SLIVER = 1e-3
#: A final rest is simulated for this long (s). Its loads are constant, and long steps cut noise.
_HOLD = 1000.0
#: Where a phase is sampled. Multiples of the golden ratio fall in step with no period.
_IRREGULAR = np.arange(1, 378) * (np.sqrt(5) - 1) / 2 % 1
#: How far the fastest link moves on from an instant (rad, or lengths). Each is tried in turn.
_ONWARD = (0.2, 0.04, 0.008)


class Window(NamedTuple):
    start: float
    duration: float


def _at_rest_for_good(machine: Machine, start: float, span: float) -> bool:
    """Whether the drives have stopped for good. A cam's dwell does not count, as it ends."""
    if any(law.in_pieces and law.finish > start + span / 2 for law in machine.laws):
        return False
    return not np.ptp(coordinates(machine.motion, start + span * _IRREGULAR), axis=1).any()


def _turns(machine: Machine, start: float, span: float) -> float:
    """The turns of the fastest link, or the periods of the fastest drive."""
    trajectory = kinematics(machine.mechanism, machine.motion, start + span * _IRREGULAR)
    spins = np.abs(trajectory.states.velocity.angular).mean(axis=1)
    periods = [span / (law.period or np.inf) for law in machine.laws]
    return float(max(spins.max() * span / (2 * np.pi), *periods))


def _spread(count: int) -> list[float]:
    """The numbers below ``count``, or `MOST_WINDOWS` at equal steps among them."""
    return list(np.linspace(0, count - 1, min(count, MOST_WINDOWS)))


def windows(machine: Machine) -> list[Window]:
    """The windows in order of time. None contains a jump in acceleration or jerk."""
    phases = list(pairwise(stages(machine.motion, machine.duration)))
    found: list[Window] = []
    for start, end in (phases[round(index)] for index in _spread(len(phases))):
        if end - start < _SLIVER * end:
            continue
        if _at_rest_for_good(machine, start, end - start):
            return [*found, Window(start, max(end - start, _HOLD))]
        turns = max(1, round(_turns(machine, start, end - start)))
        each = (end - start) / turns
        for turn in _spread(turns):
            lead = _LEAD if turn else 0.0
            found.append(Window(start + (turn - lead) * each, (1 + lead) * each))
    return found


def going_on(machine: Machine, frames: LocalFrames) -> Machine:
    """A short motion from a machine's one instant, at the drives' accelerations."""
    states = kinematics(frames.moving(), machine.motion, 0.0).states
    speed, acceleration = (
        max(np.abs(twist.angular).max(), twist.linear.norm().max() / frames.length)
        for twist in (states.velocity, states.acceleration)
    )
    rate = float(max(speed, np.sqrt(acceleration)))
    motion = tuple(ConstantAcceleration(*map(float, law.rates(0.0))) for law in machine.laws)
    for reach in _ONWARD:
        duration = reach / rate if rate else machine.duration
        with suppress(AssemblyError):
            kinematics(machine.mechanism, motion, np.linspace(0, duration))
            return replace(machine, motion=motion, duration=duration, cyclic=False)
    raise SimulationError(
        "the simulator checks one instant by moving on from it, and the mechanism locks at once"
    )


def coverage(found: Sequence[Window], duration: float) -> float:
    """The share of the duration that lies in a window."""
    edges = [*(window.start for window in found[1:]), duration]
    return sum(min(w.duration, e - w.start) for w, e in zip(found, edges, strict=True)) / duration
