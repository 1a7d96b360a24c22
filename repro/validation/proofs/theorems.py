"""A statement of balance for all dimensions and masses, and its proof."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from repro.kinetics.momentum import Wrench
from repro.model import GROUND, ORIGIN, Mechanism, Vec
from repro.validation.proofs import residuals
from repro.validation.proofs.algebra import Algebra, Angle, Exact, Solution
from repro.validation.proofs.chains import Chain
from repro.validation.proofs.outcomes import Outcome, Residual


@dataclass(frozen=True)
class Model:
    """A design on symbols, and what its proof may solve for."""

    design: Any  #: the design from which the misprinted ones are built
    mechanism: Mechanism
    #: The branch: links' angles that are tied to each other. Sliders and gears tie their own.
    angles: Mapping[str, Angle] = field(default_factory=dict)
    #: The proof closes each loop by solving for one of these fixed pivots, or for ``lengths``.
    #: Every pose of every design is among the solutions, and no root is needed. Give no more
    #: lengths than the loop has equations on its branch: a spare one would be fitted to a misfit.
    pivots: Sequence[str] = ()
    lengths: Sequence[Exact] = ()
    #: The balance conditions that the design does not meet by itself, linear in the ``unknowns``.
    conditions: Sequence[Exact] = ()
    unknowns: Sequence[Exact] = ()
    #: Further steps of the proof, each under the message to give if it fails.
    lemmas: Mapping[str, Callable[[], bool]] = field(default_factory=dict)
    #: The value that the angular momentum H must have, or None for force balance alone.
    angular_momentum: Exact | int | None = 0
    #: The design with a letter for each counterweight's mass, in which residuals are shorter.
    lettered: Any = None


class Formula(NamedTuple):
    """A misprint that builds no mechanism: the printed formula less the right one."""

    difference: Exact
    shown: Exact  #: the same difference in the paper's symbols


class Misprint(NamedTuple):
    name: str  #: the name of its erratum, or of its claim if that is undecided
    form: str
    build: Callable[[Any, Algebra], Mechanism | Formula]  #: this gets `Model.design`


@dataclass(frozen=True)
class Theorem:
    name: str
    claims: Sequence[str]
    statement: str
    assumptions: str
    model: Callable[[Algebra], Model]
    misprints: Sequence[Misprint] = ()
    restates: str | None = None


class _Attempt:
    """A model's momentum, modulo its conditions and the equations of its joints."""

    def __init__(self, theorem: Theorem) -> None:
        self.algebra = algebra = Algebra()
        self.model = model = theorem.model(algebra)
        mechanism, sizes = model.mechanism, list(model.lengths)
        for pivot in model.pivots:
            x, y = algebra.symbols(f"x_{pivot} y_{pivot}")
            mechanism, sizes = mechanism.with_point(GROUND, pivot, Vec(x, y)), [*sizes, x, y]
        self.chain = Chain(algebra, mechanism, model.angles)
        gaps = list(self.chain.gaps())
        balance, poses, rates = Solution(), Solution(), Solution()
        self.solved = balance.impose(model.conditions, model.unknowns)
        # Equations of rates that look independent need not be so in a closed pose.
        posed = poses.impose((gap for gap, _ in gaps), sizes)
        self.closed = posed and rates.impose((rate for _, rate in gaps), algebra.rates, poses)
        self.solution = balance.then(rates).then(poses)

    def vanishes(self, *numbers: Exact) -> bool:
        """Whether all are zero. It seeks a counterexample first, as reducing can take minutes."""
        return not self.shows(*numbers) and all(self.solution(each).is_zero for each in numbers)

    @cached_property
    def _example(self) -> Solution:
        return self.solution.at(self.algebra.sample())

    def shows(self, *numbers: Exact) -> bool:
        """Whether any of the numbers is non-zero for one sample design in one closed pose."""
        return not all(self._example(number).is_zero for number in numbers)

    def _notices_wrong_signs(self) -> bool:
        """Whether a centre or an inertia of the wrong sign shows, unlike in a locked mechanism."""
        mechanism, number = self.model.mechanism, self.algebra.number
        link = next(link for link in mechanism.links if not number(link.com.x).is_zero)
        force = self.chain.change(mechanism.with_link(link.name, com=-link.com)).linear
        if not self.shows(force.x, force.y):
            return False
        if self.model.angular_momentum is None:
            return True
        flipped = mechanism.with_link(link.name, inertia=-link.inertia)
        return self.shows(self.chain.change(flipped).angular)

    def failure(self) -> str | None:
        if not self.solved:
            return "its conditions cannot be solved"
        if not self.closed:
            return "its joints do not close"
        momentum, expected = self.chain.momentum(), self.model.angular_momentum
        nothing = Wrench(ORIGIN, 0) if expected is None else self.chain.handover()
        linear = momentum.linear + nothing.linear
        if not self.vanishes(linear.x, linear.y):
            return "linear momentum is left"
        if expected is not None and not self.vanishes(
            momentum.angular + nothing.angular - expected
        ):
            return "angular momentum is left"
        if not self._notices_wrong_signs():
            return "a planted sign error goes unnoticed"
        return next((fault for fault, holds in self.model.lemmas.items() if not holds()), None)

    def residual(self, misprint: Misprint) -> Residual:
        wrong = misprint.build(self.model.design, self.algebra)
        if isinstance(wrong, Formula):
            fails, text = self.shows(wrong.difference), residuals.of_formula(wrong.shown)
        else:
            change = self.chain.change(wrong)
            fails = self.shows(change.linear.x, change.linear.y, change.angular)
            right, lettered = self.model.mechanism, self.model.lettered
            if lettered:
                right, wrong = lettered.mechanism(), misprint.build(lettered, self.algebra)
                assert isinstance(wrong, Mechanism)
            text = residuals.of_design(self.algebra, self.model.angles, right, wrong)
        return Residual(misprint.name, misprint.form, text if fails else "")


def prove(paper: str, theorem: Theorem) -> Outcome:
    """Prove that no momentum is left, while a planted error and each misprint do leave some."""
    attempt = _Attempt(theorem)
    failure = attempt.failure()
    left = [] if failure else [attempt.residual(misprint) for misprint in theorem.misprints]
    if unnoticed := [residual.misprint for residual in left if not residual.left]:
        failure = f"the misprint {unnoticed[0]} leaves nothing"
    return Outcome(
        paper=paper,
        name=theorem.name,
        claims=list(theorem.claims),
        statement=theorem.statement,
        assumptions=theorem.assumptions,
        failure=failure,
        residuals=left,
        restates=theorem.restates,
    )
