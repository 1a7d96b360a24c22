"""Whether a design is balanced depends on the machine alone, not on how it is written down."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import repro
from repro.kinetics import regressors
from tests.support import files
from tests.support.alarms import BALANCED, four_bar, lone_slider, rotor
from tests.support.command import run

DETUNED = (-0.05001, *BALANCED[1:])
distances = st.builds(lambda a, b: a * b, st.floats(-1, 1), st.sampled_from([0.1, 10, 1e3, 1e6]))
places = st.tuples(distances, distances)


def verdicts(text):
    found = repro.conditions(repro.loads(text))
    return [(len(s.conditions), s.holds, s.possible) for s in vars(found).values() if s]


@given(places, st.tuples(places, places, places))
@example((0, 0), ((0, 0), (0, 1e6), (0, 6e-6)))  # a term that is real, and as small as the noise
def test_moving_the_origin_and_the_frames_changes_no_verdict(origin, frames):
    for centres, met in ((BALANCED, True), (DETUNED, False)):
        found = verdicts(four_bar(origin, frames, centres=centres))
        assert found == [(4, met, True), (4, False, False), (3, False, False)]


@pytest.mark.parametrize("far", [1000, 1e6])
def test_far_frames_do_not_make_29_newtons_balanced(far):
    found = repro.conditions(repro.loads(four_bar((far, far), [(far, far)] * 3)))
    assert not found.force.holds
    assert found.force.conditions[0].residual == pytest.approx(0.1)


def test_the_equations_are_in_the_frames_of_the_file():
    machine = repro.loads(four_bar((5, 7), [(3, -4), (-2, 6), (9, 1)]))
    design = regressors.parameters(machine.mechanism)
    for group in filter(None, vars(repro.conditions(machine)).values()):
        for each in group.conditions:
            assert each.row(machine.mechanism) @ design == pytest.approx(each.residual, abs=1e-9)


def test_a_heavy_link_hides_no_light_one():
    for rocker, met in ((-0.125, True), (-0.1251, False)):
        text = four_bar(masses=(1e9, 1, 1), centres=(-0.05e-9, 0.135, rocker))
        assert verdicts(text)[0][1] == met
    assert not verdicts(four_bar(masses=(1e9, 1, 1), centres=(0, 0.135, -0.125)))[0][1]


def test_nothing_to_balance_is_met_and_a_micrometre_is_not():
    assert all(holds for _, holds, _ in verdicts(four_bar(masses=(0, 0, 0))))
    assert verdicts(rotor(com=(0, 0)))[0][1]
    assert not verdicts(rotor(com=(1e-6, 0)))[0][1]
    assert verdicts(lone_slider(end=1, duration=1))[0] == (1, False, False)


@pytest.mark.parametrize("motion", [{"speed": "0 rpm"}, {"end": 1, "duration": 1e-3}])
def test_a_hold_and_a_short_move_have_the_conditions_of_the_geometry(motion):
    found = verdicts("duration = 20\n" + files.four_bar(**motion))
    assert found[:2] == verdicts(files.four_bar())[:2]


def test_a_set_with_no_equation_is_not_called_unmet(tmp_path):
    (tmp_path / "a.toml").write_text(rotor())
    out = run("conditions", tmp_path / "a.toml").out
    assert "Force balance: not met" in out
    assert "constant speed, given force balance: needs no further condition" in out
    steady = run("conditions", tmp_path / "a.toml", "--json").json()["moment_at_constant_speed"]
    assert steady == {"holds": True, "possible": True, "conditions": []}
    force = repro.analyse(repro.loads(rotor())).summary()["shaking force"].peak
    assert force == pytest.approx(0.01 * (20 * np.pi) ** 2)
