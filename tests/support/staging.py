"""Running what ``jit`` traces without waiting for XLA, which takes seconds for each robot."""

import gc
from concurrent.futures import ThreadPoolExecutor

import jax
import numpy as np

from repro.numerics.jaxpr.fallback import UnsupportedError
from repro.numerics.jaxpr.interpreter import interpreted
from repro.numerics.jaxpr.replay import numpy_operation


def _pad(padding_config, **_):
    assert not any(between for *_, between in padding_config)
    return lambda x, value: np.pad(x, [pad[:2] for pad in padding_config], constant_values=value)


def _conversion(new_dtype, **_):
    return lambda x: np.asarray(x if new_dtype.kind == "c" else x.real, new_dtype)


def _reduction(function):
    return lambda axes, **_: lambda x: function(x, tuple(axes))


#: These primitives are common in a gradient, and the replay lacks them. JAX runs any others.
_RULES = {
    "acos": lambda **_: np.arccos,
    "convert_element_type": _conversion,
    "optimization_barrier": lambda **_: lambda *values: values,
    "pad": _pad,
    "reduce_and": _reduction(np.all),
    "reduce_max": _reduction(np.max),
    "reduce_or": _reduction(np.any),
    "reduce_sum": _reduction(np.sum),
    "reshape": lambda new_sizes, **_: lambda x: np.reshape(x, new_sizes),
}


def _operation(equation):
    name, params = equation.primitive.name, equation.params
    if name in ("jit", "custom_jvp_call", "checkpoint", "remat2"):
        return interpreted(params.get("jaxpr") or params["call_jaxpr"], _operation)
    try:
        return _RULES[name](**params) if name in _RULES else numpy_operation(equation)
    except UnsupportedError:
        return lambda *values: jax.tree.map(np.asarray, equation.primitive.bind(*values, **params))


def staged(function, *arguments):
    """``jit(function)(*arguments)``, one operation at a time, and on NumPy where possible."""
    gc.disable()  # a trace keeps all that it allocates, so collecting only takes time
    try:
        # JAX records the call stack at each operation, and a new thread's is short.
        with ThreadPoolExecutor(1) as pool:
            traced, shapes = pool.submit(
                jax.make_jaxpr(function, return_shape=True), *arguments
            ).result()
    finally:
        gc.enable()
    with np.errstate(all="ignore"):
        results = interpreted(traced, _operation)(*jax.tree.leaves(arguments))
    return jax.tree.structure(shapes).unflatten(results)
