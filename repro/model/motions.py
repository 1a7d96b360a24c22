"""Laws of motion. A law gives one coordinate against time; a motion is one law per coordinate."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np

from repro.numerics import Real, backend, pytree

#: A pytree that maps time (s) to a coordinate (rad or m), element by element.
Law: TypeAlias = Callable[[Real], Real]
Motion: TypeAlias = Law | Sequence[Law]


@pytree
class ConstantSpeed:
    """``start + speed * t``."""

    start: Real
    speed: Real

    def __call__(self, time: Real) -> Real:
        return self.start + self.speed * time

    def revolution(self, samples: int = 360) -> Real:
        """Times of equal steps over one revolution, the end excluded."""
        return np.arange(samples) * (2 * np.pi / samples) / abs(self.speed)


@pytree
class Quintic:
    """From ``start`` to ``end`` in ``duration``, with no speed or acceleration at either end."""

    start: Real
    end: Real
    duration: Real

    def __call__(self, time: Real) -> Real:
        s = time / self.duration
        s = backend(s).clip(s, 0.0, 1.0)
        return self.start + (self.end - self.start) * s**3 * (10 - 15 * s + 6 * s**2)


@pytree
class Fourier:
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


def stages(motion: Motion, end: float) -> list[float]:
    """Time 0, each time before ``end`` at which a drive comes to rest, and ``end``.

    A move can be a tiny part of the whole time, so a scan gives each stage its own steps.
    """
    rests = {float(law.duration) for law in laws(motion) if isinstance(law, Quintic)}
    return [0.0, *sorted(rest for rest in rests if rest < end), end]


def paced(bounds: Sequence[float], progress: Real) -> Real:
    """The time at a ``progress`` that counts the `stages` with these ``bounds``."""
    return np.interp(progress, range(len(bounds)), bounds)


def derivatives(function: Callable[[Real], Any], at: Real) -> tuple[Any, Any, Any]:
    """The value, first and second derivative of a function that acts element by element."""

    def with_rate(time: Real) -> tuple[Any, Any]:
        return jax.jvp(function, (time,), (jnp.ones_like(time),))

    (value, rate), (_, second) = jax.jvp(with_rate, (at,), (jnp.ones_like(at),))
    return value, rate, second
