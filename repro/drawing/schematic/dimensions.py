"""Dimension lines, arcs and axes. Each can be drawn in many ways, and `labels.choose` takes one.

Lengths are in typographic points.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from repro.drawing.geometry import left_of
from repro.drawing.rounding import steady
from repro.drawing.schematic.labels import Choice, around, beside, choose
from repro.drawing.schematic.lettering import Lettering, half_size
from repro.drawing.schematic.painter import Painter
from repro.drawing.schematic.quantities import Angle, Axis, Length, Locator, Quantity, heading
from repro.drawing.style import GREY, SLATE
from repro.model import Vec
from repro.numerics import Real

#: A dimension line may lie at these distances from what it measures.
_OFFSETS = (11.0, 16.0, 22.0, 29.0, 37.0, 46.0)
_CLOSE_OFFSETS = (8.5, 11.0, 14.0, 18.0)
_RADII = (17.0, 22.0, 28.0, 35.0, 44.0, 56.0, 70.0)
#: A label may stand at these shares of the way along its line or arc.
_FRACTIONS = (0.5, 0.36, 0.64, 0.22, 0.78)
_SHORTEST_ARC = 18.0
_SIDES = {"left": (1,), "right": (-1,), "either": (1, -1)}
_HEAD, _AXIS = 4.6, 26.0  #: the lengths of an arrow's head and of an axis


@dataclass(frozen=True)
class Mark:
    """One way to draw a quantity."""

    centre: Real  #: the centre of its label
    penalty: float
    line: Real | None = None  #: its dimension line or arc, evenly sampled from start to end
    leaders: Sequence[Real] = ()  #: extension and reference lines
    heads: Sequence[int] = ()  #: the indices of those ends of ``line`` that have an arrow's head


def _reach(text: str, way: Real) -> float:
    """Return the distance along ``way`` from a label's centre to its furthest corner."""
    return float(half_size(text) @ np.abs(way))


def length_marks(length: Length, start: Real, end: Real, point: Real) -> list[Mark]:
    """Return the ways to draw a length from ``start`` to ``end``.

    ``point`` is the second measured point. It differs from ``end`` if only a component is shown.
    """
    text, style = length.text, length.style
    size = np.hypot(*(end - start))
    if size == 0:
        raise ValueError(f"{text} has no length to draw")
    way, marks = (end - start) / size, []
    heads = (0, -1) if style == "span" else (-1,)
    line = np.linspace(start, end, max(int(steady(size / 4, 0)), 4))
    sides = [sign * left_of(way) for sign in _SIDES[length.side]]
    for side, fraction in product(sides, _FRACTIONS):
        at, off_centre = start + fraction * (end - start), 30 * abs(fraction - 0.5)
        aside = side * (_reach(text, side) + 3)
        fits = min(fraction, 1 - fraction) * size > _reach(text, way) + _HEAD + 5
        if style == "label":
            marks.append(Mark(at + aside + side, off_centre))
        elif style == "radius":
            inset = np.linspace(start + 2 * way, end - 2.5 * way, len(line))
            marks.append(Mark(at + aside, off_centre, inset, (), heads))
        elif fits or fraction == 0.5:
            for offset in _CLOSE_OFFSETS if length.close else _OFFSETS:
                leaders = [
                    np.array([source + 3.5 * side, tip + (offset + 2.5) * side])
                    for source, tip in ((start, start), (point, end))
                ]
                # The label breaks the line, unless it is too long or would then touch the link.
                on_line = fits and not (length.close and offset < _reach(text, side) + 4)
                centre = at + side * offset + (0 if on_line else aside)
                penalty = offset + off_centre
                marks.append(Mark(centre, penalty, line + side * offset, leaders, heads))
    return marks


def arc_marks(text: str, vertex: Real, first: Real, square: Real, turn: float) -> list[Mark]:
    """Return the ways to draw an arc from the direction ``first`` through ``turn`` (rad).

    ``square`` lies a quarter turn on from ``first``. Both are unit vectors, or the projections of
    unit vectors for an angle in space.
    """

    def ray(fraction: Real) -> Real:
        angle = np.asarray(fraction)[..., None] * turn
        return np.cos(angle) * first + np.sin(angle) * square

    def unit(way: Real) -> Real:
        return way / np.hypot(*way)

    marks = []
    for radius in _RADII:
        arc = vertex + radius * ray(np.linspace(0, 1, 4 + int(steady(8 * abs(turn), 0))))
        leaders = [vertex + np.outer([2, radius + 7], ray(end)) for end in (0.0, 1.0)]
        size = np.hypot(*np.diff(arc, axis=0).T).sum()
        penalty = 0.5 * radius + 0.25 * size + 5 * max(_SHORTEST_ARC - size, 0)
        for fraction in _FRACTIONS:
            centre = vertex + radius * ray(fraction) + beside(text, unit(ray(fraction)), 2.5)
            off_centre = 20 * abs(fraction - 0.5)
            marks.append(Mark(centre, penalty + off_centre, arc, leaders, (-1,)))
        outside = arc[0] + beside(text, unit(arc[0] - arc[1]), 3.0)  # for a narrow angle
        marks.append(Mark(outside, penalty + 25, arc, leaders, (-1,)))
    return marks


