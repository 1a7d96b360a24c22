"""Evaluating the formulas that ``appendix.toml`` holds as text."""

import re
from collections import defaultdict

import numpy as np

from repro.numerics import Real
from repro.numerics.formulas import Symbols, parse, value_of

__all__: list[str] = []


def evaluate(formula: str, symbols: Symbols) -> Real:
    """Evaluate a transcribed formula. It is NaN if brackets do not match or a symbol is unknown."""
    try:
        return value_of(parse(formula), defaultdict(lambda: np.nan, symbols))
    except SyntaxError:
        return np.nan


def names_in(*formulas: str) -> list[str]:
    """The symbols of these formulas, each once."""
    return list(dict.fromkeys(re.findall(r"[a-z]\d+", " ".join(formulas))))
