"""Writing numbers for the script. They are short, and rounding noise changes none of the bytes."""

import math

import numpy as np

from repro.drawing.rounding import steady
from repro.kinetics import Trajectory
from repro.numerics import Real

#: A series is a power of ten and its whole multiples, with one for each frame or one for them all.
Series = list[int | list[int]]

# Round inputs give exact powers of ten, where noise would decide the number of decimals.
_OFF_ROUND = 1.0137
#: Angles are rounded to a hundredth of a degree.
_STEPS_PER_TURN = 36_000


def decimals(scale: float, digits: int) -> int:
    """Return how many decimals leave ``digits`` significant ones in a number of size ``scale``."""
    return digits - 1 - math.floor(math.log10(_OFF_ROUND * scale)) if scale else 0


def significant(value: Real, digits: int = 6) -> float:
    places = decimals(abs(float(value)), digits)
    return float(f"{int(steady(float(value) * 10.0**places, 0))}e{-places}")


def series(values: Real, places: int) -> Series:
    """Return ``values`` as a series, rounded to so many decimal ``places``."""
    counts = [int(count) for count in steady(np.asarray(values) * 10.0**places, 0)]
    if not any(counts):
        return [0, [0]]
    return [-places, counts if len(set(counts)) > 1 else counts[:1]]


def pose_series(trajectory: Trajectory, places: int) -> list[list[Series]]:
    """Return each link's x and y (m) to so many decimal ``places``, and its angle (deg)."""
    pose = trajectory.states.pose
    steps = steady(pose.axis.angle() / (2 * np.pi) * _STEPS_PER_TURN, 0) % _STEPS_PER_TURN
    rows = zip(pose.origin.x, pose.origin.y, steps * 360 / _STEPS_PER_TURN, strict=True)
    return [[series(x, places), series(y, places), series(angle, 2)] for x, y, angle in rows]
