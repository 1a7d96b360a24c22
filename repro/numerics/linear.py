"""Row reduction that is safe in floating point, with pivots in an order of the caller's choice."""

from collections.abc import Iterable

import numpy as np

from repro.numerics.arrays import Real


def independent_columns(matrix: Real, order: Iterable[int], tolerance: float) -> list[int]:
    """Choose, in ``order``, each column over ``tolerance`` from the span of those chosen."""
    rest, chosen = np.array(matrix, dtype=float), []
    for column in order:
        length = np.linalg.norm(rest[:, column])
        if length > tolerance:
            chosen.append(column)
            way = rest[:, column] / length
            rest -= np.outer(way, way @ rest)
    return chosen


def row_space(matrix: Real, tolerance: float) -> Real:
    """Return orthonormal rows that span ``matrix``, less directions weaker than ``tolerance``."""
    _, strengths, ways = np.linalg.svd(matrix, full_matrices=False)
    return ways[strengths > tolerance]
