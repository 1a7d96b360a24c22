"""The balance assertion, with its negative control built in."""

from dataclasses import replace

import numpy as np

from repro.kinetics import dynamics, dynamics_along
from tests.support.strategies import TIME

BALANCED = 1e-10
DETECTED = 1e-8


def variation(result):
    """How much P and H vary along the motion."""
    momentum = np.hypot(np.ptp(result.momentum.x), np.ptp(result.momentum.y))
    return np.array([momentum, np.ptp(result.angular_momentum)])


def detuned(mechanism, inertias):
    """Copies with one counterweight's mass, or one named link's inertia, 1 % too large."""
    for link in mechanism.links:
        for index, weight in enumerate(link.counterweights):
            weights = list(link.counterweights)
            weights[index] = replace(weight, mass=1.01 * weight.mass)
            yield (
                f"counterweight on {link.name}",
                mechanism.with_link(link.name, counterweights=tuple(weights)),
            )
    for name in inertias:
        inertia = 1.01 * mechanism.link(name).inertia
        yield f"inertia of {name}", mechanism.with_link(name, inertia=inertia)


def assert_reactionless(balanced, unbalanced, motion, inertias=(), masses=()):
    """P and H stay constant, and no longer do once any balancing parameter is 1 % off."""
    result = dynamics(balanced, motion, TIME)
    scale = variation(dynamics(unbalanced, motion, TIME))
    assert (variation(result) <= BALANCED * scale).all(), variation(result) / scale

    controls = list(detuned(balanced, inertias))
    controls += [
        (f"mass of {name}", balanced.with_link(name, mass=1.01 * balanced.link(name).mass))
        for name in masses
    ]
    assert controls
    for change, mechanism in controls:
        residual = variation(dynamics_along(mechanism, result.trajectory))
        assert (residual > DETECTED * scale).any(), f"1 % on the {change} goes unnoticed"
