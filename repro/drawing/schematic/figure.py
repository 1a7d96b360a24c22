"""Mechanisms drawn to scale from their models, with labels and a scale bar."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from string import ascii_lowercase

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro.assembly import assemble
from repro.drawing.rounding import steady
from repro.drawing.scene.build import scene_of
from repro.drawing.scene.shapes import Scene
from repro.drawing.schematic.clearance import lengthen_guides, number_links, turn_supports
from repro.drawing.schematic.dimensions import annotate, marks_of
from repro.drawing.schematic.lettering import symbol
from repro.drawing.schematic.painter import PEN, Painter, legend_entries
from repro.drawing.schematic.quantities import Angle, Axis, Length, Locator, Quantity, Spot, locator
from repro.drawing.sheet import Drawing, Table
from repro.drawing.style import FAINT, GREY, PAGE_WIDTH
from repro.model import Mechanism
from repro.numerics import Real

MARGIN = 24.0  #: so many points round the mechanism are kept for labels and supports
WIDE_MARGIN = 38.0  #: the margin of a view that also has dimension lines
_TITLE, _LEGEND = 0.25, 0.3  #: the heights of a title and of the legend, in inches
_THUMBNAIL = 2.0  #: a panel that is lower than this, in inches, is a thumbnail

Rows = list[tuple[object, ...]]


@dataclass(frozen=True)
class View:
    """A mechanism at given coordinates, and how to annotate it."""

    mechanism: Mechanism
    coordinates: Sequence[float]
    title: str = ""
    colours: Mapping[str, str] = field(default_factory=dict)  #: each link's colour, if not blue
    #: This makes a point's label from its name. An empty label is left out.
    label: Callable[[str], str] = symbol
    notes: Mapping[str, Spot] = field(default_factory=dict)  #: more labels, each with its place
    masses: bool = True  #: whether to show the centres of mass
    before: Sequence[float] | None = None  #: an earlier pose, drawn faintly
    quantities: Sequence[Quantity] = ()  #: lengths and angles; the first choose their places first
    numbers: Mapping[str, str] = field(default_factory=dict)  #: the number to write on each link
    only: Collection[str] = ()  #: the links to draw, if not all
    supports: bool = True  #: whether to show the ground under each pivot
    pen: float = PEN  #: the width of a link's line, in points


def fit_axes(axes: Axes, extent: Real, margin: float = MARGIN) -> float:
    """Fit ``extent`` into the axes at equal scales, and return the metres per typographic point."""
    room = np.array(axes.bbox.size) * 72 / axes.figure.dpi
    unit = float(np.max(np.ptp(extent, axis=0) / (room - 2 * margin))) or 1e-3
    decade = 10 ** np.floor(steady(np.log10(unit), 6))
    unit = float(steady(unit / decade, 4) * decade)
    corner = steady((extent.min(axis=0) + extent.max(axis=0)) / 2 / unit - room / 2)
    axes.set_xlim(unit * corner[0], unit * (corner[0] + room[0]))
    axes.set_ylim(unit * corner[1], unit * (corner[1] + room[1]))
    axes.set_axis_off()
    return unit


def scale_bar(painter: Painter) -> None:
    """Draw a bar of round length in the lower right corner."""
    axes, unit = painter.axes, painter.unit
    decade = 10 ** np.floor(np.log10(45 * unit))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= 45 * unit)
    right, y = axes.get_xlim()[1] - 6 * unit, axes.get_ylim()[0] + 5 * unit
    painter.lines([np.array([[right - length, y], [right, y]])], GREY, 1.5, 1)
    label = f"{length:g} m"
    axes.text(right - length - 3 * unit, y, label, ha="right", va="center", size=7, c=GREY)
    painter.blobs += [np.array([(right - length) / unit - x, y / unit, 5]) for x in (8, 17, 26)]


def _draw(axes: Axes, view: View, size: float) -> tuple[Scene, Rows]:
    poses = assemble(view.mechanism, *view.coordinates).poses
    scene, locate = scene_of(view.mechanism, poses, view.only), locator(view.mechanism, poses)
    faint = []
    if view.before is not None:
        earlier = scene.at(assemble(view.mechanism, *view.before).poses)
        faint = [body.line() for body in earlier.of("body")]
    scene = scene.at(poses)
    rows = _rows(scene, view.quantities, locate)
    scene = scene.without(lambda shape: shape.for_centre and not view.masses)
    scene = scene.without(lambda shape: shape.kind == "pivot" and not view.supports)
    extent = np.vstack([scene.extent(), *faint, *(locate(q.start) for q in view.quantities)])
    unit = fit_axes(axes, extent, WIDE_MARGIN if view.quantities else MARGIN * size)
    marks = [(quantity.text, marks_of(quantity, locate, unit)) for quantity in view.quantities]

    painter = Painter(axes, unit, size)
    arcs = [marks_of(q, locate, unit)[0] for q in view.quantities if isinstance(q, Angle)]
    leaders = [unit * leader for arc in arcs for leader in arc.leaders]
    scene = lengthen_guides(turn_supports(scene, unit * size, leaders), unit * size)
    painter.lines(faint, FAINT, view.pen, 0)
    painter.paint(scene, view.colours, view.pen)
    number_links(painter, scene, view.numbers, view.colours)
    if size == 1:
        scale_bar(painter)
    names = [(view.label(point.name), point.place) for point in scene.of("joint", "marker")]
    names += [(text, locate(spot)) for text, spot in view.notes.items()]
    annotate(painter, [(text, at) for text, at in names if text], marks)
    return scene, rows


def _rows(scene: Scene, quantities: Sequence[Quantity], locate: Locator) -> Rows:
    """Return the table of a view, whose rows hold a kind, a name, x, y and a value.

    Only a quantity has a value (m or rad). Its x and y are those of its start.
    """
    places = [("joint", shape.name, shape.place) for shape in scene.of("joint")]
    places += [("point", shape.name, shape.place) for shape in scene.of("marker")]
    places += [("centre of mass", shape.link, shape.place) for shape in scene.of("centre")]
    places += [("counterweight", shape.link, shape.place) for shape in scene.of("weight")]
    rows: Rows = [(kind, name, *steady(at, 6).tolist(), None) for kind, name, at in places]
    kinds = {Length: "length", Angle: "angle", Axis: "direction"}
    for quantity in quantities:
        numbers = steady([*locate(quantity.start), quantity.value(locate)], 6)
        rows.append((kinds[type(quantity)], quantity.text.strip("$"), *numbers.tolist()))
    return rows


def panels(
    rows: Sequence[tuple[float, Sequence[View | None]]],
    width: float = PAGE_WIDTH,
    weight: str = "counterweight",
) -> Drawing:
    """Draw rows of views, each view to its own scale. Each row comes with its height in inches.

    ``None`` leaves a place empty. Panels under two inches tall are thumbnails, with smaller symbols
    and no letter or scale bar. ``weight`` is what the legend calls a point mass.
    """
    total = sum(height + _TITLE for height, _ in rows) + _LEGEND
    figure, bottom = Figure(figsize=(width, total)), total
    lettered = sum(len(views) for _, views in rows) > 1
    scenes: list[Scene] = []
    data: Rows = []
    for height, views in rows:
        bottom -= height + _TITLE
        thumbnail = height < _THUMBNAIL
        for column, view in enumerate(views):
            if view is None:
                continue
            place = column / len(views), bottom / total, 1 / len(views), height / total
            axes = figure.add_axes(place)
            panel = view.title if thumbnail else ascii_lowercase[len(scenes)]
            title = f"({panel}) {view.title}" if lettered and not thumbnail else view.title
            axes.set_title(title, x=0.015 * len(views), y=1.0, pad=3)
            scene, found = _draw(axes, view, 0.55 if thumbnail else 1.0)
            scenes.append(scene)
            data += [(panel, *row) for row in found]
    if entries := legend_entries(scenes, weight):
        figure.legend(entries.values(), entries, loc="lower center", ncols=3, handlelength=1.2)
    return Drawing(figure, Table(("panel", "kind", "name", "x", "y", "value"), data))


def schematic(
    views: Sequence[View],
    columns: int = 0,
    height: float = 3.2,
    width: float = PAGE_WIDTH,
    weight: str = "counterweight",
) -> Drawing:
    """Draw the views as `panels` in an even grid, which by default has one row."""
    columns = columns or len(views)
    padded = [*views, *[None] * (-len(views) % columns)]
    rows = [(height, padded[start : start + columns]) for start in range(0, len(views), columns)]
    return panels(rows, width, weight)
