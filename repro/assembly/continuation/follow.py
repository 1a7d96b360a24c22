"""Following a motion in short strides, to find first guesses for the steps that need them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from repro.assembly.poses import Assembly, fault_of, run_steps
from repro.assembly.steps.base import GuessedStep
from repro.assembly.steps.first_guesses import Guesses
from repro.assembly.steps.newton import Newton
from repro.model import Mechanism, Motion
from repro.model.motions.base import coordinates
from repro.model.motions.time_grid import paced, stages, turns_per_stage
from repro.numerics import Real

#: A table of guesses has at least this many knots per turn of the fastest drive.
_KNOTS = 120
#: Neighbouring knots differ by less than this, in rad and in units of the mechanism's size.
_STRIDE = 0.1


@dataclass(frozen=True)
class Reach:
    """How far a mechanism gets along a motion."""

    mechanism: Mechanism  #: with first guesses for the part of the motion that it can follow
    end: float  #: the time (s) to which it gets
    obstacle: str | None  #: what stops it there, if anything
    #: The times at which two links pass smoothly through a change point.
    change_points: dict[tuple[str, str], list[float]] = field(default_factory=dict)
    #: The times at which an extrapolated guess led Newton's method to another branch.
    swerves: tuple[float, ...] = ()


def why_open(assembly: Assembly) -> str:
    """Say why the links of an assembly at one pose do not close."""
    for fault, room in assembly.margins.items():
        if room < 0:
            return f"{fault.text()} beyond this dead centre"
    if lost := [name for name, pose in assembly.poses.items() if np.isnan(pose.origin.x)]:
        return f"links {', '.join(lost[:4])} reach a dead centre"
    part, _ = max(assembly.gaps(), key=lambda item: float(sum(map(abs, item[1]))))
    return f"{fault_of(part)}: the joints overconstrain the mechanism"


def guessed_steps(mechanism: Mechanism) -> list[GuessedStep]:
    """The steps that need a first guess."""
    return [step for step in mechanism.steps if isinstance(step, GuessedStep)]


def with_guesses(mechanism: Mechanism, tables: Sequence[Guesses]) -> Mechanism:
    """Return a copy with a new table of guesses for each of the `guessed_steps`."""
    unused = iter(tables)
    steps = (
        step.guessing(next(unused)) if isinstance(step, GuessedStep) else step
        for step in mechanism.steps
    )
    return replace(mechanism, steps=tuple(steps))


def _state(assembly: Assembly, count: int) -> tuple[list[Real], Real]:
    """Return each guessed step's solutions [pose, unknown], and all their sides [pose, step]."""
    solutions, sides = [], []
    for step in guessed_steps(assembly.mechanism):
        solution = step.solution(assembly)
        solutions.append(np.broadcast_to(solution, (count, solution.shape[-1])))
        sides.append(np.broadcast_to(step.orientation(assembly), count))
    return solutions, np.stack(sides, axis=-1)


def _obstacle(mechanism: Mechanism, guesses: Sequence[Real], q: Sequence[Real]) -> str:
    """Say why the next stride, to the pose ``q``, fails however short it is."""
    trial = run_steps(with_guesses(mechanism, [Guesses.constant(x) for x in guesses]), q)
    if not trial.closed():
        return why_open(trial)
    groups = [step.links for step in guessed_steps(mechanism) if isinstance(step, Newton)]
    links = sum(groups, ()) or [link for step in guessed_steps(mechanism) for link in step.links]
    return f"links {', '.join(links)} reach a singular pose"


def follow(mechanism: Mechanism, motion: Motion, end: float, turns: int) -> Reach:
    """Solve the guessed steps from time 0 towards ``end``, and keep the solutions as guesses.

    Several strides are tried at once, from extrapolated guesses. They count up to the first that
    is open, jumps or passes a singular pose. With no guessed step, nothing is checked.
    """
    if not guessed_steps(mechanism):
        return Reach(mechanism, end, None)
    solutions, sides = _state(run_steps(mechanism, coordinates(motion, 0.0)), 1)
    splits = np.cumsum([solution.shape[-1] for solution in solutions])[:-1]
    bounds = stages(motion, end)
    goal = len(bounds) - 1 if end else 0
    progress, knots, obstacle = [0.0], list(np.hstack(solutions)), None
    stride = longest = 1 / (_KNOTS * turns_per_stage(motion, end, turns))
    slope, count, crossed = np.zeros_like(knots[0]), 8, []
    while progress[-1] != goal and obstacle is None:
        ahead = progress[-1] + stride * np.arange(1, count + 1)
        inside = ahead + stride / 2 < goal
        ahead = ahead if inside.all() else np.append(ahead[inside], goal)
        guesses = np.hsplit(knots[-1] + np.outer(ahead - progress[-1], slope), splits)
        guessing = with_guesses(mechanism, [Guesses.constant(guess) for guess in guesses])
        trial = run_steps(guessing, coordinates(motion, paced(bounds, ahead)))
        solutions, signs = _state(trial, len(ahead))
        found = np.hstack(solutions)
        jumps = np.abs(np.diff(found, axis=0, prepend=knots[-1][None])).max(axis=1)
        smooth = trial.closed() & (jumps < _STRIDE)
        taken = int(np.cumprod(smooth & (signs == sides).all(axis=1)).sum())
        # A guess from further back can land on a nearby branch by itself, and is tried again.
        if not taken and smooth[0]:
            crossed.append(ahead[0])
        count = min(2 * taken + 1, _KNOTS)
        if taken:
            progress += ahead[:taken].tolist()
            knots += list(found[:taken])
            slope = (knots[-1] - knots[-2]) / (progress[-1] - progress[-2])
            if jumps[:taken].max() < _STRIDE / 2:
                stride = min(1.5 * stride, longest)
        elif (stride := stride / 3) < 1e-6 * longest:
            last = np.split(knots[-1], splits)
            obstacle = _obstacle(mechanism, last, coordinates(motion, paced(bounds, ahead[0])))

    time = paced(bounds, progress)
    q = np.transpose(coordinates(motion, time))
    tables = [
        Guesses(q, values, mechanism.strokes) for values in np.hsplit(np.array(knots), splits)
    ]
    swerves = tuple(float(paced(bounds, at)) for at in crossed if at <= progress[-1])
    return Reach(with_guesses(mechanism, tables), float(time[-1]), obstacle, swerves=swerves)


def history_dependent(mechanism: Mechanism) -> list[str]:
    """Find the guessed links whose pose depends on the path taken, and not only on the coordinates.

    Two swinging drives can wind a link round and round, and a table cannot count those turns.
    """
    counted = {k for gear in mechanism.gears if gear.ratio % 1 for k in (gear.driver, gear.carrier)}
    counted |= {k for winding in mechanism.windings for k in (winding.wheel, winding.carrier)}
    found: list[str] = []
    for step in guessed_steps(mechanism) if len(mechanism.drives) > 1 else ():
        links, table = step.links, step.guesses
        # Halfway between knots, so that no knot hides another at the same coordinates.
        halfway = (table.coordinates[:-1] + table.coordinates[1:]) / 2
        gaps = table.nearest(tuple(halfway.T)) - table.values[:-1]
        if np.allclose(table.coordinates[0], table.coordinates[-1]):
            gaps = np.vstack([gaps, table.values[-1] - table.values[0]])
        if np.abs(gaps if counted & set(links) else np.sin(gaps / 2)).max() > 5 * _STRIDE:
            found += links
    return found
