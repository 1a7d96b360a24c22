"""A spatial linkage in parallel projection, with its hinge axes and its shadow on a floor."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from repro.drawing.labels import symbol
from repro.drawing.painter import Painter
from repro.drawing.schematic import frame, scale_bar, write_labels
from repro.drawing.style import FAINT, GREY, INK
from repro.mechanics import Real
from repro.mechanics.spatial import SpatialMechanism, rotation


def draw_spatial(
    axes: Axes,
    mechanism: SpatialMechanism,
    pose: tuple[Real, Real],
    colours: Mapping[str, str],
    view: tuple[float, float],
) -> list[tuple[Any, ...]]:
    """Draw as seen from (azimuth, elevation) in degrees. Returns each joint's name, x, y, z."""
    azimuth, elevation = np.radians(view)
    screen = (rotation(0, elevation - np.pi / 2) @ rotation(2, -azimuth))[:2].T
    joints: dict[str, Real] = {}
    hinges: dict[str, Real] = {}
    bars = []
    for body, turn, origin in zip(mechanism.bodies, *pose, strict=True):
        joints |= {name: origin + turn @ at for name, at in body.points.items()}
        hinges |= {name: turn @ axis for name, axis in body.axes.items()}
        bars.append(np.array([joints[name] for name in body.points]))

    places = np.array(list(joints.values()))
    size = np.ptp(places, axis=0).max()
    floor = places[:, 2].min() - 0.25 * size

    def shadow(points: Real) -> Real:
        return points * [1, 1, 0] + [0, 0, floor]

    painter = Painter(axes, frame(axes, np.vstack([places, shadow(places)]) @ screen))
    painter.lines([shadow(bar) @ screen for bar in bars], FAINT, 1.5, 0)
    outermost = places[np.argsort(-np.linalg.norm(places, axis=1))[:4]]
    painter.lines([np.array([at, shadow(at)]) @ screen for at in outermost], FAINT, 0.5, 0)
    painter.strokes.clear()  # labels may cover the shadow
    pins = [at + np.outer([-1, 1], 0.04 * size * hinges[name]) for name, at in joints.items()]
    painter.lines([pin @ screen for pin in pins], GREY, 1.4, 4)
    painter.lines(
        [bar @ screen for bar in bars], [colours[b.name] for b in mechanism.bodies], 2.1, 3
    )
    painter.dots(list(places @ screen), 4.5, 6, marker="o", mfc="white", mec=INK, mew=0.9)
    scale_bar(painter)
    write_labels(painter, [(symbol(name), at @ screen) for name, at in joints.items()])
    return [(name, *at.round(12).tolist()) for name, at in joints.items()]
