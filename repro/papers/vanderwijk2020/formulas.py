"""Evaluating the formulas that ``appendix.toml`` holds as text."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from repro.numerics import Real

__all__: list[str] = []

Symbols = Mapping[str, Real]

_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def _value(node: ast.expr, symbols: Symbols) -> Real:
    match node:
        case ast.BinOp(left, operation, right):
            return _OPERATORS[type(operation)](_value(left, symbols), _value(right, symbols))
        case ast.Name(name):
            return symbols.get(name, np.nan)
        case _:
            return ast.literal_eval(node)


def evaluate(formula: str, symbols: Symbols) -> Real:
    """A transcribed formula; NaN if its brackets do not match or a symbol is undefined."""
    try:
        return _value(ast.parse(formula, mode="eval").body, symbols)
    except SyntaxError:
        return np.nan


def names_in(*formulas: str) -> list[str]:
    """The symbols of these formulas, each once."""
    return list(dict.fromkeys(re.findall(r"[a-z]\d+", " ".join(formulas))))
