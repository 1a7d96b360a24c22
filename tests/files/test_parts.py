"""Slots, racks, springs, planes and varying loads, into a file and out of it."""

import shutil
from dataclasses import replace

import jax
import numpy as np
import pytest
from scipy import constants

import repro
from repro.files.reading import describe
from repro.files.saving import file_text
from repro.model import Drive, Rack, Slot, Spring, Vec
from tests.support import ROOT
from tests.support.files import entry

SAMPLE = ROOT / "tests/files/format1/parts_and_tables.toml"
YOKE = repro.example("scotch_yoke")


def push(**keys):
    text = entry("loads", link="yoke", direction=0, at=[0, 0], against="crank")
    return text + "".join(f"{key} = {value!r}\n" for key, value in keys.items())


def assert_same(found, expected):
    assert jax.tree.structure(found) == jax.tree.structure(expected)
    np.testing.assert_allclose(jax.tree.leaves(found), jax.tree.leaves(expected), atol=1e-12)


def assert_is_the_sample(machine):
    mechanism = machine.mechanism
    crank, (gas, torque) = mechanism.link("crank"), mechanism.varying_loads
    assert_same((crank.mass, crank.com, crank.inertia, crank.z), (2, Vec(0.04, 0.01), 18e-4, 0.05))
    assert_same(crank.counterweights, (repro.Counterweight(0.3, Vec(-0.05, 0), 0, -0.02),))
    assert_same((mechanism.link("yoke").mass, mechanism.gravity.y), (constants.pound, -9.7536))
    assert_same(mechanism.slots, (Slot("A", "crank", "yoke", Vec(0, 0), Vec(0, 1)),))
    assert_same(mechanism.racks, (Rack("rack", "wheel", "ground", 0.02, 0.01),))
    assert_same(mechanism.springs, (Spring(("S", "A"), ("ground", "crank"), 4530, 0.25),))
    assert_same((mechanism.gears[0].pressure_angle, mechanism.ground["S"].x), (np.pi / 9, -0.3))
    assert_same((mechanism.loads[0].force, mechanism.loads[0].at), (Vec(0, 2e3), Vec(0.05, 0.01)))
    assert (gas.against, torque.against) == (Drive("crank"), Drive("yoke", kind="travel"))
    force = gas.load.force.x * gas.curve(np.radians([360, 630, 720 + 180]))
    assert force == pytest.approx(-500 * np.array([40.25, 2.25, 2]))
    assert torque.load.torque * torque.curve(np.array([0.0, 0.2])) == pytest.approx([1.5, 3])
    angles = [float(law(np.array(0.025))) for law in machine.motion]
    assert angles == pytest.approx([*np.radians([120, 30, 1.25]), 0.0375])
    assert machine.duration == pytest.approx(0.1)


def test_a_file_with_every_part_opens_whole_and_is_saved_whole():
    machine = repro.load(SAMPLE)
    assert_is_the_sample(machine)
    assert_is_the_sample(describe(file_text(machine))[0])


def test_a_text_finds_its_tables_in_the_working_folder(monkeypatch):
    with pytest.raises(repro.InputError, match=r"table parts_and_tables\.csv: cannot read"):
        repro.loads(SAMPLE.read_text("utf-8"))
    monkeypatch.chdir(SAMPLE.parent)
    assert_is_the_sample(describe(SAMPLE.read_text("utf-8"))[0])


def test_a_copy_in_another_folder_finds_its_tables_and_replaces_none(tmp_path):
    for suffix in ".toml", ".csv":
        shutil.copy(SAMPLE.with_suffix(suffix), tmp_path)
    source, out = tmp_path / SAMPLE.name, tmp_path / "new/folder/b.toml"
    weights = {"wheel": repro.Counterweight(1.0, Vec(0.01, 0), z=0.3)}
    repro.save_counterweights(weights, source, out)
    machine = describe(out.read_text("utf-8"), out.parent)[0]
    assert_is_the_sample(machine)
    assert machine.mechanism.link("wheel").counterweights[0].z == pytest.approx(0.3)
    with pytest.raises(repro.InputError, match="is a table of"):
        repro.save_counterweights(weights, source, source.with_suffix(".csv"))


def test_an_instant_is_saved_as_one():
    text = YOKE + 'acceleration = "-40 rad/s^2"\n'
    machine = repro.loads(text)
    assert_same(repro.loads(file_text(machine)).motion, machine.motion)


def test_a_load_that_no_file_can_hold_is_named():
    machine = repro.loads(YOKE + push(table=[[0, 1], [360, 1]]))
    relative = replace(machine.mechanism.varying_loads[0], against=Drive("crank", "yoke"))
    mechanism = replace(machine.mechanism, varying_loads=(relative,))
    with pytest.raises(repro.InputError, match="load on yoke follows the angle of crank on yoke"):
        file_text(replace(machine, mechanism=mechanism))


def test_a_table_that_repeats_within_a_turn_gets_a_warning():
    blow = push(table=[[150, 0], [170, 9], [180, 0]]) + "periodic = true"
    with pytest.warns(repro.ReproWarning, match="spans 30 deg, and so repeats"):
        describe(YOKE + blow)


REFUSED = {
    "unknown point 'a'; did you mean 'A'": entry("slots", point="a"),
    "A is fixed in crank": entry("slots", point="A", on="crank", through=[0, 0], angle=0),
    "crank does not slide": entry("racks", link="crank", driver="yoke", radius=1),
    "radius must not be zero": entry("racks", link="yoke", driver="crank", radius=0),
    "must name two points": entry("springs", between=["A"]),
    "is a force, not a stiffness": entry("springs", between=["A", "Y"], stiffness="3 N"),
    "one size with a direction": entry("loads", link="yoke", force="3 N", at=[0, 0]),
    "against needs a table": push(force=3),
    "the table gives its size": push(force=3, table="a.csv"),
    "spans 30 deg. Extend it": push(table=[[150, 0], [180, 1]]),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_part_is_named(cause):
    with pytest.raises(repro.InputError, match=cause):
        describe(YOKE + REFUSED[cause])
