"""Typed access to a TOML table, with errors that say where and what."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from typing import Any, Literal

from repro.errors import InputError
from repro.model import Vec

#: No number in a file is larger, and none but zero smaller, so that no result overflows.
LARGEST, SMALLEST = 1e12, 1e-30
LONGEST_NAME = 100


def unknown(kind: str, name: str, known: Collection[str], where: str) -> InputError:
    """An error that suggests the nearest known name, or else lists them."""
    folded = {other.casefold(): other for other in known}
    like = get_close_matches(name.casefold(), folded, n=1)
    hint = (
        f"did you mean {folded[like[0]]!r}?"
        if like
        else f"choose from {', '.join(list(known)[:20])}"
    )
    return InputError(f"{where}: unknown {kind} {name[:LONGEST_NAME]!r}; {hint}")


def _shown(value: Any) -> str:
    return "a huge number" if isinstance(value, int) and abs(value) > 1e30 else repr(value)[:60]


def name(value: Any, where: str) -> str:
    """A name of a link or a point. Accents compare equal however the editor composed them."""
    if not isinstance(value, str) or not value.strip() or len(value) > LONGEST_NAME:
        raise InputError(
            f"{where} must be a name of 1 to {LONGEST_NAME} characters, not {_shown(value)}"
        )
    if any(unicodedata.category(character) == "Cc" for character in value):
        raise InputError(f"{where}: the name {value!r} has a control character")
    return unicodedata.normalize("NFC", value)


def number(value: Any, where: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"{where} must be a number, not {_shown(value)}")
    if not abs(value) <= LARGEST:
        raise InputError(f"{where} must be finite and at most {LARGEST:g}, not {_shown(value)}")
    return float(value) if abs(value) >= SMALLEST else 0.0


def vector(value: Any, where: str, unit: float) -> Vec:
    if not isinstance(value, list) or len(value) != 2:
        raise InputError(f"{where} must be two numbers, [x, y], not {_shown(value)}")
    return Vec(number(value[0], where) * unit, number(value[1], where) * unit)


def _table(value: Any, where: str) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{where} must be a table, not {_shown(value)}")
    return value


def named(value: Any, where: str) -> dict[str, Any]:
    """A table whose keys are the user's own names."""
    found = {name(key, where): item for key, item in _table(value, where).items()}
    if len(found) < len(value):
        raise InputError(f"{where} has the same name twice, spelt with different accents")
    return found


class Section:
    """A table whose keys come from a fixed set, in any letter case."""

    def __init__(self, value: Any, where: str, keys: Collection[str]) -> None:
        self.where = where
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

    def number(
        self,
        key: str,
        default: float | None = None,
        *,
        least: Literal["zero", "above zero"] | None = None,
    ) -> float:
        value = number(self.get(key, default), f"{self.where}: {key}")
        if least and (value < 0 or (value == 0 and least == "above zero")):
            needed = "not be negative" if least == "zero" else "be positive"
            raise InputError(f"{self.where}: {key} must {needed}, but is {value:g}")
        return value

    def vector(self, key: str, unit: float, default: list[float] | None = None) -> Vec:
        return vector(self.get(key, default), f"{self.where}: {key}", unit)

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
            yield Section(entry, f"[[{key}]] number {index}", keys)
