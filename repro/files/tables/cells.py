"""The cells and numbers of a table, however a spreadsheet has separated and spelt them."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from repro.errors import InputError
from repro.files.units import as_typed
from repro.files.wording import shown

#: The separators in order of preference. A comma or a space may also be part of a number.
_SEPARATORS = "\t;|, "
#: The separator is chosen by looking at this many rows.
_SAMPLE = 200
_LONGEST_NUMBER = 60


class Row(NamedTuple):
    number: int  #: the row's number, as an editor or a spreadsheet counts it
    cells: list[str]


def _spelling(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{other} '\u2019]\d{{3}})+"
    digits = rf"(?:{grouped}|\d+)(?:[{mark}]\d+|\.(?<=[{mark}]))?|[{mark}]\d+"
    return re.compile(rf"[-+]?(?:{digits})(?:[eE][-+]?\d+)?")


#: The pattern of a number, for each decimal mark.
_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


def _marks(cell: str) -> list[str]:
    """The decimal marks with which a cell is a number."""
    short = len(cell) <= _LONGEST_NUMBER
    return [mark for mark, spelling in _SPELLINGS.items() if short and spelling.fullmatch(cell)]


def is_number(cell: str) -> bool:
    return bool(_marks(cell))


def _split(lines: Sequence[str], separator: str) -> Iterator[Row]:
    """Split the lines into cells, and yield the rows that are not empty."""
    if separator == " ":
        lines = [line.strip() for line in lines]
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if any(cells := [cell.strip() for cell in cells]):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"row {number} has a cell that does not end; close its quotes") from None


def rows_of(text: str) -> tuple[list[Row], str]:
    """The rows that are not empty, and the separator that finds most numbers in them."""
    lines = re.split(r"\r\n|\r|\n", as_typed(f"|{text}")[1:].rstrip("\x1a"))

    def merit(separator: str) -> tuple[int, int]:
        sample = islice(_split(lines, separator), _SAMPLE)
        found = [[is_number(cell) for cell in row.cells if cell] for row in sample]
        numeric = [row for row in found if sum(row) >= 2]
        return len(numeric), sum(map(all, numeric))

    separator = max(_SEPARATORS, key=merit)
    return list(_split(lines, separator)), separator


def decimal_mark(rows: Iterable[Row], separator: str) -> str:
    """Find the decimal mark that the cells use. "1,234" alone does not tell, as it may be 1234."""
    shown_by: dict[str, str] = {}
    doubts: dict[str, str] = {}
    for row in rows:
        for cell in row.cells:
            marks = _marks(cell)
            if len(marks) == 1:
                shown_by.setdefault(marks[0], f"row {row.number} has {shown(cell)}")
            elif marks and (mark := re.search("[.,]", cell)):
                doubts.setdefault(mark[0], f"row {row.number} has {shown(cell)}")
    if len(shown_by) > 1:
        raise InputError(f"{', but '.join(shown_by.values())}; use one decimal mark throughout")
    if separator in ", ":  # with these separators, a point never groups digits
        doubts.pop(".", None)
    if doubts and not shown_by:
        raise InputError(
            f"{next(iter(doubts.values()))}, where the mark may be decimal or part thousands;"
            ' beside the table\'s name, say decimal = "," or decimal = "."'
        )
    return next(iter(shown_by), ".")


def value_of(cell: str, mark: str) -> float | None:
    """Return the number in a cell, or None if it is no number with this decimal mark."""
    if mark not in _marks(cell):
        return None
    return float(re.sub(rf"[^-+\deE{mark}]", "", cell).replace(",", "."))
