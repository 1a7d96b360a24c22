"""Compiling a specialised scalar program as a few loops, each with many results."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, count, pairwise
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp

from repro.numerics.arrays import is_traced
from repro.numerics.jaxpr.broadcast_gradient import in_one_loop
from repro.numerics.jaxpr.simplify import OPAQUE, Simplifier, Term

#: The most terms of one compiled loop. XLA's time to compile a much longer one grows steeply.
_LOOP = 1300
#: The same where it is differentiated: the loop of its gradient is three times as long.
_DIFFERENTIATED = 700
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


def _last_uses(terms: Sequence[Term], outputs: Sequence[Any]) -> dict[Term, int]:
    """The index of the last term that reads each term. An output is read after them all."""
    last_use = {a: n for n, term in enumerate(terms) for a in term.arguments if isinstance(a, Term)}
    return last_use | {output: len(terms) for output in outputs if isinstance(output, Term)}


def _cuts(terms: Sequence[Term], outputs: Sequence[Any], most: int) -> dict[int, list[Term]]:
    """The index at which each further loop starts, and the results of the loop before it.

    A loop ends where the fewest values are in use, as dozens of results slow it several times.
    """
    last_use = _last_uses(terms, outputs)
    ended = Counter(last_use.values())
    in_use = [0, *accumulate(1 - ended[index] for index in range(len(terms)))]
    cuts, start = {}, 0
    while len(terms) - start > most:
        end = min(range(start + most // 2, start + most), key=in_use.__getitem__)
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


def _specialised(function: Callable[..., Any], *arguments: Any) -> tuple[list[Term], Any] | None:
    """The terms in order, and the function's results as terms or known values."""
    leaves, structure = jax.tree.flatten(arguments, is_leaf=lambda leaf: leaf is None)
    ones = jax.tree.unflatten(structure, [1.0] * len(leaves))
    jaxpr, results = jax.make_jaxpr(function, return_shape=True)(*ones)
    simplifier, numbers = Simplifier(), count()
    inputs = [simplifier.unknown(next(numbers)) if leaf is None else leaf for leaf in leaves]
    outputs = simplifier.run(jaxpr, inputs)
    terms = _in_stages(_needed(outputs))
    if any(term.operation == OPAQUE for term in terms):
        return None
    return terms, jax.tree.unflatten(jax.tree.structure(results), outputs)


def fused(function: Callable[..., Sequence[Any]], *arguments: Any) -> Fused | None:
    """A ``function`` of scalars, specialised to the leaves of ``arguments`` that are known.

    A known leaf may be an array, and None stands for an unknown. The result is None if the
    function needs more than arithmetic.
    """
    if (program := _specialised(function, *arguments)) is None:
        return None
    terms, outputs = program
    cuts = _cuts(terms, outputs, _LOOP)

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


def _evaluated(
    terms: Sequence[Term], reads: Sequence[Term], writes: Sequence[Term], given: Sequence[Any]
) -> list[Any]:
    """The values of ``writes``, computed by the ``terms`` from those ``given`` for ``reads``."""
    values = dict(zip(reads, given, strict=True))
    for term in terms:
        arguments = (values[a] if isinstance(a, Term) else a for a in term.arguments)
        values[term] = getattr(jnp, term.operation)(*arguments)
    return [values[term] for term in writes]


def in_loops(function: Callable[..., Any], *arguments: Any) -> Any:
    """A ``function`` of scalars, applied to each element of the traced leaves of ``arguments``.

    As in `fused`, it is specialised to the other leaves and cut into loops, and the result is None
    if it needs more than arithmetic. This is slower to run, but JAX can differentiate it, and it
    needs no compiler options. A result that depends on no traced leaf is a plain number.
    """
    leaves, structure = jax.tree.flatten(arguments)
    known = [None if is_traced(leaf) else leaf for leaf in leaves]
    program = _specialised(lambda *flat: function(*jax.tree.unflatten(structure, flat)), *known)
    if program is None:
        return None
    terms, results = program
    inputs, outputs = list(filter(is_traced, leaves)), jax.tree.leaves(results)
    values = {term: inputs[term.arguments[0]] for term in terms if term.operation == "input"}
    # The sines of inputs get a loop of their own, as one that calls a function is not vectorised.
    sines = [t for t in terms if t.operation in ("sin", "cos") and t.arguments[0] in values]
    terms = sines + [term for term in terms if term not in values and term not in sines]
    last_use, cuts = _last_uses(terms, outputs), _cuts(terms, outputs, _DIFFERENTIATED)
    for start, end in pairwise(sorted({0, len(sines), *cuts, len(terms)})):
        own = terms[start:end]
        used = {a for term in own for a in term.arguments if isinstance(a, Term)}
        reads = [term for term in values if term in used]
        writes = [term for term in own if last_use[term] >= end]
        found = in_one_loop(partial(_evaluated, own, reads, writes), [values[t] for t in reads])
        values.update(zip(writes, found, strict=True))
    return jax.tree.map(lambda x: values[x] if isinstance(x, Term) else x, results)
