"""Placing labels and dimension lines where they cover least. Lengths are in typographic points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, pairwise

import numpy as np
from scipy.spatial import KDTree

from repro.drawing.rounding import least, steady
from repro.drawing.schematic.lettering import half_size
from repro.model import Vec
from repro.numerics import Real

_WAYS = Vec.polar(np.radians(np.arange(0, 360, 15) + 45)).array().T
_GAPS = (2.5, 5.0, 9.0, 14.0)
_SPACING = 3.0  # the samples that stand for a line are this far apart
_CLEAR = 3.0  # a label this far from everything is as good as one further away
_LINE_CLEAR = 7.0  # a dimension line needs this much room instead
_WORD_SPACE = 9.0  # two labels on one line that are nearer than this read as one
_SWEEPS = 3  # each label may choose its place so many times

# These weigh the faults of a place. To move a label one point from its ideal place costs 1.
_ON_LINE, _ON_SYMBOL, _ON_LABEL, _MISTAKEN, _ALONGSIDE, _OUTSIDE = 1.2, 3.0, 6.0, 3.0, 0.12, 1e4
_RUN_TOGETHER = 0.6

Places = dict[int, int]  #: from the index of a label to that of its place


@dataclass(frozen=True)
class Choice:
    """The n places that a label may take, each with the lines that would go with it."""

    text: str
    centres: Real  #: [n, 2]
    penalties: Real  #: [n]
    lines: Real | None = None  #: [n, samples, 2] along a dimension line or arc
    leaders: Real | None = None  #: the same for its extension lines, which need only avoid labels

    @cached_property
    def ink(self) -> Real:
        """The samples [n, samples, 2] along all the lines of each place."""
        parts = [part for part in (self.lines, self.leaders) if part is not None]
        return np.concatenate(parts, axis=1) if parts else np.empty((len(self.centres), 0, 2))

    @cached_property
    def bounds(self) -> Real:
        """The box [n, (lower left, upper right), 2] round the label and its lines at each place."""
        half = half_size(self.text)
        corners = np.concatenate([self.ink, self.centres[:, None] + [half, -half]], axis=1)
        return np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1)


def samples(line: Real) -> Real:
    """Return points along a polyline that are close enough together to stand for it."""
    pieces = [
        np.linspace(start, end, int(steady(np.hypot(*(end - start)) / _SPACING, 0)) + 2)
        for start, end in pairwise(line)
    ]
    return np.vstack(pieces) if pieces else line


def beside(text: str, ways: Real, gap: Real) -> Real:
    """Return the offset of a label's centre from a point, for a ``gap`` along each unit vector."""
    return ways * gap + half_size(text) * np.clip(1.5 * ways, -1, 1)


def _distances(centres: Real, half: Real, points: Real) -> Real:
    """Return the distances [label, point] from the edge of each label. They are zero inside it."""
    across, up = (
        np.maximum(np.abs(points[:, axis] - centres[:, axis, None]) - half[axis], 0)
        for axis in (0, 1)
    )
    return np.sqrt(across**2 + up**2)


def around(text: str, anchor: Real, blobs: Real) -> Choice:
    """Return the places for a point's name. One near another symbol costs more, as it misleads."""
    own = np.hypot(*(blobs[:, :2] - anchor).T) < 1
    rim = blobs[own, 2].max(initial=0.0)
    gaps = np.repeat(_GAPS, len(_WAYS))
    centres = anchor + beside(text, np.tile(_WAYS, (len(_GAPS), 1)), rim + gaps[:, None])
    rivals = _distances(centres, half_size(text), blobs[~own]) - blobs[~own, 2]
    mistaken = np.clip(gaps + 4 - rivals.min(axis=1, initial=np.inf), 0, None)
    return Choice(text, centres, 1.5 * gaps + _MISTAKEN * mistaken)


def _covered(choice: Choice, points: Real, radii: Real = 0.0) -> Real:
    """Return how much the label would intrude on these discs, at each of its places."""
    half, radii = half_size(choice.text), np.broadcast_to(radii, len(points))
    reach = half + _CLEAR + radii[:, None]
    low, high = choice.centres.min(axis=0) - reach, choice.centres.max(axis=0) + reach
    near = ((points > low) & (points < high)).all(axis=1)
    distances = _distances(choice.centres, half, points[near]) - radii[near]
    return (np.clip(_CLEAR - distances, 0, None) ** 2).sum(axis=1)


