"""No assembly is chosen by accident: the file chooses, or the user is told how to."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import repro
from repro.assembly import assemble
from repro.model.motions.base import coordinates
from tests.support.differences import shaking
from tests.support.files import (
    bar,
    drive,
    entry,
    four_bar,
    link,
    points,
    slider,
    slider_crank,
    triad,
)
from tests.support.rewriting import rewritten

OPEN = "two ways that give different loads"


def guide(name, on, near=None, through=(0, 0), angle=0):
    return slider(name, on, through, angle) + (f"near = {near}\n" if near is not None else "")


def slotted_lever(first="block", near=None, offset=0, com=250, mass=2):
    parts = {
        "block": link("block", mass / 10, (0, 0), 8, A=(0, 0)),
        "lever": link("lever", mass, (com, 0), 140, C=(0, 0)),
    }
    return (
        'gravity = [0, -9.81]\n[units]\nlength = "mm"\n'
        + points("ground", O=(0, 0), C=(0, -300))
        + bar("crank", "O", "A", 100, mass=0.5, gyration=29)
        + parts.pop(first)
        + parts.popitem()[1]
        + guide("block", "lever", near, (0, offset))
        + drive(start=90, speed="60 rpm")
    )


def whitworth(first="block", near=None):
    """A second block on the lever drives a ram."""
    return (
        slotted_lever(first)
        + link("shoe", 0.2, (0, 0), 8, E=(0, 0))
        + link("ram", 3, (0, 0), 50, E=(0, 0))
        + guide("shoe", "lever", near)
        + guide("ram", "ground", through=(0, 200))
    )


def sighted_rod(near=None):
    """A lever with two blocks steers a rod on a crank. No dyad closes them."""
    return (
        points("ground", O=(0, 0), C=(0.1, -0.4))
        + bar("crank", "O", "A", 0.02)
        + link("rod", A=(0, 0), P=(0.1, 0.1), Q=(0.1, -0.1))
        + link("lever", com=(0.2, 0), C=(0, 0))
        + link("upper", P=(0, 0))
        + link("lower", Q=(0, 0))
        + guide("upper", "lever", near)
        + guide("lower", "lever")
        + drive()
        + points("near", P=(0.12, 0.1))
    )


def boom():
    """A driven cylinder: its travel is given, so it cannot be turned round."""
    return (
        points("ground", O=(0, 0), C=(0.2, -0.3))
        + bar("boom", "O", "A", 0.5)
        + link("barrel", com=(0.1, 0), C=(0, 0))
        + link("ram", com=(-0.1, 0), A=(0, 0))
        + guide("ram", "barrel")
        + drive("ram", 0.4, on="barrel", end=0.6, duration=1)
        + points("near", A=(0.5, 0))
    )


def poses(machine):
    return assemble(machine.mechanism, *coordinates(machine.motion, 0.0)).poses


def warned(text, match=OPEN):
    with pytest.warns(repro.ReproWarning, match=match) as caught:
        machine = repro.loads(text)
    (warning,) = caught
    return machine, str(warning.message)


def peaks(machine):
    result = repro.dynamics(machine.mechanism, machine.motion, machine.time())
    return result.force.norm().max(), np.abs(result.moment).max()


@pytest.mark.parametrize(
    ("first", "taken", "expected"),
    [("block", -400, (9.695, 6.624)), ("lever", 400, (11.93, 0.3762))],
)
def test_an_open_choice_keeps_its_assembly_and_names_the_key_and_its_values(first, taken, expected):
    machine, message = warned(slotted_lever(first))
    assert f"block on lever its travel at the start in mm: near = {taken} for the way" in message
    assert message.endswith(f"near = {-taken}")
    assert peaks(machine) == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize("first", ["block", "lever"])
def test_a_sliders_near_chooses_in_either_order(first):
    assert peaks(repro.loads(slotted_lever(first, 400)))[0] == pytest.approx(11.93, abs=0.005)
    assert poses(repro.loads(slotted_lever(first, -250)))["lever"].axis.y == pytest.approx(-1)
    assert poses(repro.loads(whitworth(first, 450)))["lever"].axis.y == pytest.approx(1)


@pytest.mark.parametrize(
    "text",
    [slotted_lever(com=0), slotted_lever(mass=0, offset=50), boom()],
    ids=["centred", "massless", "driven"],
)
def test_there_is_no_warning_where_the_loads_are_the_same(text):
    assert repro.loads(text).mechanism.steps  # a warning would be an error


@pytest.mark.parametrize(
    "text",
    [
        slotted_lever(com=0, offset=50),
        slotted_lever(mass=0) + entry("loads", link="lever", force=[5, 0], at=[300, 0]),
        slotted_lever(com=0) + entry("counterweights", link="block", mass=1, at=[0, 20]),
        slotted_lever(com=0)
        + link("wheel", 1, (10, 0), 30, O=(0, 0))
        + entry("gears", link="wheel", driver="lever", ratio=3),
        whitworth(),
        sighted_rod(),
    ],
    ids=["offset slot", "force", "counterweight", "geared wheel", "two blocks", "Newton"],
)
def test_each_value_that_a_warning_offers_gives_its_assembly(text):
    machine, message = warned(text)
    found = []
    for value in re.findall(r"near = (\S+)", message):
        chosen = text.replace("angle = 0\n", f"angle = 0\nnear = {value}\n", 1)
        found.append(
            (poses(repro.loads(chosen))["lever"].axis - poses(machine)["lever"].axis).norm()
        )
    assert found[0] < 1e-9 < 1 < found[1]


@pytest.mark.parametrize("first", ["block", "lever"])
def test_a_twin_that_cannot_close_is_no_choice(first):
    """The lever's second guide is 400 mm out, and only on one side can the stay reach it."""
    text = (
        slotted_lever(first).replace("[ground]", "[ground]\nD = [0, 200]")
        + bar("stay", "D", "E", 300)
        + link("shoe", 0.2, (0, 0), 8, E=(0, 0))
        + guide("shoe", "lever", through=(400, 0), angle=90)
        + points("near", E=(280, 100))
    )
    assert poses(repro.loads(text))["lever"].axis.y == pytest.approx(1)


