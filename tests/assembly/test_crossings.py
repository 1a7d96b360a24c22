"""Newton's method never changes branch unannounced where two branches cross."""

import warnings

import numpy as np
import pytest

import repro
from tests.support import files


def pushed_parallelogram(start, crank=0.06):
    """A plate on two rods, which a crank pushes up and down. No dyad closes it."""
    arm = 0.1 * np.cos(np.radians(start)), 0.1 * np.sin(np.radians(start))
    corners = {"Q": arm, "R": (0.2 + arm[0], arm[1]), "P": (0.2, 0.1 + arm[1])}
    return (
        files.points("ground", U=(0, 0), V=(0.2, 0), O=(0.2 - crank, 0.5))
        + files.bar("crank", "O", "A", crank)
        + files.link("push", A=(0.2, 0.5), P=corners["P"], com=(0.2, 0.3))
        + files.link("plate", **corners)
        + files.link("first", U=(0, 0), Q=corners["Q"])
        + files.link("second", V=(0.2, 0), R=corners["R"])
        + files.drive()
        + files.points("near", **corners)
    )


@pytest.mark.parametrize("start", [9, 14, 17, 20, 23])
def test_a_crossing_is_refused_or_announced(start):
    with warnings.catch_warnings():
        warnings.simplefilter("error", repro.ReproWarning)
        with pytest.raises(
            (repro.AssemblyError, repro.ReproWarning), match=r"singular|dead centre"
        ):
            repro.loads(pushed_parallelogram(start))


def test_a_motion_clear_of_the_crossing_is_not():
    assert repro.loads(pushed_parallelogram(25, crank=0.02)).turns == 1
