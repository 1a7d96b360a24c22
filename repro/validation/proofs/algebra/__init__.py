"""Exact arithmetic on symbols, for code that was written for arrays. It needs SymPy."""

from repro.validation.proofs.algebra.elimination import Solution
from repro.validation.proofs.algebra.numbers import Angle, Exact
from repro.validation.proofs.algebra.symbols import Algebra

__all__ = ["Algebra", "Angle", "Exact", "Solution"]
