"""Writing out as text the unbalance that a misprint leaves."""

import re
from collections.abc import Iterable, Mapping

from repro.model import Mechanism
from repro.validation.proofs.algebra import Algebra, Angle, Exact
from repro.validation.proofs.chains import Chain


def _text(value: Exact) -> str:
    return str(value.algebra.expression(value)).replace("**", "^").replace("*", " ")


def _with_roots_defined(text: str, algebra: Algebra) -> str:
    clauses = [
        f"{name} = sqrt({_text(argument)})" if kind == "sqrt" else f"{name} is a sign"
        for name, kind, argument in algebra.definitions()
        if re.search(rf"\b{name}\b", text)
    ]
    return f"{text}, where {'; '.join(clauses)}" if clauses else text


def of_formula(difference: Exact) -> str:
    return f"printed - right = {_text(difference)}"


def _collected(terms: Iterable[tuple[str, str]]) -> str:
    """Write a sum of (coefficient, factor) terms, with each coefficient written once."""
    factors: dict[str, list[str]] = {}
    for coefficient, factor in terms:
        factors.setdefault(coefficient, []).append(factor)
    return " + ".join(
        f"[{coefficient}] {each[0] if len(each) == 1 else '(' + ' + '.join(each) + ')'}"
        for coefficient, each in factors.items()
        if coefficient != "0"
    )


def of_design(
    algebra: Algebra, branch: Mapping[str, Angle], right: Mechanism, wrong: Mechanism
) -> str:
    """Write, link by link, the first moment that ``wrong`` leaves, or else its angular momentum.

    It is the difference from the balanced design, which is the same on any branch. So here only
    parallel links share an angle.
    """
    leaders: dict[int, str] = {}
    angles = {
        link: algebra.angle(leaders.setdefault(id(angle), link), moving=True)
        for link, angle in branch.items()
    }
    chain = Chain(algebra, right, angles)
    change = chain.change(wrong)
    linear, angular = change.linear, change.angular
    moving = {name: chain.angles[name] for name in right.names if algebra.has(f"{name}'")}
    if linear.x.is_zero and linear.y.is_zero:
        terms = [(_text(angular.coefficient(a.rate)), f"{name}'") for name, a in moving.items()]
        return _with_roots_defined(f"H = {_collected(terms)}", algebra)
    terms = []
    for name, angle in moving.items():
        # A first moment (x, y) in a link's frame has P = rate (-y, x) where its angle is zero.
        at_zero = (
            part.coefficient(angle.rate).coefficient(angle.cosine) for part in (linear.y, -linear.x)
        )
        terms += zip(map(_text, at_zero), (f"u({name})", f"n({name})"), strict=True)
    return _with_roots_defined(f"sum(m r) = {_collected(terms)}", algebra)
