"""Section 3 and the appendix: the printed conditions of the 32 linkages, evaluated on a design."""

import ast
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, reduce
from typing import Any

import numpy as np

from repro.mechanics import Real
from repro.papers.vanderwijk2020 import topology
from repro.papers.vanderwijk2020.design import Design
from repro.papers.vanderwijk2020.points import along, components, side_of
from repro.validation.tolerance import Check, fact, worst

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


@cache
def arbitrary_designs(number: int) -> tuple[Design, ...]:
    """Unbalanced designs with seeded, unrelated values, on which no false identity can hold."""
    shape, random = topology.linkage(number), np.random.default_rng(number)
    count = len(shape.members)
    return tuple(
        Design(
            shape,
            random.uniform(0.5, 1.0, 4),
            random.dirichlet(np.full(4, 30.0)),
            random.uniform(1.0, 5.0, count),
            random.uniform(0.2, 0.8, count),
        )
        for _ in range(4)
    )


def corrected(number: int, condition: str) -> str:
    errata = topology.entry(number).get("errata", [])
    return reduce(lambda text, change: text.replace(*change), errata, condition)


def match_component(number: int, condition: Callable[[Symbols], Real]) -> tuple[Check, Real]:
    """Is a mass condition a component of sum(m (r - S))? Also its values on arbitrary designs.

    The deviation is how far it would put the common centre of mass from S, over l4.
    """
    designs = arbitrary_designs(number)
    printed = np.array([condition(symbols(number, design)) for design in designs])
    if not np.isfinite(printed).all():
        return fact(False), printed
    true = np.array([components(design.unbalance(), design.lengths) for design in designs])
    scale = np.array([design.masses.sum() * design.lengths[3] for design in designs])
    errors = np.min(
        [np.max(np.abs(sign * true.T - printed) / scale, axis=-1).T for sign in (1, -1)], axis=0
    )
    np.fill_diagonal(errors, np.inf)
    return Check(float(errors.min())), printed


def match_components(number: int, conditions: Callable[[Symbols], Sequence[Real]]) -> Check:
    """Are these three independent components, so that together they give balance?"""

    def one(index: int) -> tuple[Check, Real]:
        return match_component(number, lambda values: conditions(values)[index])

    checks, values = zip(*map(one, range(3)), strict=True)
    return worst(*checks, fact(np.isfinite(values).all() and np.linalg.matrix_rank(values) == 3))


def check_condition(number: int, formula: str) -> Check:
    return match_component(number, lambda values: evaluate(formula, values))[0]


def built_to_print(number: int, design: Design) -> Design:
    """``design`` with its centres of mass moved as little as meets the conditions as printed."""

    def residuals(centres: Real) -> Real:
        values = symbols(number, replace(design, centres=centres))
        return np.array([evaluate(text, values) for text in topology.entry(number)["conditions"]])

    start = residuals(design.centres)
    slopes = [residuals(design.centres + unit) - start for unit in np.eye(len(design.centres))]
    shift = np.linalg.lstsq(np.transpose(slopes), -start)[0]
    return replace(design, centres=design.centres + shift)


def printed_relations(number: int) -> list[str]:
    """The rows of Table 4 that belong to a linkage."""
    return [chain for row in topology.entry(number)["rows"] for chain in topology.printed_row(row)]


def relations(number: int) -> list[str]:
    """Its kinematic conditions, corrected where need be."""
    return topology.entry(number).get("relations") or printed_relations(number)


def check_relations(number: int, chains: list[str]) -> Check:
    """Do these chains of equal ratios hold? No chain at all says that the a_i are free."""
    if not chains:
        return fact(_free_dimensions(number) == len(topology.entry(number)["a"]))
    values = symbols(number, arbitrary_designs(number)[0])
    terms = [np.array([evaluate(t.strip(), values) for t in chain.split("=")]) for chain in chains]
    if not all(np.isfinite(chain).all() for chain in terms):
        return fact(False)
    return worst(*(Check(float(np.ptp(chain) / np.abs(chain).max())) for chain in terms))


def _free_dimensions(number: int) -> int:
    """How many of the a_i can be chosen independently, once the outer links are given."""
    design = arbitrary_designs(number)[0]
    whole = {
        m.side for m in design.topology.members if m.outer and all(e[0] == "A" for e in m.ends)
    }
    if len(whole) < 4:  # the corner A2 of a free link is no joint, so that length is free too
        whole -= {1}
    rows = []
    for recipe in topology.entry(number)["a"]:
        weights, length = recipe.split()
        side, chosen = int(length[1]) - 1, np.isin(np.arange(4), [int(d) for d in weights[1:]])
        by_length = np.eye(4)[side] * (side not in whole) * (chosen @ design.weights)
        rows.append([*(chosen - chosen.mean()) * design.lengths[side], *by_length])
    return int(np.linalg.matrix_rank(np.array(rows)))
