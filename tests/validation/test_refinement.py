"""The choice of the simulator's step, with a stand-in whose error is known."""

from types import SimpleNamespace

import numpy as np
import pytest

from repro.errors import SimulationError
from repro.validation.crosscheck.comparison import SAMPLES, TOLERANCE, fractions, refine

DURATION, FEWEST = 3.0, 2 * SAMPLES
SCALES = {"force": 20.0, "moment": 0.5, "effort": 4.0}


def loads(time):
    rows = {"force": [np.sin(time), time], "moment": [np.cos(time)], "effort": [time**2]}
    return {name: np.array(values) for name, values in rows.items()}


def refined(error, quantity="force", jolts=()):
    """``error`` gives the stand-in's, as a share of the scale, from its steps and their times."""

    def run(time):
        found = loads(time)
        found[quantity][0] += SCALES[quantity] * error(len(time) - 1, time)
        return SimpleNamespace(efforts=found.pop("effort"), **found)

    return refine("stand-in", run, DURATION, loads(DURATION * fractions()), SCALES, jolts)


def test_the_samples_are_the_middles_of_equal_parts():
    assert fractions(4).tolist() == [0.125, 0.375, 0.625, 0.875]


@pytest.mark.parametrize("quantity", SCALES)
@pytest.mark.parametrize("first", [5, 30, 150])
def test_a_method_of_second_order_needs_two_runs_and_wastes_few_steps(first, quantity):
    found = refined(lambda steps, _: first * TOLERANCE * (FEWEST / steps) ** 2, quantity)
    assert list(found.errors.values()) == pytest.approx([first * TOLERANCE, found.error])
    assert TOLERANCE / 3 < found.error < TOLERANCE
    assert found.agrees
    assert np.allclose(found.ours["moment"], np.cos(found.time))


def test_a_method_of_first_order_gets_there_too():
    found = refined(lambda steps, _: 20 * TOLERANCE * FEWEST / steps)
    assert found.agrees
    assert found.error == min(found.errors.values())


def test_an_error_that_shorter_steps_leave_is_a_disagreement_of_that_size():
    found = refined(lambda steps, _: 3e-4)
    assert len(found.errors) == 2
    assert found.verdict().startswith("Exudyn DISAGREES: it differs by 3.0e-04")
    assert found.left("effort") == pytest.approx(DURATION**2 / 4, rel=0.01)


def test_runs_that_differ_from_each_other_are_no_verdict():
    signs = iter([1, -1, 1])
    with pytest.raises(SimulationError, match=r"differ by 2\.0e-03 .* from us by 1\.0e-03"):
        refined(lambda steps, _: 1e-3 * next(signs))


def test_ringing_is_left_out_after_the_start_and_a_jolt_and_nowhere_else():
    def ringing(steps, time):
        since = (time[:, None] - [0.0, 1.0]) * steps / DURATION
        return ((since >= 0) & (since < 30)).any(axis=1)

    found = refined(ringing, jolts=[1.0])
    assert found.error < 1e-12
    assert len(found.time) == pytest.approx(SAMPLES * (1 - 2 * 40 / max(found.errors)), abs=2)
    assert not refined(lambda steps, time: abs(time - 0.9) < 0.05, jolts=[1.0]).agrees


@pytest.mark.parametrize("needed", [4, 16, 32])
def test_a_run_that_fails_is_tried_with_shorter_steps_but_not_for_ever(needed):
    def fragile(steps, _):
        if steps < needed * FEWEST:
            raise SimulationError("no convergence")
        return 0.0

    if needed > 16:
        with pytest.raises(SimulationError, match="no convergence"):
            refined(fragile)
    else:
        assert min(refined(fragile).errors) == needed * FEWEST
