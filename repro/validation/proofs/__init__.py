"""Proofs of balance in exact arithmetic. Making a proof needs SymPy, but showing one does not."""

from importlib.util import find_spec

from repro.errors import InputError

HOW_TO_INSTALL = 'in a clone of the project, run: pip install ".[prove]"'


def available() -> bool:
    return find_spec("sympy") is not None


def require() -> None:
    """Raise `InputError`, saying how to install it, if SymPy is missing."""
    if not available():
        raise InputError(f"proving needs SymPy; {HOW_TO_INSTALL}")
