"""From coordinates to poses: the steps that place links, and finding and following them."""

from repro.assembly.jacobian import mobility
from repro.assembly.poses import Assembly, assemble
from repro.assembly.steps.change_points import ChangePoint, ScottRussell
from repro.assembly.steps.dyads import PRP, RPP, RPR, RRP, RRR
from repro.assembly.steps.single import Between, Free, Geared, Parallel, Slide, Turn

__all__ = [
    "PRP",
    "RPP",
    "RPR",
    "RRP",
    "RRR",
    "Assembly",
    "Between",
    "ChangePoint",
    "Free",
    "Geared",
    "Parallel",
    "ScottRussell",
    "Slide",
    "Turn",
    "assemble",
    "mobility",
]
