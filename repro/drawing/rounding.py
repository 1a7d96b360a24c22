"""Rounding that comes out alike on every machine, so that a figure's file does too."""

import numpy as np

from repro.numerics import Real

# Round dimensions and symmetry put values exactly half way, where noise would decide the rounding.
_BIAS = 0.0137


def steady(values: Real, digits: int = 2) -> Real:
    """Round ``values`` to so many decimals, with halves going up and no negative zero."""
    return np.round(np.asarray(values) + _BIAS * 10.0**-digits, digits) + 0.0


def least(scores: Real, digits: int = 3) -> int:
    """Return the index of the lowest score. Of scores that differ only by noise, the first wins."""
    return int(np.argmin(steady(scores, digits)))
