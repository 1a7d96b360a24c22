"""A function given by a table, as polynomials between its rows."""

from dataclasses import dataclass

import numpy as np

from repro.numerics import Real, backend


@dataclass(frozen=True, eq=False)
class Curve:
    """A piecewise polynomial. JAX can trace its argument, but never varies its own numbers."""

    knots: Real  #: the ends of the pieces in ascending order, [piece + 1]
    #: The factors [power, piece] of the distance from each piece's first knot, highest power first.
    coefficients: Real
    #: Whether it repeats after the last knot. If not, it keeps its end values outside the knots.
    periodic: bool = False

    @staticmethod
    def straight(x: Real, y: Real, periodic: bool = False) -> "Curve":
        """Build the curve that joins the rows with straight lines."""
        return Curve(np.asarray(x), np.array([np.diff(y) / np.diff(x), y[:-1]]), periodic)

    def corners_between(self, low: Real, high: Real) -> Real:
        """Count the knots from ``low`` to ``high``, except those within a straight stretch."""
        slopes, bends = self.coefficients[-2], self.coefficients[:-2].any(axis=0)
        kept = np.concatenate([[True], (np.diff(slopes) != 0) | bends[1:] | bends[:-1], [True]])
        corners, first = self.knots[kept], self.knots[0]
        if not self.periodic:
            return np.searchsorted(corners, high) - np.searchsorted(corners, low)
        periods, within = np.divmod(np.array([low, high]) - first, self.knots[-1] - first)
        before, by_then = periods * (len(corners) - 1) + np.searchsorted(corners, first + within)
        return by_then - before

    def __call__(self, x: Real) -> Real:
        xp, first, last = backend(x), self.knots[0], self.knots[-1]
        if self.periodic:
            x = first + (x - first) % (last - first)
        else:  # not `clip`, which halves the slope at the ends
            x = xp.where(x < first, first, xp.where(x > last, last, x))
        piece = xp.searchsorted(self.knots[1:-1], x, side="right")
        distance, value = x - xp.asarray(self.knots)[piece], 0.0
        for factor in xp.asarray(self.coefficients)[:, piece]:
            value = value * distance + factor
        return value
