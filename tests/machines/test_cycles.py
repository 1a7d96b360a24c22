"""With no duration a machine is followed until it repeats, and a jam on the way is found."""

import tracemalloc
import warnings
from dataclasses import replace
from fractions import Fraction

import jax
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import repro
from repro.assembly import assemble
from repro.assembly.steps.first_guesses import Guesses
from repro.machines.machine import over_cycle
from tests.support.files import bar, drive, elbow, entry, four_bar, link, points, slider, triad

TURN = 2 * np.pi / 10  #: s, at the speed that `drive` gives
DRAG_LINK = (0.3, 0.27, 0.25, 0.1)


def wheel(name="wheel", pin="O", eccentricity=0.02):
    return link(name, com=(eccentricity, 0), **{pin: (0, 0)})


def gear(ratio, driver="crank", name="wheel", **fields):
    return entry("gears", link=name, driver=driver, ratio=ratio, **fields)


def gearmotor(ratio=-0.2, phase=180, lengths=(0.06, 0.28, 0.15, 0.3), masses=(0.5, 0.9, 0.6)):
    """A four-bar whose crank is driven through a concentric pinion at 1500 rpm."""
    crank, coupler, rocker, ground = lengths
    tip = crank * np.cos(np.radians(phase)), crank * np.sin(np.radians(phase))
    return (
        points("ground", O=(0, 0), C=(ground, 0), G=(-0.09, 0))
        + wheel("pinion", "G", 0)
        + bar("crank", "O", "A", crank, mass=masses[0], gyration=0.29 * crank)
        + bar("coupler", "A", "B", coupler, mass=masses[1], gyration=0.29 * coupler)
        + bar("rocker", "C", "B", rocker, mass=masses[2], gyration=0.29 * rocker)
        + gear(ratio, "pinion", "crank", phase=phase)
        + drive("pinion", speed="1500 rpm")
        + points("near", B=elbow(tip, (ground, 0), coupler, rocker))
    )


def two_rotors(first, second, eccentricity=0.02):
    return (
        points("ground", O=(0, 0), G=(0.2, 0))
        + wheel("left")
        + wheel("right", "G", eccentricity)
        + drive("left", **first)
        + drive("right", **second)
    )


def rpm(speed):
    return {"speed": f"{speed} rpm"}


def swing(period):
    return {"amplitude": 40, "period": period}


def peak_force(machine, samples=1500):
    return (
        repro.dynamics(machine.mechanism, machine.motion, machine.time(samples)).force.norm().max()
    )


