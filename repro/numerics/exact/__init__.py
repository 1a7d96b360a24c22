"""Exact arithmetic on symbols, for code that was written for arrays. It needs SymPy."""

from repro.numerics.exact.algebra import Algebra
from repro.numerics.exact.elimination import Solution
from repro.numerics.exact.numbers import Angle, Exact

__all__ = ["Algebra", "Angle", "Exact", "Solution"]
