"""Telling the user where a motion stops, and what can be analysed instead."""

from collections.abc import Sequence

import numpy as np

from repro.assembly.continuation.follow import Reach
from repro.assembly.continuation.limit_positions import reach
from repro.assembly.poses import run_steps
from repro.errors import AssemblyError
from repro.machines.cycles import MOST_TURNS, drive_periods, turns_made
from repro.model import ConstantSpeed, Drive, Gear, Mechanism, Motion
from repro.model.motions.base import coordinates, laws


def _degrees(angle: float) -> str:
    return f"{np.degrees(angle) + 1e-9:.1f} deg"


def pose_text(drives: Sequence[Drive], motion: Motion, time: float) -> str:
    """The drives' positions at a time, for a message."""
    return " and ".join(
        f"{drive.link} at {_degrees(q) if drive.kind == 'angle' else f'{q:.4g} m'}"
        for drive, q in zip(drives, coordinates(motion, time), strict=True)
    )


def takes_range(drives: Sequence[Drive], motion: Motion) -> bool:
    """Whether there is one turning drive, whose law can be run between any two angles."""
    moves = laws(motion)[0].between(0.0, 1.0, 1.0) is not None
    return len(drives) == 1 and drives[0].kind == "angle" and moves


def _jammed_cranks(found: Reach, motion: Motion, beyond: float) -> list[str]:
    """Word a clause for each link that gears turn against the obstacle."""
    mechanism = found.mechanism
    joints = [set(links) for links in mechanism.pins().values() if links[0] in mechanism.names]
    joints += [set(joint.members) for joint in mechanism.joints if not isinstance(joint, Gear)]
    geared = {name for gear in mechanism.gears for name in gear.wheels}
    driven = {drive.link for drive in mechanism.drives}
    cranks = (geared | driven) & set().union(*joints)

    poses = run_steps(mechanism, coordinates(motion, beyond)).poses
    lost = {name for name, pose in poses.items() if np.isnan(pose.origin.x)}
    next_to_lost = set().union(*(joint for joint in joints if joint & lost))
    cranks = (cranks & next_to_lost) - lost or cranks
    last = run_steps(mechanism, coordinates(motion, found.end))
    return [
        f"link {name} jams at {_degrees(last.angle(name))}"
        for name in mechanism.names
        if name in cranks - driven and np.isfinite(last.angle(name))
    ]


def _limit(mechanism: Mechanism, start: float, way: int) -> float:
    """The angle (deg) to which the only drive can turn, one way, within the limit on turns."""
    turning = ConstantSpeed(start, 1.0)
    for turns in (1, 10, MOST_TURNS) if any(joint.wheels for joint in mechanism.joints) else (2,):
        found = reach(mechanism, turning, way * turns * 2 * np.pi, turns)
        if found.obstacle:
            break
    return float(np.degrees(turning(found.end)))


def jam(
    mechanism: Mechanism, motion: Motion, duration: float, found: Reach, cyclic: bool
) -> AssemblyError:
    """Build the error for the obstacle ``found``. A ``cyclic`` motion has no set duration."""
    drives = mechanism.drives
    where = f"with {pose_text(drives, motion, found.end)}, {found.obstacle}"
    instant = 1e-4 * duration / max(1.0, turns_made(drives, motion, duration))
    if abs(found.end) < instant:
        return AssemblyError(f"the mechanism cannot move from its start: {where}")
    if cranks := _jammed_cranks(found, motion, found.end + instant):
        where = f"{' and '.join(cranks[:3])}, {where}"
    if len(drives) > 1 or drives[0].kind != "angle":
        message = f"the motion stops at t = {found.end:.4g} s: {where}"
    else:
        low, high = (_limit(mechanism, coordinates(motion, 0.0)[0], way) for way in (-1, 1))
        margin = min(1.0, (high - low) / 10)
        advice = (
            f"to analyse that range, pass --range {low + margin:.1f} {high - margin:.1f}, or give"
            " the drive a start and an end within it"
            if takes_range(drives, motion)
            else "keep the drive's motion within that range"
        )
        message = (
            f"link {drives[0].link} cannot make its whole move: {where}. It can cover {low:.1f} to"
            f" {high:.1f} deg; {advice}"
        )
    if cyclic and (period := max(drive_periods(drives, motion))) < found.end:
        message += (
            f". For the drive's first turn or period alone, put duration = {period:.10g} at the top"
            " of the file"
        )
    return AssemblyError(message)
