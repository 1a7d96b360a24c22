"""Proofs that the 32 linkages and the TWIN-4B balance, for all dimensions and masses."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import jax
import numpy as np

from repro.model import ORIGIN, Vec
from repro.numerics import Real
from repro.numerics.formulas import Symbols
from repro.papers.vanderwijk2020 import appendix, principal_vectors, topology, twin
from repro.papers.vanderwijk2020.checks import misprints
from repro.papers.vanderwijk2020.checks.conditions import arbitrary_designs
from repro.papers.vanderwijk2020.design import Design, balanced, inherently_balanced
from repro.papers.vanderwijk2020.formulas import evaluate, names_in
from repro.papers.vanderwijk2020.points import SIDES
from repro.validation.proofs.algebra import Algebra, Exact, Solution
from repro.validation.proofs.chains import Chain
from repro.validation.proofs.theorems import Formula, Misprint, Model, Theorem
from repro.validation.tolerance import same

UNPROVED = (
    "That the conditions are also necessary, and that they give links of positive length.",
    "That the pins alone keep the links parallel. The claims check that by the rank of the joints.",
    "That our topologies are those of the drawings, which we have not seen. Ours for 21 and 23 are"
    " only candidates, proved with the conditions of 22.",
    "The function inherently_balanced itself, as its checks of the input cannot run on symbols. The"
    " solver that it calls is proved, and the two are compared at one design of unrelated numbers.",
    "That the iteration in uniform_rods converges, and so the numbers of Tables 2 and 3.",
    "Table 4, and the mass-asymmetric linkages of Section 4 (asymmetric.general).",
    "Section 6: Eq. (17) and the double Bennett (second_twist, double_bennett and momentum).",
    "Linkage 17 as our copy has it: its brackets do not close, so it has no residual.",
)

_PARALLEL = (
    "Each link stays parallel to its side of the outer four-bar, which may be on either branch."
    " Each centre of mass is on its link's line."
)
_READ = (
    "The pins, the lengths a, and the origin and direction of each p are read from these same"
    " conditions. So every term must fit one linkage, which need not be the one drawn: a p with the"
    " wrong sign throughout would pass as measured the other way."
)
#: The name of each linkage's erratum; 14 has none, as our copy may be at fault.
_SLIPS = {10: "linkage10-index", 14: "linkage14-mass2", 22: "linkage22-length"}
#: The linkage of Fig. 1b, and so of Eqs. (1) and (2).
_PRINCIPAL = 1


def _force_balanced(algebra: Algebra, design: Design) -> Model:
    mechanism = design.mechanism()
    sides = (algebra.angle(f"side{member.side + 1}", True) for member in design.topology.members)
    angles = dict(zip(mechanism.names, sides, strict=True))
    lengths = algebra.symbols("l2 l3")
    return Model(design, mechanism, angles, lengths=lengths, angular_momentum=None)


def _solver_meets(algebra: Algebra, design: Design, conditions: Sequence[Exact]) -> bool:
    """Whether the equations that `balanced` solves for the weights imply these conditions."""
    solved = balanced(design.topology, design.lengths, design.masses, design.centres)
    solution = Solution()
    solution.impose(solved.weights[1:] - design.weights[1:], solved.weights[1:])
    return (
        solution.impose([sum(algebra.equations[1:], algebra.equations[0])], solved.weights[:1])
        and solution.impose(algebra.equations, design.centres)
        and all(solution(each).is_zero for each in (solved.weights.sum() - 1, *conditions))
    )


def _returns_the_solution(number: int) -> bool:
    """Whether `inherently_balanced` gives what `balanced` does, for one design of plain numbers."""
    given = arbitrary_designs(number)[0]
    inputs = given.lengths, given.masses, given.centres
    found, solved = inherently_balanced(number, *inputs), balanced(given.topology, *inputs)
    kept = replace(given, weights=solved.weights)
    return found.topology == kept.topology and all(
        same(*pair).holds for pair in zip(*map(jax.tree.leaves, (found, kept)), strict=True)
    )


def _all_zero(*numbers: Exact) -> bool:
    return all(number.is_zero for number in numbers)


def _gives_the_principal_points(design: Design, s: Symbols) -> bool:
    """Whether Eq. (1) holds in any pose. Each vector is given by its weights of the corners."""
    ways = SIDES[0] / s["l1"], SIDES[1] / s["l2"], -SIDES[2] / s["l3"]
    found: Real = principal_vectors.principal_points(s, *ways)
    gaps = np.array(found) - [
        design.points[name] - design.weights for name in ("P11", "P21", "P31")
    ]
    return _all_zero(*gaps.flat)


def linkage(algebra: Algebra, number: int) -> Model:
    def each(letter: str, count: int) -> Real:
        return algebra.backend.asarray([algebra[f"{letter}{n + 1}"] for n in range(count)])

    shape, weights = topology.linkage(number), each("w", 3)
    count = len(shape.members)
    all_weights = algebra.backend.asarray([1 - weights.sum(), *weights])
    design = Design(shape, each("l", 4), all_weights, each("m", count), each("c", count))
    s = appendix.symbols(number, design)
    conditions = appendix.mass_conditions(number, s)
    lemmas: dict[str, Callable[[], bool]] = {
        "the weights that `balanced` finds do not meet its conditions": partial(
            _solver_meets, algebra, design, conditions
        ),
        "`inherently_balanced` does not return what `balanced` finds": partial(
            _returns_the_solution, number
        ),
    }
    if number == _PRINCIPAL:
        lemmas["Eq. (1) does not give its principal points"] = partial(
            _gives_the_principal_points, design, s
        )
        lemmas["Eq. (2) differs from its conditions"] = lambda: _all_zero(
            *np.subtract(principal_vectors.balance_conditions(s), conditions)
        )
    return replace(
        _force_balanced(algebra, design),
        conditions=conditions,
        unknowns=design.centres,
        lemmas=lemmas,
    )


def _printed(number: int, index: int, design: Design, algebra: Algebra) -> Formula:
    printed = misprints.mass_conditions(number)[index]
    right = topology.entry(number)["conditions"][index]
    slip = f"({printed}) - ({right})"
    letters = {name: algebra[name] for name in names_in(slip)}
    values = appendix.symbols(number, design)
    return Formula(evaluate(slip, values), evaluate(slip, letters))


def _misprints(number: int) -> Iterator[Misprint]:
    pairs = zip(
        misprints.mass_conditions(number), topology.entry(number)["conditions"], strict=True
    )
    for index, (printed, right) in enumerate(pairs):
        if printed != right and number in _SLIPS:
            form = f"mass condition {index + 1}" + " (undecided)" * (number == 14)
            yield Misprint(_SLIPS[number], form, partial(_printed, number, index))


def _twin_symbols(algebra: Algebra) -> dict[str, Real]:
    names = "l1 l2 l3 l4 m1 m2 m3 m4 m5 m6 m7 m8 p1 e2 e3 p4 p5 p6 p7 p8 a5 a6"
    return {name: algebra[name] for name in names.split()}


def twin_under(algebra: Algebra, conditions: Callable[[Symbols], Sequence[Real]]) -> Model:
    symbols = twin.similar(_twin_symbols(algebra), algebra["lambda"])
    model = _force_balanced(algebra, twin.design_of(symbols))
    return replace(model, conditions=conditions(symbols), unknowns=algebra.symbols("p1 p4 p7"))


def _are_the_momenta(algebra: Algebra, s: Symbols) -> bool:
    """Whether Eqs. (4)-(6) make up the momentum of the open loop, at any angles and rates."""
    mechanism, shape = twin.open_loop(s), topology.linkage(twin.NUMBER)
    sides = [algebra.angle(f"side{n}", True) for n in (1, 2, 3, 4)]
    angles = {name: sides[side] for name, side in zip(shape.names, shape.sides, strict=True)}
    turning = sides[0], sides[3], sides[2]
    parts = zip(turning, (1, -1, -1), twin.momenta(s), strict=True)
    total = sum((Vec.polar(a).left() * (a.rate * sense * part) for a, sense, part in parts), ORIGIN)
    gap = Chain(algebra, mechanism, angles).momentum().linear - total
    return _all_zero(gap.x, gap.y)


def _twin_from_momenta(algebra: Algebra) -> Model:
    """The TWIN-4B's model under Eqs. (7)-(9), with their derivation from Eqs. (4)-(6)."""
    s = twin.similar(_twin_symbols(algebra), algebra["lambda"])

    def follow() -> bool:
        total = sum(s[f"m{n}"] for n in range(1, 9))
        sides = zip(("a5", "a4", "a3"), twin.momenta(s), twin.mass_conditions(s), strict=True)
        return _all_zero(*(total * s[arm] - part - condition for arm, part, condition in sides))

    lemmas = {
        "Eqs. (4)-(6) are not the open loop's momenta": lambda: _are_the_momenta(algebra, s),
        "Eqs. (7)-(9) do not follow from Eqs. (4)-(6)": follow,
    }
    return replace(twin_under(algebra, twin.mass_conditions), lemmas=lemmas)


