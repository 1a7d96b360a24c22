"""The three families of steps that planning and continuation each treat in a special way."""

from abc import abstractmethod
from dataclasses import replace
from typing import Any, Self

import numpy as np

from repro.assembly.poses import Assembly
from repro.assembly.steps.first_guesses import Guesses
from repro.model import Step
from repro.numerics import Real


class BranchingStep(Step):
    """A closed form with two solutions, of which ``branch`` picks one by +1 or -1."""

    branch: int

    def alternatives(self) -> list[Step]:
        step: Any = self
        return [replace(step, branch=-self.branch)]


class SpecialStep(Step):
    """A closed form that passes smoothly through a change point, and holds for special lengths."""

    may_leave_open = True

    @abstractmethod
    def clearance(self, assembly: Assembly) -> tuple[tuple[str, str], Real]:
        """Return two links to name in messages, and a length (m) that is zero at a change point."""

    @abstractmethod
    def ordinary(self, branch: int) -> Step:
        """Return the general step, valid for any lengths, that places the same links."""

    @abstractmethod
    def side(self, assembly: Assembly) -> Real:
        """Return a number with the sign of the `ordinary` branch that the links are on."""

    def alternatives(self) -> list[Step]:
        return [self.ordinary(1), self.ordinary(-1)]

    def generic(self, assembly: Assembly) -> Step:
        """Return the `ordinary` step that agrees with this one at the assembly's first pose."""
        return self.ordinary(1 if np.ravel(self.side(assembly))[0] > 0 else -1)


class GuessedStep(Step):
    """A step that starts from a first guess, which it looks up along the motion."""

    guesses: Guesses
    links: tuple[str, ...]

    @abstractmethod
    def solution(self, assembly: Assembly) -> Real:
        """Return its unknowns in an assembly, as [..., unknown]."""

    def orientation(self, assembly: Assembly) -> Real:
        """Return a sign that changes only at a singular pose."""
        return 1.0

    def guessing(self, guesses: Guesses) -> Self:
        """Return the same step with other guesses."""
        step: Any = self
        return replace(step, guesses=guesses)
