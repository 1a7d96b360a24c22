from dataclasses import replace

import jax
import numpy as np
import pytest

import repro
from repro.files.catalogue import examples
from repro.files.saving import file_text
from repro.model import ConstantSpeed, Drive, Fourier, Load, Quintic, Vec
from repro.model.motions.cams import Cam, Segment
from tests.support import ROOT, files, mechanisms

pytestmark = pytest.mark.filterwarnings("ignore::repro.ReproWarning")

EVERY_KEY = ROOT / "tests/files/format1/every_key.toml"
ROUNDED = ROOT / "tests/files/format1/tolerance_and_near.toml"
TEXTS = examples() | {path.stem: path.read_text("utf-8") for path in (EVERY_KEY, ROUNDED)}
TURN = (ConstantSpeed(0.3, 10.0),)


def loads_of(machine):
    result = repro.dynamics(machine.mechanism, machine.motion, machine.time(23))
    return np.vstack([result.force.array(), result.moment, result.input_torque])


def assert_survives(machine):
    loaded = repro.loads(file_text(machine))
    assert loaded.duration == pytest.approx(machine.duration, rel=1e-12)
    expected = loads_of(machine)
    assert loads_of(loaded) == pytest.approx(expected, abs=1e-10 * np.abs(expected).max())
    return loaded


@pytest.mark.parametrize("name", ["engine", "shaper", "five_bar", EVERY_KEY.stem, ROUNDED.stem])
def test_a_file_comes_back_with_its_loads_and_its_cycle(name):
    machine = repro.loads(TEXTS[name])
    assert assert_survives(machine).cyclic == machine.cyclic


@pytest.mark.parametrize("branch", [1, -1])
@pytest.mark.parametrize(
    "build", [mechanisms.four_bar, mechanisms.slider_crank, mechanisms.quick_return]
)
def test_either_assembly_comes_back(build, branch):
    assert_survives(repro.Machine(build(branch=branch), TURN, 0.4))


def test_assemblies_that_start_close_together_get_more_digits():
    crossed = mechanisms.four_bar(0.1, 0.3, 0.1, 0.3, form="antiparallelogram")
    loaded = repro.loads(file_text(repro.Machine(crossed, (ConstantSpeed(1e-4, 10.0),), 0.4)))
    assert loaded.mechanism.steps[-1].form == "antiparallelogram"


def test_each_law_comes_back():
    laws = Fourier(0.2, (0.0,), (0.0, 0.4), -3.0), Quintic(0.1, 1.0, 0.5), ConstantSpeed(0.1, 0.2)
    assert_survives(repro.Machine(mechanisms.geared_arm(), laws, 0.8))


def test_a_gear_keeps_the_turns_that_its_driver_made_before_the_range():
    drag_link = files.four_bar(0.25, 0.27, 0.3, 0.1) + files.link("wheel", C=(0, 0))
    text = drag_link + files.entry("gears", link="wheel", driver="rocker", ratio=0.3)
    assert_survives(repro.loads(text, between=(7.0, 9.0)))


def test_a_changed_copy_is_saved_as_it_is_analysed():
    machine = repro.loads(files.four_bar(0.1, 0.3, 0.1, 0.3, start=40))
    longer = machine.mechanism.with_point("rocker", "B", repro.Vec(0.2, 0.0))
    assert_survives(replace(machine, mechanism=longer))


def test_the_file_is_readable_whatever_the_names(tmp_path):
    text = files.four_bar(speed="240 rpm").replace('"coupler"', "'b \"ü\".1'")
    repro.save(repro.loads(text), tmp_path / "a.toml")
    written = (tmp_path / "a.toml").read_text("utf-8")
    assert "points = { O = [0, 0], A = [0.1, 0] }\nmass = 1\ncom = [0.05, 0]\n" in written
    assert 'speed = "240 rpm"' in written
    assert "duration" not in written
    assert repro.load(tmp_path / "a.toml").mechanism.names == ("crank", 'b "ü".1', "rocker")


FOUR_BAR = mechanisms.four_bar()
CROSSED = mechanisms.four_bar(0.1, 0.3, 0.1, 0.3, form="antiparallelogram")


@pytest.mark.parametrize(
    ("mechanism", "motion", "cause"),
    [
        (FOUR_BAR, (Fourier(0, (0.1,), (0.1, 0.2), 3.0),), "crank has a cosine term and several"),
        (FOUR_BAR, (Fourier(0, (), (0.1,), 3.0, 1.0),), "crank has a drift"),
        (FOUR_BAR, (jax.tree_util.Partial(np.sin),), "crank follows a Partial"),
        (FOUR_BAR, TURN * 2, "one law of motion for each drive"),
        (FOUR_BAR.with_link("crank", mass=np.ones(2)), TURN, "one design"),
        (FOUR_BAR.with_link("crank", mass=1e13), TURN, "at most 1e.12"),
        (replace(FOUR_BAR, drives=(Drive("rocker"),)), (ConstantSpeed(2, 0.1),), "another pose"),
        (CROSSED, (ConstantSpeed(0.0, 1.0),), "start away from a change point"),
    ],
)
def test_what_a_file_cannot_hold_is_named_and_nothing_is_written(
    mechanism, motion, cause, tmp_path
):
    path = tmp_path / "a.toml"
    path.write_text("old")
    with pytest.raises(repro.InputError, match=f"cannot save .*{cause}"):
        repro.save(repro.Machine(mechanism, motion, 0.5), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_mechanism_alone_is_refused(tmp_path):
    with pytest.raises(repro.InputError, match="with its motion, and not a Mechanism"):
        repro.save(FOUR_BAR, tmp_path / "a.toml")


@pytest.mark.parametrize(
    "change",
    [
        {"gravity": Vec(0.0, np.nan)},
        {"loads": (Load("crank", Vec(np.inf, 1.0)),)},
        {"loads": (Load("crank", torque=np.nan),)},
    ],
)
def test_a_number_that_is_not_finite_is_refused_and_not_saved_as_zero(change):
    with pytest.raises(repro.InputError, match="must be finite"):
        file_text(repro.Machine(replace(mechanisms.four_bar(), **change), TURN, 0.4))


@pytest.mark.parametrize("periodic", [np.True_, 1, 0])
def test_any_truth_value_is_saved_as_a_flag(periodic):
    cam = Cam(0.0, (Segment("cycloidal", 0.5, 1.0), Segment("cycloidal", 0.5, -1.0)), periodic)
    loaded = repro.loads(file_text(repro.Machine(mechanisms.four_bar(), (cam,), 1.0)))
    assert loaded.motion[0].periodic is bool(periodic)


def test_a_cam_with_no_segments_is_refused():
    with pytest.raises(repro.InputError, match="segments must be a list"):
        file_text(repro.Machine(mechanisms.four_bar(), (Cam(0.0, ()),), 1.0))


def test_a_gear_counts_from_minus_half_a_turn_where_its_carrier_starts_there():
    rod = "A = [0.16, 0.0], B = [0.0, 0.0]"  # its x axis starts at (-1, -0.0)
    text = files.slider_crank().replace('"A" = [0.0, 0.0], "B" = [0.16, 0.0]', rod)
    text += files.link("wheel", B=(0, 0))
    text += files.entry("gears", link="wheel", driver="piston", carrier="rod", ratio=-0.3)
    machine = repro.loads(text)
    wheel = repro.analyse(machine, 4).links["wheel"]
    assert wheel.angle[0] == pytest.approx(-1.3 * np.pi)
    assert_survives(machine)
