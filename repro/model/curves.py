"""A function given by a table, as polynomials between its rows."""

from dataclasses import dataclass

import numpy as np

from repro.numerics import Real, backend


@dataclass(frozen=True, eq=False)
class Curve:
    """Structure, not numbers: no sweep or gradient varies it. It is traceable in its argument."""

    knots: Real  #: ascending, [piece + 1]
    #: Of the powers of the distance from each piece's first knot, the highest first: [power, piece]
    coefficients: Real
    #: Whether it repeats after the last knot. If not, it keeps its end values outside the knots.
    periodic: bool = False

    @staticmethod
    def straight(x: Real, y: Real, periodic: bool = False) -> "Curve":
        """Straight lines between the rows."""
        return Curve(np.asarray(x), np.array([np.diff(y) / np.diff(x), y[:-1]]), periodic)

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
