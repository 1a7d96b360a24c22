"""From joints to steps: branches, dead centres, change points and what no dyad closes."""

from dataclasses import replace

import jax
import numpy as np
import pytest

import repro
from repro.assembly import assemble
from repro.assembly.planning.initial_pose import Hints
from repro.assembly.steps.newton import Newton
from repro.kinetics import dynamics
from repro.machines.machine import Machine, commission
from repro.model import ConstantSpeed
from repro.validation.tolerance import peak, same
from tests.support import mechanisms
from tests.support.files import (
    bar,
    drive,
    entry,
    four_bar,
    link,
    points,
    slider,
    slider_crank,
    triad,
)

CANNOT_TURN = {"crank": 0.2, "coupler": 0.15, "rocker": 0.2}
PARALLELOGRAM = {"coupler": 0.3, "rocker": 0.1}


def steps(machine):
    return [type(step).__name__ for step in machine.mechanism.steps]


def passing_change_points(text):
    with pytest.warns(repro.ReproWarning, match="change point"):
        return repro.loads(text)


def loads_of(machine, samples=360):
    return dynamics(machine.mechanism, machine.motion, machine.time(samples))


@pytest.mark.parametrize("build", mechanisms.ALL)
def test_the_planner_finds_the_poses_of_every_mechanism_built_by_hand(build):
    built = build()
    motion = tuple(ConstantSpeed(0.1, 0.5) for _ in built.drives)
    start = assemble(built, *(law(0.0) for law in motion))
    travels = {
        (s.link, s.on): start.poses[s.link].axis.dot(
            start.poses[s.link].origin - start.poses[s.on].apply(s.through)
        )
        for s in built.sliders
    }
    planned = commission(
        Machine(replace(built, steps=()), motion, 1.0), Hints(start.points, travels)
    )
    assert "Newton" not in steps(planned)
    found, expected = (assemble(m, *[0.5] * len(motion)).poses for m in (planned.mechanism, built))
    np.testing.assert_allclose(jax.tree.leaves(found), jax.tree.leaves(expected), atol=1e-14)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    "lengths", [(0.1, 0.27, 0.25, 0.3), (0.3, 0.27, 0.25, 0.1)], ids=["rocker", "drag link"]
)
def test_ten_samples_stay_on_the_branch_that_near_chose(lengths, side):
    machine = repro.loads(four_bar(*lengths, side=side))
    few, many = loads_of(machine, 10), loads_of(machine, 360)
    np.testing.assert_allclose(few.moment, many.moment[::36], atol=1e-12)
    coupler, rocker = (few.trajectory[name].pose.axis for name in ("coupler", "rocker"))
    assert (np.sign(coupler.cross(rocker)) == side).all()


def test_a_crank_that_cannot_turn_gets_its_range_and_can_be_analysed_in_it():
    text = four_bar(**CANNOT_TURN)
    with pytest.raises(repro.AssemblyError, match=r"crank at 86\.4 deg.*cover -86\.4 to 86\.4 deg"):
        repro.loads(text)
    result = loads_of(repro.loads(text, between=(1.5, -1.5)), 30)
    np.testing.assert_allclose(
        result.trajectory.coordinates[0], np.arange(15, -15, -1) / 10, atol=1e-14
    )
    assert (result.trajectory.rates == -10).all()
    with pytest.raises(repro.AssemblyError, match=r"crank at -86\.4 deg"):
        repro.loads(text, between=(-1.6, 0.0))


def test_a_gap_far_narrower_than_any_sampling_is_found():
    with pytest.raises(repro.AssemblyError, match=r"crank at 180\.0 deg"):
        repro.loads(four_bar(coupler=0.25, rocker=0.15 - 1e-8, start=0.1))


@pytest.mark.parametrize(("start", "near"), [(30, (0.39, 0.05)), (0, (0.4, 0))])
def test_a_parallelogram_stays_one_on_and_through_its_change_points(start, near):
    machine = passing_change_points(four_bar(**PARALLELOGRAM, start=start, near=near))
    np.testing.assert_allclose(loads_of(machine).force.norm(), 20, rtol=1e-12)


@pytest.mark.parametrize(
    "text",
    [
        four_bar(**PARALLELOGRAM, start=30, side=-1),
        four_bar(0.1, 0.1, 0.3, 0.3, start=30, side=1),
        four_bar(0.1, 0.3, 0.3, 0.1, start=30),
        four_bar(0.1, 0.25, 0.15, 0.3, start=30),
        four_bar(0.1, 0.35, 0.15, 0.3, start=30),
        slider_crank(0.1, 0.1),
    ],
    ids=["antiparallelogram", "kite", "folding kite", "stretched", "folded", "Scott-Russell"],
)
def test_other_change_points_are_passed_without_a_jump(text):
    result = loads_of(passing_change_points(text))
    assert peak(np.diff(result.momentum.array())) < 0.1 * peak(result.momentum)


def test_a_start_at_dead_centre_with_no_offset_has_the_textbook_force():
    force = loads_of(repro.loads(repro.example("engine"))).force.x[0]
    ratio, speed = 0.04 / 0.16, 100 * np.pi
    rotating, sliding = 2 * 0.01 + 0.6 * 0.75 * 0.04, (0.45 + 0.6 * 0.25) * 0.04
    assert force == pytest.approx(-(rotating + sliding * (1 + ratio)) * speed**2, rel=1e-12)


