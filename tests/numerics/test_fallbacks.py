"""A pass that a new release of JAX breaks costs speed, and changes no result."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import count

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax.interpreters import partial_eval
from jax.tree_util import Partial

import repro
from repro.assembly import RRP, Turn
from repro.errors import InputError
from repro.machines.machine import Machine
from repro.model import GROUND, ORIGIN, ConstantSpeed, Drive, Mechanism, Slider, Vec
from repro.numerics.evaluation import _prepared, over_samples
from repro.numerics.jaxpr import broadcast_gradient as loops
from repro.numerics.jaxpr import fusion, interpreter, pruning, replay, simplify, versions
from tests.support import ROOT
from tests.support.mechanisms import body, four_bar

PASSES = (
    replay.REPLAY,
    replay.QUICK_COMPILE,
    simplify.SIMPLIFY,
    fusion.FUSION,
    pruning.PRUNING,
    loops.BROADCAST_GRADIENT,
)
MOTION = ConstantSpeed(0.2, 10.0)
TIME = MOTION.revolution(8)
SERIALS = count()


def forget_checks():
    for each in PASSES:
        vars(each).pop("fault", None)


@pytest.fixture
def new_release(monkeypatch):
    """Each pass is checked before its first use, as on a release that we have not tested."""
    monkeypatch.setattr(versions, "TESTED", "none")
    forget_checks()
    yield
    forget_checks()


def slider_crank(serial, length):
    """A new ``serial`` gives a link a new name, so that no cache has the mechanism's programs."""
    rod = f"rod {serial}"
    links = body("crank", O=(0, 0), A=(0.1, 0)), body(rod, A=(0, 0), B=(length, 0))
    return Mechanism(
        {"O": ORIGIN},
        (*links, body("piston", B=(0, 0))),
        (Turn("crank", "O"), RRP(rod, "A", "B", "piston", GROUND, 1)),
        (Slider("piston", GROUND, ORIGIN, Vec(1.0, 0.0)),),
        drives=(Drive("crank"),),
    )


def results():
    """The loads from `dynamics` and from a sweep, and a gradient, all traced afresh."""
    serial = next(SERIALS)

    def moment(length):
        return repro.dynamics(slider_crank(serial, length), MOTION, TIME).moment

    machine = Machine(slider_crank(serial, 0.3), MOTION, np.pi / 5, cyclic=True)
    swept = repro.sweep(machine, slider_crank(serial, np.array([0.3, 0.4])), 8)
    slope = jax.jit(jax.grad(lambda length: (moment(length) ** 2).sum()))(0.3)
    return np.hstack([moment(0.3), *swept.moment, *swept.force.x, slope])


expected = cache(results)


def test_no_pass_falls_back_and_each_passes_its_check(new_release, fallbacks):
    assert np.isfinite([results(), expected()]).all()
    over_samples(lambda scale, x: scale * jnp.exp(x), 2.0, TIME)  # this must be compiled
    assert [(name, str(why)) for name, why in fallbacks()] == [("replay", "exp")]
    assert all(vars(each)["fault"] is None for each in PASSES)


@pytest.mark.parametrize("name", ["crank_rocker", "shaper", "engine", "three_rpr"])
def test_an_analysis_is_replayed(name, fallbacks):
    _prepared.cache_clear()
    repro.analyse(repro.loads(repro.example(name)))
    assert not fallbacks()


def test_the_checks_are_skipped_only_on_the_pinned_release():
    pins = (ROOT / "constraints.txt").read_text("utf-8").split()
    assert {f"jax=={versions.TESTED}", f"jaxlib=={versions.TESTED}"} <= set(pins)


def reduced_backwards(patch):
    """XLA ends a reduction on its initial value, so that a loop silently gives zeros."""
    reduce = jax.lax.reduce
    patch.setattr(jax.lax, "reduce", lambda x, z, f, axes: reduce(x, z, lambda a, b: f(b, a), axes))


def unknown_primitive_and_option(patch):
    patch.delitem(replay._RULES, "broadcast_in_dim")
    patch.setitem(replay._UNOPTIMISED, "xla_no_such_option", 1)


