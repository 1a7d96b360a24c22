"""`spread` is a broadcast under every transformation, and `pruned` drops only what is idle."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest

from repro.numerics.pruning import pruned
from repro.numerics.spreading import spread

SAMPLES = np.array([0.3, 0.7, 1.9])
MANY = np.array([0.4, 1.1])


def in_some(cost):
    """With an axis on one number only, so that the sums differ in shape."""
    return lambda a, b: jax.vmap(cost, (0, None))(a * MANY, b).sum()


@pytest.mark.parametrize(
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
def test_spread_numbers_have_the_derivatives_of_broadcast_ones(transform):
    def cost(a, b, _unused, plain):
        return (a**2 * b**3 * plain * SAMPLES).sum()

    def both(a, b):
        ours = transform(lambda a, b: cost(*spread((a, b, a * b, 2.0), len(SAMPLES))))
        return ours(a, b), transform(lambda a, b: cost(a, b, a * b, 2.0))(a, b)

    found, expected = jax.jit(both)(0.8, 1.3)
    np.testing.assert_allclose(jax.tree.leaves(found), jax.tree.leaves(expected), rtol=1e-14)


def test_pruning_keeps_the_results_and_drops_the_rest():
    function = pruned(lambda x, y: {"sine": (jnp.sin(x) * SAMPLES, jnp.exp(y))[0]})
    np.testing.assert_allclose(function(0.5, 1.0)["sine"], np.sin(0.5) * SAMPLES)
    assert "exp" not in str(jax.make_jaxpr(function)(0.5, 1.0))
