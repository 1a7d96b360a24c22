"""Peak and RMS of the loads, for the terminal and as JSON."""

from __future__ import annotations

import math
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from repro.machines.analysis.loads import Analysis
    from repro.machines.analysis.peak_rms import Level


def levels_data(analysis: Analysis) -> dict[str, Any]:
    return {name: asdict(level) for name, level in analysis.summary().items()}


def notes(analysis: Analysis) -> list[str]:
    """What a reader must know before sizing a part from the table."""
    from repro.model import GROUND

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
