"""Compiling a specialised scalar program as a few loops, each with many results."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp

from repro.numerics.simplify import OPAQUE, Simplifier, Term

#: Terms per compiled loop. In longer loops XLA repeats work, and the cost grows faster than the
#: number of links.
_LOOP = 400
#: XLA's own simplifier would undo `_in_one_loop`.
COMPILER_OPTIONS = {"xla_disable_hlo_passes": "algsimp"}


class Fused(NamedTuple):
    #: From the unknown inputs and a shape to the outputs with that shape. Compile it with
    #: `COMPILER_OPTIONS`.
    run: Callable[[Sequence[Any], tuple[int, ...]], Sequence[Any]]
    one_loop: bool  #: if so, it needs no memory beyond its results


def _needed(outputs: Sequence[Any]) -> list[Term]:
    """The terms that the outputs depend on, in an order in which they can be computed."""
    found, waiting = set(), list(outputs)
    while waiting:
        if isinstance(term := waiting.pop(), Term) and term not in found:
            found.add(term)
            waiting += term.arguments
    return sorted(found, key=lambda term: term.serial)


def _in_one_loop(arrays: Sequence[Any]) -> Sequence[Any]:
    """The same arrays, computed together.

    On a CPU, XLA gives each result its own loop, which repeats all that they have in common. A
    reduction is the one operation with several results, so this sums over an axis of length 1.
    """
    if not arrays:
        return arrays
    zeros = [jnp.zeros((), array.dtype) for array in arrays]
    return jax.lax.reduce(
        [array[None] for array in arrays], zeros, lambda a, b: list(map(jnp.add, a, b)), (0,)
    )


def fused(function: Callable[..., Sequence[Any]], *arguments: Any) -> Fused | None:
    """A ``function`` of scalars, specialised to the leaves of ``arguments`` that are known.

    A known leaf may be an array, and None stands for an unknown. The result is None if the
    function needs more than arithmetic.
    """
    leaves, structure = jax.tree.flatten(arguments, is_leaf=lambda leaf: leaf is None)
    jaxpr = jax.make_jaxpr(function)(*jax.tree.unflatten(structure, [1.0] * len(leaves)))
    simplifier, numbers = Simplifier(), count()
    inputs = [simplifier.unknown(next(numbers)) if leaf is None else leaf for leaf in leaves]
    outputs = simplifier.run(jaxpr, inputs)
    terms = _needed(outputs)
    if any(term.operation == OPAQUE for term in terms):
        return None
    last_use = {a: n for n, term in enumerate(terms) for a in term.arguments if isinstance(a, Term)}
    last_use |= {output: len(terms) for output in outputs if isinstance(output, Term)}

    def run(inputs: Sequence[Any], shape: tuple[int, ...]) -> Sequence[Any]:
        values: dict[Term, Any] = {}

        def read(value: Any) -> Any:
            return values[value] if isinstance(value, Term) else value

        for index, term in enumerate(terms):
            if index and index % _LOOP == 0:
                fresh = terms[index - _LOOP : index]
                live = [t for t in fresh if last_use[t] >= index and values[t].shape == shape]
                values.update(zip(live, _in_one_loop([values[t] for t in live]), strict=True))
            if term.operation == "input":
                values[term] = inputs[term.arguments[0]]
            else:
                values[term] = getattr(jnp, term.operation)(*map(read, term.arguments))
        return _in_one_loop([jnp.broadcast_to(read(output), shape) for output in outputs])

    return Fused(run, len(terms) <= _LOOP)
