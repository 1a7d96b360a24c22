"""The rocking couples of a mechanism whose bodies move in different planes along the shaft.

A body in the plane z that takes the force F adds z k x F to dH/dt, where k is the shaft's
direction. Each body counts as symmetric about its own plane, so it has no couple of its own.
"""

import jax

from repro.kinetics.momentum import link_load
from repro.kinetics.rates import Trajectory
from repro.model import Inertial, Mechanism, Vec
from repro.numerics import backend


def has_planes(mechanism: Mechanism) -> bool:
    """Whether any link or counterweight is given a z."""
    weights = [weight.z for link in mechanism.links for weight in link.counterweights]
    return any(z is not None for z in (*weights, *(link.z for link in mechanism.links)))


def axial_moments(mechanism: Mechanism) -> Inertial:
    """All links' `Link.axial_moments` as arrays of [link, 1]."""
    bodies = [link.axial_moments() for link in mechanism.links]
    xp = backend(bodies)
    moments: Inertial = jax.tree.map(
        lambda *leaves: xp.asarray(leaves, dtype=float)[:, None], *bodies
    )
    return moments


def rocking(mechanism: Mechanism, trajectory: Trajectory) -> Vec:
    """The x and y components of dH/dt about the origin (N m), one value per sample."""
    weighted = link_load(trajectory.states, axial_moments(mechanism)).linear
    return Vec(weighted.x.sum(axis=0), weighted.y.sum(axis=0)).left()
