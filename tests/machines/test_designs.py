"""Each design of a sweep, each changed copy and each gradient is what its own file would give."""

import warnings
from dataclasses import replace
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import repro
from repro.assembly import assemble
from repro.assembly.continuation.scan_path import lower_bounds
from repro.machines.variants import feasibility
from repro.machines.variants.nominal_design import NominalDesign
from repro.model import ConstantSpeed
from tests.support import mechanisms
from tests.support.files import entry, four_bar, link, slider_crank, triad

pytestmark = pytest.mark.filterwarnings("ignore::repro.ReproWarning")

SAMPLES = 12
ENDS = (("crank", "A"), ("coupler", "B"), ("rocker", "B"), ("ground", "C"))
PARALLELOGRAM = (0.1, 0.3, 0.1, 0.3)
SWING = {"start": 40, "end": 140, "speed": "10 rad/s", "near": (0.38, 0.06)}
TURN = {"start": 40, "near": (0.38, 0.06)}

#: Optimising would take longer than these few samples.
quick_jit = partial(jax.jit, compiler_options={"xla_backend_optimization_level": 0})


class Family:
    """Files that differ in some numbers, which ``text`` writes and ``change`` sets."""

    def __init__(self, text, change, base, **options):
        self.text, self.change, self.base, self.options = text, change, base, options
        with warnings.catch_warnings(action="ignore"):
            self.machine = repro.loads(text(*base), **options)
        self.time = self.machine.time(SAMPLES)

    def design(self, numbers):
        return self.change(self.machine.mechanism, *numbers)

    def loads(self, mechanism):
        found = repro.dynamics(mechanism, self.machine.motion, self.time)
        return found.force.x, found.force.y, found.moment

    def from_file(self, numbers):
        """Return the loads of a design's own file with the base's masses; NaN if refused."""
        try:
            own = repro.loads(self.text(*map(float, numbers)), **self.options).mechanism
        except repro.ReproError:
            return np.full((3, SAMPLES), np.nan)
        for k in self.machine.mechanism.links:
            own = own.with_link(k.name, mass=k.mass, com=k.com, inertia=k.inertia)
        return np.array(self.loads(own))

    def from_copy(self, numbers):
        try:
            return self.loads(self.design(numbers))
        except repro.AssemblyError:
            return np.full((3, SAMPLES), np.nan)

    def check(self, *designs):
        """Assert that a sweep and changed copies agree with the files; say which are feasible."""
        expected = np.array([self.from_file(numbers) for numbers in designs])
        swept = repro.sweep(self.machine, self.design(np.transpose(designs)), SAMPLES)
        assert_close(np.stack([swept.force.x, swept.force.y, swept.moment], axis=1), expected)
        assert_close([self.from_copy(numbers) for numbers in designs], expected)
        assert swept.feasible.tolist() == np.isfinite(expected).all(axis=(1, 2)).tolist()
        return swept.feasible.tolist()

    def cost(self, *numbers):
        return sum((load**2).mean() for load in self.loads(self.design(numbers)))

    def slope_of_files(self, direction, at=None, step=1e-6):
        ends = (np.add(at or self.base, np.multiply(direction, h)) for h in (step, -step))
        above, below = ((self.from_file(end) ** 2).mean(axis=1).sum() for end in ends)
        return (above - below) / (2 * step)


def assert_close(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-7, atol=1e-8)


def with_lengths(mechanism, *lengths):
    for (name, point), length in zip(ENDS, lengths, strict=True):
        mechanism = mechanism.with_point(name, point, repro.Vec(length, 0.0))
    return mechanism


def four_bars(base, top="", between=None, **fields):
    return Family(lambda *x: top + four_bar(*x, **fields), with_lengths, base, between=between)


def geared_drag_link(ratio):
    wheel = link("wheel", O=(0, 0)) + entry("gears", link="wheel", driver="rocker", ratio=ratio)
    return four_bar(0.25, 0.3, 0.27, 0.1, near=(0.05, -0.25)) + wheel


