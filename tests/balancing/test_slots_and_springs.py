"""Slots, springs and tables in the balancing methods."""

from dataclasses import replace

import numpy as np
import pytest

import repro
from repro import Limits
from repro.balancing.assur.linkage import recognise
from repro.balancing.convex.load_envelope import LoadEnvelope
from repro.balancing.shafts.room import Room
from repro.kinetics import kinematics
from tests.support import files

YOKE = repro.loads(repro.example("scotch_yoke"))
FOUR_BAR = repro.example("crank_rocker")
SPRUNG = FOUR_BAR.replace("C = [0.3, 0]", "C = [0.3, 0]\nS = [0.7, 0.3]")
SPRUNG += '[[springs]]\nbetween = ["S", "B"]\nstiffness = 300\nlength = 0.1\n'
#: A blow in every second turn.
STRUCK = FOUR_BAR + '[[loads]]\nlink = "crank"\nagainst = "crank"\n'
STRUCK += "table = [[0, 0], [400, 0], [450, 20], [500, 0], [720, 0]]\n"
LOADED = pytest.mark.parametrize("text", [SPRUNG, STRUCK], ids=["spring", "table"])


def test_a_disc_on_the_crank_halves_the_force_of_a_yoke():
    design = repro.minimise(YOKE, "force", Limits(max_added_mass=3.0, on=["crank"]))
    yoke = YOKE.mechanism.link("yoke").mass * 0.04 * YOKE.motion[0].speed ** 2
    assert design.after.summary()["shaking force"].peak == pytest.approx(yoke / 2, rel=1e-5)


def test_an_assur_group_refuses_a_slot_by_name():
    with pytest.raises(repro.BalanceError, match="has a slot"):
        repro.add_group(YOKE, "rrr")


@LOADED
def test_a_limit_on_torque_sees_the_load(text):
    machine = repro.loads(text)
    seen = LoadEnvelope(machine, Limits(), {"torque"}, 48).peaks["torque"].largest({})
    bare, loaded = (
        abs(repro.dynamics(k.mechanism, k.motion, machine.time(48)).input_torque).max()
        for k in (repro.loads(FOUR_BAR), machine)
    )
    assert seen == pytest.approx(loaded)
    assert seen > 2 * bare


@LOADED
def test_the_search_for_a_group_sees_the_load(text):
    machine = repro.loads(text)
    swing = recognise(machine).swing
    time = np.linspace(0, machine.duration, len(swing.angle))
    bare, loaded = (
        repro.dynamics(k.mechanism, k.motion, time).input_torque[0]
        for k in (repro.loads(FOUR_BAR), machine)
    )
    assert swing.load_torque == pytest.approx(loaded - bare, abs=1e-9)
    assert abs(swing.load_torque).max() > 1


@pytest.mark.parametrize(
    ("machine", "part", "place"),
    [(YOKE, "slots", 0.04 + 0.04j), (repro.loads(SPRUNG), "springs", 0.6 + 0.28j)],
)
def test_shafts_keep_clear_of_slots_and_springs(machine, part, place):
    trajectory = kinematics(machine.mechanism, machine.motion, machine.time(120))
    links = tuple(replace(link, inertia=0.0) for link in machine.mechanism.links)
    thin = replace(machine.mechanism, links=links)
    with_it, without = (
        Room.of(mechanism, trajectory).free(np.array([place]))
        for mechanism in (thin, replace(thin, **{part: ()}))
    )
    assert with_it < 0 < without


def test_minimising_at_one_instant_warns():
    with pytest.warns(repro.ReproWarning, match="one instant"):
        repro.minimise(repro.loads("duration = 0\n" + FOUR_BAR), "force", Limits(max_added_mass=1))


@pytest.mark.parametrize(("shift", "turn"), [(0, 0), (0.3 - 0.2j, 45), (-0.1 + 0.4j, -160)])
def test_a_slot_takes_the_same_room_in_any_frame_of_its_link(shift, turn):
    """A lever on C has no other point, so its outline runs from C to the pin's farthest place."""

    def own(point):
        at = shift + point * np.exp(1j * np.radians(turn))
        return [float(at.real), float(at.imag)]

    pivot = 0.2 - 0.3j
    machine = repro.loads(
        files.points("ground", O=(0.2, 0), C=(pivot.real, pivot.imag))
        + files.bar("crank", "O", "A", 0.1)
        + files.link("lever", com=own(0), gyration=0, C=own(0))
        + files.entry("slots", point="A", on="lever", through=own(0), angle=turn)
        + files.drive(start=90)
    )
    trajectory = kinematics(machine.mechanism, machine.motion, machine.time(120))
    *_, lever = Room.of(machine.mechanism, trajectory).shapes
    towards_pin = 0.2 + 0.1j * np.exp(10j * trajectory.time) - pivot
    reach = lever.corners - pivot
    tips = reach[np.arange(120), abs(reach).argmax(axis=1)]
    assert tips == pytest.approx(0.4 * towards_pin / abs(towards_pin), abs=1e-9)
