"""Each kind of part and law in the simulator, and a fault in it that the simulator must see."""

from dataclasses import replace

import numpy as np
import pytest

import repro
from repro.assembly.planning.initial_pose import Hints
from repro.machines.machine import Machine, commission
from repro.model import (
    GROUND,
    ConstantAcceleration,
    Drive,
    Instant,
    Load,
    Mechanism,
    Rack,
    Slider,
    Slot,
    Spring,
    VaryingLoad,
    Vec,
)
from repro.model.curves import Curve
from repro.model.motions.cams import Cam, Segment
from repro.validation.crosscheck import machines, sides
from repro.validation.crosscheck.windows import windows
from tests.support.mechanisms import body, four_bar, geared_arm, slider_crank
from tests.support.simulator import skip_without_simulator

skip_without_simulator()
planar = pytest.importorskip("repro.validation.simulator.planar")

#: In its second turn, so that a table's angle is not the one that the poses show.
LAW = ConstantAcceleration(7.0, 9.0, 20.0)


def briefly(mechanism):
    return Machine(mechanism, (LAW,), 0.1)


def slotted():
    """The lever's frame and the world's lie far away, so that the simulator is given others."""
    crank = body("crank", O=(0, 0), A=(0.1, 0.02))
    lever = replace(body("lever", C=(1, 1), T=(1.3, 1.1)), com=Vec(1.05, 1.02))
    ground = {"O": Vec(3.0, -2.0), "C": Vec(3.0, -2.3)}
    slot = Slot("A", "crank", "lever", Vec(1.0, 1.02), Vec.polar(0.4))
    mechanism = Mechanism(ground, (crank, lever), (), drives=(Drive("crank"),), slots=(slot,))
    return commission(briefly(mechanism), Hints({"T": Vec(3.1, -2.0)}))


def racked():
    """The rack slides on the crank, so that its guide turns."""
    mechanism = Mechanism(
        {"O": Vec(3.0, -2.0)},
        (body("crank", O=(0, 0), A=(0.1, 0)), body("pinion", A=(0, 0)), body("rack", T=(0.1, 0))),
        (),
        sliders=(Slider("rack", "crank", Vec(0.05, 0.03), Vec.polar(0.3)),),
        racks=(Rack("rack", "pinion", "crank", -0.03, 0.02),),
        drives=(Drive("crank"), Drive("pinion", "crank")),
    )
    return commission(Machine(mechanism, (LAW, ConstantAcceleration(1, -5, 30)), 0.1), Hints())


def sprung():
    springs = (
        Spring(("B", "O"), ("coupler", GROUND), 300.0, 0.2),
        Spring(("A", "C"), ("crank", "rocker"), 200.0, 0.0),
    )
    return briefly(replace(four_bar(), springs=springs))


def tabled():
    gas = Curve.straight(np.array([0, 7.5, 4 * np.pi]), np.array([0.0, 90, 0]), True)
    press = Curve.straight(np.array([0, 0.33, 1]), np.array([0.0, 2, -3]))
    loads = (
        VaryingLoad(Load("rod", Vec(0.6, 0.8), Vec(0.1, 0.05)), Drive("crank"), gas),
        VaryingLoad(Load("crank", torque=1.0), Drive("piston", GROUND, "travel"), press),
    )
    return briefly(replace(slider_crank(), varying_loads=loads))


def one_turn_only(varying):
    return replace(varying, curve=replace(varying.curve, knots=varying.curve.knots - 2 * np.pi))


@pytest.mark.parametrize(
    ("build", "parts", "spoil"),
    [
        (slotted, "slots", lambda slot: replace(slot, through=slot.through + Vec(0, 0.005))),
        (racked, "racks", lambda rack: replace(rack, radius=1.01 * rack.radius)),
        (sprung, "springs", lambda spring: replace(spring, length=1.01 * spring.length)),
        (tabled, "varying_loads", one_turn_only),
    ],
)
def test_a_part_agrees_unless_the_simulator_is_given_another(build, parts, spoil, monkeypatch):
    machine, exact = build(), planar.simulate
    assert repro.simulate(machine).agrees

    def spoiled(mechanism, *arguments):
        first, *others = getattr(mechanism, parts)
        return exact(replace(mechanism, **{parts: (spoil(first), *others)}), *arguments)

    monkeypatch.setattr(planar, "simulate", spoiled)
    assert not repro.simulate(machine).agrees


def cam():
    segments = Segment("harmonic", 0.2, 0.5), Segment("dwell", 0.1), Segment("cycloidal", 0.2, -0.5)
    return Machine(four_bar(), (Cam(0.3, segments, periodic=True),), 0.5)


def instant():
    return Machine(four_bar(), (Instant(1.0, 25.0, -40.0),), 1.0)


def test_each_segment_of_a_cam_is_a_window_and_a_dwell_ends_with_it():
    assert np.allclose(windows(cam()), [(0, 0.2), (0.2, 0.1), (0.3, 0.2)])


@pytest.mark.parametrize("build", [cam, instant])
def test_a_law_agrees_unless_our_loads_are_off(build, monkeypatch):
    found, exact = repro.simulate(build()), sides.our_loads
    assert found.agrees
    assert found.left("force") > 0.5  # it moved: positions alone would make an instant a hold
    assert ("instant" in found.verdict()) == (build is instant)
    monkeypatch.setattr(sides, "our_loads", lambda *a: {k: 1.001 * v for k, v in exact(*a).items()})
    assert not repro.simulate(build()).agrees


def test_the_verdict_names_what_the_simulator_does_not_see():
    arm = geared_arm()
    toothed = replace(arm, gears=(replace(arm.gears[0], pressure_angle=0.35),))
    assert not list(machines._unseen(arm))
    assert "tooth forces are not checked" in next(machines._unseen(toothed))
    verdict = repro.simulate(briefly(four_bar().with_link("crank", z=0.1))).verdict()
    assert "does not see z" in verdict
