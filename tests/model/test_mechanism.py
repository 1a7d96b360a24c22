"""What the model says of itself, before anything moves."""

from itertools import permutations

import jax
import numpy as np
import pytest
from hypothesis import given

from repro.model import Drive, Gear, Vec
from repro.model.joints.placement import Placement
from tests.support.mechanisms import four_bar
from tests.support.strategies import between


@given(x=between(-9, 9), y=between(-9, 9))
def test_the_size_is_the_longest_link_wherever_its_frame_is(x, y):
    mechanism = four_bar(coupler=0.4)
    points = {name: at + Vec(x, y) for name, at in mechanism.points("coupler").items()}
    assert mechanism.with_link("coupler", points=points).size == pytest.approx(0.4)


@pytest.mark.parametrize("order", list(permutations("ABP")))
def test_the_size_does_not_depend_on_the_order_of_the_points(order):
    places = {"A": Vec(0.0, 0.0), "B": Vec(1.0, 0.0), "P": Vec(-1.0, 0.0)}
    assert four_bar().with_link("coupler", points={k: places[k] for k in order}).size == 2


def test_the_size_of_a_link_with_hundreds_of_points():
    ring = {f"P{n}": Vec.polar(n * np.pi / 200) for n in range(400)}
    ring["far"] = Vec(np.array([0.0, 4.0]), 0.0)
    assert four_bar().with_link("coupler", points=ring).size == pytest.approx([2, 5])


def test_the_size_of_many_designs_and_of_a_traced_one():
    def size(length):
        return four_bar(coupler=length).size

    lengths = np.array([0.1, 0.5])
    assert size(lengths).tolist() == jax.vmap(size)(lengths).tolist() == [0.3, 0.5]


def test_a_gear_is_a_counter_rotation_on_the_ground_unless_it_says_otherwise():
    assert Gear("wheel", "crank") == Gear("wheel", "crank", "ground", ratio=-1, phase=0)


def test_a_drive_that_counts_turns_measures_them_from_the_link_that_it_is_on():
    state = Placement(four_bar(), {}, {"crank": 9.0, "coupler": 2.0})
    assert Drive("crank", "coupler").residuals(state, 6.5, whole_turns=True).angles == [0.5]
