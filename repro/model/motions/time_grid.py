"""The times at which a motion is looked at.

A motion is cut into stages, in each of which every law is smooth. A move can be a tiny part of the
whole time, so a scan gives each stage the same number of steps.
"""

from collections.abc import Sequence

import numpy as np

from repro.model.motions.base import Motion, laws
from repro.numerics import Real

#: Two seams that are closer than this share of the time are one.
SAME_INSTANT = 1e-11


def stages(motion: Motion, end: float) -> list[float]:
    """Return time 0, every seam of a law between 0 and ``end`` in order, and ``end``."""
    seams = np.concatenate([[0.0], *(law.seams(end) for law in laws(motion))])
    found = np.unique(seams[seams < end * (1 - SAME_INSTANT)])
    return [0.0, *found[1:][np.diff(found) > SAME_INSTANT * found[1:]].tolist(), end]


def turns_per_stage(motion: Motion, end: float, turns: int) -> int:
    """Return the most of a motion's ``turns`` that can fall in one of its `stages`."""
    if not end or not any(law.in_pieces for law in laws(motion)):
        return turns
    return int(np.ceil(turns * np.diff(stages(motion, end)).max() / end))


def paced(bounds: Sequence[float], progress: Real) -> Real:
    """Return the time at a ``progress`` that grows by 1 over each stage between ``bounds``."""
    return np.interp(progress, range(len(bounds)), bounds)


def scan_times(motion: Motion, end: float, per_stage: int, most: int) -> Real:
    """Return times from 0 to ``end``: ``per_stage`` equal steps a stage, up to ``most`` in all."""
    bounds = stages(motion, end)
    count = len(bounds) - 1
    return paced(bounds, np.linspace(0.0, count, min(per_stage * count, most) + 1))
