"""A rack ties a travel to an angle with its whole turns, whichever of the two leads."""

from dataclasses import replace

import jax
import numpy as np
import pytest

import repro
from repro.assembly.poses import run_steps
from repro.errors import InputError, ReproWarning
from repro.kinetics.reactions import joint_reactions, motor_efforts
from repro.model.motions.base import coordinates
from tests.support.joints import (
    SAMPLES,
    SWINGING,
    assert_same_loads,
    crank,
    drive,
    entry,
    forces,
    ground,
    link,
    sampled,
    slider,
    travel,
)

PINION = link("pinion", "G = [0, 0]")


def rack(radius=20, offset=7, on="ground", points="", **guide):
    text = link("rack", points) + slider("rack", on, **{"through": (0, -20)} | guide)
    return text + entry("racks", link="rack", driver="pinion", on=on, radius=radius, offset=offset)


def fourbar(held):
    """Its coupler holds the point ``held``, and turns fully."""
    text = crank("C = [10, 0]") + link("coupler", f"A = [0, 0], B = [45, 0], {held} = [20, 20]")
    return text + link("rocker", "C = [0, 0], B = [50, 0]")


def engine(radius=4):
    text = crank("G = [100, 0]") + link("rod", "A = [0, 0], B = [150, 0]") + PINION
    return text + rack(radius, points="B = [0, 0]", near=150)


NEAR = "[near]\nB = [20, 50]\n"
STROKE = f"start = {7 + 20 * np.radians(400)}\namplitude = {20 * np.radians(500)}\nperiod = 0.5"
PLAIN = ground("G = [0, 0]") + PINION + rack()
SLOW = "start = 400\namplitude = 500\nperiod = 0.2"
CASES = {
    "driven pinion": PLAIN + drive("pinion", SWINGING),
    "driven rack": PLAIN + drive("rack", STROKE),
    "linked rack": engine(),
    "linked pinion": fourbar("M")
    .replace("C = ", "G = ")
    .replace("rocker", "pinion")
    .replace("[[drives]]", "[[drives]]\nend = 800")
    + rack(-5)
    + NEAR,
    "riding pinion": ground("")
    + PINION
    + rack(-20, points="G = [0, 0]", angle=30)
    + drive("pinion", SWINGING, on="rack"),
    "motor on a coupler": fourbar("G")
    + PINION
    + rack(on="coupler")
    + drive("pinion", SLOW, on="coupler")
    + NEAR,
    "geared on a coupler": fourbar("G").replace("G = [20, 20]", "G = [20, 20], M = [0, 20]")
    + PINION
    + link("motor", "M = [0, 0]")
    + entry("gears", link="pinion", driver="motor", carrier="coupler", ratio=-2)
    + rack(on="coupler")
    + drive("motor", SLOW, on="coupler")
    + NEAR,
    "swinging guide": ground("G = [0, 0]\nC = [150, 0]")
    + PINION
    + link("yoke", "G = [0, 0]")
    + link("lever", "C = [0, 0], B = [80, 0]")
    + rack(5, -150, on="yoke", points="B = [0, 0]")
    + drive("pinion", "start = 3600\namplitude = 300\nperiod = 0.5")
    + "[near]\nB = [150, 80]\n",
}


@pytest.mark.parametrize("name", CASES)
def test_the_travel_is_the_offset_plus_radius_times_angle(name):
    machine = repro.loads(CASES[name])
    (joint,) = machine.mechanism.racks
    assembly = run_steps(machine.mechanism, coordinates(machine.motion, machine.time(200)))
    turned = assembly.poses["pinion"].axis.unrotated(assembly.poses[joint.on].axis).angle()
    turns = (travel(assembly, "rack", joint.on) - joint.offset) / joint.radius - np.unwrap(turned)
    assert assembly.closed().all()
    assert np.ptp(np.unwrap(turned)) > 2 * np.pi
    np.testing.assert_allclose(turns, 2 * np.pi * round(turns[0] / (2 * np.pi)), atol=1e-9)