def test_a_sliders_near_can_stand_for_a_point():
    text = slider_crank().split("[near]")[0]
    with pytest.raises(repro.InputError, match=r"piston on ground near = 0\.2 or -0\.12$"):
        repro.loads(text)
    machine = repro.loads(text.replace("angle = 0", "angle = 0\nnear = -0.1"))
    assert poses(machine)["piston"].origin.x == pytest.approx(-0.12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (slotted_lever(near=0), "about as near to -400 or 400 mm"),
        (slotted_lever(near='"far"'), "slider of block: near must be a finite number"),
        (slider_crank().replace("angle = 0", "angle = 0\nnear = -0.1"), "different assemblies"),
    ],
    ids=["midway", "text", "against [near]"],
)
def test_a_near_that_does_not_choose_is_refused(text, message):
    with pytest.raises(repro.ReproError, match=message):
        repro.loads(text)


def test_a_gear_on_a_driver_at_half_a_turn_has_two_assemblies():
    rocker = bar("rocker", "C", "B", 0.25)
    text = four_bar().replace(
        rocker, link("rocker", C=(0, 0), B=(0.074, -((0.0625 - 0.074**2) ** 0.5)))
    )
    text += entry("gears", link="wheel", driver="rocker", ratio=0.5)
    warned(text + link("wheel", C=(0, 0)), "Give link wheel a second point")
    text += link("wheel", C=(0, 0), W=(0.1, 0))
    warned(text, r"\[near\] must give point W")
    for side in (1, -1):
        machine = repro.loads(text.replace("[near]", f"[near]\nW = [0.3, {side / 10}]"))
        assert poses(machine)["wheel"].axis.y == pytest.approx(side)


CHOSEN = {
    "slotted lever": slotted_lever(near=400, offset=30),
    "two blocks": whitworth(near=-450),
    "Newton with sliders": sighted_rod(near=0.5),
    "cylinder": boom(),
    "triad": triad(),
    "shaper": repro.example("shaper"),
}


@pytest.mark.parametrize("name", CHOSEN)
def test_order_names_units_and_frames_change_no_load(name):
    expected = shaking(repro.loads(CHOSEN[name]))

    @settings(max_examples=2)
    @given(st.integers(0, 2**32))
    def holds(seed):
        found = shaking(repro.loads(rewritten(CHOSEN[name], seed)))
        np.testing.assert_allclose(found, expected, atol=1e-4 * np.abs(expected).max())

    holds()
