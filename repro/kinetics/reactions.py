"""What each joint and motor carries, from the constraints that the poses must meet. NumPy only."""

from contextlib import suppress

import numpy as np

from repro.assembly.jacobian import (
    RANK_TOLERANCE,
    Constraint,
    Joint,
    Rows,
    drive_constraints,
    jacobian,
    joint_constraints,
)
from repro.assembly.teeth import toothed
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


def _with_tooth_forces(build: Rows, constraints: list[Constraint], loads: list[Real]) -> list[Real]:
    """Each gear with teeth gains its force, and the pins take what that adds to pure torques."""
    mechanism, loads, excess = build.mechanism, list(loads), []
    joints = [joint for joint, _ in constraints]
    for teeth in toothed(mechanism):
        gear, carrier = teeth.gear, build.poses[teeth.gear.carrier]
        index = joints.index(Joint("gear", gear.link, gear.link, gear.driver))
        torque = loads[index][0]
        force = teeth.force(carrier, torque)
        loads[index] = np.stack([torque, force.x, force.y])
        by_teeth = build.sliding(
            gear.link, gear.driver, carrier.apply(teeth.axle + teeth.arm), force
        )
        excess.append(constraints[index][1][..., 0, :] * torque[:, None] - by_teeth)
    if excess:
        pins = [constraint for constraint in constraints if constraint[0].kind == "pin"]
        needed = np.nan_to_num(np.sum(excess, axis=0))[..., None]
        for index, extra in enumerate(_carried(pins, needed)):
            loads[index] = loads[index] + extra
    return loads


def _carried(constraints: list[Constraint], needed: Real) -> list[Real]:
    """The load of each constraint as [row, sample], if together they supply what is ``needed``."""
    found = _multipliers(jacobian(constraints).swapaxes(-1, -2), needed)
    return np.split(found.T, np.cumsum([rows.shape[-2] for _, rows in constraints])[:-1])


def _in_world_axes(build: Rows, constraints: list[Constraint], loads: list[Real]) -> list[Real]:
    """The forces of slots and racks as x and y."""
    mechanism = build.mechanism
    ways = iter([*map(build.across, mechanism.slots), *map(build.along, mechanism.racks)])
    return [
        (next(ways) * load[0]).array() if joint.kind in ("slot", "rack") else load
        for (joint, _), load in zip(constraints, loads, strict=True)
    ]


def reactions(mechanism: Mechanism, trajectory: Trajectory) -> list[tuple[Joint, Real]]:
    """Every joint and motor with its load as [row, sample], in N and N m.

    The rows are those of `Joint`, but a slot and a rack give their force as x and y, like a pin.
    A gear with a pressure angle gives the x and y of its tooth force after its torque.

    Rigid bodies do not determine how redundant joints share a load: this gives the smallest
    reactions that carry it. Where no finite reactions do, as at a change point, they are NaN.
    """
    loads = constraint_loads(mechanism, trajectory)
    needed = np.stack([loads.linear.x, loads.linear.y, loads.angular], axis=1)
    needed = needed.reshape(-1, len(trajectory.time)).T[..., None]
    parts, block = [], int(np.clip(_MOST_ENTRIES // needed.shape[1] ** 2, 1, BLOCK))
    for start in range(0, len(needed), block):
        samples = slice(start, start + block)
        poses = trajectory.poses(samples)
        constraints = joint_constraints(mechanism, poses) + drive_constraints(mechanism, poses)
        build, carried = Rows(mechanism, poses), _carried(constraints, needed[samples])
        carried = _with_tooth_forces(build, constraints, carried)
        parts.append(_in_world_axes(build, constraints, carried))
    return [
        (joint, np.concatenate(blocks, axis=-1))
        for (joint, _), *blocks in zip(constraints, *parts, strict=True)
    ]


def motor_efforts(mechanism: Mechanism, trajectory: Trajectory) -> Real:
    """Torque (N m) or force (N) of each of the mechanism's drives: [drive, sample]."""
    efforts = np.concatenate(
        [load for joint, load in reactions(mechanism, trajectory) if joint.kind == "drive"]
    )
    if not np.isfinite(efforts).all():
        time = trajectory.time[np.argmin(np.isfinite(efforts).all(axis=0))]
        raise AssemblyError(f"the drives cannot produce the motion at t = {time:.6g} s")
    return efforts
