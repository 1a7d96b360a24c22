from dataclasses import replace

import jax
import numpy as np
import pytest

import repro
from repro.machines.sweeps import kernels
from repro.machines.variants import feasibility
from repro.numerics.jaxpr import fusion
from tests.support.files import bar, drive, four_bar, points

CRANK_ROCKER = repro.loads(repro.example("crank_rocker"))


def assert_like_single_designs(machine, designs, count, samples=24):
    swept, summary = (
        repro.sweep(machine, designs, samples),
        repro.sweep_summary(machine, designs, samples),
    )
    assert swept.moment.shape == (count, samples)
    assert swept.feasible.all()
    for n in (0, count // 2, count - 1):
        design = jax.tree.map(lambda leaf, n=n: leaf[n] if np.ndim(leaf) else leaf, designs)
        single = repro.dynamics(design, machine.motion, machine.time(samples))
        found = swept.force.x[n], swept.force.y[n], swept.moment[n]
        np.testing.assert_allclose(
            found, (single.force.x, single.force.y, single.moment), rtol=1e-9, atol=1e-10
        )
        levels = [
            f(x)
            for x in (single.force.norm(), abs(single.moment))
            for f in (np.max, lambda v: np.mean(v**2) ** 0.5)
        ]
        np.testing.assert_allclose(
            [column[n] for column in vars(summary).values()][:4], levels, rtol=1e-9
        )


@pytest.mark.parametrize(("name", "loop"), [("crank_rocker", 400), ("shaper", 400), ("engine", 40)])
def test_a_sweep_of_lengths_and_masses_in_many_chunks_equals_single_runs(name, loop, monkeypatch):
    monkeypatch.setattr(kernels, "_POSES", 50)
    monkeypatch.setattr(fusion, "_LOOP", loop)
    machine, share = repro.loads(repro.example(name)), np.linspace(0.9, 1.1, 151)
    designs = machine.mechanism.with_point(
        "crank", "A", machine.mechanism.points("crank")["A"] * share
    )
    assert_like_single_designs(machine, designs.with_link("crank", mass=2 * share[::-1]), 151)


def test_a_sweep_of_masses_compiles_nothing_and_equals_single_runs(monkeypatch):
    monkeypatch.setattr(kernels, "_kernel", None)
    share = np.linspace(0.1, 2.0, 2000)
    weight = repro.Counterweight(share, repro.Vec(-0.1, 0.02 * share), 0.001)
    assert_like_single_designs(
        CRANK_ROCKER, CRANK_ROCKER.mechanism.with_counterweight("rocker", weight), 2000
    )


def test_a_sweep_works_through_newtons_method(monkeypatch):
    monkeypatch.setattr(feasibility, "_SEVERAL", 1)
    arms = points("ground", O=(0, 0)) + bar("arm", "O", "A", 0.2) + bar("forearm", "A", "B", 0.15)
    machine = repro.loads(arms + drive("arm") + drive("arm", -30, on="forearm", speed="-20 rad/s"))
    designs = machine.mechanism.with_point("arm", "A", repro.Vec(np.array([0.19, 0.2, 0.21]), 0.0))
    assert_like_single_designs(machine, designs, 3)


@pytest.mark.filterwarnings("ignore:.*change point")
@pytest.mark.parametrize(
    ("text", "call"),
    [
        (four_bar(), repro.sweep_summary),
        (four_bar(), repro.sweep),
        (four_bar(0.1, 0.3, 0.1, start=30), repro.sweep),
        (four_bar().replace("mass = 1.0", "mass = 0"), repro.sweep),
    ],
    ids=["summary", "loads", "parallelogram", "massless"],
)
def test_designs_that_do_not_close_are_marked_and_announced(text, call):
    machine = repro.loads(text)
    designs = machine.mechanism.with_point("crank", "A", repro.Vec(np.array([0.1, 0.25]), 0.0))
    with pytest.warns(repro.ReproWarning, match="1 of 2 designs"):
        result = call(machine, designs, 24)
    assert result.feasible.tolist() == [True, False]
    assert np.isnan(result.peak_force[1] if call is repro.sweep_summary else result.moment[1]).all()


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"mass": 2.0}, repro.InputError, "all scalar"),
        ({"mass": np.ones(3), "inertia": np.ones(4)}, repro.InputError, "one length"),
        ({"mass": np.array([1.0, -2.0])}, repro.InertiaError, "mass of link crank is -2 kg"),
        ({"mass": np.ones(600_000)}, repro.InputError, "use sweep_summary"),
    ],
)
def test_wrong_designs_are_refused(changes, error, message):
    with pytest.raises(error, match=message):
        repro.sweep(CRANK_ROCKER, CRANK_ROCKER.mechanism.with_link("crank", **changes))


@pytest.mark.filterwarnings("ignore:.*change point")
@pytest.mark.parametrize(
    "text",
    [four_bar(0.1, 0.3, 0.1, start=30), four_bar().replace("mass = 1.0", "mass = 0")],
    ids=["parallelogram", "massless"],
)
def test_the_closure_check_is_fused_and_marks_a_design_that_no_screen_saw(text, caplog):
    machine = repro.loads(text)
    designs = machine.mechanism.with_point("crank", "A", repro.Vec(np.array([0.1, 0.25]), 0.0))
    with caplog.at_level("INFO", "repro"), pytest.warns(repro.ReproWarning, match="1 of 2"):
        result = repro.sweep(machine, replace(designs, origin=None), 23)
    assert "falls back" not in caplog.text
    assert result.feasible.tolist() == [True, False]
    assert np.isnan([result.force.x[1], result.force.y[1], result.moment[1]]).all()


def test_the_compiled_screen_judges_every_chunk_and_a_short_last_one(monkeypatch):
    monkeypatch.setattr(feasibility, "_MANY", 1)
    monkeypatch.setattr(feasibility, "_COMPILED_POSES", 4 * 49)
    machine, cranks = repro.loads(four_bar()), np.array([0.1, 0.25, 0.11] * 3 + [0.25])
    designs = machine.mechanism.with_point("crank", "A", repro.Vec(cranks, 0.0))
    with pytest.warns(repro.ReproWarning, match="4 of 10"):
        assert repro.sweep(machine, designs, 24).feasible.tolist() == (cranks < 0.2).tolist()
