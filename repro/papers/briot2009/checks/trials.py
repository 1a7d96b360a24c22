"""The motions on which designs are tried, and two slider-cranks of our own.

The ``values`` of the paper's trajectory are as printed, with phi_f in degrees.
"""

from collections.abc import Sequence

import numpy as np

from repro.kinetics import Dynamics
from repro.model import Fourier, Mechanism, Motion
from repro.papers import parts
from repro.papers.bars import Bar
from repro.papers.bench import Bench
from repro.papers.briot2009 import slider_crank
from repro.papers.briot2009.checks.sizing import best_sizes
from repro.papers.briot2009.idler_loop import IdlerRobot
from repro.papers.briot2009.robot import straight_line
from repro.papers.briot2009.scott_russell import ScottRussellRobot
from repro.validation.balance import follow, seconds
from repro.validation.probing import Nudge, Trial
from repro.validation.tolerance import IDENTITY, Check, Values, fact

#: A motion of x, y and phi, each at its own frequency, clear of the idler loop's singular centre.
WANDER = (
    Fourier(-0.1, (0.03,), (0.02,), 7.0),
    Fourier(0.02, (0.02,), (0.03,), 11.0),
    Fourier(0.1, (0.3,), (0.1,), 17.0),
)
#: A motion of a slider-crank's crank, which rocks short of the vertical.
SWING = Fourier(0.3, (0.6,), (0.2, 0.1), 7.0)


def wander(mechanism: Mechanism) -> Dynamics:
    return follow(mechanism, WANDER, seconds(1.0))


def swing(mechanism: Mechanism) -> Dynamics:
    return follow(mechanism, SWING, seconds(1.0))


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


def without_piston_weights(mechanism: Mechanism) -> Mechanism:
    for leg in parts.LEGS:
        mechanism = mechanism.with_link(f"piston{leg}", counterweights=())
    return mechanism


def cannot_balance(
    fewer: Bench[Mechanism], flywheels: Sequence[str], whole: Mechanism, probe: str
) -> Trial[Check]:
    """Is momentum left, whatever the sizes of ``fewer`` counterweights and of these flywheels?

    The ``probe`` takes the ``whole`` design instead, which has all of its counterweights.
    """

    def run(nudge: Nudge) -> Check:
        mechanism = whole if nudge.hits(probe) else fewer.design
        for name in flywheels:
            mechanism = mechanism.with_link(name, inertia=0.0)
        return fact(best_sizes(mechanism, fewer.motion, flywheels)[1] > IDENTITY)

    return Trial(run, probe)


OFFSET = 0.04  #: the guide's offset a (m) in `general_slider_crank`


def general_slider_crank() -> slider_crank.Linkage:
    """A force-balanced slider-crank of our own, as the paper gives no numbers for one."""
    crank, rod = Bar(0.12, 1.0, 0.05, 0.002), Bar(0.3, 1.2, 0.12, 0.01)
    return slider_crank.force_balanced(crank, rod, 0.5, -0.7, -0.4)


def scott_russell_linkage() -> slider_crank.Linkage:
    crank, rod = Bar(0.25, 1.0, 0.1, 0.006), Bar(0.25, 1.2, 0.12, 0.007)
    return slider_crank.moment_balanced(slider_crank.force_balanced(crank, rod, 0.5, -0.7, -0.4))
