"""The screen of a sweep, against Grashof's rule and against trying every pose and branch."""

import numpy as np
import pytest

from repro.assembly.continuation.scan_path import Leg, ScanPath, lower_bounds
from repro.assembly.planning.initial_pose import Hints
from repro.assembly.poses import run_steps
from repro.machines.variants.screening import screen
from repro.model import GROUND, ConstantSpeed, Vec
from tests.support.joints import travel
from tests.support.mechanisms import four_bar, slider_crank

TURN = ScanPath((), (Leg(ConstantSpeed(0.4, 1.0), 0.0, 2 * np.pi, 1),), hinted=True)


def test_a_course_scans_its_stages_from_end_to_end_and_starts_with_its_approach():
    motion = ConstantSpeed(1.0, 2.0)
    approach = Leg(ConstantSpeed(-3.0, 4.0), 0.0, 1.0, 1)
    path = ScanPath((approach,), (Leg(motion, 0.0, 1.0, 1), Leg(motion, 1.0, 3.0, 2)), True)
    assert path.scan(2)[0].tolist() == [1, 2, 3, 3, 4, 5, 6, 7]
    assert path.start()[0].tolist() == [-3]
    assert path.legs == (approach, *path.stages)


def test_a_lower_bound_is_exact_for_a_parabola_and_safe_for_a_corner_or_a_wave():
    lowest = np.linspace(-1, 4, 101)[:, None]
    steps = np.arange(4.0)
    exact = 3 * (np.clip(lowest, 0, 3) - lowest) ** 2 - 1
    assert np.allclose(lower_bounds(3 * (steps - lowest) ** 2 - 1), exact)
    lowest = np.linspace(0, 7, 141)[:, None]
    for shape in abs, lambda x: 1 - np.cos(0.5 * x):
        assert (lower_bounds(shape(np.arange(8.0) - lowest)).min(axis=1) <= 1e-12).all()


def test_cranks_are_cleared_and_refused_as_their_lengths_dictate():
    oa, ab, cb, oc = np.random.default_rng(0).uniform(0.05, 0.5, (4, 400, 1))
    verdict = screen(four_bar(oa, ab, cb, oc), four_bar(), TURN, Hints(), 240)
    room = np.minimum(ab + cb - oa - oc, abs(oa - oc) - abs(ab - cb)).ravel()
    plain = abs(room) > 1e-3
    assert (verdict.cleared == (room > 0))[plain].all()
    assert (verdict.refused == (room < 0))[plain].all()
    assert 40 < verdict.cleared.sum() < 360


@pytest.mark.parametrize("branch", [1, -1])
def test_a_design_is_in_doubt_where_a_hint_is_decisively_nearer_to_its_other_branch(branch):
    x, y = np.random.default_rng(1).uniform(-0.5, 0.5, (2, 300, 1))
    ways = branch, -branch
    hints = Hints({"B": Vec(x, y)})
    own, other = (
        (run_steps(four_bar(branch=k), (0.4,)).points["B"] - Vec(x, y)).norm() for k in ways
    )
    verdict = screen(four_bar(branch=branch), four_bar(branch=branch), TURN, hints, 48)
    assert (verdict.cleared == (own <= 1.25 * other).ravel()).all()

    hints = Hints(travels={("piston", GROUND): x})
    own, other = (
        abs(travel(run_steps(slider_crank(k), (0.4,)), "piston", GROUND) - x) for k in ways
    )
    verdict = screen(slider_crank(branch), slider_crank(branch), TURN, hints, 48)
    assert (verdict.cleared == (own <= 1.25 * other).ravel()).all()
    assert not verdict.refused.any()


@pytest.mark.parametrize(
    ("form", "base", "alike", "unlike"),
    [
        ("parallelogram", (1, 3, 1, 3), [(2, 3, 2, 3), (1, 7, 1, 7)], [(3, 3, 3, 3), (4, 3, 4, 3)]),
        ("parallelogram", (3, 1, 3, 1), [(3, 2, 3, 2), (9, 8, 9, 8)], [(1, 3, 1, 3), (3, 2, 3, 1)]),
        ("kite", (1, 1, 3, 3), [(2, 2, 3, 3), (1, 1, 7, 7)], [(3, 3, 3, 3), (4, 4, 3, 3)]),
        ("folding kite", (2, 3, 3, 2), [(1, 5, 5, 1), (6, 7, 7, 6)], [(3, 3, 3, 3), (2, 3, 4, 2)]),
        ("stretched", (1, 4, 3, 6), [(1, 5, 3, 7), (2, 6, 4, 8)], [(1, 6, 1, 6), (1, 4, 4, 6)]),
        ("folded", (1, 6, 4, 3), [(2, 9, 7, 4), (1, 7, 4, 4)], [(1, 3, 1, 3), (1, 6, 5, 3)]),
    ],
)
def test_a_form_serves_only_designs_with_the_same_change_points(form, base, alike, unlike):
    designs = four_bar(*np.transpose(alike + unlike)[..., None] / 10, form=form)
    verdict = screen(designs, four_bar(*np.divide(base, 10), form=form), TURN, Hints(), 48)
    assert verdict.cleared.tolist() == [True, True, False, False]
    assert not verdict.refused.any()


def test_a_design_that_a_tolerance_would_mend_is_in_doubt():
    misses = np.array([[0.0], [1e-6], [9.9e-4], [1.01e-3]])
    short = TURN._replace(stages=(TURN.stages[0]._replace(end=1.0),))
    designs = four_bar(0.1, 0.22 + misses, 0.18, 0.3)
    verdict = screen(designs, four_bar(), short, Hints(tolerance=1e-3), 48)
    assert verdict.cleared.tolist() == [True, False, False, True]
