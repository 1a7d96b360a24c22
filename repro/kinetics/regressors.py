"""Momentum, loads and torque as matrices that act on the links' inertial parameters.

The parameters are (m, m cx, m cy, inertia about the link's origin) for each link in turn. The
axial parameters are the same with each body's share times its z.
"""

import jax
import numpy as np

from repro.kinetics.momentum import Wrench, inertials, link_load, link_momentum, per_link
from repro.kinetics.rates import Trajectory
from repro.model import Inertial, Mechanism, Vec
from repro.numerics import Real, backend

_MASS, _X, _Y, _INERTIA = np.eye(4)[:, :, None, None]
#: Four unit bodies at once, as [parameter, link, sample].
_UNITS = Inertial(_MASS, Vec(_X, _Y), _INERTIA)


def _vector(bodies: Inertial) -> Real:
    columns = [bodies.mass, bodies.first_moment.x, bodies.first_moment.y, bodies.inertia]
    return backend(columns).concatenate(columns, axis=1).ravel()


def parameters(mechanism: Mechanism) -> Real:
    """The vector of inertial parameters, counterweights included: [4 * link]."""
    return _vector(inertials(mechanism))


def axial_parameters(mechanism: Mechanism) -> Real:
    """The vector of `parameters`, with each body's share multiplied by its z: [4 * link]."""
    return _vector(per_link([link.axial_moments() for link in mechanism.links]))


def _matrix(rows: list[Real]) -> Real:
    """Rearrange a list of rows, each [parameter, link, sample], as [row, sample, 4 * link]."""
    stacked = backend(rows).stack(rows).transpose(0, 3, 2, 1)
    return stacked.reshape(*stacked.shape[:2], -1)


def _wrench_matrix(wrench: Wrench, trajectory: Trajectory) -> Real:
    wrench = wrench.about_world_origin(trajectory.states.pose)
    return _matrix([wrench.linear.x, wrench.linear.y, wrench.angular])


def momentum_matrix(trajectory: Trajectory) -> Real:
    """The momentum (Px, Py, H) per unit parameter: [3, sample, 4 * link]."""
    return _wrench_matrix(link_momentum(trajectory.states, _UNITS), trajectory)


def load_matrix(trajectory: Trajectory) -> Real:
    """The shaking loads (Fx, Fy, M) per unit parameter: [3, sample, 4 * link]."""
    return _wrench_matrix(link_load(trajectory.states, _UNITS), trajectory)


def rocking_matrix(trajectory: Trajectory) -> Real:
    """The rocking couples about x and y per unit axial parameter: [2, sample, 4 * link]."""
    couple = link_load(trajectory.states, _UNITS).linear.left()
    return _matrix([couple.x, couple.y])


def torque_matrix(trajectory: Trajectory, gravity: Vec) -> Real:
    """Input torque per unit parameter, external loads aside: [coordinate, sample, 4 * link]."""
    load = link_load(trajectory.states, _UNITS)
    arm = _UNITS.first_moment.rotated(trajectory.states.pose.axis)
    net = Wrench(load.linear - gravity * _UNITS.mass, load.angular - arm.cross(gravity))
    partials = jax.tree.map(lambda each: each[:, None], trajectory.partials)
    return _matrix(list(net.power(partials)))
