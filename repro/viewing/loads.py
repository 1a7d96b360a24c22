"""The loads on the base, and the share of them that is due to each part with a slider.

Loads are linear in the masses. A part's share is the regressor times the part's parameters, so the
script finds the loads of a detuned design by adding multiples of the shares, and solves nothing.
"""

import numpy as np

from repro.kinetics import Trajectory
from repro.kinetics.regressors import load_matrix, parameters
from repro.model import Inertial, Mechanism
from repro.numerics import Real
from repro.viewing.series import Series, decimals, series

#: Both are shares of what the loads would be if nothing cancelled. Below the first, a load is
#: rounding error. Below the second, it gets no more decimals.
_WRITTEN_AS_ZERO, _FINEST = 1e-8, 1e-3


def _first_moment_matrix(trajectory: Trajectory) -> Real:
    """Return the matrix [2, sample, 4 * link] from the parameters to the first moment of mass."""
    pose = trajectory.states.pose
    columns = [pose.origin, pose.axis, pose.axis.left(), pose.axis * 0.0]
    matrix = np.array([column.array() for column in columns]).transpose(1, 3, 2, 0)
    return matrix.reshape(*matrix.shape[:2], -1)


def _gross(whole: Real, trajectory: Trajectory, span: float) -> list[float]:
    """Return about how large each row of the loads would be if nothing cancelled."""
    states, (mass, x, y, inertia) = trajectory.states, np.abs(whole.reshape(-1, 4).T)
    swing = (states.velocity.angular**2 + np.abs(states.acceleration.angular)).max(axis=1)
    push = (states.acceleration.linear.norm() + states.velocity.linear.squared() / span).max(axis=1)
    reach = span + states.pose.origin.norm().max()
    force = float(mass @ push + np.hypot(x, y) @ swing)
    moment = float(force * reach + inertia @ swing)
    first_moment = float(mass.sum() * reach + np.hypot(x, y).sum())
    return [force, force, moment, first_moment, first_moment]


class Regressor:
    """The loads as a linear function of the masses.

    Its rows are the force on the base (x, y), the moment, and the first moment of mass (x, y).
    """

    def __init__(
        self, mechanism: Mechanism, trajectory: Trajectory, span: float, digits: int
    ) -> None:
        on_base = -np.asarray(load_matrix(trajectory))
        self.matrix = np.concatenate([on_base, _first_moment_matrix(trajectory)])
        self.parameters = np.asarray(parameters(mechanism))
        self.gross = _gross(self.parameters, trajectory, span)
        self.names, self.digits = mechanism.names, digits

    def _rounded(self, rows: Real) -> list[Series]:
        rounded = []
        for row, gross in zip(rows, self.gross, strict=True):
            peak = float(np.abs(row).max())
            places = decimals(max(peak, _FINEST * gross), self.digits)
            rounded.append(series(row if peak > _WRITTEN_AS_ZERO * gross else np.zeros(1), places))
        return rounded

    def whole(self) -> list[Series]:
        return self._rounded(self.matrix @ self.parameters)

    def share(self, link: str, body: Inertial) -> list[Series]:
        """Return the rows that are due to one body on a link."""
        first = 4 * self.names.index(link)
        own = np.array([body.mass, body.first_moment.x, body.first_moment.y, body.inertia])
        return self._rounded(self.matrix[:, :, first : first + 4] @ own)
