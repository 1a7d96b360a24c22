"""Names with letters that the font lacks.

Matplotlib warns of each such letter, and only a filter for the whole process could catch that. It
has nothing to warn of if its font of placeholders is asked for by name, so the charts do that, and
look for missing letters themselves.
"""

from typing import Any

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font, get_font_names
from matplotlib.text import Text

#: This font has a box for every letter. Matplotlib has it from version 3.11 on.
_PLACEHOLDERS = "Last Resort High-Efficiency"

#: The settings for a figure with a user's names. An SVG keeps them as text, for the viewer's fonts.
ANY_SCRIPT: dict[str, Any] = {
    "font.family": ["sans-serif", *{_PLACEHOLDERS}.intersection(get_font_names())],
    "svg.fonttype": "none",
}


def lacks_letters(figure: Figure) -> bool:
    """Return whether the font lacks a letter of the figure. Call this inside `styled`."""
    known = get_font(findfont(FontProperties(family=["sans-serif"]))).get_charmap()
    letters = {letter for text in figure.findobj(Text) for letter in text.get_text()}
    return any(ord(letter) not in known for letter in letters - {"\n"})


def without_placeholder_font(svg: bytes) -> bytes:
    """Take the font of placeholders out of an SVG, so that a viewer never prefers it to its own."""
    return svg.replace(f", '{_PLACEHOLDERS}'".encode(), b"")
