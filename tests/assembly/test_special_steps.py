"""A step that passes a change point knows the ordinary dyad that it starts on, in any frames."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import repro
from repro.assembly.continuation.generic_steps import with_plain_dyads
from repro.assembly.poses import run_steps
from repro.assembly.steps.base import SpecialStep
from tests.support.specimens import drawn

pytestmark = pytest.mark.filterwarnings("ignore:.*change point")


def parallelogram(d, degrees):
    pivot = d.world["O"] + 0.2 * np.exp(1j * np.radians(degrees))
    d.ground(C=pivot)
    d.link("coupler", "A", B=pivot + d.world["A"] - d.world["O"])
    d.link("rocker", "C", "B")


def mirrored_rod(d, degrees):
    pivot, way = d.world["O"], np.exp(1j * np.radians(degrees))
    d.link("rod", "A", B=pivot + 2 * ((d.world["A"] - pivot) / way).real * way)


def scott_russell(d, degrees):
    mirrored_rod(d, degrees)
    d.link("block", "B", angle=degrees)
    d.slider("block")


def slotted_scott_russell(d, degrees):
    mirrored_rod(d, degrees)
    d.entry("slots", point="B", through=d.place("ground", d.world["O"]), angle=degrees)


def driven(form, degrees, d):
    d.entry("drives", link="crank", start=d.crank(), speed="10 rad/s")
    form(d, degrees)


@pytest.mark.parametrize("degrees", [10, 100, 170, -60])
@pytest.mark.parametrize("form", [parallelogram, scott_russell, slotted_scott_russell])
def test_the_ordinary_dyad_starts_at_the_same_pose_and_the_other_branch_does_not(form, degrees):
    drawing = drawn(partial(driven, form, degrees), seed=2)
    mechanism = repro.loads(drawing.text()).mechanism
    path, special = mechanism.origin.nominal.own_path(), mechanism.steps[-1]
    assert isinstance(special, SpecialStep)
    *before, ordinary = with_plain_dyads(mechanism, path, everywhere=True).steps
    assert set(special.alternatives()) == {ordinary, *ordinary.alternatives()}

    def miss(step):
        at = run_steps(replace(mechanism, steps=(*before, step)), path.start()).points["B"]
        return abs(at.x + 1j * at.y - drawing.world["B"]).item()

    assert miss(ordinary) < 1e-12
    assert miss(*ordinary.alternatives()) > 1e-3
