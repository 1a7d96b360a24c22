"""From links and joints to assembly steps, on the branch that rough positions choose."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import chain

import numpy as np

from repro.assembly.change_points import ChangePoint, ScottRussell
from repro.assembly.constraints import drive_constraints, jacobian, joint_constraints, mobility_of
from repro.assembly.groups import SAME, Frontier, Option
from repro.assembly.poses import Assembly
from repro.errors import AssemblyError, InputError
from repro.model import GROUND, Mechanism, Step, Vec
from repro.model.mechanism import size_of
from repro.numerics.arrays import as_float64
from repro.numerics.linear import row_space

#: A branch is ruled out once it is this many times further from the rough positions than another.
_DECISIVE = 1.25
#: Branches that no rough position has told apart yet are all kept, up to this many.
_MOST_UNDECIDED = 32


@dataclass(frozen=True)
class _Branch:
    steps: tuple[Step, ...]
    assembly: Assembly

    def extended(self, option: Option) -> "_Branch":
        assembly = copy(self.assembly)
        for name in ("poses", "points", "angles", "shortfalls"):
            setattr(assembly, name, dict(getattr(assembly, name)))
        for step in option:
            step.place(assembly)
        return _Branch(self.steps + option, assembly)

    def is_finite(self) -> bool:
        return all(
            np.isfinite(pose.origin.x + pose.axis.x) for pose in self.assembly.poses.values()
        )

    def differs(self, other: "_Branch", size: float) -> list[str]:
        """The named points that the two put in different places."""
        theirs = other.assembly.points
        return [
            k for k, at in self.assembly.points.items() if (at - theirs[k]).norm() > 1e-6 * size
        ]


def _count(number: int, noun: str, rest: str = "") -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}{rest}"


def _drives_against(mechanism: Mechanism, freedom: int) -> str:
    drives = ", ".join(drive.link for drive in mechanism.drives)
    return (
        f"the mechanism has {_count(freedom, 'degree', ' of freedom')} but"
        f" {_count(len(mechanism.drives), 'drive')} ({drives})"
    )


def _loose(frontier: Frontier, freedom: int) -> InputError:
    """A misspelt pin is the usual cause, so the message lists the points that join nothing."""
    mechanism, pins = frontier.mechanism, frontier.mechanism.pins()
    lonely = {
        point: link
        for link in (GROUND, *mechanism.names)
        for point in mechanism.points(link)
        if point not in pins
    }
    hints = []
    for point, link in lonely.items():
        others = {name.casefold(): name for name in (*lonely, *pins) if name != point}
        like = get_close_matches(point.casefold(), others, n=1)
        hints.append(f"{point} on {link}" + (f" (like {others[like[0]]})" if like else ""))
    message = f"the drives do not determine {', '.join(frontier.waiting)}"
    if freedom != len(mechanism.drives):
        message += f": {_drives_against(mechanism, freedom)}"
    if hints:
        message += f". Is a name misspelt? These points join nothing: {', '.join(hints[:12])}"
    return InputError(message)


def _undecided(branches: Sequence[_Branch], near: dict[str, Vec], size: float) -> InputError:
    points = next(found for other in branches if (found := branches[0].differs(other, size)))
    point = next((name for name in points if name in near), points[0])
    places = {
        f"({b.assembly.points[point].x:.4g}, {b.assembly.points[point].y:.4g})": 0 for b in branches
    }
    options = " or ".join(list(places)[:4])
    if point in near:
        return InputError(f"[near] is ambiguous: point {point} is about as near to {options} m")
    return InputError(f"[near] must give point {point}, which can start at {options} m")


def _grow(branch: _Branch, options: list[Option], size: float) -> list[_Branch]:
    """The options that close. Of two that start alike, the earlier one stands."""
    found: list[_Branch] = []
    for new in filter(_Branch.is_finite, map(branch.extended, options)):
        twin = next((old for old in found if not new.differs(old, size)), None)
        if twin is None:
            found.append(new)
            continue
        first, second = twin.steps[-1], new.steps[-1]
        if (
            isinstance(first, ChangePoint)
            and isinstance(second, ChangePoint)
            and first.form == second.form
        ):
            raise AssemblyError(
                f"links {' and '.join(first.links)} start at a change point, where [near] cannot"
                " choose a branch; start a few degrees away"
            )
    return found


def _unreachable(branch: _Branch, options: list[Option], waiting: list[str]) -> AssemblyError:
    faults = branch.extended(options[-1]).assembly.shortfalls if options else {}
    for fault, gap in faults.items():
        if gap > SAME:
            return AssemblyError(f"cannot assemble at the start: {fault} by {gap:.4g} m")
    return AssemblyError(
        f"cannot assemble at the start: {', '.join(waiting)} do not close, or are at a dead centre"
    )


def _search(empty: Assembly, near: dict[str, Vec], size: float, freedom: int) -> _Branch:
    branches = [_Branch((), empty)]
    while len(branches[0].assembly.poses) <= len(empty.mechanism.links):
        grown: list[_Branch] = []
        for branch in reversed(branches):
            frontier = Frontier(branch.assembly, size)
            options = next(chain(frontier.single(), frontier.dyads(), frontier.group(near)), None)
            if options is None:
                raise _loose(frontier, freedom)
            grown = _grow(branch, options, size) + grown
        if not grown:
            raise _unreachable(branch, options or [], frontier.waiting)
        new = [k for k in near if k in grown[0].assembly.points and k not in branch.assembly.points]
        misses = [
            np.sqrt(sum((b.assembly.points[k] - near[k]).squared() for k in new)) for b in grown
        ]
        limit = _DECISIVE * min(misses) + 1e-6 * size
        branches = [b for b, miss in zip(grown, misses, strict=True) if miss <= limit]
        if len(branches) > _MOST_UNDECIDED:
            raise _undecided(branches, near, size)
    if len(branches) > 1:
        raise _undecided(branches, near, size)
    return branches[0]


def _require_movable(found: _Branch) -> None:
    """Each drive must have a freedom of its own."""
    mechanism, poses = found.assembly.mechanism, found.assembly.poses
    if any(isinstance(step, ChangePoint | ScottRussell) for step in found.steps):
        return  # the start may be singular; `reach` finds a mechanism that cannot move
    joints = joint_constraints(mechanism, poses)
    free = mobility_of(jacobian(joints)).freedom if joints else 3 * len(mechanism.links)
    driven = mobility_of(jacobian(joints + drive_constraints(mechanism, poses))).freedom
    if free < len(mechanism.drives):
        raise InputError(_drives_against(mechanism, free))
    if free - driven < len(mechanism.drives) and not found.assembly.shortfalls:
        raise InputError(f"the drives are not independent: {_drives_against(mechanism, free)}")


def plan(mechanism: Mechanism, start: Sequence[float], near: dict[str, Vec]) -> Mechanism:
    """``mechanism`` with steps whose coordinates are its drives, closed at ``start``.

    Dyads are solved in closed form, and Newton's method takes what is left. ``near`` holds rough
    world positions at the start. Steps that need a guide get theirs from `reach`.
    """
    size, start = size_of(mechanism), as_float64(tuple(start))
    idle = Frontier(Assembly(replace(mechanism, drives=()), start), size)
    # Special lengths can only add to the mobility that generic ones have.
    freedom = 3 * len(mechanism.links) - len(row_space(idle.generic_jacobian(idle.waiting), 1e-5))
    numbers = as_float64(mechanism)
    try:
        with np.errstate(all="ignore"):
            found = _search(Assembly(numbers, start), near, size, freedom)
        found.assembly.shortfalls = {
            k: v for k, v in found.assembly.shortfalls.items() if v > -SAME * size
        }
        found.assembly.check()
    except AssemblyError as error:
        if freedom >= len(mechanism.drives):
            raise
        raise InputError(f"{_drives_against(mechanism, freedom)}; {error}") from error
    _require_movable(found)
    return replace(mechanism, steps=found.steps)
