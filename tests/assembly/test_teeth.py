"""With a pressure angle, a gear's bearings carry its tooth force."""

import numpy as np
import pytest

import repro
from repro.errors import InputError
from repro.machines.gearing import mesh
from tests.support.joints import SAMPLES, assert_same_loads, crank, entry, forces, link, sampled


def pair(ratio, axle="G", **keys):
    text = crank("G = [90, 0]") + link("wheel", f"{axle} = [0, 0]", com="[0, 0]")
    text += entry("gears", link="wheel", driver="crank", ratio=ratio, **keys)
    return text + entry("loads", link="wheel", torque=6)


@pytest.mark.parametrize(
    ("ratio", "radii", "tangential", "apart"),
    [
        (-2, (0.03, 0.06), 200, 1),
        (2, (0.09, 0.18), -6 / 0.09, -1),
        (0.5, (0.18, 0.09), 6 / 0.18, -1),
    ],
    ids=["external", "pinion in a ring", "ring on a pinion"],
)
def test_the_bearings_carry_the_textbook_tooth_force(ratio, radii, tangential, apart):
    ideal, toothed = repro.loads(pair(ratio)), repro.loads(pair(ratio, pressure_angle=20))
    assert_same_loads(toothed, ideal)
    assert mesh(toothed.mechanism, *toothed.mechanism.gears).pitch_radii == pytest.approx(radii)
    before, after = forces(ideal), forces(toothed)
    tooth = np.outer(
        [apart * abs(tangential) * np.tan(np.radians(20)), tangential], np.ones(SAMPLES)
    )
    np.testing.assert_allclose(after["gear", "wheel"], tooth)
    np.testing.assert_allclose(after["pin", "G"] - before["pin", "G"], -tooth)
    np.testing.assert_allclose(after["pin", "O"] - before["pin", "O"], tooth)


def test_a_planet_is_held_by_its_tooth_force_and_its_pin():
    text = crank() + link("planet", "A = [0, 0]") + link("sun", "O = [0, 0]")
    text += entry("drives", link="sun", start=0, speed="0 rpm")
    text += entry(
        "gears", link="planet", driver="sun", carrier="crank", ratio=-3, pressure_angle=20
    )
    machine = repro.loads(text)
    planet, found = sampled(machine).trajectory["planet"], forces(machine)
    needed = (planet.acceleration_of(repro.Vec(0.012, 0.005)) - machine.mechanism.gravity) * 0.8
    np.testing.assert_allclose(found["pin", "A"] + found["gear", "planet"], needed.array())


@pytest.mark.parametrize(
    ("ratio", "axle", "fault"),
    [(-1, "A", "holds no axle of wheel"), (-1, "O", "shares its axle"), (1, "G", "a ratio of 1")],
)
def test_a_pair_that_cannot_mesh_has_no_pressure_angle(ratio, axle, fault):
    with pytest.raises(InputError, match=f"the gear of wheel has a pressure_angle.*{fault}"):
        repro.loads(pair(ratio, axle, pressure_angle=20))
