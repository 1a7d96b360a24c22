"""Plots and animations of a user's machine."""

import warnings
from collections.abc import Callable, Mapping
from functools import partial
from os import PathLike
from pathlib import Path

import matplotlib
import numpy as np

from repro.drawing.animation import animate
from repro.drawing.excerpts import excerpt, frame_times
from repro.drawing.plots import Panel, plot
from repro.drawing.sheet import Drawing
from repro.drawing.style import plain, styled
from repro.errors import ReproWarning
from repro.kinetics import dynamics
from repro.machines.analysis import Analysis, analyse
from repro.machines.machine import Machine
from repro.numerics import Real
from repro.output import (
    ANIMATION_FORMATS,
    PLOT_FORMATS,
    file_format,
    require_writable,
    write_atomically,
)

_JOINTS_SHOWN = 4
#: A load under this share of the largest is rounding error.
_NOISE = 1e-11


def _save(build: Callable[[], Drawing], path: Path) -> None:
    """In SVG, names stay text, so the viewer's fonts show any script."""
    kind = file_format(path, PLOT_FORMATS)
    require_writable(path)
    with (
        styled(),
        matplotlib.rc_context({"svg.fonttype": "none"}),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always")
        content = build().render(kind)
    if kind != "svg" and any("Glyph" in str(warning.message) for warning in caught):
        message = f"the font lacks some letters of the names in {path}; an SVG would show them"
        warnings.warn(message, ReproWarning, stacklevel=3)
    write_atomically(path, content)


def _panel(time: Real, noise: float, label: str, curves: Mapping[str, Real], title: str) -> Panel:
    """The axis includes zero, so that a constant load looks constant, and none looks like none."""
    curves = {name: np.where(np.abs(y) <= noise, 0.0, y) for name, y in curves.items()}
    values = np.concatenate([[0.0], *curves.values()])
    low, high = values[np.isfinite(values)].min(), values[np.isfinite(values)].max()
    margin = 0.05 * (high - low) or 1.0
    limits = low - margin, high + margin
    return Panel("Time (s)", label, time, curves, title, y_limits=limits, legend=True)


def _loads(analysis: Analysis) -> Drawing:
    shown, note = excerpt(analysis.machine)
    if shown is not analysis.machine:
        if analysis.true_levels is None:  # the user chose the samples
            note = ""
        else:
            analysis = analyse(shown)
    sizes = np.abs([values for values, _ in analysis.loads().values()])
    panel = partial(_panel, analysis.time, _NOISE * sizes[np.isfinite(sizes)].max())
    force = {"x": analysis.force.x, "y": analysis.force.y}
    efforts = analysis.efforts()
    units = " or ".join(dict.fromkeys(unit for _, unit in efforts.values()))
    joints = [reaction for reaction in analysis.reactions if reaction.kind != "gear"]
    joints.sort(key=lambda reaction: -np.nan_to_num(reaction.force.norm()).max())
    largest = {plain(joint.label): joint.force.norm() for joint in joints[:_JOINTS_SHOWN]}
    panels = [
        panel("Force (N)", curves=force, title="Shaking force"),
        panel("Moment (N m)", curves={"moment": analysis.moment}, title="Shaking moment"),
        panel(
            f"Effort ({units})",
            curves={plain(k): v for k, (v, _) in efforts.items()},
            title="Drives",
        ),
        panel("Force (N)", curves=largest, title="Largest joint reactions"),
    ]
    drawing = plot(panels, columns=2, height=2.9)
    if note:
        drawing.figure.suptitle(note, size=9)
    return drawing


def save_plot(analysis: Analysis, path: str | PathLike[str]) -> None:
    """Shaking force and moment, drive efforts and the largest reactions, as SVG, PDF or PNG."""
    _save(partial(_loads, analysis), Path(path))


def save_trade_off(budgets: Real, levels: Real, quantity: str, path: Path) -> None:
    """The least load that each mass budget leaves."""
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
    _save(lambda: plot([panel], height=3.0), path)


def save_animation(machine: Machine, path: str | PathLike[str]) -> None:
    """A GIF of the motion, with the shaking force and the path of the centre of mass."""
    path = Path(path)
    file_format(path, ANIMATION_FORMATS)
    require_writable(path)
    time, note = frame_times(machine)
    result = dynamics(machine.mechanism, machine.motion, time)
    with styled():
        content = animate(machine.mechanism, result, note=note)
    write_atomically(path, content)
