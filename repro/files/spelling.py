"""Values as the text of a mechanism file in SI units."""

import math
from collections.abc import Iterable, Mapping

import tomlkit

from repro.model import GROUND, Vec
from repro.numerics import Real

#: All but the last digits of a double, which hold only the noise of rounding.
DIGITS = 15

#: TOML text by key. A key with None is left out, so that it takes its default.
Fields = Mapping[str, str | None]


def number(value: Real) -> str:
    return f"{float(value) + 0.0:.{DIGITS}g}"  # adding zero turns -0.0 into 0.0


def unless_zero(value: Real) -> str | None:
    return number(value) if value else None


def vector(at: Vec) -> str:
    noise = 10.0**-DIGITS * at.norm()
    return "[{}, {}]".format(*(number(0.0 if abs(part) < noise else part) for part in at.array()))


def string(text: str) -> str:
    return tomlkit.string(text).as_string()


def key(name: str) -> str:
    return tomlkit.key(name).as_string()


def unless_ground(link: str) -> str | None:
    return None if link == GROUND else string(link)


def points(places: Mapping[str, Vec]) -> dict[str, str]:
    return {key(name): vector(at) for name, at in places.items()}


def assignments(fields: Fields) -> list[str]:
    return [f"{name} = {value}" for name, value in fields.items() if value is not None]


def table(header: str, fields: Fields) -> str:
    return "\n".join([header, *assignments(fields)])


def inline(fields: Fields) -> str:
    return "{ " + ", ".join(assignments(fields)) + " }"


def unless_none(value: Real | None) -> str | None:
    return None if value is None else number(value)


def degrees(angle: Real) -> str:
    return number(math.degrees(angle))


def flag(value: bool) -> str:
    return "true" if value else "false"


def lines(items: Iterable[str]) -> str:
    """An array with one item on each line."""
    return "[\n" + "".join(f"  {item},\n" for item in items) + "]"


def rows(first: Iterable[str], second: Iterable[str]) -> str:
    return lines(f"[{x}, {y}]" for x, y in zip(first, second, strict=True))
