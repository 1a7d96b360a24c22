"""Many small linear systems under JAX, solved without LAPACK.

jaxlib shares a large batch of LAPACK calls out to XLA's threads and waits for them on one of those
threads. A program with as many such batches as threads can then wait for ever. Plain array
operations cannot, however large ``vmap`` makes the batch.
"""

import jax
import jax.numpy as jnp
import numpy as np

from repro.numerics.arrays import Real


def eliminate(matrix: Real, right: Real) -> Real:
    """Solve ``matrix @ X = right`` by Gauss-Jordan elimination with partial pivoting.

    Both are [..., row, column] with the same leading axes. A singular matrix gives no finite X.
    """
    count = matrix.shape[-1]
    rows = np.arange(count)[:, None]

    def clear(k: Real, table: Real) -> Real:
        sizes = jnp.where(rows >= k, abs(table[..., k, None]), -1.0)
        best = jnp.argmax(sizes, axis=-2, keepdims=True)
        pivot = jnp.take_along_axis(table, best, axis=-2)
        pivot = pivot / pivot[..., k, None]
        swapped = jnp.where(rows == best, table[..., k, None, :], table)
        return jnp.where(rows == k, pivot, swapped - swapped[..., k, None] * pivot)

    table = jnp.concatenate([matrix, right], axis=-1)
    return jax.lax.fori_loop(0, count, clear, table)[..., count:]


def times(matrix: Real, vector: Real) -> Real:
    """Multiply matrices of [..., row, column] by vectors of [..., column]."""
    return jnp.einsum("...ij,...j->...i", matrix, vector)


def solve(matrix: Real, vector: Real) -> Real:
    """Solve ``times(matrix, x) = vector``. Derivatives of all orders share one elimination."""
    identity = jnp.broadcast_to(np.eye(matrix.shape[-1]), matrix.shape)
    inverse = eliminate(jax.lax.stop_gradient(matrix), identity)
    return jax.lax.custom_linear_solve(
        lambda x: times(matrix, x),
        vector,
        lambda _, right: times(inverse, right),
        lambda _, right: times(inverse.mT, right),
    )
