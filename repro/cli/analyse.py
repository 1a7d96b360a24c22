"""``repro analyse``."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import repro
from repro.cli import terminal
from repro.cli.levels import levels_data, notes, shown
from repro.cli.options import File, Json, Range, Samples, load_machine, option
from repro.output import (
    ANIMATION_FORMATS,
    PLOT_FORMATS,
    csv_text,
    file_format,
    json_text,
    write_atomically,
)

if TYPE_CHECKING:
    from repro.machines.analysis import Analysis
    from repro.validation.crosscheck import Comparison


def _analysis_data(analysis: Analysis, comparison: Comparison | None, file: Path) -> dict[str, Any]:
    data = {name: values for name, values in analysis.columns().items() if ":" not in name}
    drives = zip(analysis.machine.mechanism.drives, analysis.input_torque, strict=True)
    data["drives"] = [asdict(drive) | {"effort": effort} for drive, effort in drives]
    data["reactions"] = [
        {"kind": r.kind, "name": r.name, "link": r.link, "on": r.on}
        | {"force_x": r.force.x, "force_y": r.force.y, "moment": r.moment}
        for r in analysis.reactions
    ]
    data["summary"] = levels_data(analysis)
    data["notes"] = notes(analysis)
    if comparison:
        found = {"error": comparison.error, "steps": max(comparison.errors)}
        data["simulations"] = [{"paper": None, "mechanism": file.stem, **found}]
    return data


def _print_analysis(analysis: Analysis, comparison: Comparison | None) -> None:
    levels = analysis.summary()
    rows = [(name, *values, levels[name].unit) for name, values in shown(levels).items()]
    terminal.table(("load", "peak", "RMS", "unit"), rows)
    for note in notes(analysis):
        print(note)
    if comparison:
        print(comparison.verdict())


def analyse(
    file: File,
    samples: Samples = None,
    as_json: Json = False,
    csv: Annotated[Path | None, option("FILE", "Write every series as CSV.")] = None,
    plot: Annotated[Path | None, option("FILE", "Plot the loads: .svg, .pdf or .png.")] = None,
    animate: Annotated[Path | None, option("FILE", "Animate the motion: .gif.")] = None,
    angles: Range = None,
    simulate: Annotated[
        bool, typer.Option("--simulate", help="Check against the independent simulator.")
    ] = False,
) -> None:
    """Shaking force and moment, input torque and joint reactions."""
    for path, formats in (plot, PLOT_FORMATS), (animate, ANIMATION_FORMATS):
        if path:
            file_format(path, formats)
    machine = load_machine(file, angles, (csv, plot, animate))
    analysis = repro.analyse(machine, samples)
    comparison = repro.simulate(machine) if simulate else None
    if plot:
        repro.save_plot(analysis, plot)
    if animate:
        repro.save_animation(machine, animate)
    if csv:
        columns = analysis.columns()
        write_atomically(csv, csv_text(list(columns), zip(*columns.values(), strict=True), 15))
    if as_json:
        print(json_text(_analysis_data(analysis, comparison, file), None), end="")
    else:
        _print_analysis(analysis, comparison)
    raise typer.Exit(1 if comparison and not comparison.agrees else 0)
