"""All that differs between the releases of JAX that we know."""

from collections.abc import Callable, Sequence
from typing import Any

import jax
import jaxlib

#: The release in constraints.txt. The tests run each pass's check on it, so users need not.
TESTED = "0.10.2"


def is_tested() -> bool:
    return jax.__version__ == getattr(jaxlib, "__version__", None) == TESTED


def opened(traced: Any) -> tuple[Any, Sequence[Any]]:
    """Return a program and its constants. JAX 0.10 wraps the two, and 0.12 has one class."""
    from jax.extend.core import Jaxpr

    return traced if isinstance(traced, Jaxpr) else traced.jaxpr, getattr(traced, "consts", ())


def dead_code_rule(rule: Callable[[list[bool], Any], Any]) -> Callable[..., Any]:
    """Adapt ``rule(used, equation)``. JAX 0.12 passes a third argument between those two."""
    return lambda used, *others: rule(used, others[-1])
