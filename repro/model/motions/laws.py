"""Laws of motion. A law gives one coordinate against time; a motion is one law per coordinate."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np

from repro.numerics import Real, backend, pytree

#: A pytree that maps time (s) to a coordinate (rad or m), element by element.
Law: TypeAlias = Callable[[Real], Real]
Motion: TypeAlias = Law | Sequence[Law]
#: Times closer than this share of the whole are one.
SAME_INSTANT = 1e-11


class Explicit(ABC):
    """A law that gives its own rates, so that they need no tracing."""

    @abstractmethod
    def derivative(self, time: Real, order: int) -> Real:
        """The position (order 0), speed or acceleration."""

    def __call__(self, time: Real) -> Real:
        return self.derivative(time, 0)


class Piecewise(Explicit):
    """A law in pieces over a ``span``, which it repeats if it is ``periodic``."""

    periodic: bool

    @property
    @abstractmethod
    def span(self) -> Real:
        """s"""

    @abstractmethod
    def seams(self) -> Real:
        """The times from 0 to ``span`` at which the acceleration or the jerk may jump."""

    @abstractmethod
    def outline(self) -> Real:
        """Times from 0 to ``span`` between which the position runs one way, or nearly."""


class Broadcasting:
    """A law that reads only its own fields, and still works if each is repeated at every time.

    The gradient of such a law compiles faster. A user's own law need not be one.
    """


@pytree
class ConstantSpeed(Broadcasting):
    """``start + speed * t``."""

    start: Real
    speed: Real

    def __call__(self, time: Real) -> Real:
        return self.start + self.speed * time

    def revolution(self, samples: int = 360) -> Real:
        """Times of equal steps over one revolution, the end excluded."""
        return np.arange(samples) * (2 * np.pi / samples) / abs(self.speed)


@pytree
class ConstantAcceleration(Broadcasting):
    """``start + speed * t + acceleration * t**2 / 2``."""

    start: Real
    speed: Real
    acceleration: Real

    def __call__(self, time: Real) -> Real:
        return self.start + (self.speed + self.acceleration * time / 2) * time


@pytree
class Instant(Explicit):
    """One state, frozen: the same position, speed and acceleration at every time.

    So the loads are that instant's throughout, and the mechanism need not be able to move on.
    """

    start: Real
    speed: Real
    acceleration: Real

    def derivative(self, time: Real, order: int) -> Real:
        return (self.start, self.speed, self.acceleration)[order] + backend(time).zeros_like(time)


@pytree
class Quintic(Broadcasting):
    """From ``start`` to ``end`` in ``duration``, with no speed or acceleration at either end."""

    start: Real
    end: Real
    duration: Real

    def __call__(self, time: Real) -> Real:
        s = time / self.duration
        s = backend(s).clip(s, 0.0, 1.0)
        return self.start + (self.end - self.start) * s**3 * (10 - 15 * s + 6 * s**2)


@pytree
class Fourier(Broadcasting):
    """``mean + drift t + sum(cos[k] cos((k + 1) w t) + sin[k] sin((k + 1) w t))``.

    ``frequency`` is w in rad/s. With a ``drift`` this is a crank whose speed fluctuates.
    """

    mean: Real
    cos: tuple[Real, ...]
    sin: tuple[Real, ...]
    frequency: Real
    drift: Real = 0.0

    def __call__(self, time: Real) -> Real:
        phase = self.frequency * time
        xp = backend(phase)
        return (
            self.mean
            + self.drift * time
            + sum(size * xp.cos(k * phase) for k, size in enumerate(self.cos, 1))
            + sum(size * xp.sin(k * phase) for k, size in enumerate(self.sin, 1))
        )


def laws(motion: Motion) -> tuple[Law, ...]:
    """One law per coordinate."""
    return (motion,) if callable(motion) else tuple(motion)


def coordinates(motion: Motion, time: Real) -> tuple[Real, ...]:
    """q(t), one entry per coordinate."""
    return tuple(law(time) for law in laws(motion))


def period_of(law: Law) -> float | None:
    """The time (s) after which a law's changes of speed repeat; None if they do not."""
    if isinstance(law, Fourier):
        return float(2 * np.pi / law.frequency)
    return float(law.span) if isinstance(law, Piecewise) and law.periodic else None


def finish_of(law: Law) -> float:
    """The time (s) at which a law's move is over; infinite for one with no end of its own."""
    if isinstance(law, Quintic):
        return float(law.duration)
    return float(law.span) if isinstance(law, Piecewise) and not law.periodic else np.inf


def repeated(law: Piecewise, times: Real, end: float) -> Real:
    """``times`` within the law's span, and the same in each later period, from 0 to ``end``."""
    starts = np.arange(0.0, end, float(law.span)) if law.periodic else np.zeros(1)
    found = np.add.outer(starts, times).ravel()
    return found[found <= end]


def jolts(motion: Motion, end: float) -> list[float]:
    """In order, the times between 0 and ``end`` at which an acceleration or a jerk may jump."""
    times = [0.0]
    for law in laws(motion):
        times.append(finish_of(law))
        if isinstance(law, Piecewise):
            times += repeated(law, law.seams(), end).tolist()
    found = np.unique([time for time in times if time < end * (1 - SAME_INSTANT)])
    return [float(time) for time in found[1:][np.diff(found) > SAME_INSTANT * found[1:]]]


def stages(motion: Motion, end: float) -> list[float]:
    """Time 0, the `jolts` and ``end``. Every law is smooth between two of these.

    A move can be a tiny part of the whole time, so a scan gives each stage its own steps.
    """
    return [0.0, *jolts(motion, end), end]


def turns_per_stage(motion: Motion, end: float, turns: int) -> int:
    """At most how many of a motion's ``turns`` fall in one of its `stages`."""
    if not end or not any(isinstance(law, Piecewise) for law in laws(motion)):
        return turns
    return int(np.ceil(turns * np.diff(stages(motion, end)).max() / end))


def paced(bounds: Sequence[float], progress: Real) -> Real:
    """The time at a ``progress`` that counts the `stages` with these ``bounds``."""
    return np.interp(progress, range(len(bounds)), bounds)


def derivatives(function: Callable[[Real], Any], at: Real) -> tuple[Any, Any, Any]:
    """The value, first and second derivative of a function that acts element by element."""
    if isinstance(function, Explicit):
        return function(at), function.derivative(at, 1), function.derivative(at, 2)

    def with_rate(time: Real) -> tuple[Any, Any]:
        return jax.jvp(function, (time,), (jnp.ones_like(time),))

    (value, rate), (_, second) = jax.jvp(with_rate, (at,), (jnp.ones_like(at),))
    return value, rate, second
