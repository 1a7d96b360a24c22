"""The least movement of named points, each in its own link, that closes some gaps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from repro.model import Mechanism, Vec
from repro.numerics import Real

#: In fractions of the mechanism's size: the step of a difference, and the gap that counts as none.
_DIFFERENCE, _CLOSED = 1e-5, 1e-10
_ITERATIONS = 60
#: This many unknowns are varied in one pass, which bounds the memory.
_AT_ONCE = 64

#: A function that gives the gaps (m) [design, gap] of a mechanism with points as [design, 1].
Gaps = Callable[[Mechanism], Real]


@dataclass(frozen=True)
class PointFit:
    """Moves ``points``, each given as a link and a name, by x and y in units of ``size``."""

    mechanism: Mechanism
    points: Sequence[tuple[str, str]]
    size: float

    def _moved(self, moves: Sequence[Real]) -> Mechanism:
        found = self.mechanism
        for (link, name), x, y in zip(self.points, moves[::2], moves[1::2], strict=True):
            found = found.with_point(link, name, found.points(link)[name] + Vec(x, y) * self.size)
        return found

    def designs(self, moves: Real) -> Mechanism:
        """A batch of mechanisms, from moves as [design, unknown]."""
        return self._moved(moves.T[..., None])

    def _slopes(self, gaps: Gaps, moves: Real) -> Real:
        steps = _DIFFERENCE * np.eye(len(moves))
        changes = [
            gaps(self.designs(moves + block)) - gaps(self.designs(moves - block))
            for block in np.split(steps, range(_AT_ONCE, len(steps), _AT_ONCE))
        ]
        return np.concatenate(changes).T / (2 * _DIFFERENCE * self.size)

    def closing(self, gaps: Gaps, most: float) -> tuple[Mechanism, float] | None:
        """Return the mechanism with no gaps and its largest move (m), or None beyond ``most``.

        The gaps repeat each other, so Newton's method would slide along the solutions. Damping by
        the size of the residual (Levenberg and Marquardt's method) goes straight to them.
        """
        moves, previous = np.zeros(2 * len(self.points)), np.inf
        for _ in range(_ITERATIONS):
            residual = gaps(self.designs(moves[None]))[0] / self.size
            worst = np.abs(residual).max(initial=0.0)
            furthest = float(np.hypot(moves[::2], moves[1::2]).max(initial=0.0)) * self.size
            if not np.isfinite(worst) or furthest > 2 * most:
                return None
            if worst < _CLOSED and not np.finfo(float).eps < worst < previous / 2:
                return (self._moved(moves.tolist()), furthest) if furthest <= most else None
            slopes, previous = self._slopes(gaps, moves), worst
            damping = max(worst / 100, 1e-13) * np.eye(len(moves))
            moves = moves - np.linalg.solve(slopes.T @ slopes + damping, slopes.T @ residual)
        return None
