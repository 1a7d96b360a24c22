"""Line plots in panels, with the plotted numbers as a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import ceil
from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro.drawing.sheet import Drawing, Table
from repro.drawing.style import CURVES, GREY, INK, PAGE_WIDTH
from repro.kinetics import Dynamics
from repro.numerics import Real

#: The numerical error of what we compute, as a share of the largest value in its panel.
_ERROR = 1e-8


@dataclass(frozen=True)
class Panel:
    """Curves over one abscissa. Axis labels give the units; NaN leaves a gap."""

    x_label: str
    y_label: str
    x: Real
    curves: Mapping[str, Real]
    title: str = ""
    #: Separate points as (x, y), by legend entry.
    marks: Mapping[str, tuple[Real, Real]] = field(default_factory=dict)
    y_limits: tuple[float, float] | None = None
    legend: bool = False  #: whether it has its own legend, and its own order of line styles
    mark_error: float = _ERROR  #: the numerical error of the marks, if they are less exact

    def resolutions(self) -> Real:
        """Return the powers of ten below which the curves, and the marks, hold only noise."""
        shown = [*self.curves.values(), *(y for _, y in self.marks.values()), self.y_limits or ()]
        size = max(np.nan_to_num(np.abs(y), posinf=0).max(initial=0) for y in shown) or 1.0
        # The factor keeps a round size, such as 1, from lying on the step between two powers.
        return 10.0 ** np.floor(np.log10(1.001 * size * np.array([_ERROR, self.mark_error])))


def _without_noise(panel: Panel) -> Panel:
    def rounded(values: Real, step: float) -> Real:
        return np.round(np.asarray(values, dtype=float) / step) * step + 0.0

    curve, mark = panel.resolutions()
    return replace(
        panel,
        curves={name: rounded(y, curve) for name, y in panel.curves.items()},
        marks={name: (x, rounded(y, mark)) for name, (x, y) in panel.marks.items()},
    )


def _draw(axes: Axes, panel: Panel, looks: Mapping[str, int]) -> None:
    if panel.legend:
        looks = {name: index for index, name in enumerate(panel.curves)}
    for name, values in panel.curves.items():
        axes.plot(panel.x, values, label=name, **CURVES[looks[name] % len(CURVES)])
    for (name, (x, y)), marker in zip(panel.marks.items(), "osD^", strict=False):
        axes.plot(
            x, y, marker, label=name, color=INK, mfc="none", mew=0.8, ms=4, clip_on=False, zorder=4
        )
    if panel.y_limits:
        axes.set_ylim(panel.y_limits)
    low, high = axes.get_ylim()
    if low < 0 < high:
        axes.axhline(0, color=GREY, linewidth=0.7, zorder=1.8)
    axes.set(xlabel=panel.x_label, ylabel=panel.y_label)


def _bare(label: str) -> str:
    """Return a label without its mathematical markup, for the data table."""
    return label.replace(r"\mathrm", "").translate(str.maketrans("", "", "${}\\"))


def _shared_legend(figure: Figure, handles: Mapping[str, Any]) -> None:
    """Put one legend under the panels, in rows of even length that read from left to right."""
    # The widths of the entries, with their lines, and of the figure are counted in letters.
    widths, room = [8 + len(_bare(name)) for name in handles], 12.5 * figure.get_figwidth()
    most = len(widths) if sum(widths) <= room else max(1, int(room / max(widths)))
    across = ceil(len(handles) / ceil(len(handles) / most))
    # Matplotlib fills a legend column by column.
    names = [name for column in range(across) for name in list(handles)[column::across]]
    figure.legend([handles[k] for k in names], names, loc="outside lower center", ncols=across)


def plot(panels: Sequence[Panel], columns: int = 0, height: float = 2.5) -> Drawing:
    """Plot the panels in rows that are ``height`` inches tall. By default there is one row."""
    columns = columns or len(panels)
    rows = ceil(len(panels) / columns)
    width = PAGE_WIDTH if columns > 1 else 0.75 * PAGE_WIDTH
    figure = Figure(figsize=(width, rows * height + 0.3), layout="constrained")
    names = dict.fromkeys(name for panel in panels for name in panel.curves)
    looks = {name: index for index, name in enumerate(names)}
    legend: dict[str, Any] = {}
    data, errors = [], []
    for index, panel in enumerate(map(_without_noise, panels)):
        axes = figure.add_subplot(rows, columns, index + 1)
        _draw(axes, panel, looks)
        letter = ascii_lowercase[index]
        axes.set_title(f"({letter}) {panel.title}" if len(panels) > 1 else panel.title)
        handles, labels_shown = axes.get_legend_handles_labels()
        if not panel.legend:
            legend |= dict(zip(labels_shown, handles, strict=True))
        elif len(handles) > 1:
            short = max(map(len, labels_shown)) < 12
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22), ncols=1 + short)
        series = {name: (panel.x, y) for name, y in panel.curves.items()} | dict(panel.marks)
        labels = _bare(panel.x_label), _bare(panel.y_label)
        curve_error, mark_error = panel.resolutions()
        for name, (xs, ys) in series.items():
            points = [(float(x), float(y)) for x, y in zip(xs, ys, strict=True) if np.isfinite(y)]
            errors += [mark_error if name in panel.marks else curve_error] * len(points)
            data += [(letter, _bare(name), labels[0], x, labels[1], y) for x, y in points]
    if len(legend) > 1:
        _shared_legend(figure, legend)
    header = "panel", "series", "x_quantity", "x", "y_quantity", "y"
    return Drawing(figure, Table(header, data, errors))


def load_panels(stages: Mapping[str, Dynamics]) -> list[Panel]:
    """Return panels of the shaking force and moment against time, with a curve for each stage."""
    time = next(iter(stages.values())).time
    return [
        Panel("Time (s)", "$F_x$ (N)", time, {k: v.force.x for k, v in stages.items()}, "Force, x"),
        Panel("Time (s)", "$F_y$ (N)", time, {k: v.force.y for k, v in stages.items()}, "Force, y"),
        Panel("Time (s)", "$M$ (N m)", time, {k: v.moment for k, v in stages.items()}, "Moment"),
    ]
