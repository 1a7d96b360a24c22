"""Rocking couples against the closed forms of engine balancing.

A piston of mass m on a crank r at angle a takes the force -m r w^2 (cos a + k2 cos 2a + ...).
So order n of the couple about y is -m r w^2 kn Re(exp(i n w t) x the sum of z exp(i n throw)).
"""

import jax
import numpy as np
import pytest

from repro.kinetics import kinematics
from repro.kinetics.rocking import has_planes, rocking
from repro.model import Counterweight, Vec
from tests.support.engines import CRANK, PISTON, PITCH, ROD, SPEED, UNBALANCES, engine, rotor

SAMPLES, UNIT = 64, PISTON * CRANK * SPEED**2 * PITCH
RATIO = CRANK / ROD
#: From the binomial series of the piston's travel. The next term is under 1e-6.
SECOND = RATIO + RATIO**3 / 4 + 15 * RATIO**5 / 128 + 35 * RATIO**7 / 512


def moving(machine):
    return kinematics(machine.mechanism, machine.motion, machine.time(SAMPLES))


def first_two_orders(mechanism, trajectory):
    return abs(np.fft.rfft(rocking(mechanism, trajectory).y)[1:3]) * 2 / SAMPLES / UNIT


@pytest.mark.parametrize(
    ("throws", "banks", "orders"),
    [
        pytest.param((0, 120, 240), None, (3**0.5, 3**0.5 * SECOND), id="in-line three"),
        pytest.param((0, 180, 180, 0), None, (0, 0), id="flat-plane four"),
        pytest.param((0, 90, 270, 180), None, (10**0.5, 0), id="cross-plane four"),
        pytest.param((0, 180), (0, 180), (1, SECOND), id="boxer twin"),
    ],
)
def test_engines_rock_as_the_textbooks_say(throws, banks, orders):
    machine = engine(throws, banks)
    mechanism, trajectory = machine.mechanism, moving(machine)
    assert first_two_orders(mechanism, trajectory) == pytest.approx(orders, abs=1e-6)
    assert abs(rocking(mechanism, trajectory).x).max() < 1e-12 * UNIT
    shifted = mechanism.with_link("piston0", z=mechanism.link("piston0").z - PITCH / 100)
    assert first_two_orders(shifted, trajectory) != pytest.approx(orders, abs=1e-3)


def test_a_rotor_rocks_by_the_rate_of_r_cross_p():
    machine = rotor()
    angle, expected = SPEED * machine.time(SAMPLES), 0
    for mass, radius, phase, z in UNBALANCES:
        x, y = (
            radius * np.cos(angle + np.radians(phase)),
            radius * np.sin(angle + np.radians(phase)),
        )
        force = -mass * SPEED**2 * np.column_stack([x, y, 0 * x])
        expected += np.cross(np.column_stack([x, y, z + 0 * x]), force)
    found = rocking(machine.mechanism, moving(machine))
    assert np.column_stack([found.x, found.y]) == pytest.approx(expected[:, :2], abs=1e-9)


def test_a_counterweight_lies_in_its_links_plane_unless_it_has_its_own():
    machine = rotor(())
    assert not has_planes(machine.mechanism)
    trajectory, raised = moving(machine), machine.mechanism.with_link("crank", z=0.3)

    def couple(z):
        mechanism = raised.with_counterweight("crank", Counterweight(2.0, Vec(0.1, 0.0), z=z))
        return rocking(mechanism, trajectory).y[0]

    force = -0.2 * SPEED**2
    assert (couple(None), couple(0.0)) == pytest.approx((0.3 * force, 0))
    assert jax.jit(jax.grad(couple))(0.1) == pytest.approx(force)
