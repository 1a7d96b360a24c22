"""Turns, periods, orders and levels as numbers, and the lists that messages cut short."""

from dataclasses import replace

import numpy as np
import pytest

from repro.machines.analysis.checks import check_levels
from repro.machines.analysis.orders import Spectrum
from repro.machines.analysis.peak_rms import Level, Survey
from repro.machines.cycles import drive_periods, find_cycle, round_links, turns_made, whole_turns
from repro.machines.gearing import mesh
from repro.machines.machine import Machine
from repro.machines.sweeps import kernels
from repro.machines.sweeps import sweep as sweeps
from repro.model import ConstantSpeed, Drive, Fourier, Gear, Load, Quintic, Vec
from tests.support.mechanisms import four_bar, geared_arm

TURN = 2 * np.pi


@pytest.mark.parametrize(
    ("kind", "law", "turns", "periods"),
    [
        ("angle", ConstantSpeed(5.0, -2 * TURN), 6, [0.5]),
        ("angle", ConstantSpeed(5.0, 0.0), 0, []),
        ("angle", Quintic(5.0, 5.0 + 1.5 * TURN, 2.0), 1.5, []),
        ("angle", Fourier(5.0, (), (0.3,), 4 * TURN), 12, [0.25]),
        ("angle", Fourier(5.0, (), (-3.0,), 4 * TURN), 36, [0.25]),
        ("travel", Fourier(5.0, (), (3.0,), 4 * TURN), 12, [0.25]),
        ("travel", ConstantSpeed(5.0, 9.0), 0, []),
    ],
)
def test_the_turns_and_the_period_of_each_law(kind, law, turns, periods):
    drive = Drive("crank", kind=kind)
    assert turns_made([drive], [law], 3.0) == pytest.approx(turns)
    assert drive_periods([drive], [law]) == pytest.approx(periods)


def test_rounding_adds_no_turn():
    assert [whole_turns(k) for k in (0, 2 - 1e-12, 2, 2 + 1e-12, 2.001)] == [1, 2, 2, 2, 3]


def test_a_wheel_is_round_only_if_its_mass_and_its_forces_act_at_its_axle():
    axle = Vec(0.2, -0.1)
    wheel = geared_arm().with_link("wheel", points={"A": axle}, com=axle)
    assert round_links(wheel) == {"wheel"}
    assert round_links(replace(wheel, loads=(Load("wheel", torque=1.0),))) == {"wheel"}
    assert not round_links(replace(wheel, loads=(Load("wheel", Vec(1.0, 0.0)),)))
    assert not round_links(wheel.with_link("wheel", com=-axle))


@pytest.mark.parametrize(("ratio", "turns"), [(2.0, 1), (-1.5, 2), (1 / 7, 7), (0.01, 100)])
@pytest.mark.parametrize("speed", [0.3, -70.0])
def test_a_cycle_has_the_denominator_of_the_ratio_for_its_turns(ratio, turns, speed):
    mechanism = replace(geared_arm(), gears=(Gear("wheel", "forearm", "crank", ratio),))
    motion = ConstantSpeed(0.3, 0.0), ConstantSpeed(0.4, speed), ConstantSpeed(0.1, 0.0)
    cycle = find_cycle(mechanism, motion)
    assert cycle.repeats
    assert cycle.duration == pytest.approx(turns * TURN / abs(speed))


def test_a_design_is_back_if_its_geared_mass_is_or_lies_on_its_axle():
    motion = ConstantSpeed(0.3, 0.0), ConstantSpeed(0.4, TURN), ConstantSpeed(0.1, 0.0)
    ratios, offsets = np.array([[2.0, 1.5, 1.5], [0.03, 0.03, 0.0]])[..., None]
    designs = replace(geared_arm(), gears=(Gear("wheel", "forearm", "crank", ratios),))
    designs = designs.with_link("wheel", points={"A": Vec(0.2, 0.1)}, com=Vec(0.2 + offsets, 0.1))
    back = sweeps._is_back(designs, Machine(geared_arm(), motion, 1.0))
    assert back.tolist() == [True, False, True]


def test_pitch_circles_touch_and_roll_on_each_other():
    mechanism = four_bar().with_point("ground", "O", Vec(0.0, 0.4))
    assert mesh(mechanism, Gear("rocker", "crank", ratio=-4.0)).pitch_radii == pytest.approx(
        (0.1, 0.4)
    )


def test_the_amplitudes_of_an_order_are_those_of_its_ellipse():
    forward, backward = np.array([0, 2 + 1j, 0.3j]), np.array([0, -0.5 + 0.7j, 1 - 1j])
    found = Spectrum(None, 1.0, 3.0, forward, backward, None, None, 0.0)
    wave = np.exp(1j * np.linspace(0, TURN, 4000))[:, None]
    force = forward * wave + backward / wave
    peaks = np.max([force.real, force.imag, abs(force)], axis=1)
    assert np.allclose([found.force_x, found.force_y, found.force], peaks)
    assert found.orders == pytest.approx([0, 1 / 3, 2 / 3])
    assert [found.index(order) for order in (0, 0.333, 0.5, 2)] == [None, 1, None, 6]


def test_the_levels_of_a_sweep_are_peaks_and_root_mean_squares():
    x, y, moment = np.array([[[3.0, 0.0]], [[4.0, 1.0]], [[-7.0, 1.0]]])
    assert np.ravel(kernels._levels(x, y, moment)) == pytest.approx([5, np.sqrt(13), 7, 5])


@pytest.mark.parametrize("count", [3, 4, 9, 12])
def test_chunks_with_rows_to_spare_are_gathered_in_order(count):
    (found,) = kernels._gathered(count, 4, lambda rows: [np.arange(rows.start, rows.stop)])
    assert found.tolist() == list(range(count))


def test_a_long_list_of_loads_says_how_many_it_leaves_out():
    def listed(names):
        levels = {name: Level(np.inf, np.inf, "N") for name in names}
        (warning,) = check_levels({}, 1, Survey(None, None, {}, levels, {}, settled=True))
        return warning.details["loads"]

    assert listed("abc") == "a; b; c"
    assert listed("abcde") == "a; b; c; and 2 more"
