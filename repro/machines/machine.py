"""A mechanism together with the motion of its drives, known to be possible from start to end."""

import warnings
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from repro.assembly.planning import plan
from repro.assembly.reach import Reach, reach
from repro.errors import AssemblyError, InputError, ReproWarning
from repro.model import ConstantSpeed, Fourier, Mechanism, Quintic, Vec
from repro.model.motions import Law, coordinates
from repro.numerics import Real

MOST_SAMPLES = 100_000
MOST_LINK_SAMPLES = 2_000_000  #: links times samples
MOST_TURNS = 100  #: of the fastest drive


@dataclass(frozen=True)
class Machine:
    """What a mechanism file describes. The coordinates of ``mechanism`` are its drives."""

    mechanism: Mechanism
    motion: tuple[Law, ...]
    duration: float  #: s

    def time(self, samples: int = 360) -> Real:
        """Equal steps over the duration, the end excluded."""
        most = min(MOST_SAMPLES, MOST_LINK_SAMPLES // len(self.mechanism.links))
        if not isinstance(samples, Integral) or not 1 <= samples <= most:
            raise InputError(f"the number of samples must be from 1 to {most}, not {samples}")
        return np.arange(samples) * (self.duration / samples)

    def pose_text(self, time: float) -> str:
        """The drives' positions at a time, for a message."""
        places = [
            f"{drive.link} at "
            + (f"{np.degrees(q) + 1e-9:.1f} deg" if drive.kind == "angle" else f"{q:.4g} m")
            for drive, q in zip(self.mechanism.drives, coordinates(self.motion, time), strict=True)
        ]
        return " and ".join(places)


def _turns(machine: Machine) -> int:
    """How many turns or periods the fastest drive makes, rounded up."""
    sweeps = [0.0]
    for drive, law in zip(machine.mechanism.drives, machine.motion, strict=True):
        if isinstance(law, Fourier):
            swing = abs(sum(law.sin)) if drive.kind == "angle" else 0.0
            sweeps.append(law.frequency * machine.duration * max(1.0, swing))
        elif drive.kind == "angle":
            sweeps.append(abs(law(machine.duration) - law(0.0)))
    turns = max(1, int(np.ceil(max(sweeps) / (2 * np.pi) - 1e-9)))
    if turns > MOST_TURNS:
        raise InputError(
            f"a drive makes {turns} turns in {machine.duration:g} s; the limit is {MOST_TURNS}."
            " Set a shorter duration"
        )
    return turns


def _stopped(machine: Machine, found: Reach) -> AssemblyError:
    where = f"with {machine.pose_text(found.end)}, {found.obstacle}"
    drives = machine.mechanism.drives
    if abs(found.end) < 1e-4 * machine.duration:
        return AssemblyError(f"the mechanism cannot move from its start: {where}")
    if len(drives) > 1 or drives[0].kind != "angle":
        return AssemblyError(f"the motion stops at t = {found.end:.4g} s: {where}")
    turning = ConstantSpeed(machine.motion[0](0.0), 1.0)
    low, high = (
        np.degrees(turning(reach(machine.mechanism, turning, way * 2 * np.pi).end))
        for way in (-1, 1)
    )
    margin = min(1.0, (high - low) / 10)
    return AssemblyError(
        f"link {drives[0].link} cannot make its whole move: {where}. It can cover {low:.1f} to"
        f" {high:.1f} deg; to analyse that range, pass --range {low + margin:.1f}"
        f" {high - margin:.1f}, or give the drive a start and an end within it"
    )


def _followed(machine: Machine) -> tuple[Machine, Reach]:
    found = reach(machine.mechanism, machine.motion, machine.duration, _turns(machine))
    if found.obstacle:
        raise _stopped(machine, found)
    return replace(machine, mechanism=found.mechanism), found


def _over_range(machine: Machine, first: float, last: float) -> Machine:
    """The same branch and speed, from one angle of the only drive to another."""
    law, drives = machine.motion[0], machine.mechanism.drives
    if len(drives) > 1 or drives[0].kind != "angle" or isinstance(law, Fourier):
        raise InputError("a range needs a single drive that turns, with a speed or a duration")
    if not np.isfinite([first, last]).all() or first == last:
        raise InputError("a range needs two different, finite angles")
    start = law(0.0)
    approach = Machine(machine.mechanism, (ConstantSpeed(start, first - start),), 1.0)
    mechanism = _followed(approach)[0].mechanism if first != start else machine.mechanism
    if isinstance(law, ConstantSpeed):
        speed = float(np.copysign(law.speed, last - first))
        return Machine(mechanism, (ConstantSpeed(first, speed),), (last - first) / speed)
    return Machine(mechanism, (Quintic(first, last, machine.duration),), machine.duration)


def commission(
    machine: Machine, near: dict[str, Vec], between: tuple[float, float] | None = None
) -> Machine:
    """Plan the steps of a machine that has none, and check that it can make its whole motion."""
    mechanism = plan(machine.mechanism, coordinates(machine.motion, 0.0), near)
    machine = replace(machine, mechanism=mechanism)
    machine, found = _followed(_over_range(machine, *between) if between else machine)
    for links, times in found.change_points.items():
        poses = ", ".join(machine.pose_text(time) for time in times[:4])
        warnings.warn(
            f"links {' and '.join(links)} pass a change point with {poses}. The analysis stays on"
            " the smooth branch; a real linkage can take the other, and its joint reactions can be"
            " unbounded there",
            ReproWarning,
            stacklevel=3,
        )
    return machine
