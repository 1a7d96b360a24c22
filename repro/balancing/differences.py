"""Derivatives by forward differences, for the local searches that run on NumPy."""

from collections.abc import Callable, Iterable

import numpy as np

from repro.numerics import Real


def linearised(
    function: Callable[[Real], Iterable[Real]], point: Real, steps: Real
) -> list[tuple[Real, Real]]:
    """Return each result of ``function`` at ``point``, with its derivatives as [..., unknown].

    The function is called once. It takes [unknown, trial], and each result is [..., trial].
    """
    trials = point + steps * np.eye(len(point) + 1, len(point), -1)
    return [(k[..., 0], (k[..., 1:] - k[..., :1]) / steps) for k in function(trials.T)]
