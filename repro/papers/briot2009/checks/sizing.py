"""The sizes of a scheme's counterweights and flywheels, whose places are already chosen."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import nnls

from repro.balancing.scatter import column
from repro.kinetics import Trajectory, regressors
from repro.model import Inertial, Mechanism


def best_sizes(
    mechanism: Mechanism, trajectory: Trajectory, flywheels: Sequence[str] = ()
) -> tuple[Mechanism, float]:
    """Return the mechanism sized (never below zero) for least momentum, and the fraction left.

    The unknowns are the masses of all counterweights, and the inertia added to each link named in
    ``flywheels``. The trajectory must move every coordinate independently.
    """
    bare = mechanism.without_counterweights()
    places = [(link.name, weight.at) for link in mechanism.links for weight in link.counterweights]
    columns = [column(bare, link, Inertial.of(1.0, at, 0.0)) for link, at in places]
    columns += [
        column(bare, link, Inertial.of(0.0, bare.link(link).com, 1.0)) for link in flywheels
    ]

    matrix = regressors.momentum_matrix(trajectory)
    unbalanced = matrix @ regressors.parameters(bare)
    linear, angular = np.linalg.norm(unbalanced[:2]), np.linalg.norm(unbalanced[2])
    weights = 1 / np.array([linear, linear, angular])[:, None]
    effects = ((matrix * weights[..., None]) @ np.transpose(columns)).reshape(-1, len(columns))
    lengths = np.linalg.norm(effects, axis=0)
    sizes, residual = nnls(effects / lengths, -(unbalanced * weights).ravel())

    found = iter(sizes / lengths)
    for link in mechanism.links:
        sized = tuple(replace(weight, mass=next(found)) for weight in link.counterweights)
        mechanism = mechanism.with_link(link.name, counterweights=sized)
    for name in flywheels:
        mechanism = mechanism.with_link(name, inertia=mechanism.link(name).inertia + next(found))
    return mechanism, float(residual / np.sqrt(2))
