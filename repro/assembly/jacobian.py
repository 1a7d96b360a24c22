"""The joints as linear constraints on the links' velocities, and the mobility that is left.

Nothing here uses the assembly steps, so it also tells whether the poses that they give are those
of a real linkage. It runs on NumPy only.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from repro.model import Mechanism, Pose
from repro.model.joints.placement import Placement
from repro.model.tolerances import RANK
from repro.numerics import Real


def stacked(rows: Iterable[Real]) -> Real:
    """Join the rows of joints as [..., row, 3 * link], which leaves the ground out."""
    matrix = np.stack(list(rows), axis=-3)[..., 1:, :]
    return matrix.reshape(*matrix.shape[:-2], -1)


def jacobian(mechanism: Mechanism, poses: Mapping[str, Pose], *, driven: bool = False) -> Real:
    """Return the rows of the pins and the other joints, and if ``driven`` those of the motors."""
    state, drives = Placement(mechanism, poses), mechanism.drives if driven else ()
    parts = (*mechanism.pin_joints(), *mechanism.joints, *drives)
    if not parts:
        return np.zeros((0, 3 * len(mechanism.links)))
    return stacked(row for part in parts for row in part.rows(state))


@dataclass(frozen=True)
class Mobility:
    """Degrees of freedom, and the number of scalar constraints that others imply."""

    freedom: int
    redundant: int


def mobility_of(matrix: Real) -> Mobility:
    """Find the mobility from the rank of a Jacobian at one pose, which should not be singular."""
    lengths = np.linalg.norm(matrix, axis=0)
    scaled = matrix / np.where(lengths, lengths, 1)
    rank = int(np.linalg.matrix_rank(scaled, rtol=RANK)) if matrix.size else 0
    return Mobility(matrix.shape[1] - rank, matrix.shape[0] - rank)


def mobility(mechanism: Mechanism, poses: Mapping[str, Pose], *, driven: bool = False) -> Mobility:
    """Find the mobility of a planar mechanism, with its motors held still if it is ``driven``."""
    return mobility_of(jacobian(mechanism, poses, driven=driven))
