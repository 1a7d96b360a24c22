"""The true peak and RMS of loads over a motion, from times that crowd where the loads need them.

The motion is cut into panels, each known at its ends and its middle. A panel is halved while it
could hide a higher peak or a share of the mean square. A spike between the samples cannot hide
either: the links' angles and speeds then differ from the integrals of their rates. Nor can one in
a table, as no panel keeps more than one of its rows. A jump in acceleration has a sliver of a panel
to itself, so that both its sides are seen.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import jax
import numpy as np

from repro.assembly.poses import run_steps
from repro.assembly.steps.base import SpecialStep
from repro.kinetics import Dynamics, Trajectory, dynamics
from repro.kinetics.applied import applied_loads
from repro.kinetics.load_tables import reading
from repro.kinetics.momentum import inertials
from repro.machines.machine import Machine
from repro.model import Mechanism
from repro.model.motions.time_grid import SAME_INSTANT, stages, turns_per_stage
from repro.model.vectors import longest_span
from repro.numerics import Real, pytree
from repro.numerics.evaluation import BLOCK

#: Loads by name, each with its unit.
Loads: TypeAlias = dict[str, tuple[Real, str]]

_PANELS = 180  #: the panels per turn before any is halved
_HALVINGS = 36
_MOST_TIMES, _MOST_LINK_TIMES = 400_000, 8_000_000
#: A peak is found to the first of these shares of itself. After `_DEEP` halvings the second holds,
#: as panels are then so short that rounding could pass for a higher peak.
PEAK_ERROR, _DEEP_PEAK_ERROR, _DEEP = 1e-7, 1e-4, 20
#: The trapezoidal rule may err in one of a turn's panels by this share of the mean square.
_SQUARE_ERROR = 1e-5
#: A load's rounding error is taken as this share of the terms that add up to it.
_NOISE = 1e-12
#: Distances from a change point, in link lengths. Within the first, rounding decides the
#: reactions. A load that still grows within the second is unbounded.
_AT, _NEAR = 1e-6, 1e-4


@dataclass(frozen=True)
class Level:
    """The size of a load. Both numbers are infinite for one that is unbounded."""

    peak: float
    rms: float
    unit: str


@dataclass(frozen=True)
class Survey:
    """Loads over the whole motion, both ends included."""

    time: Real
    weights: Real  #: the weight of each time in a mean; they sum to 1
    sizes: dict[str, Real]  #: each load's absolute values at those times
    levels: dict[str, Level]
    noise: dict[str, float]  #: the rounding error of a load, by unit
    settled: bool  #: whether the accuracy was reached before the limit on work


@pytree
class _Samples:
    """The motion and loads at some times, along the last axis. Panels end at the even samples."""

    time: Real
    sizes: Real  #: [load, sample]
    angle: Real  #: [link, sample], and so are the speed and the acceleration
    speed: Real
    acceleration: Real
    clearance: Real  #: the distance from the nearest change point, in link lengths
    noise: Real  #: the rounding error of a force and of a moment, [2, sample]
    readings: Real  #: where each load's table is read, [table, sample]

    def trusted_sizes(self) -> Real:
        """Return the sizes with NaN at a change point, unless the machine never leaves it."""
        clear = self.clearance >= _AT
        return np.where(clear | ~clear.any(), self.sizes, np.nan)

    def weights(self) -> Real:
        """Return the weight of each time under Simpson's rule."""
        width, found = np.diff(self.time[::2]), np.zeros_like(self.time)
        for part, share in zip(_thirds(found), (1, 4, 1), strict=True):
            part += width * share / 6
        return found


def _thirds(values: Real) -> tuple[Real, Real, Real]:
    """Views of each panel's start, middle and end."""
    return values[..., :-1:2], values[..., 1::2], values[..., 2::2]


def _joined(*parts: _Samples) -> _Samples:
    joined: _Samples = jax.tree.map(lambda *leaves: np.concatenate(leaves, axis=-1), *parts)
    order = np.argsort(joined.time, kind="stable")
    ordered: _Samples = jax.tree.map(lambda leaf: leaf[..., order], joined)
    return ordered


