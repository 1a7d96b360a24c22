"""``repro balance``."""

from __future__ import annotations

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import repro
from repro.cli import terminal
from repro.cli.levels import levels_data, notes, shown
from repro.cli.options import File, Json, Range, Samples, load_machine, option
from repro.errors import InputError
from repro.output import (
    PLOT_FORMATS,
    file_format,
    is_same_file,
    json_text,
    require_rereadable,
    require_writable,
)

if TYPE_CHECKING:
    from repro.balancing.counterweights import Balanced
    from repro.balancing.limits import Limits


class Exact(StrEnum):
    force = "force"


class Load(StrEnum):
    force = "force"
    moment = "moment"


class Measure(StrEnum):
    peak = "peak"
    rms = "rms"


class Hub(StrEnum):
    origin = "origin"
    pin = "pin"


def _discs(result: Balanced) -> list[dict[str, Any]]:
    from repro.balancing.discs import disc_size

    return [
        {
            "link": link,
            "mass": weight.mass,
            "at": [weight.at.x, weight.at.y],
            "inertia": weight.inertia,
        }
        | dict(zip(("diameter", "thickness"), disc_size(weight), strict=True))
        for link, weight in result.counterweights.items()
    ]


def _balance_data(result: Balanced) -> dict[str, Any]:
    return {
        "counterweights": _discs(result),
        "added_mass": result.added_mass,
        "before": levels_data(result.before),
        "after": levels_data(result.after),
        "notes": notes(result.after),
    }


def _print_balance(result: Balanced, out: Path | None) -> None:
    if discs := _discs(result):
        header = (
            "counterweight on",
            "mass (kg)",
            "x (m)",
            "y (m)",
            "steel disc: diameter (m)",
            "thickness (m)",
        )
        rows = [
            (d["link"], d["mass"], *(round(x, 7) for x in d["at"]), d["diameter"], d["thickness"])
            for d in discs
        ]
        terminal.table(header, rows)
    else:
        print("No counterweight improves on this design.\n")
    levels = result.before.summary(), result.after.summary()
    before, after = shown(*levels), shown(*levels[::-1])
    changes = []
    for name, (peak, rms) in before.items():
        worse = any(new > 1.001 * old for old, new in zip(before[name], after[name], strict=True))
        changes.append(
            (name, peak, after[name][0], rms, after[name][1], levels[0][name].unit, "worse" * worse)
        )
    terminal.table(("load", "peak before", "after", "RMS before", "after", "unit", ""), changes)
    for note in notes(result.after):
        print(note)
    saved = f"Wrote {out}." if out else "Nothing written: add --out FILE to keep it."
    print(f"Added mass: {result.added_mass:.4g} kg. {saved}")


def _plot_trade_off(
    result: Balanced,
    load: Literal["force", "moment"],
    limits: Limits,
    measure: Literal["peak", "rms"],
    samples: int | None,
    path: Path,
) -> None:
    """Up to the limit on mass, or without one up to the mass of ``result``."""
    from repro.drawing.machines import save_trade_off

    before = result.before
    budget = (
        limits.max_added_mass or result.added_mass or float(before.machine.mechanism.total_mass)
    )
    curve = repro.trade_off(
        before.machine,
        load,
        replace(limits, max_added_mass=budget),
        measure=measure,
        samples=samples,
    )
    unit = "N" if load == "force" else "N m"
    save_trade_off(
        *curve, f"{'Peak' if measure == 'peak' else 'RMS'} shaking {load} ({unit})", path
    )


def balance(
    file: File,
    exact: Annotated[
        Exact | None, typer.Option(help="Cancel this load, with the least mass.")
    ] = None,
    minimise: Annotated[Load | None, typer.Option(help="Leave the least of this load.")] = None,
    measure: Annotated[Measure, typer.Option(help="What of it to minimise.")] = Measure.peak,
    on: Annotated[
        str | None, option("LINK,LINK", "The links that may carry weights. By default all.")
    ] = None,
    max_added_mass: Annotated[
        str | None, option("MASS", "Of all new counterweights together.")
    ] = None,
    max_radius: Annotated[
        str | None,
        option(
            "LENGTH", "Of a weight's centre from its link's origin. By default the link's length."
        ),
    ] = None,
    radius_from: Annotated[
        Hub, typer.Option(help="Count --max-radius from here. For CAD coordinates, take the pin.")
    ] = Hub.origin,
    max_thickness: Annotated[
        str | None, option("LENGTH", "Of a steel disc. By default the radius above.")
    ] = None,
    max_force: Annotated[str | None, option("FORCE", "Limit on the peak shaking force.")] = None,
    max_moment: Annotated[str | None, option("MOMENT", "Limit on the peak shaking moment.")] = None,
    max_torque: Annotated[
        str | None, option("MOMENT", "Limit on every drive's peak effort.")
    ] = None,
    out: Annotated[
        Path | None, option("FILE", "Write the file with its new counterweights.")
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Let --out be the input file.")
    ] = False,
    plot: Annotated[Path | None, option("FILE", "Plot the least load against added mass.")] = None,
    samples: Samples = None,
    angles: Range = None,
    as_json: Json = False,
) -> None:
    """Choose counterweights. A limit takes a unit, as in "30 mm"; a plain number is in SI."""
    if (exact is None) == (minimise is None):
        raise InputError("give either --exact force, or --minimise force or moment")
    if minimise and max_added_mass is None:
        raise InputError("--minimise needs --max-added-mass")
    replacing = out is not None and is_same_file(file, out)
    if replacing and not overwrite:
        raise InputError(f"{out} is the input file; choose another name, or add --overwrite")
    if plot:
        file_format(plot, PLOT_FORMATS)
    if out:
        require_writable(out)
        require_rereadable(file)
    machine = load_machine(file, angles, (None if replacing else out, plot))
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
        radius_from=radius_from.value,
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
        _plot_trade_off(result, load, limits, measure.value, samples, plot)
    if out:
        repro.save_counterweights(result.counterweights, file, out, overwrite=overwrite)
    if as_json:
        print(json_text(_balance_data(result)), end="")
    else:
        _print_balance(result, out)
