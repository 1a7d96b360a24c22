"""Replacing the steps that suit only one design with steps that hold for nearby designs too."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from repro.assembly.continuation.scan_path import ScanPath, lower_bounds
from repro.assembly.poses import Assembly, run_steps
from repro.assembly.steps.base import SpecialStep
from repro.assembly.steps.first_guesses import Guesses
from repro.assembly.steps.newton import CountTurns
from repro.assembly.steps.single import Geared
from repro.model import Mechanism, Step
from repro.model.tolerances import SAME

#: The design is scanned at this many poses per turn.
_PER_TURN = 720


def has_special_steps(mechanism: Mechanism) -> bool:
    return any(isinstance(step, SpecialStep) for step in mechanism.steps)


def may_not_fit(mechanism: Mechanism) -> bool:
    """Whether its joints close only for special lengths, even where every dyad has room."""
    return mechanism.counted_freedom != len(mechanism.drives) or has_special_steps(mechanism)


def with_plain_dyads(mechanism: Mechanism, path: ScanPath, *, everywhere: bool) -> Mechanism:
    """Replace special dyads by ordinary ones, ``everywhere`` or if they meet no change point."""
    if not has_special_steps(mechanism):
        return mechanism
    scans = [run_steps(mechanism, leg.scan(_PER_TURN)) for leg in path.legs]
    limit = SAME * mechanism.size

    def stays_clear(step: SpecialStep) -> bool:
        clearances = (np.broadcast_arrays(step.clearance(s)[1], *s.coordinates)[0] for s in scans)
        return all((lower_bounds(values) > limit).all() for values in clearances)

    steps = (
        step.generic(scans[0])
        if isinstance(step, SpecialStep) and (everywhere or stays_clear(step))
        else step
        for step in mechanism.steps
    )
    return replace(mechanism, steps=tuple(steps))


def uncounted(mechanism: Mechanism, path: ScanPath) -> dict[str, list[str]]:
    """For each geared link, those of its driver and carrier whose whole turns are unknown."""
    gears, found = {gear.link: gear for gear in mechanism.gears}, {}
    if not gears:
        return {}
    assembly = Assembly(mechanism, path.start())
    with np.errstate(invalid="ignore", divide="ignore"):
        for step in mechanism.steps:
            if isinstance(step, Geared):
                gear = gears[step.link]
                if links := [k for k in (gear.driver, gear.carrier) if k not in assembly.angles]:
                    found[step.link] = links
            step.place(assembly)
    return found


def with_turns_counted(mechanism: Mechanism, path: ScanPath, geared: Collection[str]) -> Mechanism:
    """Add the counts of turns that the ``geared`` links need for a ratio that is not whole."""
    wanted = {k: links for k, links in uncounted(mechanism, path).items() if k in geared}
    if not wanted:
        return mechanism
    q = path._replace(stages=path.legs).scan(_PER_TURN)
    last = slice(sum(leg.poses(_PER_TURN) for leg in path.approach), None)
    poses = run_steps(mechanism, q).poses

    def count(link: str) -> CountTurns:
        angles = np.unwrap(np.broadcast_to(poses[link].axis.angle(), q[0].shape))[last]
        knots = np.transpose(q)[last]
        moves = np.append(knots[-1] - knots[0], angles[-1] - angles[0])
        repeats = bool(np.allclose(np.sin(moves / 2), 0.0, atol=1e-6))
        return CountTurns(link, Guesses(knots, angles[:, None], mechanism.strokes, repeats))

    steps: list[Step] = []
    for step in mechanism.steps:
        steps += map(count, wanted.get(step.link, ()) if isinstance(step, Geared) else ())
        steps.append(step)
    return replace(mechanism, steps=tuple(steps))
