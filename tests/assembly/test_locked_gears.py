"""A redundant gear must keep its ratio, but may be meshed at any phase."""

from dataclasses import replace

import jax
import numpy as np
import pytest

import repro
from tests.support.files import drive, entry, four_bar, link, points, slider_crank

pytestmark = pytest.mark.filterwarnings("ignore::repro.ReproWarning")

#: It passes change points, so the rank of its joints at the start proves nothing.
PARALLELOGRAM = four_bar(0.1, 0.3, 0.1, 0.3, start=60)


def ring(last, phase=0):
    """Two wheels, which make a ring of three gears with the crank. It turns if ``last`` is 1."""
    return (
        link("first", P=(0, 0))
        + link("second", Q=(0, 0))
        + entry("gears", link="first", driver="crank", ratio=-1)
        + entry("gears", link="second", driver="first", ratio=-1)
        + entry("gears", link="crank", driver="second", ratio=last, phase=phase)
    )


def with_axles(text):
    return text.replace("[ground]\n", points("ground", P=(0, -0.2), Q=(0.2, -0.2)))


def belted(ratio, **keys):
    return PARALLELOGRAM + entry("gears", link="crank", driver="rocker", ratio=ratio, **keys)


@pytest.mark.parametrize("duration", ["", "duration = 0\n", "duration = 0.01\n"])
@pytest.mark.parametrize(
    "text",
    [belted(-1), belted(1.01), belted(0.5), with_axles(PARALLELOGRAM) + ring(-1)],
    ids=["against the rocker", "nearly", "fractional", "three external gears"],
)
def test_a_locked_train_is_refused_by_its_gear(duration, text):
    with pytest.raises(repro.InputError, match="cannot move: the gear of crank slips on"):
        repro.loads(duration + text)


@pytest.mark.parametrize(
    "text",
    [belted(1), belted(1, phase=25), belted(0.9999999), with_axles(PARALLELOGRAM) + ring(1, 70)],
)
def test_a_gear_that_only_repeats_the_other_joints_opens_at_any_phase(text):
    geared, plain = repro.loads(text), repro.loads(PARALLELOGRAM)
    rockers = [repro.analyse(machine, 8).links["rocker"].angle for machine in (geared, plain)]
    np.testing.assert_allclose(*rockers, atol=1e-12)


@pytest.mark.parametrize("start", [0, 180])
def test_a_locked_train_is_refused_where_it_starts_at_rest(start):
    def text(last):
        engine = slider_crank(start=start).replace("[ground]\n", points("ground", G=(0.2, 0.05)))
        wheels = ring(last).replace("'crank'", "'pinion'") + link("pinion", G=(0, 0))
        rack = entry("racks", link="piston", driver="pinion", radius=0.05)
        return with_axles(engine) + wheels + rack

    assert repro.loads(text(1)).mechanism.is_redundant
    with pytest.raises(repro.InputError, match="gear of pinion slips"):
        repro.loads(text(-1))


def test_a_rounded_ratio_opens_with_a_warning():
    with pytest.warns(repro.ReproWarning, match="gear of crank is redundant.*more digits"):
        repro.loads(belted(0.9995))


def test_a_fractional_ratio_is_kept_as_an_uncounted_link_passes_half_a_turn():
    def text(ratio):
        return (
            points("ground", O=(0, 0), C=(0.3, 0), P=(0, -0.2))
            + link("motor", P=(0, 0))
            + link("crank", O=(0, 0), A=(0.1, 0))
            + link("coupler", A=(0, 0), B=(0.3, 0))
            + link("rocker", C=(0, 0), B=(0, -0.1))  # its frame starts at 179.98 deg
            + entry("gears", link="crank", driver="motor", ratio=2)
            + entry("gears", link="motor", driver="rocker", ratio=ratio)
            + drive("motor", start=44.99)
            + points("near", B=(0.3, 0.1))
        )

    assert repro.loads(text(0.5)).mechanism.is_redundant
    with pytest.raises(repro.InputError, match="gear of motor slips"):
        repro.loads(text(1.5))


@pytest.fixture(scope="module")
def train():
    text = with_axles(points("ground", O=(0, 0))) + link("crank", O=(0, 0)) + drive() + ring(1)
    return repro.loads("duration = 0.3\n" + text)


def with_ratio(machine, ratio, number=2):
    gears = list(machine.mechanism.gears)
    gears[number] = replace(gears[number], ratio=ratio)
    return replace(machine.mechanism, gears=tuple(gears))


def test_a_sweep_and_a_changed_copy_refuse_a_ratio_that_locks(train):
    swept = repro.sweep(train, with_ratio(train, np.array([1.0, -1.0, 3.0])), 6)
    assert swept.feasible.tolist() == [True, False, False]
    with pytest.raises(repro.AssemblyError):
        repro.dynamics(with_ratio(train, -1.0), train.motion, train.time(6))


def test_a_ratio_that_cannot_change_alone_has_no_gradient(train):
    def moment(ratio):
        return repro.dynamics(with_ratio(train, ratio, 0), train.motion, 0.1).moment[0]

    value, slope = jax.jit(jax.value_and_grad(moment))(-1.0)
    assert value == pytest.approx(moment(-1.0), abs=1e-12)
    assert np.isnan(slope)
