"""Running a traced JAX program on NumPy.

XLA takes about a second to compile each dyad's second derivatives, while one analysis needs
milliseconds of arithmetic. So JAX traces and differentiates, and NumPy does the arithmetic.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from jax.extend.core import ClosedJaxpr, Literal

Program = Callable[..., Sequence[Any]]


def _plain(function: Callable[..., Any]) -> Callable[..., Any]:
    """A rule for a primitive whose parameters do not change its value."""
    return lambda **_: function


def _broadcast(shape: Sequence[int], broadcast_dimensions: Sequence[int], **_: Any) -> Any:
    added = tuple(axis for axis in range(len(shape)) if axis not in broadcast_dimensions)
    return lambda x: np.broadcast_to(np.expand_dims(x, added), shape)


def _slice(start_indices: Any, limit_indices: Any, strides: Any, **_: Any) -> Any:
    index = tuple(map(slice, start_indices, limit_indices, strides or [1] * len(start_indices)))
    return lambda x: x[index]


def _product(dimension_numbers: Any, **_: Any) -> Any:
    summed, batch = dimension_numbers

    def product(left: Any, right: Any) -> Any:
        first, second = [*range(left.ndim)], [*range(left.ndim, left.ndim + right.ndim)]
        for i, j in (*zip(*summed, strict=True), *zip(*batch, strict=True)):
            second[j] = i
        free = [axis for axis in first + second if (axis in first) != (axis in second)]
        return np.einsum(left, first, right, second, [*batch[0], *free])

    return product


#: The JAX primitives that act element by element, with their names in NumPy.
ELEMENTWISE = {name: name for name in ("abs", "add", "cos", "sin", "sqrt", "square")} | {
    "add_any": "add",
    "atan2": "arctan2",
    "div": "true_divide",
    "eq": "equal",
    "ge": "greater_equal",
    "gt": "greater",
    "le": "less_equal",
    "lt": "less",
    "ne": "not_equal",
    "sign": "sign",
    "is_finite": "isfinite",
    "and": "bitwise_and",
    "or": "bitwise_or",
    "not": "invert",
    "max": "maximum",
    "min": "minimum",
    "mul": "multiply",
    "neg": "negative",
    "sub": "subtract",
}

#: For each JAX primitive, a function from its parameters to its NumPy counterpart.
_RULES: dict[str, Callable[..., Any]] = {
    **{primitive: _plain(getattr(np, name)) for primitive, name in ELEMENTWISE.items()},
    "select_n": _plain(lambda which, *cases: np.choose(which, cases)),
    "broadcast_in_dim": _broadcast,
    "concatenate": lambda dimension, **_: lambda *xs: np.concatenate(xs, dimension),
    "convert_element_type": lambda new_dtype, **_: lambda x: np.asarray(x, new_dtype),
    "dot_general": _product,
    "integer_pow": lambda y, **_: lambda x: x**y,
    "pure_callback": lambda callback, **_: callback,
    "slice": _slice,
    "squeeze": lambda dimensions, **_: lambda x: np.squeeze(x, tuple(dimensions)),
    "stack": lambda axis, **_: lambda *xs: np.stack(xs, axis),
    "stop_gradient": _plain(lambda x: x),
    "transpose": lambda permutation, **_: lambda x: np.transpose(x, permutation),
    "unstack": lambda axis, **_: lambda x: np.moveaxis(x, axis, 0),
    "jit": lambda jaxpr, **_: _translate(jaxpr),
    "custom_jvp_call": lambda call_jaxpr, **_: _translate(call_jaxpr),
}


class _UnknownPrimitiveError(Exception):
    """The program needs more than arithmetic."""


def _live(jaxpr: Any) -> list[Any]:
    """The equations that the outputs depend on."""
    needed, kept = {id(variable) for variable in jaxpr.outvars}, []
    for equation in reversed(jaxpr.eqns):
        if any(id(variable) in needed for variable in equation.outvars):
            needed.update(map(id, equation.invars))
            kept.append(equation)
    return kept[::-1]


def _translate(closed: ClosedJaxpr) -> Program:
    jaxpr = closed.jaxpr
    memory: list[Any] = []
    slots: dict[Any, int] = {}

    def slot(variable: Any) -> int:
        if isinstance(variable, Literal):
            memory.append(np.asarray(variable.val, variable.aval.dtype))  # type: ignore[attr-defined]
            return len(memory) - 1
        if variable not in slots:
            slots[variable] = len(memory)
            memory.append(None)
        return slots[variable]

    inputs = [slot(variable) for variable in jaxpr.invars]
    for variable, value in zip(jaxpr.constvars, closed.consts, strict=True):
        memory[slot(variable)] = np.asarray(value)
    steps = []
    for equation in _live(jaxpr):
        primitive = equation.primitive
        # JAX rounds a quotient of integers towards zero, which no rule here does.
        whole = primitive.name == "div" and equation.outvars[0].aval.dtype.kind != "f"
        if whole or primitive.name not in _RULES:
            raise _UnknownPrimitiveError(primitive.name)
        reads, writes = [slot(v) for v in equation.invars], [slot(v) for v in equation.outvars]
        operation = _RULES[primitive.name](**equation.params)
        steps.append((operation, reads, writes, primitive.multiple_results))
    outputs = [slot(variable) for variable in jaxpr.outvars]

    def run(*arguments: Any) -> Sequence[Any]:
        values = memory.copy()
        for index, argument in zip(inputs, arguments, strict=True):
            values[index] = argument
        for operation, reads, writes, several in steps:
            result = operation(*[values[index] for index in reads])
            if several:
                for index, value in zip(writes, result, strict=True):
                    values[index] = value
            else:
                values[writes[0]] = result
        return [values[index] for index in outputs]

    return run


def on_numpy(closed: ClosedJaxpr) -> Program | None:
    """The program as a NumPy function of flat arguments; None if it needs more than arithmetic."""
    try:
        return np.errstate(invalid="ignore", divide="ignore", over="ignore")(_translate(closed))
    except _UnknownPrimitiveError:
        return None
