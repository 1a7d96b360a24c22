"""How far a mechanism can follow a motion, whatever samples are asked for later."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from repro.assembly.change_points import ChangePoint, ScottRussell
from repro.assembly.groups import SAME
from repro.assembly.newton import CountTurns, Guide, Newton
from repro.assembly.poses import Assembly, run_steps
from repro.model import Mechanism, Motion
from repro.model.mechanism import size_of
from repro.model.motions import coordinates
from repro.numerics import Real

#: Poses per turn of the fastest drive: for the scan, and at least for a guide.
_SCAN, _KNOTS = 1440, 120
#: Neighbouring knots of a guide differ by less than this, in rad and in units of size.
_STRIDE = 0.1


@dataclass(frozen=True)
class Reach:
    mechanism: Mechanism  #: with guides for the part of the motion that it can follow
    end: float  #: the time (s) to which it gets
    obstacle: str | None  #: what stops it there, if anything
    #: The times at which two links pass smoothly through a change point.
    change_points: dict[tuple[str, str], list[float]]


def _fault(assembly: Assembly) -> str:
    """Why an assembly at one pose is open."""
    for fault, gap in assembly.shortfalls.items():
        if gap > 0:
            return f"{fault} beyond this dead centre"
    if lost := [name for name, pose in assembly.poses.items() if np.isnan(pose.origin.x)]:
        return f"links {', '.join(lost[:4])} reach a dead centre"
    fault, _ = max(assembly.misfits().items(), key=lambda item: float(item[1]))
    return f"{fault}: the joints overconstrain the mechanism"


def _guided(mechanism: Mechanism, motion: Motion, end: float, turns: int) -> Reach:
    """Follow the motion in short strides, and keep the solutions as guides."""
    guided = {n: s for n, s in enumerate(mechanism.steps) if isinstance(s, Newton | CountTurns)}
    if not guided:
        return Reach(mechanism, end, None, {})

    def with_guides(guides: list[Guide]) -> Mechanism:
        changed = {n: replace(s, guide=g) for (n, s), g in zip(guided.items(), guides, strict=True)}
        return replace(
            mechanism, steps=tuple(changed.get(n, s) for n, s in enumerate(mechanism.steps))
        )

    def state(assembly: Assembly) -> tuple[list[Real], list[float]]:
        signs = [step.orientation(assembly) for step in guided.values() if isinstance(step, Newton)]
        return [step.solution(assembly) for step in guided.values()], signs

    last, sides = state(run_steps(mechanism, coordinates(motion, 0.0)))
    times, knots, obstacle = [0.0], [last], None
    stride = longest = end / (_KNOTS * turns)
    while times[-1] != end and obstacle is None:
        time = end if abs(times[-1] + stride) >= abs(end) else times[-1] + stride
        trial = run_steps(with_guides([Guide.constant(x) for x in last]), coordinates(motion, time))
        closed = trial.closed()
        found, signs = state(trial) if closed else (last, [])
        if closed and signs == sides and np.abs(np.hstack(found) - np.hstack(last)).max() < _STRIDE:
            times.append(time)
            knots.append(last := found)
            stride = min(1.5 * stride, longest, key=abs)
        elif abs(stride := stride / 3) < 1e-6 * abs(longest):
            links = [k for step in guided.values() if isinstance(step, Newton) for k in step.links]
            obstacle = (
                f"links {', '.join(links)} reach a singular pose" if closed else _fault(trial)
            )

    size = size_of(mechanism)
    lengths = tuple(size * (drive.kind == "travel") for drive in mechanism.drives)
    q = np.transpose(coordinates(motion, np.array(times)))
    guides = [Guide(q, np.array(values), lengths) for values in zip(*knots, strict=True)]
    return Reach(with_guides(guides), times[-1], obstacle, {})


def _touches(clearance: Callable[[Real], Real], time: Real, values: Real, limit: float) -> Real:
    """The times at which a clearance, sampled as ``values``, comes down to ``limit``."""
    before, after = np.pad(values, 1, "reflect")[[np.arange(len(time)), np.arange(len(time)) + 2]]
    could = (
        (values <= before)
        & (values <= after)
        & (values <= 2 * (np.maximum(before, after) - values) + limit)
    )
    centres, width = time[could][:64], time[1] - time[0]
    for _ in range(9 if centres.size else 0):
        grid = np.clip(centres[:, None] + width * np.linspace(-1, 1, 33), time.min(), time.max())
        best = np.argmin(np.nan_to_num(clearance(grid) + 0 * grid, nan=-1.0), axis=1)
        centres, width = grid[np.arange(len(grid)), best], width / 16
    return centres[~(clearance(centres) + 0 * centres > limit)] if centres.size else centres


def reach(mechanism: Mechanism, motion: Motion, end: float, turns: int = 1) -> Reach:
    """Follow a planned mechanism from time 0 towards ``end``, which may be negative.

    It stops where it would come apart, and where two branches meet and it could take either.
    ``turns`` says how many turns or periods the fastest drive makes on the way.
    """
    found = _guided(mechanism, motion, end, turns)
    mechanism, end, obstacle = found.mechanism, found.end, found.obstacle

    def at(time: Real) -> Assembly:
        return run_steps(mechanism, coordinates(motion, time))

    time = np.linspace(0.0, end, _SCAN * turns + 1)
    closed = np.broadcast_to(at(time).closed(), time.shape)
    if not closed.all():
        first = max(int(np.argmin(closed)), 1)
        end, beyond, obstacle = time[first - 1], time[first], _fault(at(time[first]))
        for _ in range(40):
            middle = (end + beyond) / 2
            end, beyond = (middle, beyond) if at(middle).closed() else (end, middle)
        time = time[:first]
    if obstacle:
        time = time[:-1]  # the dead centre at the end is known
    if len(time) < 3:
        return Reach(mechanism, float(end), obstacle, {})

    limit, scanned = SAME * size_of(mechanism), at(time)
    for fault, gap in scanned.shortfalls.items():
        room = lambda t, fault=fault: -at(t).shortfalls[fault]  # noqa: E731
        for touch in _touches(room, time, -gap + 0 * time, limit)[:1]:
            if abs(touch) <= abs(end):
                end, obstacle = (
                    touch,
                    f"{fault.replace(' miss', ' all but miss')}, so the pose is singular",
                )
    crossings = {}
    for step in mechanism.steps:
        if isinstance(step, ChangePoint | ScottRussell):
            links, values = step.clearance(scanned)
            flat = lambda t, step=step: step.clearance(at(t))[1]  # noqa: E731
            if times := _touches(flat, time, values + 0 * time, limit).tolist():
                crossings[links] = times
    return Reach(mechanism, float(end), obstacle, crossings)
