"""The values of a method's symbols, as the paper's sections compute them."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from repro.drawing.sheet import Table
from repro.model import Vec
from repro.numerics import Real
from repro.numerics.formulas import Symbols
from repro.validation.equations.formula import renamed
from repro.validation.equations.methods import Method
from repro.validation.tolerance import Inputs, Values, nominal

#: The name of the item that `example_values` makes.
SYMBOLS = "symbols"


class Calculation(NamedTuple):
    """How a method's symbols get their values. All are in SI units and radians."""

    inputs: Inputs  #: those of the paper's example, or ours if it has none
    #: Computes every symbol from such inputs, with the section's own functions.
    symbols: Callable[[Values], Symbols]

    def values(self, method: Method, inputs: Values | None = None) -> dict[str, Real]:
        """Each symbol's value, under the method's own names. The default is the example's."""
        found = self.symbols(inputs or nominal(self.inputs))
        return dict(_entry(renamed(symbol, method.names), value) for symbol, value in found.items())


def _entry(symbol: str, value: Real | Vec) -> tuple[str, Real]:
    """A vector becomes an array, and its symbol bold: ``ddot(d)`` becomes ``ddot(vec(d))``."""
    if isinstance(value, Vec):
        return re.sub(r"\w+(?=\)*$)", r"vec(\g<0>)", symbol), value.array()
    return symbol, value


def in_unit(value: float, unit: str) -> float:
    """Convert an SI value to its unit in a table of symbols. Only degrees need converting."""
    return float(np.degrees(value) if unit == "deg" else value)


def example_values(methods: Iterable[Method], calculations: Mapping[str, Calculation]) -> Table:
    """Every listed symbol of the methods that have an example, to four digits."""
    rows = []
    for method in (method for method in methods if method.example):
        values = calculations[method.name].values(method)
        rows += [
            (method.name, symbol, row.unit, f"{in_unit(values[symbol], row.unit):.4g}")
            for row in method.quantities
            for symbol in row.symbols
        ]
    return Table(("method", "symbol", "unit", "value"), rows)
