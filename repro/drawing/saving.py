"""Saving plots and animations of a user's machine. Any thread may do so."""

from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from repro.drawing.charts.excerpts import frame_times
from repro.drawing.charts.loads import loads_figure
from repro.drawing.charts.orders import orders_figure
from repro.drawing.charts.plots import Panel, plot
from repro.drawing.fonts import ANY_SCRIPT, lacks_letters, without_placeholder_font
from repro.drawing.schematic.animation import animate
from repro.drawing.sheet import Drawing, Table
from repro.drawing.style import styled
from repro.errors import InputError
from repro.kinetics import dynamics
from repro.machines.analysis.loads import Analysis
from repro.machines.analysis.orders import Spectrum
from repro.machines.machine import Machine
from repro.notices import Notice, collecting, warn
from repro.numerics import Real
from repro.output import (
    ANIMATION_FORMATS,
    PLOT_FORMATS,
    file_format,
    require_writable,
    write_atomically,
)


def _save(build: Callable[[], Figure], path: Path) -> None:
    """Build a chart and write it. It may hold a user's names, in any script."""
    kind = file_format(path, PLOT_FORMATS)
    require_writable(path)
    # A chart may analyse a part of the motion again, and the user has had those warnings already.
    with styled(ANY_SCRIPT), collecting(), np.errstate(all="ignore"):
        figure = build()
        content = Drawing(figure, Table((), [])).render(kind)
        lacking = lacks_letters(figure)
    if kind == "svg":
        content = without_placeholder_font(content)
    elif lacking:
        warn(Notice.MISSING_LETTERS(path=path))
    write_atomically(path, content)


def save_plot(analysis: Analysis | Spectrum, path: str | PathLike[str]) -> None:
    """Plot the loads of an analysis, or the orders of a spectrum, as SVG, PDF or PNG."""
    if isinstance(analysis, Spectrum):
        _save(partial(orders_figure, analysis), Path(path))
    else:
        _save(partial(loads_figure, analysis), Path(path))


def save_trade_off(budgets: Real, levels: Real, quantity: str, path: Path) -> None:
    """Plot the least load that each mass budget leaves."""
    limits = (0.0, 1.08 * float(levels.max()) or 1.0)
    marks = {"optimum": (budgets, levels)}
    panel = Panel(
        "Added mass allowed (kg)",
        quantity,
        budgets,
        {"optimum": levels},
        marks=marks,
        y_limits=limits,
    )
    _save(lambda: plot([panel], height=3.0).figure, path)


def save_animation(machine: Machine, path: str | PathLike[str]) -> None:
    """Write a GIF of the motion, with the shaking force and the path of the centre of mass."""
    path = Path(path)
    file_format(path, ANIMATION_FORMATS)
    require_writable(path)
    if machine.instant:
        raise InputError("one instant has no motion to animate; give the drives a motion")
    time, note = frame_times(machine)
    result = dynamics(machine.mechanism, machine.motion, time)
    with styled():
        content = animate(machine.mechanism, result, note=note)
    write_atomically(path, content)
