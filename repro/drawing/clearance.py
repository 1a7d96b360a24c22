"""Finding room for the symbols that may move: the ground under a pivot, and a link's number."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from repro.drawing.lettering import Lettering
from repro.drawing.painter import Painter
from repro.drawing.rounding import least, steady
from repro.drawing.scene import Scene
from repro.drawing.style import BLUE
from repro.model import Vec
from repro.numerics import Real

#: Of a support from hanging straight down (deg), the preferred first.
_TILTS = np.array([0, 180, -90, 90, *(s * a for a in (30, 45, 60, 120, 135, 150) for s in (-1, 1))])
#: Points of a support's outline, in typographic points: down, and across.
_SUPPORT = np.array([(6, 0), (11, 0), (6, 3), (6, -3), (10, 7), (10, -7)])
_ENOUGH = 4.5  # points between a support and a line


def _clearance(points: Real, lines: Sequence[Real]) -> Real:
    """From each of the points [..., 2] to the nearest of the polylines."""
    start, end = np.transpose([pair for line in lines for pair in pairwise(line)], (1, 0, 2))
    span, offset = end - start, points[..., None, :] - start
    along = (offset * span).sum(axis=-1) / np.maximum((span**2).sum(axis=-1), 1e-30)
    return np.linalg.norm(offset - np.clip(along, 0, 1)[..., None] * span, axis=-1).min(axis=-1)


def turn_supports(scene: Scene, unit: float, more_lines: Sequence[Real]) -> None:
    """Turn each support away from the lines that would cross it. One point is ``unit`` metres."""
    lines = [*(line for _, line in scene.edges() + scene.thin_lines()), *more_lines]
    down = Vec.polar(np.radians(_TILTS - 90))
    frames = np.stack([down.array().T, down.left().array().T], axis=1)
    for name, pivot in scene.pivots.items():
        room = _clearance(pivot + unit * _SUPPORT @ frames, lines) / unit
        crowding = np.clip(_ENOUGH - room, 0, None).sum(axis=1)
        scene.supports[name] = frames[least(crowding + 0.05 * np.arange(len(_TILTS))), 0]


def number_links(
    painter: Painter, scene: Scene, numbers: Mapping[str, str], colours: Mapping[str, str]
) -> None:
    """Write each number in a ring on its link, as far from joints and other links as may be."""
    labels, unit = [], painter.unit
    for link, text in numbers.items():
        start, end = scene.outlines[link][:2]
        places = np.linspace(start, end, 41)
        others = [line for name, line in scene.edges() if name != link]
        others += [np.array([blob[:2], blob[:2]]) * unit for blob in painter.blobs]
        place = places[least(-_clearance(places, others) / unit, 1)]
        painter.dots([place], 12, 5, marker="o", mfc="white", mec=colours.get(link, BLUE), mew=0.9)
        labels.append((text, steady(place / unit) * unit))
    painter.axes.add_artist(Lettering(labels, size=7))
