"""What the model says of itself, before anything moves."""

import pytest
from hypothesis import given

from repro.model import Gear, Vec
from repro.model.mechanism import size_of
from tests.support.mechanisms import four_bar
from tests.support.strategies import between


@given(x=between(-9, 9), y=between(-9, 9))
def test_the_size_is_the_longest_link_wherever_its_frame_is(x, y):
    mechanism = four_bar(coupler=0.4)
    points = {name: at + Vec(x, y) for name, at in mechanism.points("coupler").items()}
    assert size_of(mechanism.with_link("coupler", points=points)) == pytest.approx(0.4)


def test_a_gear_is_a_counter_rotation_on_the_ground_unless_it_says_otherwise():
    assert Gear("wheel", "crank") == Gear("wheel", "crank", "ground", ratio=-1, phase=0)
