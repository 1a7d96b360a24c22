"""The units of a file and of limits, as factors to SI."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from repro.errors import InputError
from repro.files.fields import Section, number, unknown

LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254}
MASSES = {"kg": 1.0, "g": 0.001, "lb": 0.45359237}
TURNING = {"rpm": math.pi / 30, "rad/s": 1.0, "deg/s": math.pi / 180}
SLIDING = {f"{name}/s": factor for name, factor in LENGTHS.items()}
FORCES = {"N": 1.0, "kN": 1000.0, "lbf": 9.80665 * MASSES["lb"]}
MOMENTS = {
    f"{force} {length}": newtons * metres
    for force, newtons in FORCES.items()
    for length, metres in (LENGTHS | {"ft": 12 * LENGTHS["in"]}).items()
}


def _factor(text: Any, table: Mapping[str, float], where: str) -> float:
    def plain(unit: str) -> str:
        return re.sub(r"[\s*.·-]", "", unit.casefold())

    for unit, factor in table.items():
        if plain(unit) == plain(str(text)):
            return factor
    raise unknown("unit", str(text), table, where)


@dataclass(frozen=True)
class Units:
    length: float  #: m
    mass: float  #: kg

    @staticmethod
    def read(table: Any) -> "Units":
        section = Section(table, "[units]", ("length", "mass"))
        return Units(
            _factor(section.get("length", "m"), LENGTHS, "[units] length"),
            _factor(section.get("mass", "kg"), MASSES, "[units] mass"),
        )

    @property
    def inertia(self) -> float:
        return self.mass * self.length**2


def quantity(text: Any, table: Mapping[str, float], where: str) -> float:
    """A number with its unit, such as "240 rpm" or "30 mm", in SI. ``table`` has the units."""
    found = re.fullmatch(
        r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\W\d].*)", str(text).strip()[:99]
    )
    if not isinstance(text, str) or not found:
        example = f'"10 {next(iter(table))}"'
        raise InputError(
            f"{where} must be a finite number with a unit, such as {example}, not {text!r}"
        )
    return number(float(found[1]), where) * _factor(found[2], table, where)
