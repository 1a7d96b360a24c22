"""Two columns of numbers in SI, from a table that a spreadsheet has saved."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from repro.errors import InputError
from repro.files.tables import cells, headings
from repro.files.tables.cells import Row
from repro.files.text import read_text
from repro.files.units import Dimension, as_typed
from repro.files.wording import shown, unknown

MOST_BYTES, MOST_ROWS = 5_000_000, 100_000
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods", ".numbers")


class Column(NamedTuple):
    """What a column holds."""

    dimension: Dimension
    plain: float = 1.0  #: the size in SI of its unit, if the heading names none


class Pair(NamedTuple):
    row: int
    x: float
    y: float


def _is_heading(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    if len(filled) == 1:
        return not cells.is_number(filled[0])
    return not any(re.match(r"[-+]?[.,]?\d(?!/)", cell) for cell in filled)


def _parted(rows: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """Split the rows into those down to the last heading, and the data right below it."""
    data = (n for n, row in enumerate(rows) if sum(map(cells.is_number, row.cells)) >= 2)
    first = next(data, None)
    if first is None:
        last = f"; row {rows[-1].number} is {shown(' '.join(rows[-1].cells))}" if rows else ""
        raise InputError(f"no row has two plain numbers{last}")
    while first and not _is_heading(rows[first - 1]):
        first -= 1
    body = [row for row in rows[first:] if not _is_comment(row)]
    return list(rows[:first]), body


def _is_comment(row: Row) -> bool:
    return re.match(r"#(?![A-Z/0]+[!?]?$)", row.cells[0]) is not None  # but not #N/A or #DIV/0!


def _cell(row: Row, index: int) -> str:
    return row.cells[index] if index < len(row.cells) else ""


def _aligned(row: Row, separator: str, width: int) -> Row:
    """Strip the comment sign from a row of headings, and rejoin any that spaces have cut up."""
    found = [row.cells[0].lstrip("# "), *row.cells[1:]]
    if separator == " ":
        found = re.findall(r"[^\s([]+(?:\s*[([][^])]*[])])?|[([][^])]*[])]", " ".join(found))
        if len(found) != width and any(headings.is_unit(w.strip("[]()")) for w in row.cells):
            raise InputError(f"row {row.number}: put headings of several words in quotes")
    return Row(row.number, found)


def _chosen(names: Sequence[str | int], head: Sequence[Row], body: Sequence[Row]) -> list[int]:
    """The indices of the two columns."""
    if not names:
        used = [index for index, cell in enumerate(body[0].cells) if cell]
        for row in body:
            used += [index for index, cell in enumerate(row.cells) if cell and index not in used]
            if len(used) > 2:
                raise InputError(
                    f"row {row.number} has more than two columns; beside the table's name, choose"
                    " two by heading or by number, as in columns = [1, 3]"
                )
        return sorted(used)
    known = {
        spelling.strip().casefold(): index
        for row in head
        for index, heading in enumerate(row.cells)
        for spelling in (re.split(r"[([]", heading)[0], heading)
        if spelling
    }
    indices = []
    for name in names:
        index = name - 1 if isinstance(name, int) else known.get(as_typed(name).casefold())
        if index is None:
            raise unknown("heading", str(name), known or ["their numbers"], "columns")
        indices.append(index)
    return indices


def _unit(head: Sequence[Row], indices: Sequence[int], index: int, column: Column) -> float:
    """Return the size in SI of the unit in a column's heading or row of units, never in a title."""
    rows = [row for row in head if any(_cell(row, i) for i in indices[1:])][-2:]
    if not rows:
        return column.plain
    last, where = rows[-1], f"row {rows[-1].number}, column {index + 1}"
    texts = [_cell(row, index) for row in reversed(rows)]
    if any(headings.is_unit(_cell(last, i)) for i in indices) and len(rows) == 2:
        texts[0] = f"[{texts[0].strip('[]()')}]"
    return headings.unit_of(texts, column.dimension, where) or column.plain


def read_sheet(
    path: Path,
    first: Column,
    second: Column,
    names: Sequence[str | int] = (),
    decimal: str | None = None,
) -> list[Pair]:
    """Read two columns in SI. ``names`` chooses them, and ``decimal`` gives the decimal mark."""
    if path.suffix.lower() in _WORKBOOKS:
        raise InputError("this is a workbook; save its sheet as CSV")
    rows, separator = cells.rows_of(read_text(path, MOST_BYTES, otherwise="cp1252"))
    head, body = _parted(rows)
    if not 2 <= len(body) <= MOST_ROWS:
        raise InputError(f"the limits are 2 and {MOST_ROWS:,} rows of numbers, not {len(body):,}")
    head = [_aligned(row, separator, len(body[0].cells)) for row in head[-2:]]
    indices = _chosen(names, head, body)
    pairs = [Row(row.number, [_cell(row, index) for index in indices]) for row in body]
    mark = decimal or cells.decimal_mark(pairs, separator)
    sizes = [_unit(head, indices, *pair) for pair in zip(indices, (first, second), strict=True)]

    def value(row: Row, which: int) -> float:
        found = cells.value_of(cell := row.cells[which], mark)
        if found is None:
            problem = f"has {shown(cell)}, which is not a number" if cell else "is empty"
            raise InputError(f"row {row.number}, column {indices[which] + 1} {problem}")
        return found * sizes[which]

    return [Pair(row.number, value(row, 0), value(row, 1)) for row in pairs]
