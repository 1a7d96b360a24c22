"""Specialising a traced scalar program to the inputs that a sweep holds fixed.

General mechanics multiplies by many zeros and ones, and differentiation repeats terms. XLA keeps
all that, as it must respect every NaN and signed zero. Here known values are folded on NumPy,
equal terms are shared, and each divisor is inverted once. So a NaN that is multiplied by a known
zero is lost, and a sweep must not rely on it to mark a design.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from jax.extend.core import ClosedJaxpr, Literal

from repro.numerics.jaxpr.replay import ELEMENTWISE

OPAQUE = "opaque"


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


def _keeps_its_type(equation: Any) -> bool:
    return bool(equation.invars[0].aval.dtype == equation.outvars[0].aval.dtype)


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
            if isinstance(variable, Literal):
                return np.asarray(variable.val, variable.aval.dtype)  # type: ignore[attr-defined]
            return values[variable]

        for equation in jaxpr.eqns:
            name, given = equation.primitive.name, [read(variable) for variable in equation.invars]
            if name == "jit":
                results = self.run(equation.params["jaxpr"], given)
            elif name == "convert_element_type" and not isinstance(given[0], Term):
                results = [np.asarray(given[0], equation.params["new_dtype"])]
            elif name == "convert_element_type" and _keeps_its_type(equation):
                results = given
            elif name == "integer_pow":
                results = [self._power(given[0], equation.params["y"])]
            elif name in ELEMENTWISE:
                results = [self.apply(ELEMENTWISE[name], *given)]
            else:  # no harm, unless an output depends on it
                results = [self._shared(OPAQUE, len(self._terms)) for _ in equation.outvars]
            values.update(zip(equation.outvars, results, strict=True))
        return [read(variable) for variable in jaxpr.outvars]
