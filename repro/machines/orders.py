"""The orders of a machine's loads: their Fourier series over the cycle of one steady drive.

An order is a multiple of the drive's speed w, so a cycle of two turns has half orders. With the
force as a complex number, and w signed,

    F(t) = sum over n of forward[n] exp(i n w t) + backward[n] exp(-i n w t).

A forward part turns with the drive and a backward part against it.
"""

import warnings
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from repro.errors import AssemblyError, InputError, ReproWarning
from repro.kinetics import Dynamics, dynamics
from repro.kinetics.momentum import inertials, link_load
from repro.machines.cycles import MOST_TURNS, find_cycle
from repro.machines.machine import MOST_LINK_SAMPLES, MOST_SAMPLES, Machine, over_cycle
from repro.model import ConstantSpeed, Mechanism
from repro.model.mechanism import size_of
from repro.numerics import Real

_FIRST_SAMPLES = 128  #: per turn
_GROWTH = 4
#: The series must give the loads between its samples to this share of the links' own loads.
_CONVERGED = 1e-11
_DOUBTFUL = 1e-5  #: a larger miss earns a warning
_ROUNDING = 1e-13
#: Instants, as shares of the cycle, that lie on no grid. An alias cannot match the loads there.
_PROBES = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]) % 1
#: The grid starts this share of a step late, to miss change points at round angles.
_LATE = (5**0.5 - 1) / 2
#: An order may be given to three decimals, such as 0.333.
_ROUNDED = 5e-4


@dataclass(frozen=True)
class Spectrum:
    """Complex amplitudes in SI units, one for each of ``orders``, with t = 0 at the start.

    The moment, about the world origin, is the real part of the sum of moment[n] exp(i n w t), and
    the input torque likewise.
    """

    machine: Machine  #: over one whole cycle
    speed: float  #: w (rad/s)
    turns: float  #: of the drive in one cycle
    forward: Real
    backward: Real
    moment: Real
    torque: Real
    noise: float  #: N; a part of the force below this cannot be told from none

    @property
    def orders(self) -> Real:
        """From 0, the mean, in steps of 1 / ``turns``. Higher ones are below the noise."""
        return np.arange(len(self.forward)) / self.turns

    @property
    def force_x(self) -> Real:
        """The amplitude (N) of each order along x."""
        return np.abs(self.forward + self.backward.conj())

    @property
    def force_y(self) -> Real:
        return np.abs(self.forward - self.backward.conj())

    @property
    def force(self) -> Real:
        """The peak (N) of each order alone: the half major axis of its ellipse."""
        return np.abs(self.forward) + np.abs(self.backward)

    def index(self, order: float) -> int | None:
        """The place of an order, which may be past the end; None if the cycle cannot have it."""
        nearest = round(order * self.turns)
        return nearest if nearest > 0 and abs(nearest / self.turns - order) <= _ROUNDED else None


def steady_speed(machine: Machine) -> float:
    """The speed (rad/s) of the only drive. Raises `InputError` unless it turns steadily."""
    drives, law = machine.mechanism.drives, machine.motion[0]
    if len(drives) != 1:
        fault = f"this machine has {len(drives)} drives"
    elif drives[0].kind != "angle":
        fault = f"the drive of {drives[0].link} slides"
    elif not isinstance(law, ConstantSpeed):
        fault = f"the speed of {drives[0].link} varies"
    elif not law.speed:
        fault = f"{drives[0].link} stands still"
    else:
        return float(law.speed)
    raise InputError(f"orders need one drive that turns at a constant speed, but {fault}")


def _whole_cycle(machine: Machine) -> Machine:
    """The machine over its cycle, whatever duration or range it was given."""
    cycle = find_cycle(machine.mechanism, machine.motion)
    fault = "jams if the drive keeps turning"
    if cycle.repeats:
        if cycle.duration == machine.duration:
            return machine
        with suppress(AssemblyError):
            return over_cycle(replace(machine, cyclic=True))
    elif not (cycle.followed and cycle.followed.obstacle):
        fault = f"does not repeat within {MOST_TURNS} turns"
    raise InputError(f"orders need a motion that repeats, but this one {fault}")


def _scales(mechanism: Mechanism, result: Dynamics) -> Real:
    """The sizes of force, moment and torque before the links' shares cancel."""
    states, bodies = result.trajectory.states, inertials(mechanism)
    loads = link_load(states, bodies).about_world_origin(states.pose)
    # A balanced rotor has no force of its own, but its rounding goes with this.
    whirl = np.sqrt(bodies.mass * bodies.inertia) * states.velocity.angular**2
    force = (loads.linear.norm() + whirl).sum(axis=0).max()
    moment = np.abs(loads.angular).sum(axis=0).max() + force * size_of(mechanism)
    scales = np.array([force, moment, moment + np.abs(result.input_torque).max()])
    return np.where(scales > 0, scales, 1.0)


def _series(machine: Machine, samples: int) -> tuple[Real, Real, float]:
    """The coefficients of force, moment and torque in the FFT's order; their scales; the miss."""
    shares = np.append((np.arange(samples) + _LATE) / samples, _PROBES)
    result = dynamics(machine.mechanism, machine.motion, shares * machine.duration)
    loads = np.array([result.force.x + 1j * result.force.y, result.moment, result.input_torque[0]])
    waves = 2j * np.pi * np.fft.fftfreq(samples, 1 / samples)
    terms = np.fft.fft(loads[:, :samples]) / samples * np.exp(-waves * _LATE / samples)
    misses = np.abs(terms @ np.exp(np.outer(waves, _PROBES)) - loads[:, samples:]).max(axis=1)
    scales = _scales(machine.mechanism, result)
    return terms, scales, float((misses / scales).max())


def spectrum(machine: Machine) -> Spectrum:
    """The orders of the shaking force, the shaking moment and the input torque.

    Samples are added until the series also gives the loads between them. Raises `InputError`
    unless one drive turns at a constant speed and the motion repeats.
    """
    speed = steady_speed(machine)
    machine = _whole_cycle(machine)
    most = min(MOST_SAMPLES, MOST_LINK_SAMPLES // len(machine.mechanism.links))
    samples = _FIRST_SAMPLES * machine.turns
    terms, scales, miss = _series(machine, samples)
    while miss > _CONVERGED and samples * _GROWTH <= most:
        samples *= _GROWTH
        terms, scales, miss = _series(machine, samples)
    if miss > _DOUBTFUL:
        warnings.warn(
            f"the loads vary too sharply for {samples} samples of the cycle, so the orders may be"
            f" off by {miss:.1g} of the links' loads",
            ReproWarning,
            stacklevel=2,
        )
    along = np.arange(samples // 2) * (1 if speed > 0 else -1)
    forward, backward = terms[0, along], terms[0, -along]
    moment, torque = 2 * terms[1:, along]
    for mean_counted_twice in (forward, backward, moment, torque):
        mean_counted_twice[0] /= 2
    turns = abs(speed) * machine.duration / (2 * np.pi)
    turns = float(round(turns)) if abs(turns - round(turns)) < 1e-9 else turns
    noise = float(scales[0] * max(miss, _ROUNDING))
    return Spectrum(machine, speed, turns, forward, backward, moment, torque, noise)
