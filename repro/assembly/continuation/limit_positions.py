"""How far a mechanism can follow a motion, whatever samples are asked for later."""

from collections.abc import Callable
from functools import partial

import numpy as np

from repro.assembly.continuation.follow import Reach, follow, why_open
from repro.assembly.poses import Assembly, Fault, run_steps
from repro.assembly.steps.base import SpecialStep
from repro.assembly.steps.newton import Newton
from repro.model import Mechanism, Motion
from repro.model.motions.base import coordinates
from repro.model.motions.time_grid import scan_times, turns_per_stage
from repro.model.tolerances import SAME
from repro.numerics import Real

#: The scan takes the first number of poses per turn of the fastest crank, up to the second in all.
_PER_TURN, _MOST_POSES = 1440, 144_000
#: Newton's method is costly, so a scan's poses times the links that it solves are at most this.
_MOST_SOLVED = 600_000
#: How many poses are assembled at once (to bound the memory), and how many near misses refined.
_BLOCK, _CANDIDATES = 2048, 64

#: A clearance belongs to a dyad that may fail to close, or to two links with a change point.
_Place = Fault | tuple[str, str]


def _clearances(assembly: Assembly) -> dict[_Place, Real]:
    """Return the clearances: the lengths (m) that are zero where two branches meet."""
    found: dict[_Place, Real] = dict(assembly.margins.items())
    for step in assembly.mechanism.steps:
        if isinstance(step, SpecialStep):
            links, clearance = step.clearance(assembly)
            found[links] = clearance
    return found


def _sampled(at: Callable[[Real], Assembly], time: Real) -> tuple[int, dict[_Place, Real]]:
    """Count the poses before the first that does not close, and give the clearances that far."""
    count, blocks = 0, []
    for block in np.split(time, range(_BLOCK, len(time), _BLOCK)):
        assembly = at(block)
        blocks.append({k: np.broadcast_to(v, len(block)) for k, v in _clearances(assembly).items()})
        closed = np.broadcast_to(assembly.closed(), len(block))
        count += int(np.cumprod(closed).sum())
        if not closed.all():
            break
    return count, {place: np.concatenate([b[place] for b in blocks]) for place in blocks[0]}


def _touches(clearance: Callable[[Real], Real], time: Real, values: Real, limit: float) -> Real:
    """The first few times at which a clearance, sampled as ``values``, comes down to ``limit``."""
    padded = np.pad(values, 1, "reflect")
    before, after = padded[:-2], padded[2:]
    could = np.flatnonzero(
        (values <= before)
        & (values <= after)
        & (values <= 2 * (np.maximum(before, after) - values) + limit)
    )
    steps = np.pad(np.abs(np.diff(time)), 1)
    widths = np.maximum(steps[:-1], steps[1:])
    for start in range(0, len(could), _CANDIDATES):
        chosen = could[start : start + _CANDIDATES]
        centres, width = time[chosen], widths[chosen, None]
        for _ in range(9):
            grid = centres[:, None] + width * np.linspace(-1, 1, 33)
            grid = np.clip(grid, time.min(), time.max())
            best = np.argmin(np.nan_to_num(clearance(grid), nan=-1.0), axis=1)
            centres, width = grid[np.arange(len(grid)), best], width / 16
        if (touching := ~(clearance(centres) > limit)).any():
            return centres[touching]
    return time[:0]


def geared_turns(mechanism: Mechanism, motion: Motion, end: float) -> int:
    """Count the most turns up to ``end`` of a gear or pinion with a guide or a second point."""
    assembly, turns = run_steps(mechanism, coordinates(motion, np.linspace(0.0, end, 257))), [0.0]
    oriented = {name for joint in mechanism.joints for name in joint.oriented}
    for name in {name for joint in mechanism.joints for name in joint.wheels}:
        if name in oriented or len(mechanism.points(name)) > 1:
            angles = np.atleast_1d(assembly.angles.get(name, 0.0))
            turns.append(np.nansum(np.abs(np.diff(angles))) / (2 * np.pi))
    return round(max(turns))


def reach(mechanism: Mechanism, motion: Motion, end: float, turns: int = 1) -> Reach:
    """Follow a planned mechanism from time 0 towards ``end``, which may be negative.

    It stops where it would come apart, and where two branches meet and it could take either.
    ``turns`` says how many turns or periods the fastest drive makes on the way.
    """
    return scan(follow(mechanism, motion, end, turns), motion, turns)


def scan(found: Reach, motion: Motion, turns: int) -> Reach:
    """Look closely at a motion that has been followed, for earlier obstacles and change points."""
    mechanism, end, obstacle = found.mechanism, found.end, found.obstacle

    def at(time: Real) -> Assembly:
        return run_steps(mechanism, coordinates(motion, time))

    def clearance(place: _Place, time: Real) -> Real:
        return np.broadcast_to(_clearances(at(time))[place], time.shape)

    if any(joint.wheels for joint in mechanism.joints):
        turns = max(turns, geared_turns(mechanism, motion, end))
    solved = sum(len(step.links) for step in mechanism.steps if isinstance(step, Newton))
    per_stage = _PER_TURN * turns_per_stage(motion, end, turns)
    time = scan_times(motion, end, per_stage, min(_MOST_POSES, _MOST_SOLVED // max(solved, 1)))
    count, clearances = _sampled(at, time)
    if count < len(time):
        first = max(count, 1)
        end, beyond, obstacle = time[first - 1], time[first], why_open(at(time[first]))
        for _ in range(40):
            middle = (end + beyond) / 2
            end, beyond = (middle, beyond) if at(middle).closed() else (end, middle)
        time = time[:first]
    if obstacle:
        time = time[:-1]  # leave out the dead centre at the end, which is known already
    if len(time) < 3:
        return Reach(mechanism, float(end), obstacle)

    limit, crossings = SAME * mechanism.size, {}
    for place, values in clearances.items():
        times = _touches(partial(clearance, place), time, values[: len(time)], limit).tolist()
        if times and isinstance(place, tuple):
            crossings[place] = times
        elif times and isinstance(place, Fault) and abs(times[0]) <= abs(end):
            end = times[0]
            obstacle = f"{place.text(nearly=True)}, so the pose is singular"
    return Reach(mechanism, float(end), obstacle, crossings, found.swerves)