BREAKS = {
    "an unknown primitive and a rejected option": (
        unknown_primitive_and_option,
        {"replay", "quick compile"},
    ),
    "a primitive with another meaning": (
        lambda patch: patch.setitem(interpreter.ELEMENTWISE, "sub", "add"),
        {"simplify"},
    ),
    "a rejected option": (
        lambda patch: patch.setitem(fusion.COMPILER_OPTIONS, "xla_no_such_option", 1),
        {"fusion"},
    ),
    "a missing name": (lambda patch: patch.delattr(partial_eval, "dce_jaxpr"), {"pruning"}),
    "another order of reduction": (reduced_backwards, {"broadcast gradient"}),
}


@pytest.mark.parametrize("name", BREAKS)
def test_a_broken_pass_changes_no_result(name, monkeypatch, new_release, fallbacks):
    reference, (damage, broken) = expected(), BREAKS[name]
    forget_checks()
    for each in PASSES:
        if each.name not in broken:
            each.fault = None  # this saves the time of its check
    damage(monkeypatch)
    np.testing.assert_allclose(results(), reference, rtol=1e-11, atol=1e-12)
    assert {name for name, _ in fallbacks()} == broken


def test_a_rule_that_jax_calls_in_another_way_is_found_before_it_is_used(
    monkeypatch, new_release, fallbacks
):
    for primitive in loops._primitives().values():
        monkeypatch.setitem(partial_eval.dce_rules, primitive, lambda: None)
    assert jax.jit(jax.grad(lambda x: loops.stored(x) ** 2))(3.0) == 6
    assert [type(why) for _, why in fallbacks()] == [TypeError]


def test_an_unknown_parameter_is_not_ignored(fallbacks):
    traced = jax.make_jaxpr(jax.lax.sin)(1.0)
    traced.eqns[0].params["in_degrees"] = True
    assert replay.on_numpy(traced) is None
    assert [type(why) for _, why in fallbacks()] == [TypeError]
    assert simplify.Simplifier().run(traced, [1.0])[0].operation == simplify.OPAQUE


def test_a_replay_that_fails_as_it_runs_is_compiled(monkeypatch, fallbacks):
    monkeypatch.setitem(replay._RULES, "neg", lambda: lambda: None)
    np.testing.assert_array_equal(over_samples(lambda _, x: -x, (), TIME), -TIME)
    assert [name for name, _ in fallbacks()] == ["replay"]


def test_the_package_imports_without_the_internal_names():
    script = (
        "import sys, jax\n"
        "sys.modules['jax.extend.core'] = sys.modules['jax.interpreters'] = None\n"
        "jax.config.update('jax_enable_x64', True)\n"
        "from repro import dynamics, sweep\n"
        "from repro.model import ConstantSpeed\n"
        "from tests.support.mechanisms import four_bar\n"
        "print(dynamics(four_bar(), ConstantSpeed(0.2, 10.0), 0.0).moment[0])\n"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert run.returncode == 0, run.stderr
    assert float(run.stdout) == pytest.approx(repro.dynamics(four_bar(), MOTION, 0.0).moment[0])


@pytest.mark.parametrize("kind", [InputError, ZeroDivisionError])
def test_a_users_error_surfaces_and_is_no_fallback(kind, fallbacks):
    def faulty(*_):
        raise kind("mine")

    for call in (
        lambda: repro.dynamics(four_bar(), Partial(faulty), TIME),
        lambda: over_samples(lambda _, x: jax.pure_callback(faulty, x, x), (), TIME),
        lambda: fusion.fused(faulty, None),
        lambda: pruning.pruned(faulty)(1.0),
        lambda: jax.jit(lambda x: fusion.in_loops(faulty, x))(1.0),
        lambda: jax.jit(lambda x: loops.in_one_loop(faulty, x))(1.0),
    ):
        with pytest.raises(kind, match="mine"):
            call()
    assert not fallbacks()


def test_threads_share_the_checks_and_the_caches(new_release):
    serial, lengths = next(SERIALS), np.linspace(0.3, 0.4, 8)

    def moment(length):
        return repro.dynamics(slider_crank(serial, length), MOTION, TIME).moment

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(moment, lengths))
    np.testing.assert_array_equal(found, [moment(length) for length in lengths])
