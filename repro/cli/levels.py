"""Peak and RMS of the loads, for the terminal and as JSON."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from repro.machines.analysis import Analysis, Level


def levels_data(analysis: Analysis) -> dict[str, Any]:
    return {name: asdict(level) for name, level in analysis.summary().items()}


def shown(levels: dict[str, Level], *others: dict[str, Level]) -> dict[str, tuple[float, float]]:
    """Peak and RMS, with rounding noise as zero."""
    noise = 1e-11 * max(level.peak for each in (levels, *others) for level in each.values())
    return {k: (0.0, 0.0) if v.peak < noise else (v.peak, v.rms) for k, v in levels.items()}
