"""Steps that hold for a design's neighbours too, in place of those that suit it alone."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from repro.assembly.continuation.scan_path import Course, lower_bounds
from repro.assembly.planning.assur_groups import SAME
from repro.assembly.poses import Assembly, run_steps
from repro.assembly.steps.change_points import ChangePoint, ScottRussell
from repro.assembly.steps.dyads import RRP, RRR
from repro.assembly.steps.first_guesses import Guide
from repro.assembly.steps.newton import CountTurns
from repro.assembly.steps.single import Geared, guide
from repro.assembly.steps.slots import RodInSlot, SlottedScottRussell
from repro.model import Mechanism, Step

#: Poses per turn at which the design is scanned.
_PER_TURN = 720

SpecialStep = ChangePoint | ScottRussell | SlottedScottRussell


def has_special_steps(mechanism: Mechanism) -> bool:
    return any(isinstance(step, SpecialStep) for step in mechanism.steps)


def may_not_fit(mechanism: Mechanism) -> bool:
    """Whether its joints close only for special lengths, even where every dyad has room."""
    return mechanism.counted_freedom != len(mechanism.drives) or has_special_steps(mechanism)


def _plain(step: SpecialStep, assembly: Assembly) -> Step:
    """The ordinary dyad that agrees with ``step`` at the assembly's first pose."""
    points = assembly.points
    if isinstance(step, ChangePoint):
        start, end = (points[anchor] for anchor in step.anchors)
        side = (end - start).cross(points[step.joint] - start)
        return RRR(step.links, step.anchors, step.joint, 1 if np.ravel(side)[0] > 0 else -1)
    if isinstance(step, SlottedScottRussell):
        slot = assembly.mechanism.slots[step.slot]
        side = assembly.line(slot)[1].dot(points[slot.point] - points[step.anchor])
        return RodInSlot(step.slot, step.rod, step.anchor, 1 if np.ravel(side)[0] > 0 else -1)
    side = guide(assembly, step.block, step.on)[1].dot(points[step.joint] - points[step.anchor])
    branch = 1 if np.ravel(side)[0] > 0 else -1
    return RRP(step.rod, step.anchor, step.joint, step.block, step.on, branch)


def with_plain_dyads(mechanism: Mechanism, course: Course, *, everywhere: bool) -> Mechanism:
    """Ordinary dyads for the special ones: ``everywhere``, or where they meet no change point."""
    if not has_special_steps(mechanism):
        return mechanism
    scans = [run_steps(mechanism, leg.scan(_PER_TURN)) for leg in course.legs]
    limit = SAME * mechanism.size

    def stays_clear(step: SpecialStep) -> bool:
        clearances = (np.broadcast_arrays(step.clearance(s)[1], *s.coordinates)[0] for s in scans)
        return all((lower_bounds(values) > limit).all() for values in clearances)

    steps = (
        _plain(step, scans[0])
        if isinstance(step, SpecialStep) and (everywhere or stays_clear(step))
        else step
        for step in mechanism.steps
    )
    return replace(mechanism, steps=tuple(steps))


def uncounted(mechanism: Mechanism, course: Course) -> dict[str, list[str]]:
    """For each geared link, those of its driver and carrier whose whole turns are unknown."""
    gears, found = {gear.link: gear for gear in mechanism.gears}, {}
    if not gears:
        return {}
    assembly = Assembly(mechanism, course.start())
    with np.errstate(invalid="ignore", divide="ignore"):
        for step in mechanism.steps:
            if isinstance(step, Geared):
                gear = gears[step.link]
                if links := [k for k in (gear.driver, gear.carrier) if k not in assembly.angles]:
                    found[step.link] = links
            step.place(assembly)
    return found


def with_turns_counted(mechanism: Mechanism, course: Course, geared: Collection[str]) -> Mechanism:
    """Steps that let the ``geared`` links take any ratio. A whole one needs no count of turns."""
    wanted = {k: links for k, links in uncounted(mechanism, course).items() if k in geared}
    if not wanted:
        return mechanism
    q = course._replace(stages=course.legs).scan(_PER_TURN)
    last = slice(sum(leg.poses(_PER_TURN) for leg in course.approach), None)
    poses, size = run_steps(mechanism, q).poses, mechanism.size
    lengths = tuple(size if drive.kind == "travel" else 0.0 for drive in mechanism.drives)

    def count(link: str) -> CountTurns:
        angles = np.unwrap(np.broadcast_to(poses[link].axis.angle(), q[0].shape))[last]
        knots = np.transpose(q)[last]
        moves = np.append(knots[-1] - knots[0], angles[-1] - angles[0])
        repeats = bool(np.allclose(np.sin(moves / 2), 0.0, atol=1e-6))
        return CountTurns(link, Guide(knots, angles[:, None], lengths, repeats))

    steps: list[Step] = []
    for step in mechanism.steps:
        steps += map(count, wanted.get(step.link, ()) if isinstance(step, Geared) else ())
        steps.append(step)
    return replace(mechanism, steps=tuple(steps))