def _alongside(choice: Choice, points: Real) -> Real:
    """Return a cost that is low if a dimension line crosses others, and high if it follows them."""
    if choice.lines is None or not len(points):
        return 0.0
    distances, _ = KDTree(points).query(choice.lines, distance_upper_bound=_LINE_CLEAR)
    steps = np.linalg.norm(choice.lines[:, 1] - choice.lines[:, 0], axis=1)
    return _ALONGSIDE * steps * (np.clip(_LINE_CLEAR - distances, 0, None) ** 2).sum(axis=1)


def _cost_alone(choice: Choice, strokes: Real, blobs: Real, box: Real) -> Real:
    half, bounds = half_size(choice.text), choice.bounds
    beyond = np.maximum(box[0] - bounds[:, 0], bounds[:, 1] - box[1]).max(axis=1)
    cost = choice.penalties + _OUTSIDE * np.clip(beyond, 0, None)
    cost += _ON_LINE * _covered(choice, strokes) + _alongside(choice, strokes)
    cost += _ON_SYMBOL * _covered(choice, blobs[:, :2], blobs[:, 2])
    if choice.lines is not None:
        apart = np.linalg.norm(choice.lines[:, :, None] - blobs[:, :2], axis=-1).min(axis=1)
        cost += _ON_SYMBOL * (np.clip(blobs[:, 2] + 2 - apart, 0, None) ** 2).sum(axis=1)
    if choice.leaders is not None:
        depth = (half + 1.5 - np.abs(choice.leaders - choice.centres[:, None])).min(axis=2)
        cost += 4 * _ON_LINE * np.clip(depth, 0, None).sum(axis=1)
    return cost


def _cost_among(choice: Choice, boxes: Real, ink: Real, lines: Real) -> Real:
    """Return the cost of each place among the other labels and their lines.

    ``boxes`` holds those labels as [label, (centre, half size), 2].
    """
    centres, halves = boxes[:, 0], boxes[:, 1]
    shared = half_size(choice.text) + halves + 2.5 - np.abs(choice.centres[:, None] - centres)
    cost = _ON_LABEL * np.clip(shared, 0, None).prod(axis=2).sum(axis=1)
    in_line = np.clip(shared + np.array([_WORD_SPACE - 2.5, -1.0]), 0, _WORD_SPACE)
    cost += _RUN_TOGETHER * in_line.prod(axis=2).sum(axis=1)
    if choice.lines is not None:
        depth = (halves + 2 - np.abs(choice.ink[:, :, None] - centres)).min(axis=3)
        cost += 4 * _ON_LINE * np.clip(depth, 0, None).sum(axis=(1, 2))
    return cost + _ON_LINE * _covered(choice, ink) + _alongside(choice, lines)


def _within_reach(choice: Choice, choices: Sequence[Choice], taken: Places) -> Places:
    """Return the ``taken`` places that are near enough to matter to any place of ``choice``."""
    low, high = choice.bounds[:, 0].min(axis=0), choice.bounds[:, 1].max(axis=0)
    bounds = np.reshape([choices[k].bounds[place] for k, place in taken.items()], (-1, 2, 2))
    near = np.maximum(low - bounds[:, 1], bounds[:, 0] - high).max(axis=1) < _WORD_SPACE
    return {k: taken[k] for k in compress(taken, near) if choices[k] is not choice}


def choose(choices: Sequence[Choice], strokes: Real, blobs: Real, box: Real) -> list[int]:
    """Return the index of each label's place. Each in turn takes its best, until none moves.

    ``strokes`` are points [n, 2] along the drawn lines, and ``blobs`` discs [n, (x, y, radius)].
    All stays inside ``box``, given by its lower left and upper right corners.
    """
    alone = [_cost_alone(choice, strokes, blobs, box) for choice in choices]
    nothing = np.empty((0, 2))
    taken: Places = {}
    seen: dict[int, Places] = {}  # what was near each label when it last chose
    for _ in range(_SWEEPS):
        before = dict(taken)
        for index, choice in enumerate(choices):
            near = _within_reach(choice, choices, taken)
            if seen.get(index) == near:
                continue
            seen[index], others = near, [(choices[k], place) for k, place in near.items()]
            boxes = np.reshape([(c.centres[n], half_size(c.text)) for c, n in others], (-1, 2, 2))
            ink = np.vstack([nothing, *(c.ink[n] for c, n in others)])
            lines = np.vstack([nothing, *(c.lines[n] for c, n in others if c.lines is not None)])
            taken[index] = least(alone[index] + _cost_among(choice, boxes, ink, lines))
        if taken == before:
            break
    return list(taken.values())