def _as_from_scale(s: Symbols) -> list[Real]:
    return [value - s[name] for name, value in twin.from_scale(s, s["a4"] / s["l4"]).items()]


def _as_from_centres(s: Symbols) -> list[Real]:
    return [value - s[name] for name, value in twin.from_centres(s).items()]


#: For each claim, the numbers of its equations, and a function for what they make zero.
_TWIN_ROUTES: dict[str, tuple[str, Callable[[Symbols], Sequence[Real]]]] = {
    "twin-force-conditions": ("Eqs. (10)-(12)", twin.force_conditions),
    "twin-from-scale": ("Eqs. (13)-(15)", _as_from_scale),
    "twin-from-centres": ("Eq. (16)", _as_from_centres),
}


def _linkage_theorem(number: int) -> Theorem:
    claims = [f"linkage{topology.entry(number).get('like', number):02d}-mass{n}" for n in (1, 2, 3)]
    statement = (
        "The three mass conditions give P = 0 in any motion, and the dimensions from the solver"
        " behind inherently_balanced meet them."
    )
    assumptions = f"{_PARALLEL} {_READ}"
    if number == _PRINCIPAL:
        claims = ["principal-points", "principal-balance", *claims]
        statement += " They are Eq. (2), and Eq. (1) gives the principal points."
        assumptions = f"{_PARALLEL} The direction of each p is read from Eq. (2)."
    model, slips = partial(linkage, number=number), list(_misprints(number))
    return Theorem(f"linkage {number}", claims, statement, assumptions, model, slips)


def theorems() -> Iterator[Theorem]:
    yield from map(_linkage_theorem, topology.NUMBERS)
    similar = f"The inner four-bar is similar to the outer. {_PARALLEL}"
    yield Theorem(
        "TWIN-4B by Eqs. (7)-(9)",
        [*(f"twin-momentum-{n}" for n in (1, 2, 3)), "twin-mass-conditions"],
        "P = 0 in any motion. The conditions follow from Eqs. (4)-(6), which give the momentum of"
        " the open loop.",
        similar,
        _twin_from_momenta,
    )
    for claim, (where, conditions) in _TWIN_ROUTES.items():
        yield Theorem(
            f"TWIN-4B by {where}",
            [claim],
            "P = 0 in any motion.",
            similar,
            partial(twin_under, conditions=conditions),
        )