def with_ratio(mechanism, ratio):
    return replace(mechanism, gears=(replace(mechanism.gears[0], ratio=ratio),))


def test_a_parallelogram_that_meets_no_change_point_has_ordinary_neighbours():
    family = four_bars(PARALLELOGRAM, **SWING)
    neighbours = [(0.1, coupler, 0.1, 0.3) for coupler in (0.299, 0.3, 0.301, 0.35)]
    assert family.check(*neighbours) == [True, True, True, False]
    slopes = quick_jit(jax.grad(family.cost, (0, 1, 2, 3)))(*PARALLELOGRAM)
    np.testing.assert_allclose(slopes, [family.slope_of_files(k) for k in np.eye(4)], rtol=1e-6)
    assert abs(slopes[1]) > 100


def test_through_a_change_point_masses_have_a_gradient_and_lengths_have_none():
    family = four_bars(PARALLELOGRAM, **TURN)
    mechanism = family.machine.mechanism

    def cost(mechanism):
        return (family.loads(mechanism)[2] ** 2).mean()

    slopes = quick_jit(jax.grad(cost))(mechanism)
    assert np.isnan([slopes.points(name)[point].array() for name, point in ENDS]).all()
    heavier, lighter = (cost(mechanism.with_link("coupler", mass=m)) for m in (1.1, 0.9))
    assert slopes.link("coupler").mass == pytest.approx((heavier - lighter) / 0.2)


def test_through_a_change_point_lengths_that_move_together_have_a_gradient():
    family = four_bars(PARALLELOGRAM, **TURN)

    def height(*lengths):
        geometry, _ = family.design(lengths).fitted(family.machine.motion, family.time)
        return assemble(geometry, np.pi / 6).points["B"].y

    @quick_jit
    def slopes(arm, ways):
        forwards = jax.vmap(lambda way: jax.jvp(height, PARALLELOGRAM, tuple(way))[1])
        return jax.grad(lambda arm: height(arm, 0.3, arm, 0.3))(arm), *forwards(ways)

    assert_close(slopes(0.1, np.array([[2.0, 0, 2, 0], [0, 1, 0, 0]])), [0.5, 1.0, np.nan])


def test_steps_written_by_hand_are_differentiated_along_their_geometry():
    motion = ConstantSpeed(0.2, 10.0)

    def cost(scale):
        mechanism = mechanisms.four_bar(
            0.1 * scale, 0.3, 0.1 * scale, 0.3, form="antiparallelogram"
        )
        return (repro.dynamics(mechanism, motion, motion.revolution(SAMPLES)).moment ** 2).mean()

    slopes = quick_jit(jax.vmap(jax.grad(cost)))(jnp.ones(1))
    assert slopes[0] == pytest.approx((cost(1 + 1e-6) - cost(1 - 1e-6)) / 2e-6)


def test_a_whole_ratio_does_not_hide_the_turns_from_its_neighbours():
    family = Family(geared_drag_link, with_ratio, (-1.0,))
    assert all(family.check((-1.5,), (-1.0,), (0.25,)))
    timed = Family(lambda k: "duration = 0.6\n" + geared_drag_link(k), with_ratio, (-1.0,))
    assert quick_jit(jax.grad(timed.cost))(-1.0) == pytest.approx(timed.slope_of_files([1]))
    with pytest.warns(repro.ReproWarning, match="1 of 2 designs do not repeat"):
        repro.sweep_summary(family.machine, family.design([np.array([-1.5, -2.0])]), SAMPLES)


def test_designs_that_land_on_a_change_point_take_the_smooth_branch():
    family = four_bars((0.1, 0.3, 0.12, 0.3), **TURN)
    designs = [(0.1, 0.3, rocker, 0.3) for rocker in (0.11, 0.1 + 1e-6, 0.1, 0.1 - 1e-6)]
    assert family.check(*designs) == [True, True, True, False]
    traced = quick_jit(jax.vmap(lambda x: jnp.array(family.loads(family.design(x)))))
    found = traced(jnp.array([*designs, (0.1, 0.3, 0.12, 0.5)]))
    assert_close(found[0], family.from_file(designs[0]))
    assert np.isnan(found[2:]).all()


