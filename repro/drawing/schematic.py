"""Mechanisms drawn to scale from their models, with labels and a scale bar."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from string import ascii_lowercase

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from repro.drawing.labels import place_labels, symbol
from repro.drawing.painter import Painter, legend_entries
from repro.drawing.scene import Scene, scene_of
from repro.drawing.sheet import Drawing, Table
from repro.drawing.style import FAINT, GREY, INK, PAGE_WIDTH
from repro.mechanics import Mechanism, Real, Vec, assemble

_FONT = 8.5
_MARGIN = 24.0  # points around the mechanism, for labels and ground symbols
_TITLE, _LEGEND = 0.25, 0.3  # inches


@dataclass(frozen=True)
class View:
    """A mechanism at given coordinates, and how to annotate it."""

    mechanism: Mechanism
    coordinates: Sequence[float]
    title: str = ""
    colours: Mapping[str, str] = field(default_factory=dict)  #: by link
    #: A point's label from its name; an empty one is left out.
    label: Callable[[str], str] = symbol
    #: More labels, each at a point in a link's frame.
    notes: Mapping[str, tuple[str, Vec]] = field(default_factory=dict)
    masses: bool = True  #: whether to show the centres of mass
    before: Sequence[float] | None = None  #: an earlier pose, drawn faintly


def frame(axes: Axes, extent: Real, margin: float = _MARGIN) -> float:
    """Fit ``extent`` into the axes at equal scales, and return the metres per typographic point."""
    room = np.array(axes.bbox.size) * 72 / axes.figure.dpi
    unit = float(np.max(np.ptp(extent, axis=0) / (room - 2 * margin))) or 1e-3
    centre = (extent.min(axis=0) + extent.max(axis=0)) / 2
    axes.set_xlim(centre[0] + unit * room[0] * np.array([-0.5, 0.5]))
    axes.set_ylim(centre[1] + unit * room[1] * np.array([-0.5, 0.5]))
    axes.set_axis_off()
    return unit


def scale_bar(painter: Painter) -> None:
    """A bar of round length in the lower right corner."""
    axes, unit = painter.axes, painter.unit
    decade = 10 ** np.floor(np.log10(45 * unit))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= 45 * unit)
    right, y = axes.get_xlim()[1] - 6 * unit, axes.get_ylim()[0] + 5 * unit
    painter.lines([np.array([[right - length, y], [right, y]])], GREY, 1.5, 1)
    axes.text(
        right - length - 3 * unit, y, f"{length:g} m", ha="right", va="center", size=7, c=GREY
    )


@cache
def _outline(text: str) -> tuple[Path, float]:
    """A label as a centred marker, with its size in points. Typesetting it each time is slow."""
    shape = TextPath((0, 0), text, size=_FONT)
    corners = np.asarray(shape.vertices)
    drawn = corners[np.asarray(shape.codes) != Path.CLOSEPOLY]
    low, high = drawn.min(axis=0), drawn.max(axis=0)
    centred = corners - (low + high) / 2
    return Path(centred, shape.codes), 2 * float(np.abs(centred).max())


def write_labels(painter: Painter, labels: Sequence[tuple[str, Real]]) -> None:
    """Write each text beside its point, clear of what the painter has drawn."""
    axes = painter.axes
    offsets = place_labels(
        [(text, at / painter.unit) for text, at in labels],
        np.vstack(painter.strokes),
        np.array(painter.blobs),
        np.transpose([axes.get_xlim(), axes.get_ylim()]) / painter.unit,
        _FONT,
    )
    for (text, at), offset in zip(labels, offsets, strict=True):
        outline, size = _outline(text)
        x, y = at + offset * painter.unit
        axes.plot(x, y, marker=outline, ms=size, mew=0, color=INK, zorder=7)


def _draw(axes: Axes, view: View, size: float) -> Scene:
    poses = assemble(view.mechanism, *view.coordinates).poses
    scene = scene_of(view.mechanism, poses)
    if not view.masses:
        scene.centres.clear()
    faint = []
    if view.before is not None:
        earlier = scene_of(view.mechanism, assemble(view.mechanism, *view.before).poses)
        faint = list(earlier.outlines.values())
    painter = Painter(axes, frame(axes, np.vstack([scene.extent(), *faint]), _MARGIN * size), size)
    painter.lines(faint, FAINT, 2.1, 0)
    painter.paint(scene, view.colours)
    if size == 1:
        scale_bar(painter)

    labels = [(view.label(name), at) for name, at in (scene.joints | scene.markers).items()]
    labels += [(text, poses[link].apply(at).array()) for text, (link, at) in view.notes.items()]
    write_labels(painter, [(text, at) for text, at in labels if text])
    return scene


def _rows(panel: str, scene: Scene) -> list[tuple[object, ...]]:
    places = [("joint", *item) for item in scene.joints.items()]
    places += [("point", *item) for item in scene.markers.items()]
    places += [("centre of mass", *item) for item in scene.centres.items()]
    places += [("counterweight", link, at) for link, at, _ in scene.counterweights]
    return [(panel, kind, name, *at.round(12).tolist()) for kind, name, at in places]


def schematic(
    views: Sequence[View],
    columns: int = 0,
    height: float = 3.2,
    width: float = PAGE_WIDTH,
    weight: str = "counterweight",
) -> Drawing:
    """Views in a grid (one row by default) of rows ``height`` inches tall, each to its own scale.

    Panels under two inches tall are thumbnails, with smaller symbols and no letter or scale bar.
    ``weight`` is what the legend calls a point mass.
    """
    columns = columns or len(views)
    rows = -(-len(views) // columns)
    thumbnails = height < 2
    total = rows * (height + _TITLE) + _LEGEND
    figure = Figure(figsize=(width, total))
    scenes, data = [], []
    for index, view in enumerate(views):
        row, column = divmod(index, columns)
        bottom = 1 - (row + 1) * (height + _TITLE) / total
        axes = figure.add_axes((column / columns, bottom, 1 / columns, height / total))
        panel = view.title if thumbnails else ascii_lowercase[index]
        title = view.title if thumbnails or len(views) == 1 else f"({panel}) {view.title}"
        axes.set_title(title, x=0.03, y=1.0, pad=3)
        scenes.append(_draw(axes, view, 0.55 if thumbnails else 1.0))
        data += _rows(panel, scenes[-1])
    if entries := legend_entries(scenes, weight):
        figure.legend(entries.values(), entries, loc="lower center", ncols=3, handlelength=1.2)
    return Drawing(figure, Table(("panel", "kind", "name", "x", "y"), data))
