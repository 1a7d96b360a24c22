"""The cam laws against their textbook factors, and measured tables against their sources."""

import jax
import numpy as np
import pytest

from repro.model import Quintic
from repro.model.curves import Curve
from repro.model.motions.cams import Cam, Segment
from repro.model.motions.measured import Measured
from repro.model.motions.time_grid import stages

PI = np.pi
FACTORS = {
    "cycloidal": (2, 2 * PI),
    "harmonic": (PI / 2, PI**2 / 2),
    "3-4-5": (15 / 8, 10 / 3**0.5),
    "4-5-6-7": (35 / 16, 84 * 5**0.5 / 25),
    "modified sine": (4 * PI / (PI + 4), 4 * PI**2 / (PI + 4)),
    "modified trapezoid": (2, 8 * PI / (PI + 2)),
    "constant acceleration": (2, 4),
}


@pytest.mark.parametrize("law", FACTORS)
def test_a_cam_law_has_its_peak_factors_and_its_rates_integrate_to_its_lift(law):
    time = np.linspace(0, 0.5, 8001)
    position, speed, acceleration = Cam(1.0, (Segment(law, 0.5, 3.0),)).rates(time)
    peaks = speed.max() * 0.5 / 3, acceleration.max() * 0.25 / 3
    assert peaks == pytest.approx(FACTORS[law], rel=1e-6)
    assert position[[0, -1]] == pytest.approx([1, 4])
    for values, rates in ((position, speed), (speed, acceleration)):
        integral = np.cumsum(rates[:-1]) * time[1]
        assert np.abs(values[1:] - values[0] - integral).max() < 1e-3 * np.ptp(values)


def test_any_law_tells_its_jolts_its_period_and_its_finish():
    index = Cam(0.0, (Segment("constant acceleration", 1.0, 2.0), Segment("dwell", 2.0)), True)
    move = Quintic(0.0, 1.0, 3.5)
    assert stages((index, move), 6.0)[1:-1] == pytest.approx([0.5, 1, 3, 3.5, 4])
    assert (index.period, index.finish) == (3.0, np.inf)
    assert (move.period, move.finish) == (None, 3.5)
    assert index(np.array([2.0, 3.5, 8.0])) == pytest.approx([2, 3, 6])


def wavering(time):
    """A crank that makes a turn a second, with its first two derivatives."""
    phase = 2 * PI * time + 1
    return (
        phase + 0.2 * np.sin(phase),
        2 * PI * (1 + 0.2 * np.cos(phase)),
        -0.8 * PI**2 * np.sin(phase),
    )


@pytest.mark.parametrize("periodic", [False, True])
def test_a_clean_table_with_uneven_rows_gives_the_accelerations_of_its_source(periodic):
    rows = np.linspace(0, 1, 61)
    rows = rows + 0.03 * np.sin(2 * PI * rows)
    law = Measured(rows, wavering(rows)[0], periodic)
    time = np.linspace(-2, 3, 999) if periodic else np.linspace(0, 1, 999)
    for found, true in zip(law.rates(time), wavering(time), strict=True):
        assert found == pytest.approx(true, abs=1e-4 if periodic else 5e-3)
    assert law.roughness() < 0.05


def test_smoothing_scales_a_sine_as_stated():
    rows = np.linspace(0, 1, 401)
    for smooth in (0.1, 0.1 / 3):
        law = Measured(rows, np.sin(20 * PI * rows), True, smooth)
        assert law(0.025) == pytest.approx(1 / (1 + (smooth / 0.1) ** 6), abs=3e-4)


def test_smoothing_recovers_the_accelerations_that_noise_hides():
    rows = np.linspace(0, 1, 501)
    position, _, true = wavering(rows)
    position[1:-1] += np.random.default_rng(0).normal(0, 1e-3, 499)
    raw, smoothed = (Measured(rows, position, True, smooth) for smooth in (0.0, 0.25))
    assert raw.roughness() > 0.9
    assert np.abs(raw.derivative(rows, 2) - true).max() > 10 * true.max()
    assert np.abs(smoothed.derivative(rows, 2) - true).max() < 0.03 * true.max()


def test_a_table_is_structure_that_compares_by_value():
    rows = np.linspace(0, 1, 9)
    one, same, other = (jax.tree.structure(Measured(rows, k * rows**2)) for k in (1, 1, 2))
    assert one == same != other


def test_corners_are_counted_round_a_periodic_curve():
    curve = Curve.straight(np.arange(5.0), np.array([0.0, 0, 0, 1, 0]), periodic=True)
    low, high = np.array([0.5, 1.5, 2.5, -5.5]), np.array([1.5, 3.5, 6.5, -3.5])
    assert curve.corners_between(low, high).tolist() == [0, 2, 3, 2]


def test_a_periodic_cam_covers_its_rise_and_its_return_in_each_period():
    cam = Cam(1.0, (Segment("cycloidal", 0.1, 3.0), Segment("3-4-5", 0.15, -3.0)), periodic=True)
    assert cam.distance(1.0) == pytest.approx(4 * 6.0)
