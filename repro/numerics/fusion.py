"""Compiling a specialised scalar program as a few loops, each with many results."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, count
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp

from repro.numerics.simplify import OPAQUE, Simplifier, Term

#: The most terms of one compiled loop. XLA's time to compile a much longer one grows steeply.
_LOOP = 1300
COMPILER_OPTIONS = {
    "xla_disable_hlo_passes": "algsimp",  # XLA's own simplifier would undo `_in_one_loop`
    "xla_cpu_prefer_vector_width": 512,  # bits, where the processor has them
}


class Fused(NamedTuple):
    #: From the unknown inputs and a shape to the outputs with that shape. Compile it with
    #: `COMPILER_OPTIONS`.
    run: Callable[[Sequence[Any], tuple[int, ...]], Sequence[Any]]
    #: Whether it is one loop with at most one square root. XLA stores every root in an array, so
    #: only then does it need little memory beyond its results.
    lean: bool


def _needed(outputs: Sequence[Any]) -> list[Term]:
    """The terms that the outputs depend on, in an order in which they can be computed."""
    found, waiting = set(), list(outputs)
    while waiting:
        if isinstance(term := waiting.pop(), Term) and term not in found:
            found.add(term)
            waiting += term.arguments
    return sorted(found, key=lambda term: term.serial)


def _in_stages(terms: Sequence[Term]) -> list[Term]:
    """Each term as soon as the last square root that it depends on is known.

    A dyad has one root, so its loads are summed before the next dyad is solved, and few values
    pass from one stage to the next.
    """
    stage: dict[Term, int] = {}
    for term in terms:
        latest = max((stage[a] for a in term.arguments if isinstance(a, Term)), default=0)
        stage[term] = term.serial if term.operation == "sqrt" else latest
    return sorted(terms, key=stage.__getitem__)


def _cuts(terms: Sequence[Term], outputs: Sequence[Any]) -> dict[int, list[Term]]:
    """The index at which each further loop starts, and the results of the loop before it.

    A loop ends where the fewest values are in use, as dozens of results slow it several times.
    """
    last_use = {a: n for n, term in enumerate(terms) for a in term.arguments if isinstance(a, Term)}
    last_use |= {output: len(terms) for output in outputs if isinstance(output, Term)}
    ended = Counter(last_use.values())
    in_use = [0, *accumulate(1 - ended[index] for index in range(len(terms)))]
    cuts, start = {}, 0
    while len(terms) - start > _LOOP:
        end = min(range(start + _LOOP // 2, start + _LOOP), key=in_use.__getitem__)
        cuts[end] = [term for term in terms[start:end] if last_use[term] >= end]
        start = end
    return cuts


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
    terms = _in_stages(_needed(outputs))
    if any(term.operation == OPAQUE for term in terms):
        return None
    cuts = _cuts(terms, outputs)

    def run(inputs: Sequence[Any], shape: tuple[int, ...]) -> Sequence[Any]:
        values: dict[Term, Any] = {}

        def read(value: Any) -> Any:
            return values[value] if isinstance(value, Term) else value

        for index, term in enumerate(terms):
            if index in cuts:
                live = [t for t in cuts[index] if values[t].shape == shape]
                values.update(zip(live, _in_one_loop([values[t] for t in live]), strict=True))
            if term.operation == "input":
                values[term] = inputs[term.arguments[0]]
            else:
                values[term] = getattr(jnp, term.operation)(*map(read, term.arguments))
        return _in_one_loop([jnp.broadcast_to(read(output), shape) for output in outputs])

    roots = sum(term.operation == "sqrt" for term in terms)
    return Fused(run, lean=not cuts and roots <= 1)
