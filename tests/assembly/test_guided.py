"""Newton's method, its guides and its seeds, against closed forms and brute force."""

from dataclasses import replace

import jax
import numpy as np
import pytest

from repro.assembly import RRR, assemble
from repro.assembly.continuation.follow import follow, guessed_steps, history_dependent
from repro.assembly.planning.branches import Branch
from repro.assembly.planning.newton_groups import group, newton
from repro.assembly.planning.partial_assembly import PartialAssembly
from repro.assembly.planning.roots import centre
from repro.assembly.poses import Assembly
from repro.assembly.steps.first_guesses import Guesses
from repro.assembly.steps.newton import CountTurns, implicit_root, iterate, slopes
from repro.assembly.steps.seeded import _inverses, seeded
from repro.kinetics import kinematics
from repro.model import ConstantSpeed, Gear, Vec
from tests.support import mechanisms
from tests.support.mechanisms import body, four_bar, geared_arm, quick_return, slider_crank

TURN = 2 * np.pi


def frames(assembly):
    poses = (assembly.poses[name] for name in assembly.mechanism.names)
    return np.array([[pose.origin.array(), pose.axis.array()] for pose in poses])


def after_crank(mechanism, angle):
    return Branch((), Assembly(mechanism, (angle,))).extended(mechanism.steps[:1])


def newton_ways(branch):
    (options,) = group(PartialAssembly(branch.assembly), {})
    return [branch.extended(option) for option in options]


@pytest.fixture(scope="module")
def six_bar():
    """Two dyads in series: in closed form, and as two groups that were followed for a turn."""
    first = four_bar()
    closed = replace(
        first,
        ground=first.ground | {"E": Vec(0.6, 0.1)},
        links=(*first.links, body("tie", B=(0, 0), D=(0.35, 0)), body("arm", E=(0, 0), D=(0.3, 0))),
        steps=(*first.steps, RRR(("tie", "arm"), ("B", "E"), "D", 1)),
    )
    branch, wanted = after_crank(closed, 0.4), assemble(closed, 0.4).points
    for joint in "BD":
        ways = newton_ways(branch)
        branch = min(ways, key=lambda way: (way.assembly.points[joint] - wanted[joint]).norm())
    found = follow(replace(closed, steps=branch.steps), ConstantSpeed(0.4, 1.0), TURN, 1)
    assert (found.end, found.obstacle, found.swerves) == (TURN, None, ())
    return closed, found.mechanism


def test_several_groups_follow_their_closed_forms(six_bar):
    closed, guided = six_bar
    angles = np.linspace(-7, 13, 23)
    assert len(guessed_steps(guided)) == 2
    assert np.allclose(frames(assemble(guided, angles)), frames(assemble(closed, angles)))


def test_each_of_several_seeded_steps_finds_its_own_solution_in_the_coordinates(six_bar):
    closed, guided = six_bar
    count = CountTurns("crank", Guesses.constant([0.0]))
    guided = replace(guided, steps=(guided.steps[0], count, *guided.steps[1:]))
    q = np.linspace(0.5, 2.5, 5)[None]
    mechanism, seeds = seeded(guided, q)
    assembly = Assembly(mechanism, (*q, *seeds))
    for step in mechanism.steps[:2]:
        step.place(assembly)
    assert np.allclose(assembly.angles["crank"], q[0])
    for step in mechanism.steps[2:]:
        step.step.put(assembly, np.transpose(assembly.coordinates[step.first :][:6]))
    assert np.allclose(frames(assembly), frames(assemble(closed, *q)))


def test_the_rates_of_several_groups_are_exact_and_need_no_compiling(six_bar, monkeypatch):
    monkeypatch.delattr(jax.stages.Lowered, "compile")
    motion, time = ConstantSpeed(0.4, 3.0), np.linspace(0, 2, 9)
    closed, guided = (jax.tree.leaves(kinematics(each, motion, time)) for each in six_bar)
    for ours, exact in zip(guided, closed, strict=True):
        np.testing.assert_allclose(ours, exact, rtol=0, atol=1e-12 * abs(exact).max())


def test_a_singular_pose_spoils_the_rates_of_no_other():
    found = _inverses(np.array([np.ones((2, 2)), 2 * np.eye(2)]))
    np.testing.assert_array_equal(found, [np.full((2, 2), np.nan), np.eye(2) / 2])


def test_a_traced_root_calls_no_lapack_whose_batches_can_deadlock():
    def total(squares):
        return implicit_root(lambda x: x**2 - squares, np.ones(2)).sum()

    assert "lapack" not in jax.jit(jax.value_and_grad(total)).lower(np.ones(2)).as_text()


