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
#: This matches the places where an SVG holds lengths in points.
SVG_COORDINATES = re.compile(
    rb'(?:(?<= d=")|(?<= [xy]=")|(?:(?<= width=")|(?<= height="))(?![\d.]+pt)'
    rb'|(?<=translate\())[^")]*'
)
#: This matches a group that holds only copies of one glyph or marker, all in one plain colour.
_COPIES = re.compile(rb'<g>(\n<use [^>]*?( style="fill: #\w+")/>(?:\n<use [^>]*?\2/>)*\n)</g>')


def _colour_once(group: re.Match[bytes]) -> bytes:
    copies, colour = group.groups()
    return b"<g%s>%s</g>" % (colour, copies.replace(colour, b""))


def _hundredths(numbers: re.Match[bytes]) -> bytes:
    return b" ".join(
        b"%g" % (round(float(word), 2) + 0.0) if b"." in word else word
        for word in numbers[0].split()
    )


def _lean(svg: bytes) -> bytes:
    """Round coordinates to a hundredth of a point, and number the clips and markers in order.

    This halves the file. It also keeps rounding noise out, which Matplotlib hashes into its ids.
    Indentation goes too, and the copies of a glyph name their colour once.
    """
    svg = _COPIES.sub(_colour_once, re.sub(rb"\n +<", b"\n<", svg))
    numbers: dict[bytes, bytes] = {}
    svg = re.sub(
        rb'(?<=["#])[mph][0-9a-f]{10}(?=[")])',
        lambda found: numbers.setdefault(found[0], b"n%d" % len(numbers)),
        svg,
    )
    return re.sub(SVG_COORDINATES, _hundredths, svg)


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    errors: Sequence[float] = ()  #: the numerical error of the last column, by row, if known

    def csv(self) -> str:
        return csv_text(self.header, self.rows)


@dataclass(frozen=True)
class Drawing:
    figure: Figure
    data: Table

    def render(self, file_format: str) -> bytes:
        """Return the figure's file in one of `PLOT_FORMATS`. Call this inside `styled`."""
        buffer = io.BytesIO()
        self.figure.savefig(buffer, format=file_format, metadata=_METADATA[file_format])
        if file_format == "svg":
            return _lean(buffer.getvalue())
        return buffer.getvalue()