@pytest.mark.parametrize(
    ("name", "start"),
    [("driven pinion", 400), ("motor on a coupler", 400), ("geared on a coupler", -800)],
)
def test_the_whole_turns_at_the_start_count(name, start):
    machine = repro.loads(CASES[name])
    assembly = run_steps(machine.mechanism, coordinates(machine.motion, 0.0))
    found = travel(assembly, "rack", machine.mechanism.racks[0].on)
    assert found == pytest.approx(0.007 + 0.02 * np.radians(start))


@pytest.mark.parametrize("name", ["linked rack", "riding pinion", "motor on a coupler"])
def test_the_reactions_supply_the_input_torque_and_hold_the_base(name):
    machine = repro.loads(CASES[name])
    found, mechanism = sampled(machine), machine.mechanism
    efforts = motor_efforts(mechanism, found.trajectory)
    np.testing.assert_allclose(efforts, found.input_torque, atol=1e-8)
    joints = joint_reactions(mechanism, found.trajectory)
    from_base = sum(k.force.array() for k in joints if k.on == "ground")
    needed = found.force - mechanism.gravity * mechanism.total_mass
    np.testing.assert_allclose(from_base, needed.array(), atol=1e-8)


def test_the_pinion_pushes_its_rack_along_the_guide_whichever_is_driven():
    turned, pushed = (repro.loads(CASES[name]) for name in ("driven pinion", "driven rack"))
    a, b = sampled(turned), sampled(pushed)
    np.testing.assert_allclose(a.moment, b.moment, atol=1e-9)
    np.testing.assert_allclose(a.input_torque, 0.02 * b.input_torque, atol=1e-9)
    acceleration = a.trajectory["rack"].acceleration.linear.array()
    np.testing.assert_allclose(forces(turned)["rack", "rack"], 0.8 * acceleration, atol=1e-9)


def test_a_pinion_that_starts_at_half_a_turn_needs_the_near_of_its_rack():
    def text(**near):
        linkage = crank("G = [100, 0]") + link("rod", "A = [0, 0], B = [30, 0]")
        linkage = linkage.replace("start = 20", "start = 0\nend = 10")
        pinion = link("pinion", "G = [0, 0], B = [60, 30]")
        return linkage + pinion + rack(**near) + "[near]\nB = [40, -30]"

    with pytest.warns(ReproWarning, match="link rack can be assembled in two ways"):
        repro.loads(text())
    for near in (-56, 70):
        start = run_steps(repro.loads(text(near=near)).mechanism, (0.0,))
        assert travel(start, "rack", "ground") == pytest.approx(near / 1000, abs=1e-3)


def test_a_rack_cannot_be_driven_at_both_ends():
    with pytest.raises(InputError, match="1 degree of freedom but 2 drives"):
        repro.loads(CASES["driven pinion"] + drive("rack", STROKE))


def with_radius(machine, radius):
    return replace(machine.mechanism, racks=(replace(machine.mechanism.racks[0], radius=radius),))


def test_sweeps_and_copies_take_another_radius():
    machine, other = repro.loads(engine()), repro.loads(engine(9))
    assert_same_loads(replace(machine, mechanism=with_radius(machine, 0.009)), other)
    with pytest.warns(ReproWarning, match="1 of 3 designs"):
        swept = repro.sweep(machine, with_radius(machine, np.array([0.004, 0.009, 0.0])), SAMPLES)
    np.testing.assert_allclose(swept.moment[1], sampled(other).moment, atol=1e-8)


def test_the_gradient_in_the_radius_is_that_of_the_reflected_mass():
    """The torque is (J + m r^2) times the pinion's acceleration, and what gravity takes."""
    machine = repro.loads(CASES["driven pinion"])

    def torque(radius):
        found = repro.dynamics(with_radius(machine, radius), machine.motion, np.array([0.125]))
        return found.input_torque[0, 0]

    acceleration = -np.radians(500) * (2 * np.pi / 0.5) ** 2
    assert jax.jit(jax.grad(torque))(0.03) == pytest.approx(2 * 0.8 * 0.03 * acceleration)