def test_a_tolerance_holds_for_each_design():
    family = four_bars((0.1, 0.3, 0.12, 0.3), "tolerance = 1e-5\n", **TURN)
    designs = [(0.1, 0.3, 0.1 + miss, 0.3) for miss in (1e-6, -1e-6, -1e-4)]
    assert family.check(*designs) == [True, True, False]


@pytest.mark.parametrize(
    "motion",
    [{}, {"between": (4.0, 5.0)}, {"top": "duration = 500\n", "end": 373.3, "duration": 0.05}],
    ids=["turn", "on the way to a range", "short move"],
)
def test_a_gap_between_the_samples_is_found(motion):
    family = four_bars((0.1, 0.27, 0.25, 0.3), start=13.3, near=(0.3, 0.2), **motion)
    designs = [(0.1, 0.25, 0.15 + room, 0.3) for room in (1e-3, 1e-7, -1e-7, -1e-3)]
    assert family.check(*designs) == [True, True, False, False]


def test_newtons_method_follows_a_short_move_in_a_long_duration():
    move = triad().replace("speed = '10 rad/s'", "end = 360\nduration = 0.05")
    brief, long = (repro.loads(top + move).mechanism for top in ("", "duration = 500\n"))
    assert len(long.steps[-1].guesses.values) >= len(brief.steps[-1].guesses.values) > 100


def test_a_design_that_cannot_turn_fully_still_has_the_poses_that_it_reaches():
    family = four_bars((0.1, 0.27, 0.25, 0.3), near=(0.3, 0.2))
    short = family.design((0.1, 0.2, 0.15, 0.3))
    assert np.isfinite(repro.dynamics(short, family.machine.motion, [0.0, 0.1]).moment).all()
    with pytest.raises(repro.AssemblyError, match="cannot make its whole move"):
        family.loads(short)


def test_a_slider_crank_may_become_a_scott_russell_mechanism():
    def change(mechanism, rod):
        return mechanism.with_point("rod", "B", repro.Vec(rod, 0.0))

    def text(rod):
        return slider_crank(0.04, rod, start=20).replace(
            f"B = [{0.04 + rod}, 0.0]\n", "B = [0.1, 0]"
        )

    assert Family(text, change, (0.06,)).check((0.05,), (0.04,), (0.0399,)) == [True, True, False]


def test_a_pivot_of_a_newton_machine_may_move_far():
    def text(x, y):
        return triad().replace("U = [0.6, -0.2]\n", f"U = [{x}, {y}]\n")

    def change(mechanism, x, y):
        return mechanism.with_point("ground", "U", repro.Vec(x, y))

    family = Family(text, change, (0.6, -0.2))
    designs = [(0.601, -0.2), (0.35, -0.15), (1.5, 0.0)]
    assert family.check(*designs) == [True, True, False]

    def stays(x, y):
        return family.design((x, y)).fitted(family.machine.motion, family.time)[1]

    assert quick_jit(jax.vmap(stays))(*np.transpose(designs)).tolist() == [True, False, False]


def test_the_rough_positions_choose_each_design_s_branch(monkeypatch):
    monkeypatch.setattr(feasibility, "_MANY", 1)
    monkeypatch.setattr(feasibility, "_SEVERAL", 1)
    family = four_bars((0.1, 0.27, 0.25, 0.3), near=(0.23, 0.24))
    drag_link, locked = (0.25, 0.3, 0.27, 0.1), (0.25, 0.27, 0.25, 0.3)
    assert family.check(family.base, drag_link, locked) == [True, True, False]
    monkeypatch.setattr(NominalDesign, "load", lambda *_: pytest.fail("the screen must decide"))
    repro.sweep(family.machine, family.design(np.transpose([drag_link, locked])), SAMPLES)


