"""The scatter against closed forms, on a rotor whose two masses cancel."""

from statistics import NormalDist

import pytest

import repro

ROTOR = """
ground = { O = [0, 0.5] }
links.rotor = { points = { O = [0, 0] }, mass = 2, com = [0.1, 0], gyration = 0.05 }
drives = [{ link = "rotor", start = 0, speed = "10 rad/s" }]
"""


def test_two_independent_errors_leave_the_force_of_a_half_normal_distribution():
    design = repro.balance_force(repro.loads(ROTOR), samples=360)
    each = 2 * 0.1 * 10**2  # N, of the rotor and of its weight
    expected = NormalDist(0, 0.03 * each * 2**0.5).inv_cdf(0.975)
    left = design.scatter(3)
    assert left.force == pytest.approx(expected, rel=0.09)  # three standard errors of 1000 builds
    assert left.moment == pytest.approx(0.5 * left.force, rel=1e-4)
    assert design.scatter(3) == left
    assert design.scatter(0).force < 1e-9
