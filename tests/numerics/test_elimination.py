"""Linear systems in plain array operations, against LAPACK on NumPy."""

import jax
import numpy as np

from repro.numerics.elimination import eliminate, solve

MATRICES, RIGHTS = np.random.default_rng(0).normal(size=(2, 3, 5, 5))


def test_elimination_pivots_and_marks_only_the_singular_system():
    matrices = MATRICES.copy()
    matrices[1] = np.eye(5)[::-1] + 1e-18 * MATRICES[1]
    matrices[2, 3] = 0.0
    found = np.asarray(jax.jit(eliminate)(matrices, RIGHTS))
    np.testing.assert_allclose(found[:2], np.linalg.solve(matrices[:2], RIGHTS[:2]), rtol=1e-11)
    assert not np.isfinite(found[2]).any()


def test_the_gradient_of_a_solution_solves_the_transposed_system():
    matrix, (vector, weights) = MATRICES[0], RIGHTS[0, :2]
    found = jax.jit(jax.grad(lambda a, b: weights @ solve(a, b), (0, 1)))(matrix, vector)
    x, adjoint = np.linalg.solve(matrix, vector), np.linalg.solve(matrix.T, weights)
    np.testing.assert_allclose(found[0], -np.outer(adjoint, x), rtol=1e-11)
    np.testing.assert_allclose(found[1], adjoint, rtol=1e-11)
