"""The appendix as our copy of the paper has it, and linkages built to that."""

import tomllib
from dataclasses import replace
from functools import cache
from importlib import resources
from typing import Any

import numpy as np

from repro import papers
from repro.numerics import Real
from repro.papers.vanderwijk2020 import appendix, formulas, topology
from repro.papers.vanderwijk2020.design import Design


@cache
def _printed() -> dict[str, Any]:
    file = resources.files(__package__) / "printed_appendix.toml"
    return tomllib.loads(file.read_text("utf-8"))


@cache
def _misprinted() -> dict[str, str]:
    """Each mass condition that has a wrong symbol, by its corrected form."""
    methods = papers.record("vanderwijk2020").methods.values()
    shown = [equation.formula for method in methods for equation in method.equations]
    return {
        formula.corrected().text.removesuffix(" = 0"): formula.printed().text.removesuffix(" = 0")
        for formula in shown
    }


def mass_conditions(number: int) -> list[str]:
    conditions = _printed()["conditions"].get(str(number), topology.entry(number)["conditions"])
    return [_misprinted().get(condition, condition) for condition in conditions]


def row(number: int) -> list[str]:
    """A row of Table 4 under its printed number."""
    return _printed()["table4"][str(number)]


def rows_of(number: int) -> list[int]:
    """The rows of Table 4 that we match to a linkage, or else the row with its number."""
    return _printed()["rows"].get(str(topology.entry(number).get("like", number)), [number])


def kinematic_conditions(number: int) -> list[str]:
    return [chain for each in rows_of(number) for chain in row(each)]


def built_to_print(number: int, design: Design) -> Design:
    """Move the centres of mass of ``design`` by the least that meets the conditions as printed."""

    def residuals(centres: Real) -> Real:
        values = appendix.symbols(number, replace(design, centres=centres))
        return np.array([formulas.evaluate(text, values) for text in mass_conditions(number)])

    start = residuals(design.centres)
    slopes = [residuals(design.centres + unit) - start for unit in np.eye(len(design.centres))]
    shift = np.linalg.lstsq(np.transpose(slopes), -start)[0]
    return replace(design, centres=design.centres + shift)
