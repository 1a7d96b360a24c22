"""A table's value, worked out from its rows without our own evaluation."""

from bisect import bisect_right
from collections.abc import Callable

from repro.model.curves import Curve


def function_of(curve: Curve) -> Callable[[float], float]:
    """Return the curve as a plain Python function, as the solver asks for one value at a time."""
    knots, pieces = curve.knots.tolist(), curve.coefficients[::-1].T.tolist()
    first, last = knots[0], knots[-1]

    def value(at: float) -> float:
        at = first + (at - first) % (last - first) if curve.periodic else min(max(at, first), last)
        row = min(bisect_right(knots, at), len(pieces)) - 1
        return float(sum(c * (at - knots[row]) ** power for power, c in enumerate(pieces[row])))

    return value
