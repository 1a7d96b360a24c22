"""Running what ``jit`` traces without waiting for XLA, which takes seconds for each robot."""

import gc
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import jax
import numpy as np
from jax.extend.core import ClosedJaxpr, Literal

from repro.numerics.jaxpr import replay


def _pad(padding_config, **_):
    assert not any(between for *_, between in padding_config)
    return lambda x, value: np.pad(x, [pad[:2] for pad in padding_config], constant_values=value)


def _conversion(new_dtype, **_):
    return lambda x: np.asarray(x if new_dtype.kind == "c" else x.real, new_dtype)


def _reduction(function):
    return lambda axes, **_: lambda x: function(x, tuple(axes))


#: Those of `replay`, and the others that are common in a gradient. JAX runs the rest.
_RULES = replay._RULES | {
    "acos": lambda **_: np.arccos,
    "convert_element_type": _conversion,
    "optimization_barrier": lambda **_: lambda *values: values,
    "pad": _pad,
    "reduce_and": _reduction(np.all),
    "reduce_max": _reduction(np.max),
    "reduce_or": _reduction(np.any),
    "reduce_sum": _reduction(np.sum),
    "reshape": lambda new_sizes, **_: lambda x: np.reshape(x, new_sizes),
    "split": lambda sizes, axis, **_: lambda x: np.split(x, np.cumsum(sizes)[:-1], axis),
}


def _operation(equation):
    name, params = equation.primitive.name, equation.params
    if name in ("jit", "custom_jvp_call"):
        return partial(_run, params.get("jaxpr") or params["call_jaxpr"])
    if name in ("checkpoint", "remat2"):
        return partial(_run, ClosedJaxpr(params["jaxpr"], ()))
    whole_quotient = name == "div" and equation.outvars[0].aval.dtype.kind == "i"
    if name in _RULES and not whole_quotient:
        return _RULES[name](**params)
    return lambda *values: jax.tree.map(np.asarray, equation.primitive.bind(*values, **params))


def _run(closed, *arguments):
    jaxpr = closed.jaxpr
    values = dict(zip(jaxpr.constvars + jaxpr.invars, [*closed.consts, *arguments], strict=True))

    def read(variable):
        value = variable.val if isinstance(variable, Literal) else values[variable]
        return np.asarray(value, variable.aval.dtype)

    for equation in replay._live(jaxpr):
        result = _operation(equation)(*map(read, equation.invars))
        results = result if equation.primitive.multiple_results else [result]
        values.update(zip(equation.outvars, results, strict=True))
    return list(map(read, jaxpr.outvars))


def staged(function, *arguments):
    """``jit(function)(*arguments)``, one operation at a time, and on NumPy where possible."""
    gc.disable()  # a trace keeps all that it allocates, so collecting only takes time
    try:
        # JAX records the call stack at each operation, and a new thread's is short.
        with ThreadPoolExecutor(1) as pool:
            traced = pool.submit(jax.jit(function).trace, *arguments).result()
    finally:
        gc.enable()
    with np.errstate(all="ignore"):
        results = _run(traced.jaxpr, *jax.tree.leaves(arguments))
    return jax.tree.structure(traced.out_info).unflatten(results)
