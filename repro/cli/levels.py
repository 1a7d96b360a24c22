"""Peak and RMS of the loads, for the terminal and as JSON."""

import math
from dataclasses import asdict
from typing import Any

from repro.cli import terminal
from repro.machines.analysis.loads import Analysis
from repro.machines.analysis.peak_rms import Level
from repro.model import GROUND


def levels_data(analysis: Analysis) -> dict[str, Any]:
    return {name: asdict(level) for name, level in analysis.summary().items()}


def notes(analysis: Analysis) -> list[str]:
    """What a reader must know before sizing a part from the table."""
    gears = [gear for gear in analysis.machine.mechanism.gears if gear.pressure_angle is None]
    geared = dict.fromkeys(link for gear in gears for link in (gear.driver, gear.link))
    wheels = ", ".join(link for link in geared if link != GROUND)
    note = (
        f"The bearing reactions of {wheels} omit the tooth force: a gear without a"
        " pressure_angle is modelled as a pair of torques."
    )
    return [note] if gears else []


def shown(levels: dict[str, Level], *others: dict[str, Level]) -> dict[str, tuple[float, float]]:
    """Return each load's peak and RMS, or zeros if it is only rounding beside the largest."""
    peaks = (level.peak for each in (levels, *others) for level in each.values())
    noise = 1e-11 * max(filter(math.isfinite, peaks), default=0.0)
    return {k: (0.0, 0.0) if v.peak < noise else (v.peak, v.rms) for k, v in levels.items()}


def print_summary(analysis: Analysis) -> None:
    levels = analysis.summary()
    sizes = shown(levels)
    if analysis.machine.instant:
        values = [
            (name, float(signed[0]) if sizes[name][0] else 0.0, unit)
            for name, (signed, unit) in analysis.loads().items()
        ]
        terminal.table(("load at this instant", "value", "unit"), values, digits=5)
    else:
        rows = [(name, peak, rms, levels[name].unit) for name, (peak, rms) in sizes.items()]
        terminal.table(("load", "peak", "RMS", "unit"), rows)
    for note in notes(analysis):
        print(note)
