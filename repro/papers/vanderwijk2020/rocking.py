"""A motion that any outer four-bar can make, clear of the poses where two sides are parallel.

In those poses a parallelogram of inner links lies flat, and the linkage can change its branch.
"""

from itertools import accumulate, pairwise

import numpy as np

from repro.model import X_AXIS, Fourier, Vec
from repro.numerics import Real, backend
from repro.papers.vanderwijk2020.guards import unstacked
from repro.papers.vanderwijk2020.placing import Lengths, Motors, seen_from, side_axes

__all__: list[str] = []

PERIOD = 1.0  #: s
_AMPLITUDE = 0.5  #: how far (rad) the whole linkage rocks about S, either way
SHARE = 0.5  #: how much of its clear range the four-bar uses
_ROUNDING = 1e-9


def _angle(first: Real, second: Real, opposite: Real) -> Real:
    """A triangle's angle between two sides, which may be signed. It is 0 or pi for no triangle."""
    xp = backend(first, second, opposite)
    top, bottom = first**2 + second**2 - opposite**2, 2 * first * second
    exists = abs(top) < (1 - _ROUNDING) * abs(bottom) - _ROUNDING * opposite**2
    cosine = xp.where(exists, top, 0.0) / xp.where(exists, bottom, 1.0)  # keeps gradients finite
    return xp.where(exists, xp.arccos(cosine), xp.where(top * bottom < 0, np.pi, 0.0))


def clear_range(lengths: Lengths, corner: int) -> tuple[Real, Real]:
    """The widest range of a corner's angle (rad) in which the four-bar is convex and no trapezium.

    Each limit makes a triangle of the four-bar, with two parallel sides added or subtracted. A
    parallelogram has parallel sides in every pose, and gets the whole range in which it is convex.
    """
    xp = backend(lengths)
    a, b, c, d = seen_from(corner, lengths)
    triangles = (a + b, d, c), (a, d + c, b), (a, d, b + c), (a - c, d, b), (a, d - b, c)
    *flat, most, first, second = unstacked(_angle(*map(xp.stack, zip(*triangles, strict=True))))
    least, trapezium = xp.maximum(*flat), xp.where(abs(a - c) > abs(d - b), first, second)
    trapezium = xp.clip(trapezium, least, most)
    above = most - trapezium > trapezium - least - _ROUNDING
    return xp.where(above, trapezium, least), xp.where(above, most, trapezium)


def motion(lengths: Lengths, motors: Motors, within: tuple[Real, Real]) -> tuple[Fourier, Fourier]:
    """One sine for each motor, which keeps the angle at their corner well ``within`` a range.

    At time 0, A0 A3 lies along x with A1 and A2 above it.
    """
    least, most = within
    middle, swing = (least + most) / 2, SHARE * (most - least) / 2
    axes = side_axes(lengths, motors.corner, Vec.polar(middle), X_AXIS)
    # The bends all lie between -pi and 0, so their sums never jump by a turn.
    bends = (after.unrotated(before).angle() for before, after in pairwise((axes[3], *axes)))
    first = np.pi + list(accumulate(bends))[motors.side]
    second, amplitude = motors.sense * (middle - np.pi), motors.sense * swing
    if motors.on_base:
        second, amplitude = second + first, amplitude + _AMPLITUDE
    frequency = 2 * np.pi / PERIOD
    return Fourier(first, (), (_AMPLITUDE,), frequency), Fourier(
        second, (), (amplitude,), frequency
    )
