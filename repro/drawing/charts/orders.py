"""A bar chart of the orders of a machine's loads."""

from string import ascii_lowercase

import numpy as np
from matplotlib.figure import Figure

from repro.drawing.style import BLUE, ORANGE, PAGE_WIDTH
from repro.machines.analysis.orders import Spectrum

#: An order is shown if it reaches this share of the largest order of some load. No more than
#: `_MOST` orders are shown.
_SHARE, _MOST = 5e-3, 12
_TWO_WAYS = "with the drive", "against it"
#: Each panel has a title, a unit, the names of its amplitudes, and their legend entries.
_PANELS = (
    ("Shaking force", "N", ("force_x", "force_y"), ("x", "y")),
    ("Its turning parts", "N", ("forward", "backward"), _TWO_WAYS),
    ("Shaking moment", "N m", ("moment",), ("",)),
    ("Torque", "N m", ("input_torque", "block_torque"), ("input", "on the block")),
    ("Rocking couples", "N m", ("rocking_x", "rocking_y"), ("about x", "about y")),
    ("Their turning parts", "N m", ("rocking_forward", "rocking_backward"), _TWO_WAYS),
)


def orders_figure(spectrum: Spectrum) -> Figure:
    """Plot the leading orders of each load as bars."""
    sizes, places = spectrum.amplitudes(), spectrum.leading(_SHARE, _MOST)
    panels = [panel for panel in _PANELS if panel[2][0] in sizes]
    rows, slots = len(panels) // 2, np.arange(len(places))
    ticks = [f"{order:.4g}" for order in spectrum.orders[places]]
    crowded = len(ticks) * max(map(len, ticks), default=0) > 36
    figure = Figure(figsize=(PAGE_WIDTH, 2.6 * rows + 0.3), layout="constrained")
    for index, (title, unit, names, labels) in enumerate(panels):
        axes, width = figure.add_subplot(rows, 2, index + 1), 0.76 / len(names)
        for n, (name, label) in enumerate(zip(names, labels, strict=True)):
            middles = slots + width * (n - (len(names) - 1) / 2)
            colour = (BLUE, ORANGE)[n]
            axes.bar(middles, sizes[name][places], width, label=label, color=colour, zorder=2)
        highest = max(sizes[name][places].max(initial=0) for name in names)
        axes.set(xlabel="Order", ylabel=f"Amplitude ({unit})")
        axes.set(xlim=(-0.6, len(places) - 0.4), ylim=(0, 1.22 * highest or 1.0))
        axes.set_title(f"({ascii_lowercase[index]}) {title}")
        axes.set_xticks(slots, ticks, size=8, rotation=90 if crowded else 0)
        axes.grid(False, axis="x")
        if not highest:
            axes.text(0.5, 0.5, "none", ha="center", transform=axes.transAxes)
        elif len(names) > 1:
            axes.legend(loc="upper right", ncols=2, handlelength=1, borderaxespad=0)
    figure.suptitle(f"The leading orders of {abs(spectrum.speed) * 30 / np.pi:.6g} rpm", size=9)
    return figure