def axis_marks(text: str, start: Real, way: Real) -> list[Mark]:
    line = np.linspace(start, start + _AXIS * way, 8)
    sides = ((way, 0.0), (left_of(way), 3.0), (-left_of(way), 3.0))
    return [Mark(line[-1] + beside(text, side, 3.5), cost, line, (), (-1,)) for side, cost in sides]


def marks_of(quantity: Quantity, locate: Locator, unit: float) -> list[Mark]:
    """Return the ways to draw ``quantity``, where one point is ``unit`` metres."""
    text, start = quantity.text, steady(locate(quantity.start) / unit)
    match quantity:
        case Length():
            end = steady((locate(quantity.start) + quantity.vector(locate)) / unit)
            point = steady(locate(quantity.end) / unit)
            return length_marks(quantity, start, end, point)
        case Angle():
            first = steady(heading(quantity.start, quantity.reference, locate), 5)
            return arc_marks(text, start, first, left_of(first), steady(quantity.value(locate), 5))
        case Axis():
            return axis_marks(text, start, steady(Vec.polar(quantity.value(locate)).array(), 5))


def _choice(text: str, marks: Sequence[Mark]) -> Choice:
    centres = np.array([mark.centre for mark in marks])
    penalties = np.array([mark.penalty for mark in marks])
    if marks[0].line is None:
        return Choice(text, centres, penalties)
    ends = np.reshape([mark.leaders for mark in marks], (len(marks), -1, 2, 2))
    leaders = np.linspace(ends[:, :, 0], ends[:, :, 1], 10, axis=2).reshape(len(marks), -1, 2)
    return Choice(text, centres, penalties, np.array([mark.line for mark in marks]), leaders)


def _pieces(text: str, mark: Mark, line: Real) -> list[Real]:
    """Return the pieces of a mark's line. A straight line breaks where its label lies on it."""
    start, end = line[0], line[-1]
    way = (end - start) / np.hypot(*(end - start))
    if np.abs((line - start) @ left_of(way)).max() > 0.01:
        return [line]
    offset = mark.centre - start
    if abs(offset @ left_of(way)) > 0.01 or (mark.centre - end) @ way > 0:
        return [line[[0, -1]]]
    gap = way * np.min((half_size(text) + 2) / np.maximum(np.abs(way), 1e-6))
    return [np.array([start, mark.centre - gap]), np.array([mark.centre + gap, end])]


def _head(line: Real, end: int) -> Real:
    tip, behind = line[end], line[1 if end == 0 else -2]
    way = (tip - behind) / np.hypot(*(tip - behind))
    base, barb = tip - _HEAD * way, 0.3 * _HEAD * left_of(way)
    return np.array([tip, base + barb, base - barb])


def annotate(
    painter: Painter,
    names: Sequence[tuple[str, Real]],
    quantities: Sequence[tuple[str, Sequence[Mark]]] = (),
) -> None:
    """Write each name beside its point (m), and draw each quantity, clear of all else."""
    axes, unit, blobs = painter.axes, painter.unit, np.array(painter.blobs)
    choices = [_choice(text, marks) for text, marks in quantities]
    choices += [around(text, steady(at / unit), blobs) for text, at in names]
    box = steady(np.transpose([axes.get_xlim(), axes.get_ylim()]) / unit)
    places = choose(choices, np.vstack(painter.strokes), blobs, box)

    chosen, lines, heads = [], [], []
    for (text, marks), place in zip(quantities, places, strict=False):
        chosen.append(mark := marks[place])
        if mark.line is not None:
            lines += _pieces(text, mark, mark.line)
            heads += [_head(mark.line, end) for end in mark.heads]
    painter.lines([unit * leader for m in chosen for leader in m.leaders], GREY, 0.45, 0.5)
    painter.lines([unit * line for line in lines], SLATE, 0.6, 3.5)
    painter.fill([unit * head for head in heads], SLATE, 3.5)
    centres = [(c.text, unit * steady(c.centres[n])) for c, n in zip(choices, places, strict=True)]
    axes.add_artist(Lettering(centres))
