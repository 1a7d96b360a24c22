"""The claims' checks of balance. They accept the unphysical masses that a misprint can give."""

import numpy as np

from repro.kinetics import Dynamics, dynamics_along, kinematics
from repro.model import Mechanism, Motion
from repro.numerics import Real
from repro.validation.tolerance import Check, vanishes, worst


def follow(mechanism: Mechanism, motion: Motion, time: Real) -> Dynamics:
    """`dynamics` without the check that masses and inertias are positive."""
    return dynamics_along(mechanism, kinematics(mechanism, motion, time))


def force_free(result: Dynamics, unbalanced: Dynamics) -> Check:
    """The peak shaking force as a fraction of the unbalanced mechanism's."""
    return vanishes(result.force, unbalanced.force)


def moment_free(result: Dynamics, unbalanced: Dynamics) -> Check:
    """The peak shaking moment as a fraction of the unbalanced mechanism's."""
    return vanishes(result.moment, unbalanced.moment)


def reactionless(result: Dynamics, unbalanced: Dynamics) -> Check:
    return worst(force_free(result, unbalanced), moment_free(result, unbalanced))


def seconds(duration: float, samples: int = 181) -> Real:
    """Equally spaced times from zero to ``duration``, both included."""
    return np.linspace(0.0, duration, samples)