def _first_times(machine: Machine, most: int) -> tuple[Real, Real]:
    """The ends and middles of the first panels, and the times at which a load may jump."""
    motion, duration = machine.motion, machine.duration
    bounds = np.array(stages(motion, duration))
    panels = _PANELS * turns_per_stage(motion, duration, machine.turns)
    panels = max(1, min(panels, most // (4 * (len(bounds) - 1))))
    ends = np.append(np.linspace(bounds[:-1], bounds[1:], panels, endpoint=False), duration)
    ends = np.concatenate([ends, *(law.landmarks(duration, most / 8) for law in machine.laws)])
    pieced = any(law.in_pieces for law in machine.laws)
    jumps, sliver = bounds[1:] if pieced else bounds[:0], SAME_INSTANT * duration
    if pieced:
        ends = ends[np.searchsorted(jumps, ends - sliver) == np.searchsorted(jumps, ends + sliver)]
        ends = np.concatenate([ends, jumps - sliver, jumps[:-1] + sliver])
    ends = np.unique(ends)
    return np.sort(np.append(ends, (ends[:-1] + ends[1:]) / 2)), jumps


def _readings(mechanism: Mechanism, trajectory: Trajectory) -> Real:
    found = np.zeros((len(mechanism.varying_loads), len(trajectory.time)))
    for row, varying in zip(found, mechanism.varying_loads, strict=True):
        row[:] = reading(varying, mechanism, tuple(trajectory.coordinates), trajectory.poses())
    return found


def _clearance(mechanism: Mechanism, trajectory: Trajectory) -> Real:
    found = np.ones_like(trajectory.time)
    if steps := [s for s in mechanism.steps if isinstance(s, SpecialStep)]:
        assembly = run_steps(mechanism, tuple(trajectory.coordinates))
        for links, gap in (step.clearance(assembly) for step in steps):
            spans = [longest_span([mechanism.points(link).values()]) for link in links]
            found = np.minimum(found, gap / min(filter(None, spans)))
    return found


def _noise(mechanism: Mechanism, trajectory: Trajectory) -> Real:
    states, bodies = trajectory.states, inertials(mechanism)
    swing = states.velocity.angular**2 + abs(states.acceleration.angular)
    linear = states.acceleration.linear.norm() + mechanism.gravity.norm()
    force = bodies.mass * linear + bodies.first_moment.norm() * swing
    applied = list(applied_loads(mechanism, trajectory))
    force = force + sum(load.force.norm() for load in applied)
    moment = force * (states.pose.origin.norm() + mechanism.size) + bodies.inertia * swing
    moment = moment + sum(abs(load.torque) for load in applied)
    return _NOISE * np.array([force.sum(axis=0), moment.sum(axis=0)])


def _hides_a_load(samples: _Samples, noise: Real, peak_error: float, square_error: float) -> Real:
    """The panels that could hold a higher peak, or whose share of a mean square is in doubt."""
    sizes, width = samples.trusted_sizes(), np.diff(samples.time[::2])
    known = np.nan_to_num(sizes)
    start, middle, end = _thirds(sizes)
    bend = abs(middle - (start + end) / 2)
    highest = np.maximum(np.maximum(start, end), middle) + bend
    higher = highest > (1 + peak_error) * known.max(axis=1, keepdims=True)
    doubt = width * abs(middle**2 - (start**2 + end**2) / 2)
    doubtful = doubt > square_error * (known**2 @ samples.weights())[:, None]
    return ((higher | doubtful) & (bend > noise[:, None])).any(axis=0)


def _hides_a_move(samples: _Samples) -> Real:
    """The panels in which a link turns far, or does what its sampled rates do not explain."""
    width = np.diff(samples.time[::2])

    def unexplained(values: Real, rates: Real) -> Real:
        start, middle, end = _thirds(rates)
        return np.diff(values[:, ::2]) - width * (start + 4 * middle + end) / 6

    turn = (unexplained(samples.angle, samples.speed) + np.pi) % (2 * np.pi) - np.pi
    jump = abs(unexplained(samples.speed, samples.acceleration))
    usual = abs(samples.speed) @ samples.weights() / samples.time[-1]
    jumps = (jump > 1e-5 * (usual[:, None] + abs(samples.speed[:, 1::2]))) & (jump * width > 1e-13)
    far = width * abs(samples.speed[:, 1::2]) > 0.5
    clear = np.min(_thirds(samples.clearance), axis=0) >= _AT
    return (far | (abs(turn) > 1e-5) | jumps).any(axis=0) & clear


def _hides_rows(samples: _Samples, mechanism: Mechanism) -> Real:
    """The panels that pass more than one corner of a load's table."""
    found = np.zeros(len(samples.time) // 2, dtype=bool)
    for varying, readings in zip(mechanism.varying_loads, samples.readings, strict=True):
        start, middle, end = _thirds(readings)
        if varying.against.kind == "angle":  # an angle without whole turns wraps round
            start, middle, end = np.unwrap([start, middle, end], axis=0)
        overshoot = abs(middle - (start + end) / 2)
        low, high = np.minimum(start, end) - 2 * overshoot, np.maximum(start, end) + 2 * overshoot
        found |= varying.curve.corners_between(low, high) > 1
    return found


def _nears_a_change_point(samples: _Samples) -> Real:
    clearances = _thirds(samples.clearance)
    return np.max(clearances, axis=0) > np.maximum(2 * np.min(clearances, axis=0), _AT)


def _level(samples: _Samples, load: int, unit: str, noise: float) -> Level:
    sizes, weights = samples.sizes[load], samples.weights()
    known, far = np.isfinite(sizes), samples.clearance >= _NEAR
    if not known.any():
        return Level(np.nan, np.nan, unit)
    if not known[far].all():
        return Level(np.inf, np.inf, unit)
    peak = sizes[known].max()
    if far.any() and samples.clearance.min() < _AT:
        peak = sizes[known & (samples.clearance >= _AT)].max()
        if peak > 1.01 * sizes[far].max() + noise / _AT:
            return Level(np.inf, np.inf, unit)
    mean_square = np.average(np.minimum(sizes[known], peak) ** 2, weights=weights[known])
    return Level(float(peak), float(np.sqrt(mean_square)), unit)


def survey(machine: Machine, loads: Callable[[Dynamics], Loads]) -> Survey:
    """Follow ``loads`` over the machine's motion until their peaks and RMS are known."""
    mechanism, units = machine.mechanism, dict[str, str]()

    def block(time: Real) -> _Samples:
        result = dynamics(mechanism, machine.motion, time)
        found, states = loads(result), result.trajectory.states
        units.update({name: unit for name, (_, unit) in found.items()})
        return _Samples(
            time,
            np.abs([values for values, _ in found.values()]),
            states.pose.axis.angle(),
            states.velocity.angular,
            states.acceleration.angular,
            _clearance(mechanism, result.trajectory),
            _noise(mechanism, result.trajectory),
            _readings(mechanism, result.trajectory),
        )

    def blocks(time: Real) -> list[_Samples]:
        size = (2 if len(time) < 16 * BLOCK else 4) * BLOCK  # small blocks reuse an earlier trace
        return [block(time[first : first + size]) for first in range(0, len(time), size)]

    most = min(_MOST_TIMES, _MOST_LINK_TIMES // len(mechanism.links))
    time, jumps = _first_times(machine, most)
    samples = _joined(*blocks(time))
    square_error = _SQUARE_ERROR / machine.turns
    for halving in range(_HALVINGS + 1):
        noise = dict(zip(("N", "N m"), samples.noise.max(axis=1).tolist(), strict=True))
        floors = np.array([noise[unit] for unit in units.values()])
        peak_error = PEAK_ERROR if halving < _DEEP else _DEEP_PEAK_ERROR
        unseen = _nears_a_change_point(samples) | _hides_rows(samples, mechanism)
        unseen |= _hides_a_move(samples)
        # Never halve the sliver around a jump, or an instant, whose rates explain no move.
        divisible = np.diff(np.searchsorted(jumps, samples.time[::2])) == 0
        divisible &= not machine.instant
        split = divisible & (unseen | _hides_a_load(samples, floors, peak_error, square_error))
        start, middle, end = (time[split] for time in _thirds(samples.time))
        quarters = np.concatenate([start + middle, middle + end]) / 2
        if not split.any() or halving == _HALVINGS or len(samples.time) + len(quarters) > most:
            break
        samples = _joined(samples, *blocks(quarters))

    return Survey(
        samples.time,
        samples.weights() / machine.duration,
        dict(zip(units, samples.sizes, strict=True)),
        {k: _level(samples, n, unit, noise[unit]) for n, (k, unit) in enumerate(units.items())},
        noise,
        not (unseen | _hides_a_load(samples, floors, 1e-3, 10 * square_error))[divisible].any(),
    )
