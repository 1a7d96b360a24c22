"""The simulator's points on our curves."""

from collections.abc import Sequence
from dataclasses import replace
from string import ascii_lowercase

import numpy as np

from repro.drawing.charts.plots import Panel, plot
from repro.drawing.sheet import Drawing
from repro.validation.crosscheck.comparison import TOLERANCE, Comparison


def comparison_plot(comparisons: Sequence[Comparison]) -> Drawing:
    """One row per mechanism: our curves, and the simulator's points on them."""
    quantities = (
        ("force", 0, "$F_x$ (N)"),
        ("moment", -1, "$M_z$ (N m)"),
        ("effort", 0, "First motor (N m)"),
    )
    panels = []
    for found in comparisons:
        for name, row, label in quantities:
            ours, marks = found.ours[name][row], found.simulated[name][row]
            panel = Panel("Time (s)", label, found.time, {"computed": ours}, mark_error=TOLERANCE)
            # A load that is zero is shown on the scale of the unbalanced one, not of its noise.
            if np.abs(ours).max() < 1e-3 * found.scales[name]:
                panel = replace(panel, y_limits=(-found.scales[name], found.scales[name]))
            panels.append(replace(panel, marks={"Exudyn": (found.time[2::5], marks[2::5])}))
    drawing = plot(panels, columns=3, height=1.7)
    for index, axes in enumerate(drawing.figure.axes):
        letters = f"({ascii_lowercase[index]}-{ascii_lowercase[index + 2]})"
        axes.set_title("" if index % 3 else f"{letters} {comparisons[index // 3].name}")
    return drawing
