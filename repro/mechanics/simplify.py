"""Specialising a traced scalar program to the inputs that a sweep holds fixed.

General mechanics multiplies by many zeros and ones, and differentiation repeats terms. XLA keeps
all that, as it must respect every NaN and signed zero. Here known values are folded on NumPy,
equal terms are shared, and each divisor is inverted once.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import ClosedJaxpr, Literal

from repro.mechanics.replay import ELEMENTWISE

_OPAQUE = "opaque"
#: Terms per compiled loop. In longer loops XLA repeats work, and the cost grows faster than the
#: number of links.
_LOOP = 400
#: XLA's own simplifier would undo `_in_one_loop`.
COMPILER_OPTIONS = {"xla_disable_hlo_passes": "algsimp"}


@dataclass(frozen=True, eq=False)
class Term:
    """A value that is not known yet: an input, or an operation on terms and known values."""

    operation: str
    arguments: tuple[Any, ...]
    serial: int


def _is(value: Any, number: float) -> bool:
    return not isinstance(value, Term) and bool(np.all(value == number))


def _negated(value: Any) -> bool:
    return isinstance(value, Term) and value.operation == "negative"


class Simplifier:
    def __init__(self) -> None:
        self._terms: dict[tuple[Any, ...], Term] = {}

    def unknown(self, index: int) -> Term:
        return self._shared("input", index)

    def _shared(self, operation: str, *arguments: Any) -> Term:
        keys = [a.serial if isinstance(a, Term) else np.asarray(a).tobytes() for a in arguments]
        if operation in ("add", "multiply"):
            keys.sort(key=repr)
        return self._terms.setdefault(
            (operation, *keys), Term(operation, arguments, len(self._terms))
        )

    def apply(self, operation: str, *arguments: Any) -> Any:
        """The NumPy function of this name, applied now if it can be."""
        if not any(isinstance(argument, Term) for argument in arguments):
            with np.errstate(all="ignore"):
                return getattr(np, operation)(*arguments)
        apply, a, b = self.apply, arguments[0], arguments[-1]
        match operation:
            case "negative" if _negated(a):
                return a.arguments[0]
            case "square":
                return apply("multiply", a, a)
            case "true_divide":
                return apply("multiply", a, apply("reciprocal", b))
            case "subtract":
                return 0.0 if a is b else apply("add", a, apply("negative", b))
            case "add" | "multiply":
                for first, second in ((a, b), (b, a)):
                    if _is(first, 0.0):
                        return second if operation == "add" else 0.0
                    if operation == "multiply" and (_is(first, 1.0) or _is(first, -1.0)):
                        return second if _is(first, 1.0) else apply("negative", second)
                    if operation == "multiply" and _negated(first):
                        return apply("negative", apply("multiply", first.arguments[0], second))
                    if operation == "add" and _negated(first) and first.arguments[0] is second:
                        return 0.0
        return self._shared(operation, *arguments)

    def _power(self, base: Any, exponent: int) -> Any:
        base, result = base if exponent >= 0 else self.apply("reciprocal", base), 1.0
        for _ in range(abs(exponent)):
            result = self.apply("multiply", result, base)
        return result

    def run(self, closed: ClosedJaxpr, arguments: Sequence[Any]) -> list[Any]:
        """The outputs of a program traced on scalars. Known arguments may be arrays."""
        jaxpr = closed.jaxpr
        values = dict(
            zip([*jaxpr.constvars, *jaxpr.invars], [*closed.consts, *arguments], strict=True)
        )

        def read(variable: Any) -> Any:
            return np.float64(variable.val) if isinstance(variable, Literal) else values[variable]

        for equation in jaxpr.eqns:
            name, given = equation.primitive.name, [read(variable) for variable in equation.invars]
            if name == "jit":
                results = self.run(equation.params["jaxpr"], given)
            elif name == "convert_element_type":
                results = given
            elif name == "integer_pow":
                results = [self._power(given[0], equation.params["y"])]
            elif name in ELEMENTWISE:
                results = [self.apply(ELEMENTWISE[name], *given)]
            else:  # no harm, unless an output depends on it
                results = [self._shared(_OPAQUE, len(self._terms)) for _ in equation.outvars]
            values.update(zip(equation.outvars, results, strict=True))
        return [read(variable) for variable in jaxpr.outvars]


def _needed(outputs: Sequence[Any]) -> list[Term]:
    """The terms that the outputs depend on, in an order in which they can be computed."""
    found, waiting = set(), list(outputs)
    while waiting:
        if isinstance(term := waiting.pop(), Term) and term not in found:
            found.add(term)
            waiting += term.arguments
    return sorted(found, key=lambda term: term.serial)


def is_one_loop(outputs: Sequence[Any]) -> bool:
    return len(_needed(outputs)) <= _LOOP


def _in_one_loop(arrays: Sequence[Any]) -> Sequence[Any]:
    """The same arrays, computed together.

    On a CPU, XLA gives each result its own loop, which repeats all that they have in common. A
    reduction is the one operation with several results, so this reduces over an axis of length 1.
    """
    if not arrays:
        return arrays
    return jax.lax.reduce([a[None] for a in arrays], [0.0] * len(arrays), lambda _, new: new, (0,))


def as_function(outputs: Sequence[Any]) -> Callable[..., Sequence[Any]] | None:
    """A JAX function from the unknown inputs, and a shape, to the outputs with that shape.

    None if they need more than arithmetic. Compile it with `COMPILER_OPTIONS`.
    """
    terms = _needed(outputs)
    if any(term.operation == _OPAQUE for term in terms):
        return None
    last_use = {a: n for n, term in enumerate(terms) for a in term.arguments if isinstance(a, Term)}
    last_use |= {output: len(terms) for output in outputs if isinstance(output, Term)}

    def function(inputs: Sequence[Any], shape: tuple[int, ...]) -> Sequence[Any]:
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

    return function
