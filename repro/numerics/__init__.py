"""Arrays, linear algebra, and the only code that reads a jaxpr. None of it knows mechanics."""

from repro.numerics.arrays import Real, as_float64, backend, is_traced, pytree, sqrt, static

__all__ = ["Real", "as_float64", "backend", "is_traced", "pytree", "sqrt", "static"]
