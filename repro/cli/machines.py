"""The commands for a user's own mechanism file."""

import math
from collections.abc import Iterable
from enum import StrEnum
from itertools import combinations
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

import repro
from repro.cli import process, summaries, terminal
from repro.errors import InputError
from repro.output import csv_text, is_same_file, json_text, write_atomically

File = Annotated[Path, typer.Argument(metavar="FILE", help="A mechanism file.")]
Samples = Annotated[
    int, typer.Option(metavar="N", help="Equal steps over the motion, end excluded.")
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, in SI units.")]
Range = Annotated[
    tuple[float, float] | None,
    typer.Option("--range", metavar="FROM TO", help="Drive between these angles (deg) only."),
]


class Exact(StrEnum):
    force = "force"


class Load(StrEnum):
    force = "force"
    moment = "moment"


class Measure(StrEnum):
    peak = "peak"
    rms = "rms"


def _option(unit: str, text: str) -> Any:
    return typer.Option(metavar=unit, help=text)


def _load(
    file: Path, angles: tuple[float, float] | None, outputs: Iterable[Path | None] = ()
) -> "repro.Machine":
    for first, second in combinations([file, *filter(None, outputs)], 2):
        if is_same_file(first, second) or first.resolve() == second.resolve():
            raise InputError(f"writing {second} would replace {first}; choose another name")
    process.prepare()
    return repro.load(file, between=angles and (math.radians(angles[0]), math.radians(angles[1])))


def example(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Without it, list them.")
    ] = None,
) -> None:
    """Print an example mechanism file, to start your own from."""
    from repro.files.catalogue import examples

    if name:
        print(repro.example(name), end="")
        return
    comments = {
        key: text.split("\n\n")[0].replace("\n#", "")[2:] for key, text in examples().items()
    }
    terminal.table(("name", "what it is"), comments.items())


def analyse(
    file: File,
    samples: Samples = 360,
    as_json: Json = False,
    csv: Annotated[Path | None, _option("FILE", "Write every series as CSV.")] = None,
    plot: Annotated[Path | None, _option("FILE", "Plot the loads: .svg, .pdf or .png.")] = None,
    animate: Annotated[Path | None, _option("FILE", "Animate the motion: .gif.")] = None,
    angles: Range = None,
    simulate: Annotated[
        bool, typer.Option("--simulate", help="Check against the independent simulator.")
    ] = False,
) -> None:
    """Shaking force and moment, input torque and joint reactions."""
    machine = _load(file, angles, (csv, plot, animate))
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
        print(json_text(summaries.analysis_data(analysis, comparison, file), None), end="")
    else:
        summaries.print_analysis(analysis, comparison)
    raise typer.Exit(1 if comparison and not comparison.agrees else 0)


def conditions(file: File, as_json: Json = False, angles: Range = None) -> None:
    """The balance conditions of a geometry, and which the design meets."""
    machine = _load(file, angles)
    found = repro.conditions(machine)
    if as_json:
        print(json_text(summaries.conditions_data(found)), end="")
    else:
        summaries.print_conditions(found)


def balance(
    file: File,
    exact: Annotated[
        Exact | None, typer.Option(help="Cancel this load, with the least mass.")
    ] = None,
    minimise: Annotated[Load | None, typer.Option(help="Leave the least of this load.")] = None,
    measure: Annotated[Measure, typer.Option(help="What of it to minimise.")] = Measure.peak,
    on: Annotated[
        str | None, _option("LINK,LINK", "The links that may carry weights. By default all.")
    ] = None,
    max_added_mass: Annotated[
        float | None, _option("KG", "Of all new counterweights together.")
    ] = None,
    max_radius: Annotated[
        float | None,
        _option("M", "Of a weight's centre from its link's origin. By default the link's length."),
    ] = None,
    max_thickness: Annotated[
        float | None, _option("M", "Of a steel disc. By default the radius above.")
    ] = None,
    max_force: Annotated[float | None, _option("N", "Limit on the peak shaking force.")] = None,
    max_moment: Annotated[float | None, _option("N_M", "Limit on the peak shaking moment.")] = None,
    max_torque: Annotated[
        float | None, _option("N_M", "Limit on every drive's peak effort.")
    ] = None,
    out: Annotated[
        Path | None, _option("FILE", "Write the file with its new counterweights.")
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Let --out be the input file.")
    ] = False,
    plot: Annotated[Path | None, _option("FILE", "Plot the least load against added mass.")] = None,
    samples: Samples = 360,
    angles: Range = None,
    as_json: Json = False,
) -> None:
    """Choose counterweights. Limits are in SI, whatever the file's units."""
    if (exact is None) == (minimise is None):
        raise InputError("give either --exact force, or --minimise force or moment")
    if minimise and max_added_mass is None:
        raise InputError("--minimise needs --max-added-mass")
    replacing = out is not None and is_same_file(file, out)
    if replacing and not overwrite:
        raise InputError(f"{out} is the input file; choose another name, or add --overwrite")
    machine = _load(file, angles, (None if replacing else out, plot))
    links = (
        None
        if on is None
        else [on]
        if on in machine.mechanism.names
        else [k.strip() for k in on.split(",")]
    )
    limits = repro.Limits(
        on=links,
        max_added_mass=max_added_mass,
        max_radius=max_radius,
        max_thickness=max_thickness,
        max_force=max_force,
        max_moment=max_moment,
        max_torque=max_torque,
    )
    load: Literal["force", "moment"] = "moment" if minimise is Load.moment else "force"
    if minimise:
        result = repro.minimise(machine, load, limits, measure=measure.value, samples=samples)
    else:
        result = repro.balance_force(machine, limits, samples=samples)
    if plot:
        summaries.plot_trade_off(result, load, limits, measure.value, plot)
    if out:
        repro.save_counterweights(result.counterweights, file, out, overwrite=overwrite)
    if as_json:
        print(json_text(summaries.balance_data(result)), end="")
    else:
        summaries.print_balance(result, out)
