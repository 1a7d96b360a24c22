"""How far a loop is from a special form, the least move that mends it, and what is said of it."""

import numpy as np
import pytest

from repro.assembly.planning.initial_pose import Hints, LengthUnit
from repro.assembly.snapping.change_point_lengths import loops
from repro.assembly.snapping.least_squares_fit import PointFit
from repro.assembly.snapping.snap import NearMiss, Snapped, snap
from tests.support.mechanisms import four_bar, slider_crank

MILLIMETRES = LengthUnit("mm", 1e-3)


@pytest.mark.parametrize(
    ("lengths", "form", "bars"),
    [
        ((0.1, 0.3, 0.1, 0.3), "a parallelogram (or antiparallelogram)", 2),
        ((0.1, 0.1, 0.3, 0.3), "a kite", 2),
        ((0.2, 0.3, 0.3, 0.2), "a kite", 2),
        ((0.1, 0.22, 0.18, 0.3), "a four-bar with a change point", 4),
        ((0.1, 0.45, 0.25, 0.3), "a four-bar with a change point", 4),
        ((0.1, 0.25, 0.45, 0.3), "a four-bar with a change point", 4),
    ],
)
@pytest.mark.parametrize("long", [0, 1])
def test_a_miss_is_measured_and_shared_equally_by_the_bars_concerned(lengths, form, bars, long):
    mechanism = four_bar(*(lengths + 4e-5 * np.eye(4)[long]))
    mended = snap(mechanism, (1.0,), Hints())
    assert mended.misses == (
        NearMiss("links crank, coupler and rocker are", pytest.approx(4e-5), form),
    )
    assert mended.tolerance == pytest.approx(4e-5)
    (loop,) = loops(mechanism)
    changes = np.abs(np.subtract(loop.lengths(mended.mechanism), loop.lengths(mechanism)))
    assert np.allclose(sorted(changes), [0] * (4 - bars) + [4e-5 / bars] * bars, rtol=0, atol=1e-9)
    assert not snap(mechanism, (1.0,), Hints(), within=3e-5).misses


def test_a_slider_crank_has_a_rod_a_crank_and_an_offset():
    (loop,) = loops(slider_crank())
    offset = (-0.05j * np.exp(-0.3j)).imag - 0.02
    expected = [abs(0.28 + 0.1j), abs(0.09 + 0.01j), offset]
    assert loop.lengths(slider_crank()) == pytest.approx(expected)
    assert loop.specials[0].miss([0.3, 0.29, 0.004]) == pytest.approx(0.01)
    assert loop.specials[0].miss([0.3, 0.29, -0.04]) == pytest.approx(0.04)


def test_a_point_is_nudged_straight_to_a_line_and_no_further_than_allowed():
    def gaps(designs):
        at = designs.points("crank")["A"]
        return 0.6 * at.x + 0.8 * at.y - 0.065

    nudger = PointFit(four_bar(), [("crank", "A")], 0.3)
    moved, furthest = nudger.closing(gaps, 0.0051)
    assert moved.points("crank")["A"].array() == pytest.approx([0.103, 0.004])
    assert furthest == pytest.approx(0.005)
    assert nudger.closing(gaps, 0.0049) is None


@pytest.mark.parametrize(("count", "rest"), [(3, []), (4, ["and 1 more"]), (7, ["and 4 more"])])
def test_a_summary_names_the_three_largest_misses_and_counts_the_others(count, rest):
    misses = tuple(NearMiss(f"loop {n} is", n * 1e-3, "a kite") for n in range(1, count + 1))
    largest = [f"loop {n} is {n} mm from a kite" for n in range(count, count - 3, -1)]
    assert Snapped(four_bar(), misses).summary(MILLIMETRES).split("; ") == largest + rest


@pytest.mark.parametrize(("needed", "advised"), [(1e-5, "0.02"), (3e-4, "0.5"), (5e-3, "8")])
def test_the_advised_tolerance_is_ample_and_of_one_digit(needed, advised):
    assert f"tolerance = {advised} at" in Snapped(four_bar(), (), needed).advice(MILLIMETRES)
