"""Repeating numbers at every sample, so that their gradients are summed in one loop.

JAX sums over the samples at each use of a number. On a CPU, XLA gives each sum a loop of its own,
which repeats all the arithmetic that leads to it. `spread` is a broadcast whose transpose is one
reduction with many results, so that arithmetic is compiled, and run, once.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import jax
import jax.numpy as jnp
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

from repro.numerics.arrays import Real, backend, is_traced

T = TypeVar("T")

_SPREAD, _TOTAL = Primitive("spread"), Primitive("total")


def spread(tree: T, samples: int) -> T:
    """``tree`` with each traced leaf repeated along a new last axis."""
    leaves, structure = jax.tree.flatten(tree)
    repeated = _where(is_traced, partial(_SPREAD.bind, samples=samples), leaves)
    result: T = jax.tree.unflatten(structure, repeated)
    return result


def _where(chosen: Callable[[Any], bool], together: Any, values: Sequence[Any]) -> list[Any]:
    """``values``, with the ``chosen`` ones replaced by the results of one call on them all."""
    given = list(filter(chosen, values))
    results = iter(together(*given) if given else ())
    return [next(results) if chosen(value) else value for value in values]


def _repeated(*values: Real, samples: int) -> list[Real]:
    xp = backend(values)
    return [xp.broadcast_to(xp.expand_dims(x, -1), (*xp.shape(x), samples)) for x in values]


def _summed(*values: Real, samples: int) -> list[Real]:
    return [x.sum(axis=-1) for x in values]


def _summed_in_one_loop(*values: Real, samples: int) -> list[Real]:
    """Or, where ``vmap`` has given only some an axis, in one loop for each shape."""
    totals: dict[int, Real] = {}
    for shape in dict.fromkeys(x.shape for x in values):
        alike = {index: x for index, x in enumerate(values) if x.shape == shape}
        zeros = {index: jnp.zeros((), x.dtype) for index, x in alike.items()}
        totals |= jax.lax.reduce(alike, zeros, partial(jax.tree.map, jnp.add), [len(shape) - 1])
    return [totals[index] for index in range(len(values))]


def _define(
    primitive: Primitive,
    transpose: Primitive,
    reshaped: Callable[[tuple[int, ...], int], tuple[int, ...]],
    eager: Callable[..., list[Real]],
    compiled: Callable[..., list[Real]],
) -> None:
    """The rules of a linear map that acts on the last axis of each operand alone."""

    def abstract(*values: Any, samples: int) -> list[Any]:
        return [value.update(shape=reshaped(value.shape, samples)) for value in values]

    def on_nonzero(linear: Primitive, values: Sequence[Any], samples: int) -> list[Any]:
        return _where(
            lambda x: not isinstance(x, ad.Zero), partial(linear.bind, samples=samples), values
        )

    def forwards(primals: Any, tangents: Any, samples: int) -> tuple[list[Any], list[Any]]:
        results = primitive.bind(*primals, samples=samples)
        rates = on_nonzero(primitive, tangents, samples)
        return results, [
            ad.Zero(jax.typeof(result).to_tangent_aval()) if isinstance(rate, ad.Zero) else rate
            for result, rate in zip(results, rates, strict=True)
        ]

    def backwards(cotangents: Any, *operands: Any, samples: int) -> list[Any]:
        found = on_nonzero(transpose, cotangents, samples)
        return [
            x if ad.is_undefined_primal(operand) and not isinstance(x, ad.Zero) else None
            for operand, x in zip(operands, found, strict=True)
        ]

    def batched(values: Any, axes: Any, samples: int) -> tuple[list[Any], list[int | None]]:
        pairs = zip(values, axes, strict=True)
        leading = [jnp.moveaxis(x, axis, 0) if axis else x for x, axis in pairs]
        return primitive.bind(*leading, samples=samples), [None if a is None else 0 for a in axes]

    primitive.multiple_results = True
    primitive.def_impl(eager)
    primitive.def_abstract_eval(abstract)
    mlir.register_lowering(primitive, mlir.lower_fun(compiled))
    ad.primitive_jvps[primitive] = forwards
    ad.primitive_transposes[primitive] = backwards
    batching.primitive_batchers[primitive] = batched


_define(_SPREAD, _TOTAL, lambda shape, samples: (*shape, samples), _repeated, _repeated)
_define(_TOTAL, _SPREAD, lambda shape, _: shape[:-1], _summed, _summed_in_one_loop)
