"""A paper's worked example, as a function from the paper's symbols to a machine."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from repro.errors import InputError
from repro.machines.machine import Machine
from repro.numerics import Real
from repro.numerics.arrays import is_traced


@dataclass(frozen=True)
class Example:
    """``inputs`` are in SI units and radians, whatever the paper's own units are."""

    title: str
    _inputs: Mapping[str, float] = field(repr=False)
    _build: Callable[[Mapping[str, Real]], Machine] = field(repr=False)

    @property
    def inputs(self) -> dict[str, float]:
        """By the paper's symbols. The dict is a copy, so changing it changes no machine."""
        return dict(self._inputs)

    def machine(self, **changes: Real) -> Machine:
        """The balanced machine on the paper's motion, with ``changes`` to any of the inputs.

        It is balanced anew for them, and can be traced by ``jit``, ``vmap`` and ``grad``.
        """
        for symbol, value in changes.items():
            if symbol not in self._inputs:
                known = ", ".join(self._inputs)
                raise InputError(f"there is no input {symbol!r}; the inputs are {known}")
            if not is_traced(value) and not _is_finite_number(value):
                raise InputError(f"{symbol} must be a finite number, not {value!r}")
        return self._build(self.inputs | changes)


def _is_finite_number(value: object) -> bool:
    array = np.asarray(value)
    return array.dtype.kind in "fiu" and not array.ndim and bool(np.isfinite(array))
