"""The peak input torque, and the search for the alpha that makes it least."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import minimize_scalar

from repro.kinetics import dynamics
from repro.model import ConstantSpeed, Mechanism
from repro.numerics import Real
from repro.papers.briot2012.singularities import Window
from repro.validation.tolerance import Values

#: The samples per turn for a peak torque. They find the sharpest peak to 3e-4 of its height.
PEAK_SAMPLES = 1536


def peak_torque(mechanism: Mechanism, speed: float) -> float:
    """The largest input torque (N m) over a turn at constant ``speed`` (rad/s): Eq. (46)."""
    motion = ConstantSpeed(0.0, speed)
    return float(
        abs(dynamics(mechanism, motion, motion.revolution(PEAK_SAMPLES)).input_torque).max()
    )


def minimise(cost: Callable[[Real], float], ranges: Sequence[Window]) -> tuple[float, float]:
    """The alpha (rad) of least ``cost`` within the ranges, and that cost.

    A scan in steps of at most 10 deg finds the valley, and Brent's method its bottom.
    """
    found = []
    for start, end in ranges:
        grid = np.linspace(start, end, int((end - start) / np.radians(10)) + 2)
        costs = [cost(alpha) for alpha in grid]
        best = int(np.argmin(costs))
        bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
        result = minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-4})
        found += [(costs[best], grid[best]), (result.fun, result.x)]
    least, alpha = min(found)
    return float(alpha), float(least)


def swept(values: Values) -> list[Window]:
    """The ranges of alpha (rad) that the paper plots for this example."""
    return [
        (values[f"{name}_from"], values[f"{name}_to"])
        for name in ("alpha", "second")
        if f"{name}_from" in values
    ]
