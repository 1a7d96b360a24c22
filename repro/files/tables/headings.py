"""The unit that the heading of a table's column names."""

import re
from collections.abc import Sequence
from contextlib import suppress

from repro.errors import InputError
from repro.files import units
from repro.files.units import Dimension

#: Outside brackets only these words count as units. Pint would also take "rod", "link" and "pin".
_WORDS = re.compile(
    r"[mcμu]m|in|inch(es)?|ft|(milli|centi)?met(er|re)s?|[mμu]s|secs?|(milli)?seconds?|min|minutes?"
    r"|°|deg|degrees?|grad|rad|radians?|revs?|turns?|(da|[kM])?Nm{0,2}|(kilo)?newtons?"
    r"|lbs?|lbf|ozf|kgf?|kips?|tons?|tf|[hkMG]?Pa|m?bar|[pk]si|atm|mm\^?2|m|s",
    re.IGNORECASE,
)
#: As a heading's last word, these may be a symbol or plain English rather than a unit.
_DOUBTFUL = ("in", "min", "m", "s", "n")
#: Earlier in a heading, these words are taken as plain English and not as units.
_ENGLISH = (*_DOUBTFUL, "second", "turn", "bar")
_MULTIPLIER = re.compile(r"(?<![^\W_])[x*\u00d7]\s*10")
_CRANK_DEGREES = re.compile(r"(°|deg)\s*(CA|KW|ATDC)\b|\bCAD\b", re.IGNORECASE)


def _stated(heading: str) -> str | None:
    """Return the unit that a heading gives in brackets, or after a slash as in "t / s"."""
    for pattern in r"\[([^][]*)\]", r"\(([^()]*)\)", r"^[^/]+ / (.+)":
        if found := re.findall(pattern, heading):
            return found[-1].strip()
    return None


def _trailing(heading: str, dimension: Dimension, where: str) -> float | None:
    """Return the size in SI of a unit that ends a heading, as in "time_ms" or "Torque in N m"."""
    words = [word for word in re.split(r"[\s_,*.·:-]+|/(?!mm\^?2)", heading) if word]
    ending: list[str] = []
    while words and len(ending) < 2 and all(map(_WORDS.fullmatch, words[-1].split("/"))):
        ending.insert(0, words.pop())
    buried = [word for word in words if _WORDS.fullmatch(word) and word.casefold() not in _ENGLISH]
    if buried and not ending:
        raise InputError(f"{where}: if {buried[-1]!r} is the unit, put it in brackets")
    if not ending or ending == ["M"] or ending == ["n"]:  # the symbols of a moment and a speed
        return None
    for unit in " ".join(ending), ending[-1]:
        if known := units.built_in(unit, dimension):
            return dimension[known]
    if len(ending) == 1 and ending[0].casefold() in _DOUBTFUL:
        return None
    with suppress(InputError):
        return units.factor(" ".join(ending), dimension, where)
    return units.factor(ending[-1], dimension, where)


def unit_of(headings: Sequence[str], dimension: Dimension, where: str) -> float | None:
    """The size in SI of the unit that a column's headings name, the lowest heading first."""
    for heading in headings:
        heading = _CRANK_DEGREES.sub("deg", heading)
        if _MULTIPLIER.search(heading):
            raise InputError(f"{where}: the heading has a multiplier; give a unit alone, as kN")
        if stated := _stated(heading):
            return units.factor(stated, dimension, where)
        if size := _trailing(heading, dimension, where):
            return size
    return None


def is_unit(heading: str) -> bool:
    """Whether a heading is a unit and no more."""
    return len(heading) > 1 and all(map(_WORDS.fullmatch, heading.split()))
