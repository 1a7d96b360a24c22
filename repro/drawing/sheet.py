"""A figure with the numbers that it shows, and their files."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure

from repro.output import csv_text

# Without dates, the same figure gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None},
    "png": {"Software": None},
}
FORMATS = tuple(_METADATA)


def _short_path(path: re.Match[bytes]) -> bytes:
    """An SVG path on one line and to a hundredth of a point, which halves the file."""
    return b" ".join(
        b"%g" % round(float(word), 2) if b"." in word else word for word in path[0].split()
    )


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    def csv(self) -> str:
        return csv_text(self.header, self.rows)


@dataclass(frozen=True)
class Drawing:
    figure: Figure
    data: Table

    def render(self, file_format: str) -> bytes:
        """The figure as one of `FORMATS`. Call it inside `styled`."""
        buffer = io.BytesIO()
        self.figure.savefig(buffer, format=file_format, metadata=_METADATA[file_format])
        if file_format == "svg":
            return re.sub(rb'(?<= d=")[^"]*', _short_path, buffer.getvalue())
        return buffer.getvalue()
