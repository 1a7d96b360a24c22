"""A spatial linkage in parallel projection, with its hinge axes and its shadow on a floor."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from repro.drawing.rounding import steady
from repro.drawing.scene.shapes import Scene, Shape
from repro.drawing.schematic.clearance import turn_supports
from repro.drawing.schematic.dimensions import annotate, arc_marks
from repro.drawing.schematic.figure import WIDE_MARGIN, fit_axes, scale_bar
from repro.drawing.schematic.lettering import symbol
from repro.drawing.schematic.painter import Painter
from repro.drawing.style import FAINT, GREY
from repro.kinetics.spatial import SpatialMechanism, rotation
from repro.model import GROUND
from repro.model.tolerances import SAME
from repro.numerics import Real


def draw_spatial(
    axes: Axes,
    mechanism: SpatialMechanism,
    pose: tuple[Real, Real],
    colours: Mapping[str, str],
    view: tuple[float, float],
    twists: Mapping[str, tuple[str, str]],
) -> list[tuple[Any, ...]]:
    """Draw the linkage as seen from ``view``, which is an azimuth and an elevation in degrees.

    ``twists`` names the angles between the axes of two hinges; each is drawn at the second.
    The hinge at the world's origin, where a `SpatialMechanism` has its motors, is the base pivot.
    Each joint and twist gives a row of the result: its kind, name, x, y, value (rad) and z.
    """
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
    floor = places[:, 2].min() - 0.12 * size

    def shadow(points: Real) -> Real:
        return points * [1, 1, 0] + [0, 0, floor]

    extent = np.vstack([places, shadow(places)]) @ screen
    painter = Painter(axes, fit_axes(axes, extent, WIDE_MARGIN))
    painter.lines([shadow(bar) @ screen for bar in bars], FAINT, 1.5, 0)
    outermost = places[np.argsort(steady(-np.linalg.norm(places, axis=1), 6), kind="stable")[:4]]
    painter.lines([np.array([at, shadow(at)]) @ screen for at in outermost], FAINT, 0.5, 0)
    painter.strokes.clear()  # labels may cover the shadow
    pins = [at + np.outer([-1, 1], 0.04 * size * hinges[name]) for name, at in joints.items()]
    painter.lines([pin @ screen for pin in pins], GREY, 1.4, 2)
    named = zip(mechanism.bodies, bars, strict=True)
    painter.coloured_lines([(colours[body.name], bar @ screen) for body, bar in named], 2.1, 3)
    painter.pins(list(places @ screen))
    base = [at @ screen for at in places if np.linalg.norm(at) < SAME * size]
    scene = Scene(tuple(Shape("pivot", GROUND, at) for at in base))
    painter.supports(turn_supports(scene, painter.unit, [k @ screen for k in (*bars, *pins)]))
    scale_bar(painter)

    def row(kind: str, name: str, at: Real, value: float | None = None) -> tuple[Any, ...]:
        x, y, z = steady(at, 6).tolist()
        return kind, name, x, y, value, z

    rows = [row("joint", name, at) for name, at in joints.items()]
    arcs = []
    for text, (near, far) in twists.items():
        first, last = hinges[near], hinges[far]
        square = last - (first @ last) * first
        twist = float(steady(np.arctan2(np.linalg.norm(square), first @ last), 6))
        plane = steady(np.array([first, square / np.linalg.norm(square)]) @ screen, 5)
        vertex = steady(joints[far] @ screen / painter.unit)
        arcs.append((text, arc_marks(text, vertex, plane[0], plane[1], twist)))
        rows.append(row("angle", text.strip("$"), joints[far], twist))
    annotate(painter, [(symbol(name), at @ screen) for name, at in joints.items()], arcs)
    return rows
