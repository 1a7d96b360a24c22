"""The results for a user's machine, for the terminal and as JSON."""

from __future__ import annotations

from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import repro
from repro.cli import terminal

if TYPE_CHECKING:
    from repro.balancing.conditions import Conditions
    from repro.balancing.counterweights import Balanced, Limits
    from repro.mechanics.analysis import Analysis, Level
    from repro.validation.crosscheck import Comparison

_TITLES = {
    "force": "Force balance",
    "moment": "Moment balance for any motion, given force balance",
    "moment_at_constant_speed": "Moment balance at constant speed, given force balance",
}


def _levels(analysis: Analysis) -> dict[str, Any]:
    return {name: asdict(level) for name, level in analysis.summary().items()}


def analysis_data(analysis: Analysis, comparison: Comparison | None, file: Path) -> dict[str, Any]:
    data = {name: values for name, values in analysis.columns().items() if ":" not in name}
    drives = zip(analysis.machine.mechanism.drives, analysis.input_torque, strict=True)
    data["drives"] = [asdict(drive) | {"effort": effort} for drive, effort in drives]
    data["reactions"] = [
        {"kind": r.kind, "name": r.name, "link": r.link, "on": r.on}
        | {"force_x": r.force.x, "force_y": r.force.y, "moment": r.moment}
        for r in analysis.reactions
    ]
    data["summary"] = _levels(analysis)
    if comparison:
        found = {"error": comparison.error, "steps": max(comparison.errors)}
        data["simulations"] = [{"paper": None, "mechanism": file.stem, **found}]
    return data


def _shown(levels: dict[str, Level], *others: dict[str, Level]) -> dict[str, tuple[float, float]]:
    """Peak and RMS, with rounding noise as zero."""
    noise = 1e-11 * max(level.peak for each in (levels, *others) for level in each.values())
    return {k: (0.0, 0.0) if v.peak < noise else (v.peak, v.rms) for k, v in levels.items()}


def print_analysis(analysis: Analysis, comparison: Comparison | None) -> None:
    levels = analysis.summary()
    rows = [(name, *values, levels[name].unit) for name, values in _shown(levels).items()]
    terminal.table(("load", "peak", "RMS", "unit"), rows)
    if comparison:
        print(
            f"Exudyn {'agrees' if comparison.agrees else 'DISAGREES'}: it differs by"
            f" {comparison.error:.1e} of the unbalanced peak, with {max(comparison.errors)} steps."
            + " The simulator itself loses accuracy at a change point."
            * (not comparison.agrees)
        )


def conditions_data(found: Conditions) -> dict[str, Any]:
    return {
        kind: {
            "holds": group.holds,
            "possible": group.possible,
            "conditions": [
                {"equation": str(c), "holds": c.holds, "residual": c.residual, "unit": c.unit}
                | {
                    "terms": [
                        {"symbol": s, "link": k, "factor": f} for (s, k), f in c.terms.items()
                    ]
                }
                for c in group.conditions
            ],
        }
        for kind, group in vars(found).items()
        if group
    }


def print_conditions(found: Conditions) -> None:
    for kind, group in vars(found).items():
        if group is None:
            continue
        verdict = "met" if group.holds else "not met"
        if not group.holds and not group.possible:
            verdict += ", and impossible: no choice of masses can meet it"
        print(f"{_TITLES[kind]}: {verdict}")
        for condition in group.conditions:
            state = (
                "holds"
                if condition.holds
                else f"violated by {condition.residual:.4g} {condition.unit}"
            )
            print(f"  {condition}   [{state}]")
        print()
    print("For each link with its counterweights, in its own frame and in SI units: m is the mass,")
    print("mx and my are m times the centre of mass, and J is the inertia about the origin.")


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


def balance_data(result: Balanced) -> dict[str, Any]:
    return {
        "counterweights": _discs(result),
        "added_mass": result.added_mass,
        "before": _levels(result.before),
        "after": _levels(result.after),
    }


def print_balance(result: Balanced, out: Path | None) -> None:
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
    before, after = _shown(*levels), _shown(*levels[::-1])
    changes = []
    for name, (peak, rms) in before.items():
        worse = any(new > 1.001 * old for old, new in zip(before[name], after[name], strict=True))
        changes.append(
            (name, peak, after[name][0], rms, after[name][1], levels[0][name].unit, "worse" * worse)
        )
    terminal.table(("load", "peak before", "after", "RMS before", "after", "unit", ""), changes)
    saved = f"Wrote {out}." if out else "Nothing written: add --out FILE to keep it."
    print(f"Added mass: {result.added_mass:.4g} kg. {saved}")


def plot_trade_off(
    result: Balanced,
    load: Literal["force", "moment"],
    limits: Limits,
    measure: Literal["peak", "rms"],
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
        samples=len(before.time),
    )
    unit = "N" if load == "force" else "N m"
    save_trade_off(
        *curve, f"{'Peak' if measure == 'peak' else 'RMS'} shaking {load} ({unit})", path
    )
