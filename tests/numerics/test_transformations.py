"""The core under jit, vmap and grad, and on NumPy."""

import subprocess
import sys

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax.tree_util import Partial

import repro
from repro.kinetics import dynamics
from repro.model import ConstantSpeed, Fourier, Quintic
from repro.numerics.evaluation import BLOCK, over_samples
from repro.numerics.jaxpr.replay import on_numpy
from tests.support import ROOT, mechanisms
from tests.support.mechanisms import four_bar

MOTION = ConstantSpeed(0.2, 10.0)
TIME = MOTION.revolution(12)


def cost(coupler, mass):
    result = dynamics(four_bar(coupler=coupler).with_link("rocker", mass=mass), MOTION, TIME)
    return (result.force.squared() + result.moment**2 + result.input_torque[0] ** 2).mean()


def test_xla_and_numpy_give_the_same_numbers():
    mechanism = mechanisms.geared_arm()
    motion = (MOTION, Quintic(0.0, 1.0, 0.4), Fourier(0.1, (0.1,), (0.05,), 3.0))
    plain, jitted = dynamics(mechanism, motion, TIME), jax.jit(dynamics)(mechanism, motion, TIME)
    assert isinstance(plain.moment, np.ndarray)
    for ours, theirs in zip(jax.tree.leaves(plain), jax.tree.leaves(jitted), strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=1e-11, atol=1e-11)


def test_vmap_over_designs_marks_the_unassemblable_one_with_nan():
    costs = jax.jit(jax.vmap(cost))(jnp.array([0.27, 0.3, 0.1]), jnp.array([1.0, 2.0, 1.0]))
    np.testing.assert_allclose(costs[:2], [cost(0.27, 1.0), cost(0.3, 2.0)], rtol=1e-12)
    assert np.isnan(costs[2])


def test_gradients_in_dimensions_and_masses_match_differences():
    step = 1e-6
    differences = [
        (cost(0.27 + step, 1.0) - cost(0.27 - step, 1.0)) / (2 * step),
        (cost(0.27, 1.0 + step) - cost(0.27, 1.0 - step)) / (2 * step),
    ]
    np.testing.assert_allclose(jax.jit(jax.grad(cost, (0, 1)))(0.27, 1.0), differences, rtol=1e-7)


@pytest.mark.parametrize("count", [1, BLOCK, BLOCK + 1])
def test_results_do_not_depend_on_how_many_samples_there_are(count):
    time = np.arange(2 * BLOCK) * 1e-3
    few, many = (dynamics(four_bar(), MOTION, t).moment for t in (time[:count], time))
    np.testing.assert_array_equal(few, many[:count])


def test_a_program_that_numpy_cannot_replay_is_compiled_instead():
    def function(scale, x):
        return scale * jax.scipy.special.erf(x)

    assert on_numpy(jax.make_jaxpr(function)(1.0, 1.0)) is None
    assert over_samples(function, 2.0, np.array([0.0, 9.0])) == pytest.approx([0, 2])


def test_importing_changes_no_setting_and_single_precision_is_refused():
    script = (
        "import jax, pytest, repro.errors\n"
        "from repro.kinetics import dynamics\n"
        "from repro.model import ConstantSpeed\n"
        "from tests.support.mechanisms import four_bar\n"
        "assert not jax.config.jax_enable_x64\n"
        "with pytest.raises(repro.errors.PrecisionError, match='jax_enable_x64'):\n"
        "    dynamics(four_bar(), ConstantSpeed(0.0, 1.0), 0.0)\n"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert run.returncode == 0, run.stderr


OWN_LAWS = {
    "an array of its numbers": lambda a: Partial(
        lambda a, t: jnp.polyval(jnp.array([a, 2 * a, 0.1]), t), a
    ),
    "a branch on one": lambda a: Partial(
        lambda a, t: jax.lax.cond(a > 0, lambda: a * t**2, lambda: -a * t), a
    ),
    "one from outside": lambda a: Partial(lambda b, t: a * t**2 + b * t, 2 * a),
}


@pytest.mark.parametrize("name", OWN_LAWS)
def test_a_users_own_law_has_the_gradient_of_its_differences(name):
    mechanism = repro.loads(repro.example("crank_rocker")).mechanism

    def cost(a):
        loads = dynamics(mechanism, OWN_LAWS[name](a), np.linspace(0, 1, 8))
        return (loads.input_torque**2).mean()

    slope = (cost(1.3 + 1e-6) - cost(1.3 - 1e-6)) / 2e-6
    assert jax.jit(jax.grad(cost))(1.3) == pytest.approx(slope, rel=1e-6)