@pytest.mark.parametrize("build", [four_bar, slider_crank, quick_return])
def test_the_roots_of_a_dyad_are_its_two_branches_and_of_opposite_orientation(build):
    ways = newton_ways(after_crank(build(), 0.4))
    expected = [frames(assemble(build(branch=branch), 0.4)) for branch in (1, -1)]
    matches = [[np.allclose(frames(way.assembly), k) for k in expected] for way in ways]
    assert sorted(matches) == [[False, True], [True, False]]
    assert sorted(way.steps[-1].orientation(way.assembly) for way in ways) == [-1, 1]


@pytest.mark.parametrize("build", mechanisms.ALL)
def test_the_equations_of_every_joint_and_drive_hold_in_a_closed_form(build):
    mechanism = build()
    q = (0.3, 0.5, 0.2)[: len(mechanism.drives)]
    closed, empty = assemble(mechanism, *q), Assembly(mechanism, q)
    closed.angles = {name: closed.angle(name) for name in closed.poses}
    step = newton(PartialAssembly(empty), mechanism.names)
    root = step.solution(closed)
    assert np.allclose(step.residual(empty, root), 0, atol=1e-12)
    assert np.allclose(iterate(lambda x: step.residual(empty, x), root + 0.02), root)
    exact = np.linalg.det(slopes(lambda x: step.residual(empty, x), root)[1])
    assert abs(exact) > 1e-4


def test_slopes_are_the_jacobian():
    matrix, x = np.array([[1.0, 2.0], [-3.0, 5.0], [0.5, 0.0]]), np.array([0.3, -0.2])
    value, jacobian = slopes(lambda at: at @ matrix.T, x)
    assert np.allclose(value, matrix @ x)
    assert np.allclose(jacobian, matrix)


def test_a_centre_is_a_mean():
    assert centre({"A": Vec(1.0, 2.0), "B": Vec(3.0, -6.0)}) == Vec(2.0, -2.0)


@pytest.mark.parametrize("way", [1, -1])
def test_a_repeating_guide_counts_the_turns_of_every_other_cycle(way):
    knots = 0.7 + way * np.linspace(0, 2 * TURN, 401)[:, None]
    guide = Guesses(knots, 1.5 * knots + 2, (0.0,), repeats=True)
    angles = np.random.default_rng(0).uniform(-60, 60, 300)
    assert np.allclose(guide.nearest((angles,))[:, 0], 1.5 * angles + 2, rtol=0, atol=0.03)


def test_an_angle_whole_turns_from_a_guide_gets_the_nearest_knot_on_the_circle():
    knots = np.linspace(1.0, 3.0, 21)[:, None]
    angles = np.random.default_rng(0).uniform(-20, 20, 400)
    found = Guesses(knots, knots, (0.0,)).nearest((angles,))[:, 0]
    assert np.allclose(np.cos(found - angles), np.cos(knots - angles).max(axis=0), atol=0.02)


def test_a_guide_in_several_travels_finds_what_a_search_of_all_knots_finds():
    time, lengths = np.linspace(0, 40, 3000), np.array([0.5, 0.1])
    knots = np.transpose([2 + np.sin(time), 0.1 * np.cos(1.37 * time)])
    poses = (0.3 * knots[:-1] + 0.7 * knots[1:])[::13]
    nearest = (((poses[:, None] - knots) / lengths) ** 2).sum(axis=-1).argmin(axis=1)
    found = Guesses(knots, time[:, None], tuple(lengths)).nearest(tuple(poses.T))
    assert (found[:, 0] == time[nearest]).all()


@pytest.mark.parametrize(
    ("turns", "ratio", "matters"),
    [(0, 0.5, False), (0.5, 2.0, True), (1, 2.0, False), (1, 0.5, True)],
)
def test_coming_back_turned_matters_unless_by_whole_turns_that_no_gear_halves(
    turns, ratio, matters
):
    phase = np.linspace(0, TURN, 200)
    knots = np.transpose([np.cos(phase), np.sin(phase), 0 * phase])
    guide = Guesses(knots, 2 + turns * phase[:, None], (0.0, 0.0, 0.1))
    mechanism = replace(
        geared_arm(),
        steps=(CountTurns("forearm", guide),),
        gears=(Gear("wheel", "forearm", "crank", ratio),),
    )
    assert history_dependent(mechanism) == ["forearm"] * matters
