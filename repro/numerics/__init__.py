"""Arrays, linear algebra, and the only code that reads a jaxpr. None of it knows mechanics."""

from repro.numerics.arrays import Real, backend, pytree

__all__ = ["Real", "backend", "pytree"]
