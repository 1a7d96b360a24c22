"""Whether a mass condition or a kinematic condition holds for a linkage that really moves."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations

import numpy as np

from repro.numerics import Real
from repro.numerics.formulas import Symbols
from repro.papers.vanderwijk2020 import appendix, formulas, topology
from repro.papers.vanderwijk2020.checks.measures import LOOSE, first_moment, mobility_of, moving
from repro.papers.vanderwijk2020.design import Design
from repro.papers.vanderwijk2020.formulas import evaluate
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS
from repro.validation.probing import Nudge, Trial
from repro.validation.tolerance import Check, fact, vanishes, worst

TWICE = "a dimension counted twice"


@cache
def arbitrary_designs(number: int) -> tuple[Design, ...]:
    """Unbalanced designs with seeded, unrelated values, on which no false identity can hold."""
    shape, random = topology.linkage(number), np.random.default_rng(number)
    count = len(shape.members)
    return tuple(
        Design(
            shape,
            LENGTHS * random.uniform(0.95, 1.05, 4),
            random.dirichlet(np.full(4, 30.0)),
            random.uniform(1.0, 5.0, count),
            random.uniform(0.2, 0.8, count),
        )
        for _ in range(3)
    )


@cache
def _symbols(number: int) -> list[dict[str, Real]]:
    return [appendix.symbols(number, design) for design in arbitrary_designs(number)]


def _components(design: Design) -> tuple[Real, Check]:
    """Split sum(m r) along each three of the four sides, and check that the parts are constant.

    The sides form a closed loop, so the paper always leaves one out. There are twelve components.
    """
    assembly = moving(design.mechanism())
    moment = first_moment(assembly).array().ravel()
    sides = {
        member.side: assembly.poses[link].axis.array().ravel()
        for link, member in zip(assembly.mechanism.names, design.topology.members, strict=True)
    }
    bases = [np.transpose(three) for three in combinations(sides.values(), 3)]
    fits = [np.linalg.lstsq(basis, moment)[0] for basis in bases]
    rests = [basis @ fit - moment for basis, fit in zip(bases, fits, strict=True)]
    return np.concatenate(fits), vanishes(np.array(rests), design.masses.sum())


@cache
def _measured(number: int) -> tuple[Real, Check]:
    """Return the `_components` of all arbitrary designs as [component, design], and their check."""
    components, constant = zip(*map(_components, arbitrary_designs(number)), strict=True)
    return np.transpose(components), worst(*constant)


@cache
def _held_by_its_pins(number: int, loose: bool) -> Check:
    """Check for two freedoms, so that the pins alone keep links parallel, as the assembly does."""
    return fact(mobility_of(arbitrary_designs(number)[0], loose).freedom == 2)


def mass_conditions(
    number: int, conditions: Callable[[Symbols], Sequence[Real]], *probes: str
) -> Trial[Check]:
    """Are these independent components of sum(m r) about S, so that three of them give balance?

    The deviation is how far the worst would put the common centre of mass from S, over l4.
    """
    scale = np.array([d.masses.sum() * d.lengths[3] for d in arbitrary_designs(number)])

    def run(nudge: Nudge) -> Check:
        values = np.transpose([conditions(nudge(symbols)) for symbols in _symbols(number)])
        if not np.isfinite(values).all():
            return fact(False)
        components, constant = _measured(number)
        either_sign = np.concatenate([components, -components])
        errors = [np.max(np.abs(either_sign - row) / scale, axis=1).min() for row in values]
        return worst(
            Check(float(max(errors))),
            constant,
            fact(np.linalg.matrix_rank(values) == len(values)),
            _held_by_its_pins(number, nudge.hits(LOOSE)),
        )

    return Trial(run, *probes, LOOSE)


def mass_condition(number: int, formula: str, *probes: str) -> Trial[Check]:
    return mass_conditions(number, lambda symbols: [evaluate(formula, symbols)], *probes)


def _ratios(chains: Sequence[str], symbols: Symbols) -> list[Real]:
    return [np.array([evaluate(t.strip(), symbols) for t in chain.split("=")]) for chain in chains]


def _dependent_dimensions(number: int, recipes: Sequence[str]) -> int:
    """How many of the a_i follow from the others, once the outer links are given."""
    design = arbitrary_designs(number)[0]
    whole = {
        m.side for m in design.topology.members if m.outer and all(e[0] == "A" for e in m.ends)
    }
    if len(whole) < 4:  # the corner A2 of a free link is no joint, so that length is free too
        whole -= {1}
    rows = []
    for recipe in recipes:
        weights, length = recipe.split()
        side, chosen = int(length[1]) - 1, np.isin(np.arange(4), [int(d) for d in weights[1:]])
        by_length = np.eye(4)[side] * (side not in whole) * (chosen @ design.weights)
        rows.append([*(chosen - chosen.mean()) * design.lengths[side], *by_length])
    return len(rows) - int(np.linalg.matrix_rank(np.array(rows)))


def _fixed_dimensions(number: int, chains: Sequence[str]) -> int:
    """Count the a_i that the chains fix, once the d_i are eliminated. They are linear in both."""
    symbols = _symbols(number)[0]

    def gaps(values: Symbols) -> Real:
        return np.array([gap for chain in _ratios(chains, values) for gap in np.diff(chain)])

    def rank(letters: str) -> int:
        names = [name for name in symbols if name[0] in letters]
        slopes = np.array([gaps(symbols | {n: symbols[n] + 1}) - gaps(symbols) for n in names])
        return int(np.linalg.matrix_rank(slopes, tol=1e-9)) if slopes.size else 0

    return rank("ad") - rank("d")


def kinematic_conditions(number: int, chains: Sequence[str], complete: bool = True) -> Trial[Check]:
    """Do these chains of equal ratios hold and, if ``complete``, fix every dependent a_i?"""

    def run(nudge: Nudge) -> Check:
        ratios = _ratios(chains, nudge(_symbols(number)[0]))
        if not all(np.isfinite(chain).all() for chain in ratios):
            return fact(False)
        parts = [vanishes(np.ptp(chain), chain) for chain in ratios]
        if complete and all(part.holds for part in parts):
            recipes = topology.entry(number)["a"]
            if nudge.hits(TWICE):
                recipes = [*recipes, recipes[0]]
            dependent = _dependent_dimensions(number, recipes)
            parts.append(fact(_fixed_dimensions(number, chains) == dependent))
        return worst(*parts, _held_by_its_pins(number, nudge.hits(LOOSE)))

    lengths = [name for name in formulas.names_in(*chains) if name[0] in "ad"]
    return Trial(run, *lengths, LOOSE, *([TWICE] if complete else []))
