"""From links and joints to assembly steps, on the branch that rough positions choose."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from repro.assembly.continuation.generic_steps import SpecialStep
from repro.assembly.jacobian import drive_constraints, jacobian, joint_constraints, mobility_of
from repro.assembly.planning.assur_groups import SAME, Frontier
from repro.assembly.planning.branches import Branch, LooseError, Search, UndecidedError
from repro.assembly.planning.flipped_links import choose
from repro.assembly.planning.initial_pose import Hints
from repro.assembly.poses import Assembly
from repro.errors import AssemblyError, InputError, ReproWarning
from repro.model import GROUND, Mechanism, Step
from repro.notices import Notice, warn
from repro.numerics.arrays import as_float64
from repro.numerics.linear import row_space


def _count(number: int, noun: str, rest: str = "") -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}{rest}"


def _drives_against(mechanism: Mechanism, freedom: int) -> str:
    drives = ", ".join(drive.link for drive in mechanism.drives)
    return (
        f"the mechanism has {_count(freedom, 'degree', ' of freedom')} but"
        f" {_count(len(mechanism.drives), 'drive')} ({drives})"
    )


def _loose(mechanism: Mechanism, message: str, freedom: int) -> InputError:
    """A misspelt pin is the usual cause, so the message lists the points that join nothing."""
    pins = [*mechanism.pins(), *(slot.point for slot in mechanism.slots)]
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
    if freedom != len(mechanism.drives):
        message += f": {_drives_against(mechanism, freedom)}"
    if hints:
        message += f". Is a name misspelt? These points join nothing: {', '.join(hints[:12])}"
    return InputError(message)


def _generic_freedom(mechanism: Mechanism) -> int:
    """The mobility with generic lengths. Special ones can only add to it."""
    idle = Frontier(Assembly(replace(mechanism, drives=()), ()), mechanism.size)
    return 3 * len(mechanism.links) - len(row_space(idle.generic_jacobian(idle.waiting), 1e-5))


def _chosen(
    mechanism: Mechanism, start: Sequence[float], hints: Hints
) -> tuple[Branch, list[ReproWarning]]:
    """`choose`. Where only a thorough search finds a choice open, that is no reason to refuse."""
    size, empty = mechanism.size, Branch((), Assembly(*as_float64((mechanism, tuple(start)))))
    with np.errstate(all="ignore"):
        try:
            return choose(Search(hints, size, thorough=True), empty)
        except UndecidedError as undecided:
            try:
                found, choices = choose(Search(hints, size, thorough=False), empty)
            except (AssemblyError, UndecidedError):
                raise InputError(str(undecided)) from None
            return found, [Notice.OPEN_ASSEMBLY(choice=str(undecided)), *choices]


def rough_steps(mechanism: Mechanism, start: Sequence[float], hints: Hints) -> tuple[Step, ...]:
    """The steps of `plan`, whether or not the redundant joints fit."""
    return _chosen(mechanism, start, hints)[0].steps


def _require_movable(found: Branch) -> None:
    """Each drive must have a freedom of its own."""
    mechanism, poses = found.assembly.mechanism, found.assembly.poses
    if any(isinstance(step, SpecialStep) for step in found.steps):
        return  # the start may be singular; `reach` finds a mechanism that cannot move
    joints = joint_constraints(mechanism, poses)
    free = mobility_of(jacobian(joints)).freedom if joints else 3 * len(mechanism.links)
    driven = mobility_of(jacobian(joints + drive_constraints(mechanism, poses))).freedom
    if free < len(mechanism.drives):
        raise InputError(_drives_against(mechanism, free))
    if free - driven < len(mechanism.drives) and not found.assembly.shortfalls:
        raise InputError(f"the drives are not independent: {_drives_against(mechanism, free)}")


def plan(mechanism: Mechanism, start: Sequence[float], hints: Hints) -> Mechanism:
    """``mechanism`` with steps whose coordinates are its drives, closed at ``start``.

    Dyads are solved in closed form, and Newton's method takes what is left. It warns of each
    choice that ``hints`` leave open. Steps that need a guide get theirs from `reach`.
    """
    try:
        found, open_choices = _chosen(mechanism, start, hints)
        limit = -SAME * mechanism.size
        found.assembly.shortfalls = {
            k: v for k, v in found.assembly.shortfalls.items() if v > limit
        }
        found.assembly.check()
    except LooseError as error:
        raise _loose(mechanism, str(error), _generic_freedom(mechanism)) from None
    except AssemblyError as error:
        if (freedom := _generic_freedom(mechanism)) >= len(mechanism.drives):
            raise
        raise InputError(f"{_drives_against(mechanism, freedom)}; {error}") from error
    _require_movable(found)
    warn(*open_choices)
    return replace(mechanism, steps=found.steps)
