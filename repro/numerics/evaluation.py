"""Evaluating a JAX function over many samples, tracing it at most twice for any number."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import jax
import numpy as np

from repro.errors import PrecisionError
from repro.numerics.arrays import as_float64, is_traced
from repro.numerics.jaxpr.replay import replayed

#: Samples go through in blocks of this size, or of four times it. The last one is padded.
BLOCK = 384


def require_float64() -> None:
    """Raise `PrecisionError` unless JAX computes in double precision."""
    if jax.dtypes.canonicalize_dtype(np.float64) != np.float64:
        raise PrecisionError(
            "repro needs double precision. Add this line before the first call:\n"
            '    jax.config.update("jax_enable_x64", True)'
        )


@lru_cache(maxsize=256)
def _prepared(function: Callable[..., Any], structure: Any, shapes: tuple[Any, ...]) -> Any:
    """Trace ``function`` once for all arguments of this structure and these shapes."""
    like = structure.unflatten(jax.ShapeDtypeStruct(shape, np.float64) for shape in shapes)
    return replayed(function, *like)


def over_samples(function: Callable[[Any, Any], Any], fixed: Any, samples: Any) -> Any:
    """Return ``function(fixed, samples)``, where samples lie along the last axis of each leaf.

    Samples must not affect one another, and lie along the last axis of the results too. Plain
    numbers give NumPy arrays; under a JAX transformation this is an ordinary call.
    """
    require_float64()
    if is_traced(fixed, samples):
        return function(fixed, samples)
    fixed, samples = as_float64((fixed, samples))
    count = jax.tree.leaves(samples)[0].shape[-1]
    size, results = 4 * BLOCK if count > 2 * BLOCK else BLOCK, []
    for start in range(0, count, size):
        rows = np.minimum(np.arange(start, start + size), count - 1)
        block = jax.tree.map(lambda leaf, rows=rows: leaf[..., rows], samples)
        leaves, structure = jax.tree.flatten((fixed, block))
        prepared = _prepared(function, structure, tuple(leaf.shape for leaf in leaves))
        results.append(prepared(fixed, block))
    return jax.tree.map(lambda *parts: np.concatenate(parts, axis=-1)[..., :count], *results)
