"""Dropping what a function computes but does not return, before JAX differentiates it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import jax
from jax.extend.core import ClosedJaxpr, jaxpr_as_fun
from jax.interpreters.partial_eval import dce_jaxpr


def pruned(function: Callable[..., Any]) -> Callable[..., Any]:
    """``jit(function)``, without the operations that no result needs.

    XLA would drop them too, but only after each ``jvp``, ``grad`` and ``vmap`` had multiplied them.
    """

    @wraps(function)
    def needed(*arguments: Any) -> Any:
        whole, results = jax.make_jaxpr(function, return_shape=True)(*arguments)
        live, _ = dce_jaxpr(whole.jaxpr, [True] * len(whole.out_avals), instantiate=True)
        leaves = jaxpr_as_fun(ClosedJaxpr(live, whole.consts))(*jax.tree.leaves(arguments))
        return jax.tree.unflatten(jax.tree.structure(results), leaves)

    return jax.jit(needed)
