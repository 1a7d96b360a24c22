"""The ``table`` of a drive or a load: a file beside the mechanism's, or rows written in place."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from repro.errors import InputError
from repro.files import fields
from repro.files.schema import Entry
from repro.files.tables.sheets import Column, Pair, read_sheet
from repro.files.wording import naming, shown
from repro.model.keys import Key
from repro.numerics import Real

KEYS = (Key("table", "raw"), Key("columns", "raw", None), Key("decimal", "raw", None))


class Table(NamedTuple):
    """A table has two rows or more, and its numbers are in SI."""

    x: Real  #: strictly ascending
    y: Real
    rows: tuple[int, ...]  #: each row's number in the file
    where: str  #: the words with which a message about the table starts


def _in_place(rows: list[Any], first: Column, second: Column) -> list[Pair]:
    if len(rows) < 2:
        raise InputError("it needs two rows or more")
    entries = []
    for number, row in enumerate(rows, 1):
        where = f"row {number}"
        if not isinstance(row, list) or len(row) != 2:
            raise InputError(f"{where} must be two numbers, not {shown(row)}")
        x, y = fields.quantity(row[0], where, *first), fields.quantity(row[1], where, *second)
        entries.append(Pair(number, x, y))
    return entries


def _entries(section: Entry, first: Column, second: Column) -> list[Pair]:
    table, names = section.get("table"), section.get("columns", [])
    if isinstance(table, list):
        if "columns" in section or "decimal" in section:
            raise InputError("columns and decimal are for a table in a file of its own")
        return _in_place(table, first, second)
    if not isinstance(table, str) or not table.strip():
        raise InputError(f"it must be a file's name or a list of rows, not {shown(table)}")
    if "columns" in section and not (
        isinstance(names, list)
        and len(names) == 2
        and names[0] != names[1]
        and all(isinstance(name, str) or (type(name) is int and name > 0) for name in names)
    ):
        raise InputError(f"columns must be two headings, or numbers from 1, not {shown(names)}")
    if (decimal := section["decimal"]) not in (None, ".", ","):
        raise InputError(f'decimal must be "." or ",", not {shown(decimal)}')
    return read_sheet(section.folder / table, first, second, names, decimal)


def _ascending(entries: list[Pair]) -> list[Pair]:
    falling = sum(b.x < a.x for a, b in pairwise(entries)) > len(entries) / 2 - 0.5
    for before, entry in pairwise(entries):
        if entry.x == before.x:
            raise InputError(
                f"row {entry.row} has the same first number as row {before.row}; for a step,"
                " let them differ a little"
            )
        if (entry.x < before.x) != falling:
            raise InputError(
                f"the first column turns back in row {entry.row}; it must keep rising or falling"
            )
    return entries[::-1] if falling else entries


def read_table(section: Entry, first: Column, second: Column) -> Table:
    """The table that a section's `KEYS` describe."""
    name = section.get("table")
    where = f"{section.where}: table" + (f" {name}" if isinstance(name, str) else "")
    with naming(where):
        entries = [
            Pair(row, *(fields.number(value, f"row {row}: a number") for value in values))
            for row, *values in _entries(section, first, second)
        ]
        rows, x, y = zip(*_ascending(entries), strict=True)
    return Table(np.array(x), np.array(y), rows, where)
