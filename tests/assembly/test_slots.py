"""A pin in a slot is a massless block on a slider."""

from dataclasses import replace

import numpy as np
import pytest

import repro
from repro.assembly import assemble
from repro.assembly.steps.newton import Newton
from repro.errors import InputError, ReproWarning
from tests.support.joints import (
    SAMPLES,
    assert_same_loads,
    block,
    crank,
    drive,
    entry,
    forces,
    ground,
    link,
    sampled,
    slider,
    slot,
)


def yoke(pin):
    return crank() + link("yoke", "") + slider("yoke", angle=10) + pin("A", "yoke", (5, 3), 75)


def lever(pin, pivot=-100, **near):
    text = crank(f"C = [0, {pivot}]") + link("lever", "C = [3, 4]")
    return text + pin("A", "lever", (3, 4 if pivot == -40 else 9), 0, **near)


def rod(pin, length=120, height=15, **near):
    text = crank() + link("rod", f"A = [0, 0], B = [{length}, 0]")
    return text + pin("B", "ground", (0, height), 0, **near)


def rod_on_a_rocker(pin):
    text = crank("C = [0, -30]") + link("rod", "A = [0, 0], B = [150, 0]")
    text += link("rocker", "C = [0, 0]") + pin("B", "rocker", near=-150)
    return text + drive("rocker", "start = 0\namplitude = 20\nperiod = 0.2")


def fixed_pin(pin):
    return crank("C = [120, 0]") + link("rod", "A = [0, 0]") + pin("C", "rod", near=90)


def wedge(pin):
    text = ground("O = [0, 0]") + link("arm", "O = [0, 0]") + link("ram", "B = [4, 7]")
    text += slider("ram", through=(60, 0), angle=90) + pin("B", "arm")
    return text + drive("arm", "start = 0\namplitude = 40\nperiod = 0.2")


def trammel(pin):
    text = ground("O = [0, 0]") + link("bar", "P = [0, 0], Q = [80, 0]") + drive("bar")
    return text + pin("P") + pin("Q", angle=90)


def cranked_trammel(pin):
    text = crank() + link("bar", "P = [-40, 0], A = [0, 0], Q = [40, 0]")
    return text + pin("P", near=75) + pin("Q", angle=90)


CASES = {
    "Yoke": yoke,
    "SlottedLever": lambda pin: lever(pin, near=100),
    "SlottedLever, turned round": lambda pin: lever(pin, near=-100),
    "SlottedLever, on a fixed pin": fixed_pin,
    "RodInSlot": lambda pin: rod(pin, near=150),
    "RodInSlot, placed": rod_on_a_rocker,
    "Follower": wedge,
}


@pytest.mark.parametrize("name", CASES)
def test_a_slot_has_the_loads_and_reactions_of_a_massless_block(name):
    ours, theirs = (repro.loads(CASES[name](pin)) for pin in (slot, block))
    assert type(ours.mechanism.steps[-1]).__name__ == name.split(",")[0]
    assert_same_loads(ours, theirs)
    expected = forces(theirs)
    for (kind, joint), force in forces(ours).items():
        same = ("slider", f"block_{joint}") if kind == "slot" else (kind, joint)
        np.testing.assert_allclose(force, expected[same], atol=1e-7)


def test_the_pins_of_a_turned_trammel_run_on_the_axes():
    machine, angle = repro.loads(trammel(slot)), np.linspace(0.0, 7.0, 30)
    assert isinstance(machine.mechanism.steps[-1], Newton)
    points = assemble(machine.mechanism, angle).points
    np.testing.assert_allclose(points["P"].array(), [-0.08 * np.cos(angle), 0 * angle], atol=1e-12)
    np.testing.assert_allclose(points["Q"].array(), [0 * angle, 0.08 * np.sin(angle)], atol=1e-12)


def test_a_trammel_on_a_crank_passes_its_change_points():
    with pytest.warns(ReproWarning, match="pass a change point"):
        ours, theirs = (repro.loads(cranked_trammel(pin)) for pin in (slot, block))
    assert not any(isinstance(step, Newton) for step in ours.mechanism.steps)
    assert_same_loads(ours, theirs)


def test_a_tolerance_makes_a_rounded_trammel_exact():
    text = cranked_trammel(slot).replace("P = [-40, 0]", "P = [-39.998, 0]")
    with pytest.raises(InputError, match="from a Scott-Russell mechanism"):
        repro.loads(text)
    with pytest.warns(ReproWarning, match="pass a change point"):
        repro.loads("tolerance = 0.01\n" + text)


def test_an_open_choice_names_the_slot():
    with pytest.warns(ReproWarning, match=r"the slot of point A in lever its travel.*near = -119"):
        repro.loads(lever(slot))
    with pytest.raises(InputError, match=r"must give point B.*the slot of point B in ground near"):
        repro.loads(rod(slot))
    assert_same_loads(
        repro.loads(rod(slot) + "[near]\nB = [-90, 15]"), repro.loads(rod(slot, near=-90))
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            rod(slot, length=50, near=90),
            "rod misses the slot of point B in ground beyond this dead",
        ),
        (lever(slot, pivot=-40, near=60), "slot of lever all but misses point A"),
        (crank() + link("lever", "") + slot("A", "lever"), "3 degrees of freedom but 1 drive"),
        (crank() + slot("A", through=(0, 13.6808057)), "0 degrees of freedom but 1 drive"),
        (yoke(slot).replace("angle = 75", "angle = 0"), "runs the way that yoke slides"),
    ],
    ids=["dead centre", "through the pivot", "loose", "locked", "parallel"],
)
def test_what_cannot_move_is_refused(text, message):
    with pytest.raises(repro.ReproError, match=message):
        repro.loads(text)


def test_a_sweep_gives_each_design_as_its_file_would():
    machine, lengths = repro.loads(rod(slot, near=150)), np.array([120.0, 54.9999, 70.0])
    designs = machine.mechanism.with_point("rod", "B", repro.Vec(lengths / 1000, 0.0))
    with pytest.warns(ReproWarning, match="1 of 3 designs"):
        swept = repro.sweep(machine, designs, SAMPLES)
    assert swept.feasible.tolist() == [True, False, True]
    alone = repro.loads(rod(slot, length=70, near=150))
    np.testing.assert_allclose(swept.moment[2], sampled(alone).moment, atol=1e-9)


def test_arrays_that_change_no_shaking_load_do_a_sweep_no_harm():
    text = rod(slot, near=150) + entry("springs", between=["O", "B"], stiffness=900, length=80)
    machine = repro.loads(text)
    springs = (replace(machine.mechanism.springs[0], stiffness=np.array([0.0, 500.0])),)
    designs = replace(machine.mechanism.with_link("rod", z=np.array([0.0, 0.1])), springs=springs)
    swept = repro.sweep(machine, designs, SAMPLES)
    np.testing.assert_allclose(swept.moment, [sampled(machine).moment] * 2, atol=1e-9)


def test_a_changed_copy_follows_the_near_of_its_slot():
    machine = repro.loads(rod(slot, near=150))
    (old,) = machine.mechanism.slots
    moved = replace(machine.mechanism, slots=(replace(old, through=repro.Vec(-0.25, 0.015)),))
    expected = repro.loads(rod(slot, near=-100))
    assert_same_loads(replace(machine, mechanism=moved), expected)
