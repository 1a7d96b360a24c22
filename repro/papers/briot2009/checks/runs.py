"""Designs on the paper's trajectory. ``values`` are as printed, with phi_f in degrees."""

import numpy as np

from repro.kinetics import Dynamics
from repro.model import Mechanism, Motion
from repro.papers import parts
from repro.papers.briot2009.idler_loop import IdlerRobot
from repro.papers.briot2009.robot import straight_line
from repro.papers.briot2009.scott_russell import ScottRussellRobot
from repro.validation.balance import follow, seconds
from repro.validation.tolerance import Values


def motion(values: Values) -> Motion:
    return straight_line(values["x0"], values["xf"], np.radians(values["phi_f"]), values["tf"])


def run(mechanism: Mechanism, values: Values) -> Dynamics:
    """Compute a mechanism's dynamics along the paper's trajectory."""
    return follow(mechanism, motion(values), seconds(values["tf"], 251))


def stages(design: IdlerRobot | ScottRussellRobot, values: Values) -> dict[str, Dynamics]:
    """The three curves of Figs. 4 and 8."""
    whole = design.mechanism()
    return {
        "bare robot": run(design.robot.mechanism(), values),
        "with counterweights": run(parts.without_counter_rotations(whole), values),
        "with counter-rotations too": run(whole, values),
    }


def moment_factor(design: IdlerRobot | ScottRussellRobot, values: Values) -> float:
    """The peak moment with counterweights, divided by that of the bare robot."""
    bare = run(design.robot.mechanism(), values)
    weighted = run(parts.without_counter_rotations(design.mechanism()), values)
    return float(abs(weighted.moment).max() / abs(bare.moment).max())
