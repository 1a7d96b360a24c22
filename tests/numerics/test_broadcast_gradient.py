"""What shapes XLA's loops changes no value or derivative, and `pruned` drops only what is idle."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest

from repro.numerics.jaxpr import fusion
from repro.numerics.jaxpr.broadcast_gradient import in_one_loop, spread
from repro.numerics.jaxpr.pruning import pruned
from repro.numerics.jaxpr.versions import is_tested

SAMPLES = np.array([0.3, 0.7, 1.9])
MANY = np.array([0.4, 1.1])


def in_some(cost):
    """With an axis on one number only, so that the sums differ in shape."""
    return lambda a, b: jax.vmap(cost, (0, None))(a * MANY, b).sum()


every_transform = pytest.mark.parametrize(
    "transform",
    [
        lambda cost: jax.grad(cost, (0, 1)),
        lambda cost: jax.hessian(cost, (0, 1)),
        lambda cost: jax.grad(jax.grad(cost, 1)),
        lambda cost: jax.grad(in_some(cost), (0, 1)),
        lambda cost: in_some(jax.grad(cost, 1)),
    ],
    ids=["grad", "hessian", "grad of grad", "grad of vmap", "vmap of grad"],
)


@every_transform
def test_spread_numbers_have_the_derivatives_of_broadcast_ones(transform):
    def cost(a, b, _unused, plain):
        return (a**2 * b**3 * plain * SAMPLES).sum()

    def both(a, b):
        ours = transform(lambda a, b: cost(*spread((a, b, a * b, 2.0), len(SAMPLES))))
        return ours(a, b), transform(lambda a, b: cost(a, b, a * b, 2.0))(a, b)

    found, expected = jax.jit(both)(0.8, 1.3)
    np.testing.assert_allclose(jax.tree.leaves(found), jax.tree.leaves(expected), rtol=1e-14)


def chain(a, b, x, zero):
    """Three results that share a root, and one that is constant."""
    root = jnp.sqrt(a**2 + b * jnp.sin(x) ** 2 + zero * b)
    return root * a, root / b + jnp.cos(x), root * root * x, jnp.exp(2.0)


def arithmetic(a, b, x, zero):
    return chain(a, b, x, zero)[:3]


def cost_of(function):
    return lambda a, b: sum((y**2).sum() for y in function(a, b, SAMPLES * a, 0.0))


@every_transform
def test_loops_keep_the_derivatives_of_the_plain_function(transform, monkeypatch):
    monkeypatch.setattr(fusion, "_DIFFERENTIATED", 6)

    def in_one(*arguments):
        return in_one_loop(chain, *arguments)

    def in_several(a, b, x, zero):
        return fusion.in_loops(arithmetic, *spread((a, b), len(SAMPLES)), x, zero)

    for ours, plain in ((in_one, chain), (in_several, arithmetic)):
        found, expected = (jax.jit(transform(cost_of(f)))(0.8, 1.3) for f in (ours, plain))
        np.testing.assert_allclose(jax.tree.leaves(found), jax.tree.leaves(expected), rtol=1e-13)


def test_one_loop_takes_plain_arrays_and_needs_no_jit():
    def value(a, call):
        return sum(y.sum() for y in call(a, 1.3, SAMPLES, 0.0))

    found = jax.value_and_grad(value)(0.8, lambda *given: in_one_loop(chain, *given))
    np.testing.assert_allclose(found, jax.value_and_grad(value)(0.8, chain), rtol=1e-14)


def test_one_loop_is_compiled_as_one_and_without_its_idle_results():
    def powers(x):
        return [(x * x + 1) * x + n for n in range(20)], jnp.exp(x)

    program = jax.jit(lambda x: in_one_loop(powers, x)[0]).lower(SAMPLES).compile().as_text()
    if is_tested():  # other releases of XLA fuse in other ways, which costs only time
        assert program.count(" fusion(") == 1
    assert "exponential" not in program


def test_more_than_arithmetic_is_left_to_the_caller():
    assert jax.jit(lambda x: fusion.in_loops(jnp.exp, x))(SAMPLES) is None


def test_pruning_keeps_the_results_and_drops_the_rest():
    function = pruned(lambda x, y: {"sine": (jnp.sin(x) * SAMPLES, jnp.exp(y))[0]})
    np.testing.assert_allclose(function(0.5, 1.0)["sine"], np.sin(0.5) * SAMPLES)
    assert "exp" not in str(jax.make_jaxpr(function)(0.5, 1.0))