def test_where_the_rough_positions_cannot_decide_a_dyad_keeps_its_side():
    family = four_bars((0.1, 0.27, 0.25, 0.3), near=(0.23, 0.24))
    large = np.multiply(family.base, 20)
    with pytest.raises(repro.InputError, match="ambiguous"):
        repro.loads(family.text(*large.tolist()))
    family.text = partial(four_bar, side=1)
    assert_close(family.from_copy(large), family.from_file(large))


def test_a_dyad_keeps_its_side_where_the_screen_leaves_an_ambiguous_design_in_doubt():
    family = four_bars((0.1, 0.27, 0.25, 0.3), start=60, near=(0.23, 0.24))
    small = (0.01, 0.03, 0.01, 0.03), (0.01, 0.027, 0.013, 0.03)
    for lengths in small:
        with pytest.raises(repro.InputError, match="ambiguous"):
            repro.loads(family.text(*lengths))
    family.text = partial(four_bar, start=60, side=1)
    assert family.check(*small) == [True, True]


#: Lengths on a coarse grid are often special: parallelograms, kites and other change points.
LENGTHS = st.tuples(*[st.sampled_from([0.1, 0.2, 0.3, 0.301])] * 4)


@pytest.mark.parametrize("base", [(0.1, 0.27, 0.25, 0.3), PARALLELOGRAM])
def test_every_design_is_as_its_file(base):
    family = four_bars(base, start=70, near=(0.3, 0.15))

    def is_decided(lengths):
        try:
            repro.loads(family.text(*lengths))
        except repro.ReproError as error:
            return "ambiguous" not in str(error)
        return True

    @settings(max_examples=3)
    @given(st.lists(LENGTHS, min_size=4, max_size=4))
    def holds(designs):
        family.check(*(lengths if is_decided(lengths) else base for lengths in designs))

    holds()


@given(st.floats(0, 1), st.sampled_from([1, 2, 4]))
def test_the_lower_bound_holds_for_dips_and_corners_between_samples(place, power):
    values = np.abs(np.sin((np.linspace(0, 1, 25) - place) * 2)) ** power
    assert -0.2 < lower_bounds(values).min() <= 1e-15
    assert lower_bounds(values + 0.2).min() > 0


def test_mechanisms_from_several_files_stack_into_a_sweep():
    machines = [repro.loads(four_bar(crank, side=1)) for crank in (0.08, 0.1)]
    designs = jax.tree.map(lambda *x: np.array(x), *(machine.mechanism for machine in machines))
    swept = repro.sweep(machines[0], designs, SAMPLES)
    for row, m in zip(swept.moment, machines, strict=True):
        assert_close(row, repro.dynamics(m.mechanism, m.motion, m.time(SAMPLES)).moment)


def test_masses_on_one_changed_geometry_follow_its_file():
    family = four_bars(PARALLELOGRAM, **TURN)
    for rocker in (0.11, 0.09):
        lengths = (0.1, 0.3, rocker, 0.3)
        designs = family.design(lengths).with_link("crank", mass=np.ones(2))
        swept = repro.sweep(family.machine, designs, SAMPLES)
        assert_close(swept.moment[1], family.from_file(lengths)[2])
        assert swept.feasible.all() == (rocker > 0.1)


def test_arrays_where_none_can_be_are_refused_by_name():
    machine = repro.loads(four_bar())
    designs = machine.mechanism.with_point("crank", "A", repro.Vec(np.array([0.1, 0.11]), 0.0))
    speeds = replace(machine, motion=(ConstantSpeed(0.0, np.array([10.0, 20.0])),))
    with pytest.raises(repro.InputError, match="each speed"):
        repro.sweep(speeds, designs)
    with pytest.raises(repro.InputError, match="each speed"):
        repro.dynamics(machine.mechanism, speeds.motion, 0.0)
    with pytest.raises(repro.InputError, match="use sweep or vmap"):
        repro.dynamics(designs, machine.motion, 0.0)
    with pytest.raises(repro.InputError, match="machine's own mechanism"):
        repro.sweep(machine, np.array([10.0, 20.0]))
    with pytest.raises(repro.InputError, match="numbers only"):
        repro.sweep(machine, designs.with_link("crank", mass="2 kg"))
