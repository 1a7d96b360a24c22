"""Each limit on its own, and the best sizes of a rotor's counterweight by hand."""

from dataclasses import replace

import numpy as np
import pytest

from repro.balancing.limits import Limits
from repro.errors import InputError
from repro.kinetics import kinematics
from repro.model import ORIGIN, ConstantSpeed, Counterweight, Link, Vec
from repro.papers.briot2009.checks.sizing import best_sizes
from tests.support.mechanisms import four_bar


@pytest.mark.parametrize("load", ["force", "moment", "torque"])
def test_only_a_limit_on_force_can_do_without_one_on_mass(load):
    alone = Limits(**{f"max_{load}": 3})
    assert alone.loads() == {load: 3.0}
    replace(alone, max_added_mass="500 g").check(four_bar())
    if load == "force":
        alone.check(four_bar())
    else:
        with pytest.raises(InputError, match="added mass"):
            alone.check(four_bar())


def test_the_size_and_the_fraction_left_are_those_of_least_squares():
    """A mass m leaves 1 - m of this rotor's linear momentum, and 1 + m / 4 of its angular."""
    link = Link("crank", {"O": ORIGIN}, 2.0, Vec(0.05, 0.0), 0.035)
    whole = four_bar()
    rotor = replace(
        whole, links=(link.carrying(Counterweight(9.0, Vec(-0.1, 0.0))),), steps=whole.steps[:1]
    )
    sized, left = best_sizes(rotor, kinematics(rotor, ConstantSpeed(0.3, 7.0), np.arange(5.0)))
    mass = (1 - 1 / 4) / (1 + 1 / 16)
    assert sized.links[0].counterweights[0].mass == pytest.approx(mass)
    assert left == pytest.approx(np.sqrt(np.mean(np.square([1 - mass, 1 + mass / 4]))))
