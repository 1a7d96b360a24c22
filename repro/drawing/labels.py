"""Placing labels where they cover least. All lengths are in typographic points."""

import re
from collections.abc import Sequence

import numpy as np

from repro.mechanics import Real

_WAYS = np.stack([f(np.radians(np.arange(15, 375, 30))) for f in (np.cos, np.sin)], axis=1)
_CLEAR = 3.0  # a label this far from everything is as good as one further away


def symbol(name: str) -> str:
    """``A1`` or ``S_CP2`` set as mathematics, with the ending as a subscript."""
    letter, index, primes = re.fullmatch(r"(.)_?([^']*)('*)", name).groups()  # type: ignore[union-attr]
    upright = index if index.isdigit() else rf"\mathrm{{{index}}}"
    return f"${letter}{primes}_{{{upright}}}$" if index else f"${letter}{primes}$"


def _half_size(text: str, font_size: float) -> Real:
    if text.startswith("$"):
        length = 0.75 * len(re.sub(r"\\[a-z]+|[${}_^']", "", text)) + 0.35
    else:
        length = len(text)
    return np.array([0.31 * length * font_size, 0.55 * font_size])


def place_labels(
    labels: Sequence[tuple[str, Real]], strokes: Real, blobs: Real, box: Real, font_size: float
) -> list[Real]:
    """The offset of each label's centre from its anchor.

    ``strokes`` are points [n, 2] along the drawn lines, and ``blobs`` discs [n, (x, y, radius)].
    Labels stay inside ``box``, given by its lower left and upper right corners.
    """
    obstacles = np.vstack([np.column_stack([strokes, np.zeros(len(strokes))]), blobs])
    weights = np.where(obstacles[:, 2] > 0, 8.0, 1.0)
    boxes: list[tuple[Real, Real]] = []
    offsets = []
    for text, anchor in labels:
        half = _half_size(text, font_size)
        gaps = np.repeat([4.0, 8.0, 13.0], len(_WAYS))
        candidates = np.tile(_WAYS, (3, 1)) * (half + gaps[:, None])
        centres = anchor + candidates
        outside = np.abs(obstacles[:, :2] - centres[:, None]) - half
        distance = np.linalg.norm(np.maximum(outside, 0), axis=-1) - obstacles[:, 2]
        cost = (weights * np.clip(_CLEAR - distance, 0, None) ** 2).sum(axis=1) + 3 * gaps
        cost += 1e4 * ((centres - half < box[0]) | (centres + half > box[1])).any(axis=1)
        for centre, other in boxes:
            cost += 20 * np.clip(half + other + 1 - np.abs(centres - centre), 0, None).prod(axis=1)
        best = int(np.argmin(cost.round(3)))  # rounded, so that ties break alike on every machine
        boxes.append((centres[best], half))
        offsets.append(candidates[best])
    return offsets
