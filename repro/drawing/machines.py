"""Plots and animations of a user's machine."""

import warnings
from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path

import matplotlib
import numpy as np

from repro.drawing.animation import animate
from repro.drawing.plots import Panel, plot
from repro.drawing.sheet import FORMATS, Drawing
from repro.drawing.style import plain, styled
from repro.errors import InputError, ReproWarning
from repro.kinetics import dynamics
from repro.machines.analysis import Analysis
from repro.machines.machine import Machine
from repro.numerics import Real
from repro.output import write_atomically

_FRAMES = 48
_JOINTS_SHOWN = 4


def _format(path: Path, known: tuple[str, ...]) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in known:
        raise InputError(f"{path} must end in {' or '.join(f'.{name}' for name in known)}")
    return kind


def _save(build: Callable[[], Drawing], path: Path) -> None:
    """In SVG, names stay text, so the viewer's fonts show any script."""
    kind = _format(path, FORMATS)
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


def _loads(analysis: Analysis) -> Drawing:
    panel = partial(Panel, "Time (s)", x=analysis.time, legend=True)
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
    return plot(panels, columns=2, height=2.9)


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
    _format(Path(path), ("gif",))
    result = dynamics(machine.mechanism, machine.motion, machine.time(_FRAMES))
    with styled():
        write_atomically(Path(path), animate(machine.mechanism, result))
