"""The one plot style, which applies only inside `styled`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from threading import RLock
from typing import Any

import matplotlib.style

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN = "#0072B2", "#E69F00", "#009E73"
RED, PURPLE, SKY = "#D55E00", "#CC79A7", "#56B4E9"
INK, SLATE, GREY, FAINT = "#222222", "#555555", "#8C8C8C", "#CFCFCF"

#: Curves differ in dash as well as colour, so that they survive printing in grey and stay visible
#: where they lie on each other at zero.
CURVES: tuple[dict[str, Any], ...] = (
    {"color": BLUE, "linestyle": "-"},
    {"color": RED, "linestyle": (0, (5, 3))},
    {"color": GREEN, "linestyle": (0, (1, 1.4)), "linewidth": 2.2},
    {"color": PURPLE, "linestyle": (0, (6, 2, 1, 2))},
    {"color": ORANGE, "linestyle": (0, (3, 1))},
    {"color": INK, "linestyle": (0, (8, 2))},
)

#: Width of a full-page figure in inches.
PAGE_WIDTH = 7.2

_SETTINGS: dict[str, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.formatter.useoffset": False,
    "axes.xmargin": 0.0,
    "grid.color": "#E6E6E6",
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.handlelength": 2.8,
    "lines.linewidth": 1.5,
    "savefig.dpi": 150,
    "svg.hashsalt": "reactionless",
    "pdf.fonttype": 42,
}


#: Matplotlib's settings belong to the process, and its text layout is not safe in threads. Without
#: this lock, a second thread would take the first one's style for the user's own, and put it back.
_ONE_AT_A_TIME = RLock()


@contextmanager
def styled(more: Mapping[str, Any] = {}) -> Iterator[None]:
    """Apply the style, with ``more`` settings, and put the user's settings back afterwards.

    Build and render every figure inside this. Threads take turns here.
    """
    with _ONE_AT_A_TIME, matplotlib.style.context(["default", _SETTINGS | dict(more)]):
        yield


def plain(text: str) -> str:
    """Escape a user's name, so that Matplotlib does not read it as mathematics."""
    return text.replace("$", r"\$")