def quietly(text, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return repro.loads(text, **options)


def test_a_gearmotor_is_analysed_over_a_whole_turn_of_its_crank():
    machine = quietly(gearmotor())
    assert machine.duration == pytest.approx(0.2)
    assert peak_force(machine) == pytest.approx(103.2, abs=0.05)
    assert peak_force(quietly(f"duration = 0.04\n{gearmotor()}")) == pytest.approx(73.6, abs=0.1)


@settings(max_examples=12)
@given(st.integers(-40, 40).filter(bool), st.integers(1, 9), st.integers(1, 9), st.integers(1, 9))
def test_a_train_repeats_after_the_denominator_of_its_ratio_whatever_the_idler_does(a, b, c, d):
    train = wheel("idler", "C", 0) + wheel() + gear(a / b, name="idler") + gear(c / d, "idler")
    turns = (Fraction(a, b) * Fraction(c, d)).denominator
    assert quietly(four_bar() + train).duration == pytest.approx(turns * TURN)


CYCLES = {
    "a concentric flywheel": (four_bar() + wheel(eccentricity=0) + gear(2**0.5), TURN),
    "a force on its rim": (
        four_bar()
        + wheel(eccentricity=0)
        + gear(0.25)
        + entry("loads", link="wheel", force=[0, 1], at=[0.1, 0]),
        4 * TURN,
    ),
    "a third to six digits": (four_bar() + wheel() + gear(0.333333), 3 * TURN),
    "geared to a rocker": (four_bar() + wheel() + gear(0.37, "rocker"), TURN),
    "geared to a follower": (four_bar(*DRAG_LINK) + wheel() + gear(-2 / 7, "rocker"), 7 * TURN),
    "a planet": (
        four_bar() + wheel(pin="A") + gear(-1.5, "ground", carrier="crank"),
        2 * TURN,
    ),
    "a geared triad": (
        triad().replace(drive(), drive("wheel") + gear(0.4, "wheel", "crank")) + wheel(),
        5 * TURN,
    ),
    "speeds of 2 to 3": (two_rotors(rpm(120), rpm(-180)), 1.0),
    "a second motor with a flywheel": (two_rotors(rpm(60), rpm(77.7), 0), 1.0),
    "two swings": (two_rotors(swing(0.4), swing(0.6)), 1.2),
    "a swinging flywheel": (two_rotors(rpm(60), swing(0.4), 0), 2.0),
    "a held joint": (two_rotors(rpm(0), swing(0.4)), 0.4),
    "a move with an end": (two_rotors(rpm(90), {"end": 50, "duration": 1.0}), 1.0),
}


@pytest.mark.parametrize("name", CYCLES)
def test_the_cycle_is_the_time_after_which_the_loads_repeat(name):
    text, duration = CYCLES[name]
    assert quietly(text).duration == pytest.approx(duration)


def test_a_linkage_that_swaps_sides_at_a_change_point_takes_two_turns():
    with pytest.warns(repro.ReproWarning, match="crank at 180.0 deg, crank at 540.0 deg"):
        machine = repro.loads(four_bar(0.1, 0.25, 0.15, 0.3, start=30))
    assert machine.duration == pytest.approx(2 * TURN)


def test_a_motion_that_does_not_repeat_says_what_is_covered():
    with pytest.warns(repro.ReproWarning, match=r"not repeat.*62.8319 s, or 100 turns.*: wheel\."):
        assert repro.loads(four_bar() + wheel() + gear(2**0.5)).turns == 100
    ram = link("ram", B=(0, 0)) + slider("ram") + drive("ram", speed="1 m/s")
    with pytest.warns(repro.ReproWarning, match=r"not repeat.*0.628319 s.*: ram\."):
        repro.loads(points("ground", O=(0, 0)) + wheel() + drive("wheel") + ram)


def test_a_round_pinion_need_not_make_whole_turns():
    with pytest.warns(repro.ReproWarning, match=r"its loads do.*pinion.*5.087 turns"):
        assert repro.loads(gearmotor(23 / 117)).duration == pytest.approx(0.04 * 117 / 23)


def test_a_weight_on_a_round_wheel_lengthens_the_cycle():
    machine = quietly(four_bar(*DRAG_LINK) + wheel(eccentricity=0) + gear(2 / 3, "rocker"))
    assert over_cycle(machine) is machine
    assert over_cycle(machine, ["wheel"]).duration == pytest.approx(3 * TURN)
    weight = repro.Counterweight(1.0, repro.Vec(0.04, 0.0))
    weighted = replace(machine, mechanism=machine.mechanism.with_counterweight("wheel", weight))
    assert over_cycle(weighted).duration == pytest.approx(3 * TURN)


def test_a_jam_after_the_first_turn_names_the_crank_and_what_can_be_analysed():
    text = gearmotor(phase=0, lengths=(0.1, 0.12, 0.11, 0.2))
    message = r"crank jams at -94\.2 deg.*--range -469\.8 469\.8.*duration = 0\.04 "
    with pytest.raises(repro.AssemblyError, match=message):
        repro.loads(text)
    assert quietly(text, between=tuple(np.radians([-469.8, 469.8]))).turns == 3
    assert quietly(f"duration = 0.04\n{text}").turns == 1


def test_a_jam_of_a_crank_far_faster_than_its_drive_is_found():
    with pytest.raises(repro.AssemblyError, match=r"crank jams at 94\.2 deg"):
        repro.loads(gearmotor(1440 / 20, 0, (0.1, 0.12, 0.11, 0.2)))


def test_a_drive_at_rest_gives_the_holding_torque():
    machine = quietly("gravity = [0, -9.81]\n" + four_bar(start=40, speed="0 rpm"))

    def energy(angle):
        poses = assemble(machine.mechanism, angle).poses
        return sum(9.81 * k.mass * poses[k.name].apply(k.com).y for k in machine.mechanism.links)

    slope = (energy(np.radians(40) + 1e-5) - energy(np.radians(40) - 1e-5)) / 2e-5
    analysis = repro.analyse(machine)
    np.testing.assert_allclose(analysis.input_torque, slope, rtol=1e-8)
    assert not analysis.force.norm().any()
    with pytest.raises(repro.InputError, match="a range needs a single drive that turns"):
        repro.loads(four_bar(speed="0 rpm"), between=(0, 1))


def test_a_slider_that_never_stops_is_asked_for_a_duration():
    text = link("ram", B=(0, 0)) + slider("ram") + drive("ram", speed="1 m/s")
    with pytest.raises(repro.InputError, match="give it an end, or put a duration"):
        repro.loads(text)


@pytest.mark.parametrize("ratio", [0.5, 2**-0.5])
def test_turns_are_counted_to_the_limit_in_little_memory(ratio):
    text = f"duration = {100 * TURN}\n" + four_bar(*DRAG_LINK) + wheel() + gear(ratio, "rocker")
    tracemalloc.start()
    mechanism = quietly(text).mechanism
    angles = assemble(mechanism, np.linspace(0, 200 * np.pi, 20_001)).angles
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert most < 100e6
    assert np.abs(np.diff(angles["wheel"])).max() < 0.1
    assert angles["wheel"][-1] - angles["wheel"][0] == pytest.approx(ratio * 200 * np.pi)
    with pytest.raises(repro.InputError, match="101 turns"):
        repro.loads(text.replace(str(100 * TURN), str(100.01 * TURN)))


def test_turns_are_counted_beyond_the_cycle_under_every_transformation():
    mechanism = quietly(four_bar(*DRAG_LINK) + wheel() + gear(0.5, "rocker")).mechanism

    def angle(q):
        return assemble(mechanism, q).angles["wheel"]

    turns = np.array([-7, 0, 1, 2, 301])
    values, slopes = jax.jit(jax.vmap(jax.value_and_grad(angle)))(1 + 2 * np.pi * turns)
    np.testing.assert_allclose(values, angle(1.0) + np.pi * turns, rtol=1e-12)
    np.testing.assert_allclose(slopes, (angle(1 + 1e-6) - angle(1 - 1e-6)) / 2e-6, rtol=1e-7)


PATHS = {
    "part of a turn": lambda t: [3 * t],
    "backwards": lambda t: [-60 * t],
    "two speeds": lambda t: [60 * t, -45 * t],
    "two swings": lambda t: [np.sin(170 * t), 0.7 * np.sin(113 * t)],
    "a swing after a move": lambda t: [np.minimum(50 * t, 9), np.sin(40 * t)],
}


@pytest.mark.parametrize("name", PATHS)
def test_a_guide_finds_the_knot_that_a_full_search_finds(name):
    knots = np.transpose(PATHS[name](np.linspace(0, 1, 2000)))
    guide = Guesses(knots, knots, (0.0,) * knots.shape[1])
    span = (-3, 4) if knots.shape[1] == 1 else (0, 1)
    q = PATHS[name](np.random.default_rng(0).uniform(*span, 200))

    def distance(to):
        gap = np.transpose(q) - to
        return (2 - 2 * np.cos(gap)).sum(axis=-1), (gap**2).sum(axis=-1) / 1e3

    around, along = distance(knots[:, None])
    best = np.take_along_axis(around, np.argmin(around + along, axis=0)[None], axis=0)[0]
    for nearest in (guide.nearest, jax.jit(guide.nearest)):
        assert (distance(nearest(tuple(q)))[0] <= best + (0.05 if span[0] else 1e-12)).all()


def test_swinging_drives_that_wind_a_geared_link_round_are_flagged():
    """The pin of a cross slide draws a figure of eight, with the lever's pivot in one loop."""
    text = (
        points("ground", O=(0.07, 0))
        + link("table", T=(0, 0))
        + link("head", A=(0, 0))
        + link("block", A=(0, 0))
        + link("lever", O=(0, 0))
        + slider("table")
        + slider("head", on="table", angle=90)
        + slider("block", on="lever")
        + drive("table", amplitude=0.1, period=1.0)
        + drive("head", on="table", amplitude=0.1, period=0.5)
        + wheel()
        + gear(0.5, "lever")
    )
    with pytest.warns(repro.ReproWarning) as caught:
        repro.loads(text)
    assert any("lever on another turn" in str(warning.message) for warning in caught)
