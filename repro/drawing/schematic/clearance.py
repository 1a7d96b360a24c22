"""Finding room for the symbols that may move: the ground, a guide, and a link's number."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from repro.drawing.geometry import clearance
from repro.drawing.rounding import least, steady
from repro.drawing.scene.shapes import Scene
from repro.drawing.schematic.lettering import Lettering
from repro.drawing.schematic.painter import Painter, support_height, wheel_radii
from repro.drawing.style import BLUE
from repro.model import GROUND, Vec
from repro.numerics import Real

#: A support may be turned by these angles (deg) from hanging straight down. Earlier is better.
_TILTS = np.array([0, 180, -90, 90, *(s * a for a in (30, 45, 60, 120, 135, 150) for s in (-1, 1))])
#: These places stand for a support. Each is so many points down from its ground line, and across.
_SUPPORT = np.array([(-3, 0), (2, 0), (-3, 3), (-3, -3), (1, 7), (1, -7)])
_GROUND_LINE = np.linspace((0, -7), (0, 7), 15)
#: A support is well clear of a line at the first distance, in points, and touches at the second.
_ENOUGH, _TOUCHING = 4.5, 0.6
#: A counterweight stands in the way as a ring of this radius, in points.
_WEIGHT_RADIUS, _RING = 5.0, Vec.polar(np.linspace(0, 2 * np.pi, 9)).array().T
_PAST_WHEEL = 10.0  #: so many points of a guide show on each side of a wheel


def turn_supports(scene: Scene, unit: float, more_lines: Sequence[Real]) -> Scene:
    """Turn the support of each pivot away from the lines and the counterweights.

    One point is ``unit`` metres. A support that has no free side is brought to the front instead.
    """
    lines = [*(shape.line() for shape in scene.of("body", "arm", "guide")), *more_lines]
    lines += [weight.place + _WEIGHT_RADIUS * unit * _RING for weight in scene.of("weight")]
    down = Vec.polar(np.radians(_TILTS - 90))
    frames = np.stack([down.array().T, down.left().array().T], axis=1)
    turned = {}
    for pivot in scene.of("pivot"):
        at, foot = pivot.place, np.array([support_height(scene, pivot.place), 0])
        room = clearance(at + unit * (foot + _SUPPORT) @ frames, lines) / unit
        crowding = np.clip(_ENOUGH - room, 0, None).sum(axis=1)
        best = least(crowding + 0.05 * np.arange(len(_TILTS)))
        gap = clearance(at + unit * (foot + _GROUND_LINE) @ frames[best], lines).min() / unit
        free, level = steady(gap) >= _TOUCHING, Vec(*frames[best, 1])
        turned[pivot] = replace(pivot, axis=level) if free else replace(pivot, in_front=True)
    return scene.replacing(turned)


def lengthen_guides(scene: Scene, unit: float) -> Scene:
    """Make each fixed guide run on past a wheel on its block. One point is ``unit`` metres."""
    longer = {}
    for wheel, radius in wheel_radii(scene).items():
        for guide in scene.of("guide"):
            line, middle = guide.points, guide.points.mean(axis=0)
            if guide.link == GROUND and np.allclose(middle, wheel.place):
                length = np.hypot(*(line[1] - line[0]))
                stretch = max(1.0, 2 * (radius + _PAST_WHEEL) * unit / length)
                longer[guide] = replace(guide, points=middle + stretch * (line - middle))
    return scene.replacing(longer)


def number_links(
    painter: Painter, scene: Scene, numbers: Mapping[str, str], colours: Mapping[str, str]
) -> None:
    """Write each number in a ring on its link, as far from joints and other links as may be."""
    labels, unit = [], painter.unit
    edges = {body.link: body.line() for body in scene.of("body")}
    for link, text in numbers.items():
        start, end = edges[link][:2]
        places = np.linspace(start, end, 41)
        others = [line for name, line in edges.items() if name != link]
        others += [np.array([blob[:2], blob[:2]]) * unit for blob in painter.blobs]
        place = places[least(-clearance(places, others) / unit, 1)]
        painter.dots([place], 12, 5, marker="o", mfc="white", mec=colours.get(link, BLUE), mew=0.9)
        labels.append((text, steady(place / unit) * unit))
    painter.axes.add_artist(Lettering(labels, size=7))
