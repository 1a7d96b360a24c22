"""Typed access to a TOML table, with errors that say where and what."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal

from repro.errors import InputError
from repro.files import units
from repro.files.units import ANGLES, DEGREE, LENGTHS, Dimension
from repro.files.wording import LONGEST_NAME, shown, unknown
from repro.model import Vec

#: No number in a file is larger, and none but zero smaller, so that no result overflows.
LARGEST, SMALLEST = 1e12, 1e-30

Least = Literal["zero", "above zero"] | None


def name(value: Any, where: str) -> str:
    """A name of a link or a point. Accents compare equal however the editor composed them."""
    if not isinstance(value, str) or not value.strip() or len(value) > LONGEST_NAME:
        raise InputError(
            f"{where} must be a name of 1 to {LONGEST_NAME} characters, not {shown(value)}"
        )
    if any(unicodedata.category(character) == "Cc" for character in value):
        raise InputError(f"{where}: the name {value!r} has a control character")
    return unicodedata.normalize("NFC", value)


def number(value: Any, where: str) -> float:
    """A plain number, which may be in quotes."""
    if (quoted := units.plain_number(value)) is not None:
        value = quoted
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"{where} must be a number, not {shown(value)}")
    if not abs(value) <= LARGEST:
        raise InputError(f"{where} must be finite and at most {LARGEST:g}, not {shown(value)}")
    return float(value) if abs(value) >= SMALLEST else 0.0


def quantity(value: Any, where: str, dimension: Dimension, plain: float | None) -> float:
    """In SI. ``plain`` is the unit of a number that has none, or None if it must have one."""
    if plain is None or (isinstance(value, str) and units.plain_number(value) is None):
        return number(units.quantity(value, dimension, where), where)
    return number(value, where) * plain


def vector(
    value: Any,
    where: str,
    plain: float,
    dimension: Dimension = LENGTHS,
    origins: Mapping[str, Vec] | None = None,
) -> Vec:
    """From [x, y], or from a radius and an angle, which may count from one of the ``origins``."""
    if isinstance(value, Mapping):
        polar = Section(value, where, ("radius", "angle", *(["from"] if origins else [])))
        found = Vec.polar(polar.angle("angle")) * polar.quantity("radius", dimension, plain)
        if origins and "from" in polar:
            origin = name(polar.get("from"), f"{where}: from")
            if origin not in origins:
                raise unknown("point", origin, origins, where)
            return origins[origin] + found
        return found
    if not isinstance(value, list) or len(value) != 2:
        raise InputError(
            f"{where} must be two numbers, [x, y], or {{ radius = ..., angle = ... }}, not"
            f" {shown(value)}"
        )
    return Vec(*(quantity(part, where, dimension, plain) for part in value))


def _table(value: Any, where: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{where} must be a table, not {shown(value)}")
    return value


def named(value: Any, where: str) -> dict[str, Any]:
    """A table whose keys are the user's own names."""
    found = {name(key, where): item for key, item in _table(value, where).items()}
    if len(found) < len(value):
        raise InputError(f"{where} has the same name twice, spelt with different accents")
    return found


class Section:
    """A table whose keys come from a fixed set, in any letter case."""

    def __init__(
        self, value: Any, where: str, keys: Collection[str], folder: Path = Path()
    ) -> None:
        self.where = where
        self.folder = folder  #: where the files that it names are
        self._items: dict[str, Any] = {}
        for key, item in _table(value, where).items():
            if key.casefold() not in keys:
                raise unknown("key", key, keys, where)
            if key.casefold() in self._items:
                raise InputError(f"{where}: {key.casefold()} is given twice")
            self._items[key.casefold()] = item

    def __contains__(self, key: str) -> bool:
        return key in self._items

    def get(self, key: str, default: Any = None) -> Any:
        """The raw value. Without a default, the key is required."""
        if key not in self._items and default is None:
            raise InputError(f"{self.where}: {key} is missing")
        return self._items.get(key, default)

    def _at_least(self, key: str, value: float, least: Least) -> float:
        if least and (value < 0 or (value == 0 and least == "above zero")):
            needed = "not be negative" if least == "zero" else "be positive"
            raise InputError(f"{self.where}: {key} must {needed}, but is {self.get(key)}")
        return value

    def number(self, key: str, default: float | None = None, *, least: Least = None) -> float:
        """A number that has no unit."""
        return self._at_least(key, number(self.get(key, default), f"{self.where}: {key}"), least)

    def quantity(
        self,
        key: str,
        dimension: Dimension,
        plain: float | None = 1.0,
        default: float | None = None,
        *,
        least: Least = None,
    ) -> float:
        """In SI. ``plain`` is the unit of a number that has none, or None if it must have one."""
        if default is not None and key not in self:
            return default
        value = quantity(self.get(key), f"{self.where}: {key}", dimension, plain)
        return self._at_least(key, value, least)

    def angle(self, key: str, default: float | None = None) -> float:
        """In rad, from degrees unless it has a unit."""
        return self.quantity(key, ANGLES, DEGREE, default)

    def vector(
        self,
        key: str,
        plain: float,
        default: list[float] | None = None,
        *,
        dimension: Dimension = LENGTHS,
        origins: Mapping[str, Vec] | None = None,
    ) -> Vec:
        return vector(self.get(key, default), f"{self.where}: {key}", plain, dimension, origins)

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.get(key, default)
        if not isinstance(value, bool):
            raise InputError(f"{self.where}: {key} must be true or false, not {shown(value)}")
        return value

    def link(self, key: str, known: Collection[str], default: str | None = None) -> str:
        """The name of one of the ``known`` links. Only the ground's is free in its letter case."""
        found = name(self.get(key, default), f"{self.where}: {key}")
        found = "ground" if found.casefold() == "ground" else found
        if found not in known:
            raise unknown("link", found, known, self.where)
        return found

    def sections(self, key: str, keys: Collection[str]) -> Iterator[Section]:
        """The entries of an array of tables, which may be absent."""
        entries = self.get(key, [])
        if not isinstance(entries, list):
            raise InputError(f"write each of the {key} under [[{key}]], with double brackets")
        for index, entry in enumerate(entries, 1):
            yield Section(entry, f"[[{key}]] number {index}", keys, self.folder)
