"""The 32 linkages and the TWIN-4B, for all dimensions and masses."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from repro.numerics import Real
from repro.numerics.exact import Algebra, Exact, Solution
from repro.papers.vanderwijk2020 import appendix, topology, twin
from repro.papers.vanderwijk2020.checks import misprints
from repro.papers.vanderwijk2020.design import Design, balanced
from repro.papers.vanderwijk2020.formulas import Symbols, evaluate, names_in
from repro.validation.proofs.theorems import Formula, Misprint, Model, Theorem

UNPROVED = (
    "That the conditions are also necessary, and that they give links of positive length.",
    "That the pins alone keep the links parallel. The claims check that by the rank of the joints.",
    "That our topologies are those of the drawings, which we have not seen. Ours for 21 and 23 are"
    " only candidates, proved with the conditions of 22.",
    "Table 4, the mass-asymmetric linkages of Section 4, and the double Bennett of Section 6.",
    "Linkage 17 as our copy has it: its brackets do not close, so it has no residual.",
)

_PARALLEL = (
    "Each link stays parallel to its side of the outer four-bar, which may be on either branch."
    " Each centre of mass is on its link's line."
)
#: The name of each linkage's erratum; 14 has none, as our copy may be at fault.
_SLIPS = {10: "linkage10-index", 14: "linkage14-mass2", 22: "linkage22-length"}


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


def linkage(algebra: Algebra, number: int) -> Model:
    def each(letter: str, count: int) -> Real:
        return algebra.backend.asarray([algebra[f"{letter}{n + 1}"] for n in range(count)])

    shape, weights = topology.linkage(number), each("w", 3)
    count = len(shape.members)
    all_weights = algebra.backend.asarray([1 - weights.sum(), *weights])
    design = Design(shape, each("l", 4), all_weights, each("m", count), each("c", count))
    conditions = appendix.mass_conditions(number, appendix.symbols(number, design))
    solver = partial(_solver_meets, algebra, design, conditions)
    return replace(
        _force_balanced(algebra, design),
        conditions=conditions,
        unknowns=design.centres,
        lemmas={"the weights that `balanced` finds do not meet its conditions": solver},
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


def _as_from_scale(s: Symbols) -> list[Real]:
    return [value - s[name] for name, value in twin.from_scale(s, s["a4"] / s["l4"]).items()]


def _as_from_centres(s: Symbols) -> list[Real]:
    return [value - s[name] for name, value in twin.from_centres(s).items()]


#: By claim: its equations, and what they make zero.
_TWIN_ROUTES: dict[str, tuple[str, Callable[[Symbols], Sequence[Real]]]] = {
    "twin-mass-conditions": ("Eqs. (7)-(9)", twin.mass_conditions),
    "twin-force-conditions": ("Eqs. (10)-(12)", twin.force_conditions),
    "twin-from-scale": ("Eqs. (13)-(15)", _as_from_scale),
    "twin-from-centres": ("Eq. (16)", _as_from_centres),
}


def theorems() -> Iterator[Theorem]:
    for number in topology.NUMBERS:
        entry = topology.entry(number)
        yield Theorem(
            f"linkage {number}",
            [f"linkage{entry.get('like', number):02d}-mass{n}" for n in (1, 2, 3)],
            "The three mass conditions give P = 0 in any motion, and the dimensions that"
            " inherently_balanced solves for meet them.",
            _PARALLEL,
            partial(linkage, number=number),
            list(_misprints(number)),
        )
    for claim, (where, conditions) in _TWIN_ROUTES.items():
        yield Theorem(
            f"TWIN-4B by {where}",
            [claim],
            "P = 0 in any motion.",
            f"The inner four-bar is similar to the outer. {_PARALLEL}",
            partial(twin_under, conditions=conditions),
        )
