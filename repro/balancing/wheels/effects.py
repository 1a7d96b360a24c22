"""What added parts do to the loads, as matrices on one vector of their parameters.

A wheel of inertia I and ratio r is a disc fixed to its carrier c, and a spin s = r I on top. With
u = w(driver) - w(c), that adds s u to the angular momentum, and s w(c) u + e u^2 / 2 to the kinetic
energy, where e = s^2 / I. So every load is linear in the links' parameters, s and e.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from repro.balancing.convex.load_envelope import LoadEnvelope, components, peaks_above, spread_out
from repro.kinetics import Dynamics, dynamics, regressors
from repro.model import GROUND, Vec
from repro.numerics import Real

_MOST_TIMES = 4000


@dataclass(frozen=True)
class Columns:
    """The order of the vector: `regressors.parameters`, each pair's s, each pair's e, and 1."""

    links: tuple[str, ...]
    pairs: Sequence[tuple[str, str]]  #: carrier and driver

    def __len__(self) -> int:
        return 4 * len(self.links) + 2 * len(self.pairs) + 1

    def link(self, name: str) -> slice:
        first = 4 * self.links.index(name)
        return slice(first, first + 4)

    def spin(self, pair: tuple[str, str]) -> int:
        return 4 * len(self.links) + self.pairs.index(pair)

    def energy(self, pair: tuple[str, str]) -> int:
        return self.spin(pair) + len(self.pairs)

    def relative(self, per_link: Real) -> tuple[Real, Real]:
        """Turn [..., link] into [..., pair]: the value of each carrier, and of its driver on it."""
        names = (*self.links, GROUND)
        values = np.concatenate([per_link, np.zeros_like(per_link[..., :1])], axis=-1)
        carriers = values[..., [names.index(carrier) for carrier, _ in self.pairs]]
        return carriers, values[..., [names.index(driver) for _, driver in self.pairs]] - carriers

    def of_momentum(self, matrix: Real, constant: Real) -> Real:
        """Extend a regressor of momentum or shaking load, where s acts as the inertias do."""
        _, spins = self.relative(matrix[..., 3::4])
        return np.concatenate([matrix, spins, np.zeros_like(spins), constant[..., None]], axis=-1)

    def of_torque(self, result: Dynamics, gravity: Vec) -> Real:
        """Return the regressor of the drives' efforts, as [drive, sample, column]."""
        moving = result.trajectory
        carrier, relative = self.relative(moving.states.acceleration.angular.T)
        carrier_share, relative_share = self.relative(moving.partials.angular.swapaxes(1, 2))
        spins = carrier * relative_share + relative * carrier_share
        matrix, constant = regressors.torque_matrix(moving, gravity), result.input_torque[..., None]
        return np.concatenate([matrix, spins, relative * relative_share, constant], axis=-1)


class Effects:
    """The loads over the motion. Only a few times of each peak are kept, as in `LoadEnvelope`."""

    def __init__(self, envelope: LoadEnvelope, columns: Columns, length: float) -> None:
        mechanism, motion = envelope.machine.mechanism, envelope.machine.motion
        kept = np.arange(0, len(envelope.grid), -(-len(envelope.grid) // _MOST_TIMES))
        result = dynamics(mechanism, motion, envelope.grid[kept])
        self._roots = np.sqrt(np.add.reduceat(envelope.shares, kept))[:, None]
        shaking = np.vstack([components(mechanism, result, load) for load in ("force", "moment")])
        shaking = columns.of_momentum(regressors.load_matrix(result.trajectory), shaking)
        torque = columns.of_torque(result, mechanism.gravity)
        arms = np.array([[[1.0 if k.kind == "angle" else length]] for k in mechanism.drives])
        loads = {"force": shaking[:2], "moment": shaking[2:], "torque": torque * arms}
        #: One vector whose length is the RMS, by load. A linear drive has an arm of ``length``.
        self.rms = {load: self._factor(terms) for load, terms in loads.items()}
        #: The terms of each load at all times, as [vector, component, column].
        self._all = {load: loads[load].swapaxes(0, 1) for load in ("force", "moment")}
        self._all["torque"] = torque.reshape(-1, 1, len(columns))
        self._kept = {load: spread_out(len(terms)) for load, terms in self._all.items()}

    def _factor(self, terms: Real) -> Real:
        """The triangular factor of all times together, without the rows that are rounding."""
        factor = np.linalg.qr(np.vstack(terms * self._roots)).R
        sizes = np.linalg.norm(factor, axis=0)
        sizes = np.where(sizes > 1e-12 * sizes.max(), sizes, np.inf)
        ways, strengths, _ = np.linalg.svd(factor / sizes, full_matrices=False)
        return (ways[:, strengths >= 1e-9 * strengths[0]].T @ factor)[None]

    def peaks(self, load: str) -> Real:
        return self._all[load][self._kept[load]]

    def sizes(self, load: str, vector: Real) -> Real:
        return np.linalg.norm(self._all[load] @ vector, axis=1)

    def exchange(self, vector: Real, bounds: Mapping[str, float]) -> bool:
        """Keep the worst times at which a design exceeds ``bounds``, and say if any is new."""
        before = sum(map(len, self._kept.values()))
        for load, bound in bounds.items():
            tops = peaks_above(self.sizes(load, vector), bound)
            self._kept[load] = np.union1d(self._kept[load], tops[spread_out(len(tops))])
        return sum(map(len, self._kept.values())) > before
