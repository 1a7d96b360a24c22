"""Peaks and RMS hold for the whole motion, whatever the rows."""

import warnings

import numpy as np
import pytest

import repro
from repro.machines.analysis import peak_rms
from tests.support import files
from tests.support.command import run
from tests.support.files import four_bar

CRANK_ROCKER = repro.loads(repro.example("crank_rocker"))
MOVE = four_bar(end=360, duration=0.05)


def quietly(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", repro.ReproWarning)
        return repro.loads(text)


def test_many_turns_have_the_levels_of_one_and_rows_for_each():
    one = repro.analyse(repro.loads(repro.example("engine")))
    many = repro.analyse(repro.loads("duration = 1.8\n" + repro.example("engine")))
    assert (len(one.time), len(many.time)) == (360, 90 * 360)
    assert many.summary()["input torque"].peak == pytest.approx(61.86, abs=0.005)
    for name, level in one.summary().items():
        found = many.summary()[name]
        assert (found.peak, found.rms) == pytest.approx((level.peak, level.rms), 1e-5, 1e-9)


def test_a_short_move_keeps_its_peak_and_shares_its_rms_with_the_rest():
    move = repro.analyse(repro.loads(MOVE)).summary()["shaking force"]
    whole = repro.analyse(repro.loads("duration = 20\n" + MOVE))
    level = whole.summary()["shaking force"]
    assert level.peak == pytest.approx(8914, abs=0.5)
    assert (level.peak, level.rms) == pytest.approx((move.peak, move.rms / 20), rel=1e-5)
    assert whole.force.norm().max() > 0.9 * level.peak


def test_the_end_pose_counts():
    machine = repro.loads(four_bar(0.2, 0.15, 0.2, speed="10 rad/s", end=86.4))
    end = repro.dynamics(machine.mechanism, machine.motion, machine.duration).force.norm()[0]
    analysis = repro.analyse(machine)
    assert analysis.summary()["shaking force"].peak == pytest.approx(end)
    assert analysis.force.norm().max() < end / 10


@pytest.mark.parametrize("excess", [1e-4, 1e-6, 1e-8])
def test_a_spike_near_a_singular_pose_is_found_between_the_rows(excess):
    machine = quietly(four_bar(0.1, 0.3, 0.1 + excess, start=30.3))
    offsets = np.outer([-1, 1], np.geomspace(1e-7, np.pi / 2, 1500)).ravel()
    angles = np.add.outer(np.radians([180 - 30.3, 360 - 30.3]), offsets) % (2 * np.pi)
    time = np.unique([0, *angles.ravel() / 10, machine.duration])
    force = repro.dynamics(machine.mechanism, machine.motion, time).force.norm()
    expected = force.max(), np.sqrt(np.trapezoid(force**2, time) / machine.duration)
    level = repro.analyse(machine).summary()["shaking force"]
    assert (level.peak, level.rms) == pytest.approx(expected, rel=1e-4)


def test_a_wheel_that_turns_once_between_samples_is_not_taken_for_still():
    text = (
        files.points("ground", O=(0, 0), G=(0.2, 0))
        + files.link("crank", com=(0, 0), O=(0, 0))
        + files.link("wheel", com=(0.001, 0), G=(0, 0))
        + files.entry("gears", link="wheel", driver="crank", ratio=-360)
        + files.drive(speed="1 rad/s", end=360)
    )
    level = repro.analyse(repro.loads(text)).summary()["shaking moment"]
    peak = 0.2 * 0.001 * 360**2
    assert (level.peak, level.rms) == pytest.approx((peak, peak / 2**0.5), rel=1e-4)


@pytest.mark.parametrize("offset", [0.05, 1e-5])
def test_a_reaction_that_is_unbounded_at_a_change_point_gets_no_number(offset):
    text = four_bar(0.1, 0.3, 0.1, start=30.3)
    bounded = repro.analyse(quietly(text)).summary()
    assert bounded["pin O: ground on crank"].peak == pytest.approx(10)
    machine = quietly(text.replace("com = [0.15, 0.0]", f"com = [0.15, {offset}]"))
    with pytest.warns(repro.ReproWarning, match="unbounded .* pin O: ground on crank"):
        summary = repro.analyse(machine).summary()
    assert summary["pin O: ground on crank"] == peak_rms.Level(np.inf, np.inf, "N")
    assert summary["shaking force"].peak == pytest.approx(20)


def test_given_samples_are_kept_and_warn_only_if_they_miss():
    analysis = repro.analyse(CRANK_ROCKER, 360)
    assert analysis.summary()["shaking force"].peak == analysis.force.norm().max()
    with pytest.warns(repro.ReproWarning, match="360 samples miss by over 1 %"):
        analysis = repro.analyse(repro.loads("duration = 20\n" + MOVE), 360)
    assert analysis.summary()["shaking force"].peak == 0


def test_the_rounding_noise_of_a_balanced_machine_is_no_miss():
    summary = repro.analyse(repro.loads(repro.example("six_bar_rrr")), 360).summary()
    assert summary["shaking force"].peak < 1e-9


def test_levels_that_the_limit_on_work_leaves_in_doubt_are_reported(monkeypatch):
    monkeypatch.setattr(peak_rms, "_HALVINGS", 2)
    with pytest.warns(repro.ReproWarning, match="may be off by more than 0.1 %"):
        repro.analyse(quietly(four_bar(0.1, 0.3, 0.1 + 1e-8, start=30.3)))


def test_the_output_says_that_a_gears_bearing_omits_the_tooth_force(tmp_path):
    for name in ("engine", "crank_rocker"):
        (tmp_path / name).write_text(repro.example(name))
    assert "of crank, shaft omit the tooth force" in run("analyse", tmp_path / "engine").out
    assert "tooth force" in run("analyse", tmp_path / "engine", "--json").json()["notes"][0]
    assert "tooth" not in run("analyse", tmp_path / "crank_rocker").out


def test_more_samples_than_fit_in_memory_with_many_drives_are_refused():
    text = files.points("ground", O=(0, 0)) + "".join(
        files.link(f"rotor{n}", O=(0, 0)) + files.drive(f"rotor{n}") for n in range(16)
    )
    with pytest.raises(repro.InputError, match="from 1 to 78125, not 78126"):
        repro.analyse(repro.loads(text), 78126)
