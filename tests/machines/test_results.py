"""Paths, angles, orders, the torque on the block and flywheels, against closed forms."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import repro
from repro.model import Drive, Instant, Load, VaryingLoad
from repro.model.curves import Curve
from tests.support import files
from tests.support.alarms import GRAVITY, rotor
from tests.support.command import run
from tests.support.yokes import INERTIA, MASS, RADIUS, SPEED, rack, sprung_yoke, yoke

pytestmark = pytest.mark.filterwarnings("ignore:.*samples miss by")
SHAKE = MASS * RADIUS * SPEED**2


def test_a_yoke_moves_harmonically_and_its_slot_carries_its_inertia():
    found = repro.analyse(repro.loads(yoke()))
    turn, pin, end = np.exp(1j * SPEED * found.time), found.points["A"], found.points["Y"]
    assert_allclose(pin.x + 1j * pin.y, RADIUS * turn)
    assert_allclose(pin.vx + 1j * pin.vy, 1j * SPEED * RADIUS * turn)
    assert_allclose(pin.ax + 1j * pin.ay, -(SPEED**2) * RADIUS * turn)
    assert_allclose(end.x, 0.12 + pin.x)
    assert_allclose(found.points["G"].x, np.full(360, 0.3))
    assert found.summary()["slot A: yoke on crank"].peak == pytest.approx(SHAKE)
    assert "rocking couple" not in found.summary()


def test_a_rack_carries_the_force_that_accelerates_it():
    found = repro.analyse(repro.loads(rack()))
    (teeth,) = (joint for joint in found.reactions if joint.kind == "rack")
    assert teeth.label == "rack: crank on rack"
    assert_allclose(teeth.force.x, MASS * RADIUS * found.links["crank"].acceleration, atol=1e-12)


def test_whole_turns_are_counted_between_samples_that_are_turns_apart():
    """Each link of a drag-link turns once with the crank, and unevenly."""
    text = "duration = 3.7699111843077517\n" + files.four_bar(0.3, 0.27, 0.25, 0.1, start=400)
    links = repro.analyse(repro.loads(text), 3).links
    assert links["crank"].angle[0] == pytest.approx(np.radians(400))
    for link in links.values():
        assert_allclose(np.diff(link.angle), 4 * np.pi)


def test_the_block_feels_the_guides_force_and_no_weight_that_the_shaft_holds():
    found = repro.analyse(repro.loads(files.slider_crank()))
    (guide,) = (joint for joint in found.reactions if joint.kind == "slider")
    felt = -guide.force.y * found.points["B"].x - guide.moment
    assert_allclose(found.block_torque, felt, atol=1e-12)
    weighed = repro.analyse(repro.loads(GRAVITY + rotor()))
    assert abs(weighed.input_torque).max() > 0.09
    assert_allclose(weighed.block_torque, 0, atol=1e-12)


@pytest.mark.parametrize("speed", [SPEED, -SPEED])
def test_a_yokes_flywheel_stores_the_energy_of_its_mass_less_that_of_its_spring(speed):
    stiffness = 50.0
    found = repro.flywheel(repro.loads(sprung_yoke(stiffness, speed=f"{speed} rad/s")), 2)
    energy = (MASS * SPEED**2 - stiffness) * RADIUS**2 / 2
    assert found.energy == pytest.approx(energy, rel=1e-5)
    assert found.own_inertia == pytest.approx(INERTIA + MASS * RADIUS**2 / 2)
    assert found.inertia == pytest.approx(energy / (0.02 * SPEED**2) - found.own_inertia, rel=1e-5)


def test_a_torque_over_two_turns_has_half_orders_and_a_flywheel():
    """A triangular wave of amplitude 1 has odd harmonics of 8 / (pi n)^2."""
    machine = repro.loads(rotor(com=(0, 0), speed="10 rad/s"))
    wave = Curve.straight(np.pi * np.array([0, 2, 4]), np.array([2.0, 4.0, 2.0]), periodic=True)
    load = VaryingLoad(Load("crank", torque=-1.0), Drive("crank"), wave)
    machine = replace(machine, mechanism=replace(machine.mechanism, varying_loads=(load,)))
    found = repro.spectrum(machine)
    assert_allclose(found.orders[:4], [0, 0.5, 1, 1.5])
    expected = [3, 8 / np.pi**2, 0, 8 / (3 * np.pi) ** 2]
    assert_allclose(found.amplitudes()["input_torque"][:4], expected, atol=1e-6)
    wheel = repro.flywheel(machine, 1)
    assert (wheel.mean_torque, wheel.energy) == pytest.approx((3, np.pi), rel=1e-5)


def test_a_plane_gives_rocking_couples_in_the_summary_and_the_orders():
    machine = repro.loads(yoke())
    machine = replace(machine, mechanism=machine.mechanism.with_link("yoke", z=0.1))
    levels, sizes = repro.analyse(machine).summary(), repro.spectrum(machine).amplitudes()
    assert levels["rocking couple about y"].peak == pytest.approx(0.1 * SHAKE)
    assert levels["rocking couple about x"].peak == pytest.approx(0, abs=1e-12)
    first = [sizes[f"rocking_{part}"][1] for part in ("x", "y", "forward", "backward")]
    assert_allclose(first, 0.1 * SHAKE * np.array([0, 1, 0.5, 0.5]))


def test_an_instant_has_one_row_and_neither_orders_nor_an_animation(tmp_path):
    machine = replace(repro.loads(yoke()), motion=(Instant(7.0, 30.0, -4.0),), cyclic=False)
    assert len(repro.analyse(machine).time) == 1
    assert_allclose(repro.analyse(machine, 3).links["crank"].angle, 7.0)
    with pytest.raises(repro.InputError, match="one instant"):
        repro.spectrum(machine)
    with pytest.raises(repro.InputError, match="one instant"):
        repro.save_animation(machine, tmp_path / "a.gif")


def test_the_command_gives_paths_angles_and_orders(tmp_path):
    file, table = tmp_path / "a.toml", tmp_path / "a.csv"
    file.write_text(yoke())
    data = run("analyse", file, "--json", "--csv", table, "--flywheel", 2).json()
    assert list(data["points"]["A"]) == ["x", "y", "vx", "vy", "ax", "ay"]
    assert list(data["links"]["crank"]) == ["angle", "speed", "acceleration"]
    assert not np.any([data["rocking_x"], data["rocking_y"]])
    assert [row["order"] for row in data["orders"]] == list(range(1, 13))
    first = [data["orders"][0][name] for name in ("force_x", "force_y", "forward", "backward")]
    assert_allclose(first, SHAKE * np.array([1, 0, 0.5, 0.5]))
    assert data["flywheel"]["energy"] == pytest.approx(SHAKE * RADIUS / 2, rel=1e-5)
    angles = [
        float(row["link crank, angle"]) for row in csv.DictReader(table.read_text().split("\n"))
    ]
    assert_allclose(angles, np.radians(np.arange(360)))
    lines = [line.split() for line in run("analyse", file, "--orders").out.splitlines()]
    assert ["1", "10", "0", "5", "5", "0", "0", "0"] in lines
    for percent in (0, "nan", 21):
        assert "speed variation must be" in run("analyse", file, "--flywheel", percent).err


def test_other_motions_have_no_orders_and_say_why_when_asked(tmp_path):
    file = tmp_path / "a.toml"
    file.write_text(yoke(amplitude=30, period=1))
    assert "orders" not in run("analyse", file, "--json").json()
    outcome = run("analyse", file, "--orders")
    assert (outcome.status, outcome.out) == (2, "")
    assert "the speed of crank varies" in outcome.err
