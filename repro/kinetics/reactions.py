"""What each joint and motor carries, from the constraints that the poses must meet. NumPy only."""

from contextlib import suppress

import numpy as np

from repro.assembly.constraints import (
    RANK_TOLERANCE,
    Joint,
    drive_constraints,
    jacobian,
    joint_constraints,
)
from repro.errors import AssemblyError
from repro.kinetics.momentum import constraint_loads
from repro.kinetics.rates import Trajectory
from repro.model import Mechanism
from repro.numerics import Real
from repro.numerics.evaluation import BLOCK

#: The most entries that the dense matrices of one block of samples have together.
_MOST_ENTRIES = 4_000_000


def _multipliers(transposed: Real, needed: Real) -> Real:
    """Solve J^T x = needed at each sample: the smallest x, or NaN where there is none."""
    limit = np.abs(needed).max() / np.sqrt(RANK_TOLERANCE)
    found = np.full((len(needed), transposed.shape[-1], 1), np.inf)
    with suppress(np.linalg.LinAlgError):  # not square, or singular
        found = np.linalg.solve(transposed, needed)
    hard = ~(np.abs(found).max(axis=(1, 2)) <= limit)
    found[hard] = np.linalg.pinv(transposed[hard], rtol=RANK_TOLERANCE) @ needed[hard]
    found[np.abs(transposed @ found - needed).max(axis=(1, 2)) > RANK_TOLERANCE * limit] = np.nan
    return found[..., 0]


def reactions(mechanism: Mechanism, trajectory: Trajectory) -> list[tuple[Joint, Real]]:
    """Every joint and motor with its load as [row, sample], in N and N m.

    Rigid bodies do not determine how redundant joints share a load: this gives the smallest
    reactions that carry it. Where no finite reactions do, as at a change point, they are NaN.
    """
    loads = constraint_loads(mechanism, trajectory.states)
    needed = np.stack([loads.linear.x, loads.linear.y, loads.angular], axis=1)
    needed = needed.reshape(-1, len(trajectory.time)).T[..., None]
    parts, block = [], int(np.clip(_MOST_ENTRIES // needed.shape[1] ** 2, 1, BLOCK))
    for start in range(0, len(needed), block):
        samples = slice(start, start + block)
        poses = trajectory.poses(samples)
        constraints = joint_constraints(mechanism, poses) + drive_constraints(mechanism, poses)
        parts.append(_multipliers(jacobian(constraints).swapaxes(-1, -2), needed[samples]))
    ends = np.cumsum([rows.shape[-2] for _, rows in constraints])
    split = np.split(np.concatenate(parts).T, ends[:-1])
    return [(joint, load) for (joint, _), load in zip(constraints, split, strict=True)]


def motor_efforts(mechanism: Mechanism, trajectory: Trajectory) -> Real:
    """Torque (N m) or force (N) of each of the mechanism's drives: [drive, sample]."""
    efforts = np.concatenate(
        [load for joint, load in reactions(mechanism, trajectory) if joint.kind == "drive"]
    )
    if not np.isfinite(efforts).all():
        time = trajectory.time[np.argmin(np.isfinite(efforts).all(axis=0))]
        raise AssemblyError(f"the drives cannot produce the motion at t = {time:.6g} s")
    return efforts
