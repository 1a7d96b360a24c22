"""Finding room for the symbols that may move: the ground, a guide, and a link's number."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from repro.drawing.rounding import least, steady
from repro.drawing.scene.build import Scene
from repro.drawing.schematic.lettering import Lettering
from repro.drawing.schematic.painter import Painter
from repro.drawing.schematic.symbols import support_height, wheel_radii
from repro.drawing.style import BLUE
from repro.model import GROUND, Vec
from repro.numerics import Real

#: Of a support from hanging straight down (deg), the preferred first.
_TILTS = np.array([0, 180, -90, 90, *(s * a for a in (30, 45, 60, 120, 135, 150) for s in (-1, 1))])
#: Points of a support's outline, in typographic points: down from its ground line, and across.
_SUPPORT = np.array([(-3, 0), (2, 0), (-3, 3), (-3, -3), (1, 7), (1, -7)])
_GROUND_LINE = np.linspace((0, -7), (0, 7), 15)
_ENOUGH, _TOUCHING = 4.5, 0.6  # points between a support and a line
#: A counterweight stands in the way as a ring of this radius, in points.
_WEIGHT, _RING = 5.0, Vec.polar(np.linspace(0, 2 * np.pi, 9)).array().T
_PAST_WHEEL = 10.0  # points of a guide that show on each side of a wheel


def clearance(points: Real, lines: Sequence[Real]) -> Real:
    """From each of the points [..., 2] to the nearest of the polylines."""
    start, end = np.transpose([pair for line in lines for pair in pairwise(line)], (1, 0, 2))
    span, offset = end - start, points[..., None, :] - start
    along = (offset * span).sum(axis=-1) / np.maximum((span**2).sum(axis=-1), 1e-30)
    return np.linalg.norm(offset - np.clip(along, 0, 1)[..., None] * span, axis=-1).min(axis=-1)


def turn_supports(scene: Scene, unit: float, more_lines: Sequence[Real]) -> None:
    """Turn each support away from the lines and the counterweights that would cover it.

    One point is ``unit`` metres. A pivot with no free side is noted as crowded, and its support
    hangs straight down.
    """
    lines = [*(line for _, line in scene.edges() + scene.thin_lines()), *more_lines]
    lines += [at + _WEIGHT * unit * _RING for _, at, _ in scene.counterweights]
    down = Vec.polar(np.radians(_TILTS - 90))
    frames = np.stack([down.array().T, down.left().array().T], axis=1)
    for name, pivot in scene.pivots.items():
        foot = np.array([support_height(scene, name), 0])
        room = clearance(pivot + unit * (foot + _SUPPORT) @ frames, lines) / unit
        crowding = np.clip(_ENOUGH - room, 0, None).sum(axis=1)
        best = least(crowding + 0.05 * np.arange(len(_TILTS)))
        gap = clearance(pivot + unit * (foot + _GROUND_LINE) @ frames[best], lines).min() / unit
        if steady(gap) < _TOUCHING:
            scene.crowded.add(name)
        else:
            scene.supports[name] = frames[best, 0]


def lengthen_guides(scene: Scene, unit: float) -> None:
    """Make each fixed guide run on past a wheel on its slider. One point is ``unit`` metres."""
    for name, radius in wheel_radii(scene).items():
        for index, (host, line) in enumerate(scene.guides):
            middle, length = line.mean(axis=0), np.hypot(*(line[1] - line[0]))
            if host == GROUND and np.allclose(middle, scene.wheels[name]):
                stretch = max(1.0, 2 * (radius + _PAST_WHEEL) * unit / length)
                scene.guides[index] = host, middle + stretch * (line - middle)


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
        place = places[least(-clearance(places, others) / unit, 1)]
        painter.dots([place], 12, 5, marker="o", mfc="white", mec=colours.get(link, BLUE), mew=0.9)
        labels.append((text, steady(place / unit) * unit))
    painter.axes.add_artist(Lettering(labels, size=7))
