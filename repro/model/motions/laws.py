"""The laws of motion that have one formula each."""

import numpy as np

from repro.model.motions.base import Explicit, Law
from repro.numerics import Real, backend, pytree


@pytree
class ConstantSpeed(Law):
    """The law ``start + speed * t``."""

    start: Real
    speed: Real

    broadcasts = True

    def __call__(self, time: Real) -> Real:
        return self.start + self.speed * time

    @property
    def steady_speed(self) -> Real:
        return self.speed

    def between(self, first: float, last: float, duration: float) -> tuple[Law, float] | None:
        speed = float(np.copysign(self.speed, last - first))
        return (ConstantSpeed(first, speed), (last - first) / speed) if speed else None

    def revolution(self, samples: int = 360) -> Real:
        """Times of equal steps over one revolution, the end excluded."""
        return np.arange(samples) * (2 * np.pi / samples) / abs(self.speed)


@pytree
class ConstantAcceleration(Law):
    """The law ``start + speed * t + acceleration * t**2 / 2``."""

    start: Real
    speed: Real
    acceleration: Real

    broadcasts = True

    def __call__(self, time: Real) -> Real:
        return self.start + (self.speed + self.acceleration * time / 2) * time

    def distance(self, duration: float) -> float:
        reversal = -self.speed / self.acceleration if self.acceleration else 0.0
        return self._distance_through(np.array([0.0, np.clip(reversal, 0.0, duration), duration]))


@pytree
class Instant(Explicit):
    """One state, frozen: the same position, speed and acceleration at every time.

    So the loads are that instant's throughout, and the mechanism need not be able to move on.
    """

    start: Real
    speed: Real
    acceleration: Real

    frozen = True

    def derivative(self, time: Real, order: int) -> Real:
        return (self.start, self.speed, self.acceleration)[order] + backend(time).zeros_like(time)


@pytree
class Quintic(Law):
    """A move from ``start`` to ``end`` in ``duration``, with no speed or acceleration at either."""

    start: Real
    end: Real
    duration: Real

    broadcasts = True

    def __call__(self, time: Real) -> Real:
        s = time / self.duration
        s = backend(s).clip(s, 0.0, 1.0)
        return self.start + (self.end - self.start) * s**3 * (10 - 15 * s + 6 * s**2)

    @property
    def finish(self) -> Real:
        return self.duration

    def between(self, first: float, last: float, duration: float) -> tuple[Law, float]:
        return Quintic(first, last, duration), duration


@pytree
class Fourier(Law):
    """The law ``mean + drift t + sum(cos[k] cos((k + 1) w t) + sin[k] sin((k + 1) w t))``.

    ``frequency`` is w in rad/s. With a ``drift`` this is a crank whose speed fluctuates.
    """

    mean: Real
    cos: tuple[Real, ...]
    sin: tuple[Real, ...]
    frequency: Real
    drift: Real = 0.0

    broadcasts = True

    def __call__(self, time: Real) -> Real:
        phase = self.frequency * time
        xp = backend(phase)
        return (
            self.mean
            + self.drift * time
            + sum(size * xp.cos(k * phase) for k, size in enumerate(self.cos, 1))
            + sum(size * xp.sin(k * phase) for k, size in enumerate(self.sin, 1))
        )

    @property
    def period(self) -> float:
        return float(2 * np.pi / self.frequency)

    @property
    def varies(self) -> bool:
        return any((*self.sin, *self.cos))

    def phase(self, duration: float, turning: bool) -> float:
        """Return 2 pi times the periods that it makes, counting a wide swing as several."""
        return float(self.frequency * duration * max(1.0, abs(sum(self.sin)) if turning else 0.0))
