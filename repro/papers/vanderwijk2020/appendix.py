"""Section 3 and the appendix: the conditions of the 32 linkages, evaluated on a design."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from repro.numerics import Real
from repro.papers.vanderwijk2020 import topology
from repro.papers.vanderwijk2020.design import Design
from repro.papers.vanderwijk2020.points import along, side_of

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


def symbols(number: int, design: Design) -> dict[str, Real]:
    """The paper's l_i, m_i, p_i (also called e_i), a_i and d_i for a design of this linkage."""
    entry = topology.entry(number)
    found = {f"l{n}": length for n, length in enumerate(design.lengths, 1)}
    links = zip(design.topology.members, design.masses, design.centre_weights(), strict=True)
    for n, (member, mass, centre) in enumerate(links, 1):
        found[f"m{n}"] = mass
        found[f"p{n}"] = found[f"e{n}"] = member.sense * design.offset(member, centre)
    for n, recipe in enumerate(entry["a"], 1):
        weights, length = recipe.split()
        found[f"a{n}"] = sum(design.weights[int(digit)] for digit in weights[1:]) * found[length]
    for name, ends in entry.get("d", {}).items():
        first, second = (design.points[end] for end in ends.split())
        side = side_of(second - first)
        found[name] = abs(along(second - first, side)) * design.lengths[side]
    return found


def names_in(*formulas: str) -> list[str]:
    """The symbols of these formulas, each once."""
    return list(dict.fromkeys(re.findall(r"[a-z]\d+", " ".join(formulas))))
