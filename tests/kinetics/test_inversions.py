"""A joint means the same whichever of its two links is placed first."""

import numpy as np
import pytest
from hypothesis import given

from repro.assembly import Slide, Turn, assemble
from repro.kinetics import dynamics, motor_efforts
from repro.model import ORIGIN, ConstantSpeed, Drive, Mechanism, Quintic, Slider, Vec
from tests.support.mechanisms import body
from tests.support.strategies import angles, between


def telescope(link, on, direction=0.4):
    """An arm that turns, and a ram that slides on it or in which it slides."""
    return Mechanism(
        {"O": ORIGIN},
        (body("arm", O=(0.01, 0.02)), body("ram", T=(0.1, 0))),
        (Turn("arm", "O"), Slide("ram", 1, "arm")),
        (Slider(link, on, Vec(0.02, 0.03), Vec.polar(direction)),),
        drives=(Drive("arm"), Drive("ram", "arm", "travel")),
    )


each_way = pytest.mark.parametrize(("link", "on"), [("ram", "arm"), ("arm", "ram")])


@each_way
@given(turn=angles, direction=angles, travel=between(-0.3, 0.3))
def test_travel_is_that_of_the_sliding_link_along_its_guide(link, on, turn, direction, travel):
    mechanism = telescope(link, on, direction)
    poses, (slider,) = assemble(mechanism, turn, travel).poses, mechanism.sliders
    expected = poses[on].apply(slider.through + slider.direction * travel)
    assert (poses[link].origin - expected).norm() < 1e-14


@each_way
def test_the_motors_deliver_the_generalised_forces(link, on):
    mechanism, motion = telescope(link, on), (ConstantSpeed(0.3, 5.0), Quintic(0.0, 0.2, 1.0))
    result = dynamics(mechanism, motion, np.linspace(0.1, 0.9, 5))
    np.testing.assert_allclose(motor_efforts(mechanism, result.trajectory), result.input_torque)