def test_a_triangle_of_bars_on_the_coupler_moves_like_one_plate():
    text = four_bar().replace("[near]", "[near]\nP = [0.1, 0.2]")
    machine = repro.loads(bar("left", "A", "P", 0.2) + bar("right", "B", "P", 0.15) + text)
    trajectory = loads_of(machine).trajectory
    assert steps(machine) == ["Turn", "RRR", "RRR"]
    assert same(
        trajectory["left"].acceleration.angular, trajectory["coupler"].acceleration.angular
    ).holds


def test_a_third_parallel_crank_is_redundant_but_moves():
    text = four_bar(**PARALLELOGRAM, start=30).replace(
        '"B" = [0.3, 0.0]', '"B" = [0.3, 0.0], E = [0.1, 0.1]'
    )
    text = text.replace("[ground]", "[ground]\nD = [0.1, 0.1]") + bar("third", "D", "E", 0.1)
    with pytest.warns(repro.ReproWarning, match="redundant"):
        analysis = repro.analyse(passing_change_points(text))
    np.testing.assert_allclose(analysis.force.norm(), 25, rtol=1e-12)


def test_an_eccentric_wheel_geared_to_a_link_that_turns_fully_does_not_jump():
    gear = entry("gears", link="wheel", driver="rocker", ratio=0.5)
    machine = repro.loads(four_bar(0.3, 0.27, 0.25, 0.1) + link("wheel", C=(0, 0)) + gear)
    wheel, rocker = (
        np.unwrap(loads_of(machine).trajectory[k].pose.axis.angle()) for k in ("wheel", "rocker")
    )
    np.testing.assert_allclose(wheel, rocker / 2, atol=1e-12)


REFUSALS = {
    r"\[near\] must give point B, which can start at \(0.226, 0.2388\) or": four_bar().split(
        "[near]"
    )[0],
    r"\[near\] is ambiguous: point B": four_bar(near=(0.23, 0.001)),
    r"1 degree of freedom but 2 drives \(crank, rocker\)": four_bar() + drive("rocker", 100),
    "2 degrees of freedom but 1 drive": repro.example("five_bar")
    .replace("[near]", "[[drives]]")
    .split("[[drives]]")[0]
    + drive("left_arm"),
    "0 degrees of freedom but 1 drive": four_bar(start=90) + bar("brace", "A", "C", 0.1**0.5),
    "cannot move from its start.*brace is stretched": four_bar() + bar("brace", "A", "C", 0.2),
    "at the start: links coupler and rocker miss each other at B by 0.05 m": four_bar(
        coupler=0.1, rocker=0.05, near=(0.2, 0.1)
    ),
    "dead centre|singular": four_bar(
        coupler=0.1, rocker=0.1 + 1e-16, ground=0.3, near=(0.2, 0), speed="1 rpm", end=9
    ),
    "start at a change point": four_bar(0.1, 0.35, 0.15, 0.3, near=(0.45, 0.01)),
    r"crank at 270\.0 deg, link rod all but misses": slider_crank(0.04, 0.06, 0.02),
    r"crank at 90\.0 deg, the guides of collar and ram": points("ground", O=(0, 0))
    + bar("crank", "O", "A", 0.1)
    + link("collar", B=(0, 0))
    + link("ram", B=(0, 0))
    + slider("collar", on="crank")
    + slider("ram", through=(0.3, 0), angle=90)
    + drive(start=0.1),
    "links push, plate, first, second reach": triad(crank=0.14),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_mechanism_that_cannot_run_is_refused_with_its_cause(message):
    with pytest.raises((repro.InputError, repro.AssemblyError), match=message):
        repro.loads(REFUSALS[message])


def test_newton_takes_only_what_no_dyad_closes():
    text = triad().replace("[ground]", "[ground]\nW = [0.8, 0.3]") + "T = [0.6, 0.5]\n"
    machine = repro.loads(text + bar("tail", "R", "T", 0.35) + bar("stay", "W", "T", 0.3))
    assert steps(machine) == ["Turn", "Newton", "RRR"]
    at = (
        assemble(machine.mechanism, np.array([0.0, 1.0, 2 * np.pi, 1.0 - 4 * np.pi]))
        .points["R"]
        .array()
    )
    np.testing.assert_allclose(at[:, 0], (0.4, 0.2), atol=1e-12)
    np.testing.assert_allclose(at[:, :2], at[:, 2:], atol=1e-12)


def test_newton_agrees_with_the_closed_form_in_loads_and_gradients():
    """A drive given from the far link's side has no closed-form step, so Newton solves it."""
    base = (
        points("ground", O=(0, 0))
        + bar("arm", "O", "A", 0.2)
        + bar("forearm", "A", "B", 0.15)
        + drive("arm")
    )
    closed = repro.loads(base + drive("forearm", 30, on="arm", speed="20 rad/s"))
    solved = repro.loads(base + drive("arm", -30, on="forearm", speed="-20 rad/s"))
    assert isinstance(solved.mechanism.steps[-1], Newton)

    def moment(machine, length):
        mechanism = machine.mechanism.with_point("arm", "A", repro.Vec(length, 0.0))
        return dynamics(mechanism, machine.motion, machine.time(7)).moment

    found, expected = (
        jax.jit(lambda x, m=m: jax.jvp(lambda x: moment(m, x), (x,), (1.0,)))(0.21)
        for m in (solved, closed)
    )
    np.testing.assert_allclose(found, expected, rtol=1e-10)
