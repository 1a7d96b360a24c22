"""The loads of a machine over its motion: on the base, the motors and every joint."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from repro.assembly.constraints import Joint
from repro.errors import AssemblyError, InputError, ReproWarning
from repro.kinetics import Dynamics, dynamics
from repro.kinetics.reactions import reactions
from repro.machines.cycles import MOST_TURNS
from repro.machines.levels import Level, Loads, Survey, move_ends, survey
from repro.machines.machine import MOST_LINK_SAMPLES, Machine
from repro.model import Vec
from repro.model.mechanism import Mechanism, size_of
from repro.numerics import Real

#: Drives times links times samples: each link's velocity is kept for each drive.
MOST_PARTIALS = 20_000_000
_ROWS = 360  #: per turn
_ROWS_OF_A_MOVE = 36  #: the fewest per turn that draw a short move
_MISS = 0.01  #: the error of a peak or an RMS over given samples that earns a warning

#: A link's frame may be this many sizes of the mechanism away, which costs about 1e-4 of a load.
_FAR = 6e3


@dataclass(frozen=True)
class Reaction:
    """What ``on`` applies to ``link`` at a pin, a slider or a gear.

    The force (N) is in world axes. The moment (N m) of a slider is about the origin of ``link``.
    """

    kind: str
    name: str
    link: str
    on: str
    force: Vec
    moment: Real

    @property
    def label(self) -> str:
        return f"{self.kind}{f' {self.name}' * (self.kind == 'pin')}: {self.on} on {self.link}"


def _level(values: Real, unit: str) -> Level:
    known = np.abs(values[np.isfinite(values)])
    if not known.size:
        return Level(np.nan, np.nan, unit)
    return Level(float(known.max()), float(np.sqrt(np.mean(known**2))), unit)


@dataclass(frozen=True)
class Analysis:
    """One value per sample, in SI units. A reaction is NaN where it has no finite value."""

    machine: Machine
    dynamics: Dynamics
    reactions: tuple[Reaction, ...]
    #: Over the whole motion; None if the summary is over the samples.
    true_levels: dict[str, Level] | None = None

    @property
    def time(self) -> Real:
        return self.dynamics.time

    @property
    def force(self) -> Vec:
        """The shaking force dP/dt (N). The base feels its negative."""
        return self.dynamics.force

    @property
    def moment(self) -> Real:
        """The shaking moment dH/dt (N m) about the world origin."""
        return self.dynamics.moment

    @property
    def input_torque(self) -> Real:
        """[drive, sample]: N m, or N for a drive on a slider."""
        return self.dynamics.input_torque

    def efforts(self) -> Loads:
        """Each drive's torque or force, with its unit."""
        drives, found = self.machine.mechanism.drives, {}
        for drive, effort in zip(drives, self.input_torque, strict=True):
            name, unit = ("torque", "N m") if drive.kind == "angle" else ("force", "N")
            found[f"input {name}{f': {drive.on} on {drive.link}' * (len(drives) > 1)}"] = (
                effort,
                unit,
            )
        return found

    def loads(self) -> Loads:
        """Every load of the summary; a force as its magnitude."""
        loads = {"shaking force": (self.force.norm(), "N"), "shaking moment": (self.moment, "N m")}
        loads |= self.efforts()
        for reaction in self.reactions:
            if reaction.kind != "gear":
                loads[reaction.label] = reaction.force.norm(), "N"
            if reaction.kind != "pin":
                loads[f"{reaction.label}, moment"] = reaction.moment, "N m"
        return loads

    def summary(self) -> dict[str, Level]:
        """Peak and RMS of every load, by name."""
        if self.true_levels is not None:
            return dict(self.true_levels)
        return {name: _level(*load) for name, load in self.loads().items()}

    def columns(self) -> dict[str, Real]:
        """Every series, by column name. A link's name never comes first, so none is a formula."""
        found = {"time": self.time, "force_x": self.force.x, "force_y": self.force.y}
        found["moment"] = self.moment
        if len(self.input_torque) == 1:
            found["input_torque"] = self.input_torque[0]
        else:
            found |= {name: effort for name, (effort, _) in self.efforts().items()}
        centre = self.dynamics.centre_of_mass
        found |= {"centre_of_mass_x": centre.x, "centre_of_mass_y": centre.y}
        for reaction in self.reactions:
            if reaction.kind != "gear":
                found[f"{reaction.label}, force_x"] = reaction.force.x
                found[f"{reaction.label}, force_y"] = reaction.force.y
            if reaction.kind != "pin":
                found[f"{reaction.label}, moment"] = reaction.moment
        return found


def _reaction(joint: Joint, load: Real, result: Dynamics) -> Reaction:
    nothing = 0 * load[0]
    parts: tuple[Any, Any] = Vec(nothing, nothing), load[0]
    if joint.kind == "pin":
        parts = Vec(*load), nothing
    elif joint.kind == "slider":
        parts = result.trajectory[joint.link].pose.axis.left() * load[0], load[1]
    return Reaction(joint.kind, joint.name, joint.link, joint.on, *parts)


def _analysis(machine: Machine, result: Dynamics) -> Analysis:
    loads = reactions(machine.mechanism, result.trajectory)
    found = (_reaction(joint, load, result) for joint, load in loads if joint.kind != "drive")
    return Analysis(machine, result, tuple(found))


def _rows(machine: Machine) -> int:
    """Enough equal steps to draw each turn, and the shortest move."""
    moves = machine.duration / move_ends(machine)[0]
    sets = np.ceil(machine.turns * max(1.0, moves * _ROWS_OF_A_MOVE / _ROWS))
    room = MOST_LINK_SAMPLES // (len(machine.mechanism.links) * len(machine.motion) * _ROWS)
    return _ROWS * max(1, int(min(sets, MOST_TURNS, room)))


def sample_times(machine: Machine, samples: int) -> Real:
    """`Machine.time`, if the loads at so many times fit in memory."""
    time, drives, links = machine.time(samples), len(machine.motion), len(machine.mechanism.links)
    if samples > (most := MOST_PARTIALS // (drives * links)):
        raise InputError(
            f"with {drives} drives and {links} links the number of samples must be from 1 to"
            f" {most}, not {samples}"
        )
    return time


def _listed(names: list[str]) -> str:
    return "; ".join(names[:3]) + (f"; and {len(names) - 3} more" if names[3:] else "")


def _doubts_of_reactions(analysis: Analysis) -> Iterator[str]:
    mechanism, found = analysis.machine.mechanism, analysis.reactions
    constraints = len(mechanism.drives) + sum(1 if r.kind == "gear" else 2 for r in found)
    if constraints > 3 * len(mechanism.links):
        yield "some joints are redundant, so the reactions shown are the smallest that would do"
    if found and (unknown := np.isnan(found[0].force.x)).any():
        yield (
            "the joint reactions have no finite value with"
            f" {analysis.machine.pose_text(analysis.time[unknown][0])};"
            f" {unknown.sum()} of {len(unknown)} samples are left out of them"
        )


def _doubts_of_levels(analysis: Analysis, whole: Survey) -> Iterator[str]:
    if not whole.settled:
        yield (
            f"the loads vary too quickly to follow with {len(whole.time)} poses, so a peak or an"
            " RMS may be off by more than 0.1 %; analyse a shorter duration"
        )
    if unbounded := [name for name, level in whole.levels.items() if np.isinf(level.peak)]:
        yield (
            "these loads are unbounded at a change point or a singular pose, so no peak or RMS"
            f" holds for them: {_listed(unbounded)}"
        )
    misses = []
    for name, sampled in analysis.summary().items():
        true = whole.levels[name]
        for measure, got, right in (
            ("peak", sampled.peak, true.peak),
            ("RMS", sampled.rms, true.rms),
        ):
            if np.isfinite(right) and abs(got - right) > _MISS * right + whole.noise[true.unit]:
                text = f"the {measure} of {name} is {right:.4g} {true.unit}, not {got:.4g}"
                misses.append((abs(got - right) / max(got, right), text))
    if misses:
        yield (
            f"{len(analysis.time)} samples miss by over 1 %: {max(misses)[1]}."
            " Leave out the number of samples to get the true values"
        )


def _doubts_of_frames(mechanism: Mechanism) -> Iterator[str]:
    """Loads are summed about the links' origins, and lose digits with the cube of the distance."""
    for link in mechanism.links:
        away = min((float(at.norm()) for at in link.points.values()), default=0.0)
        if away > _FAR * size_of(mechanism):
            yield (
                f"link {link.name} lies {away:.3g} m from the origin of its own frame, so rounding"
                " can spoil the loads; give its points and masses from an origin on the link"
            )
            return


def analyse(machine: Machine, samples: int | None = None) -> Analysis:
    """Shaking force and moment, input torque and joint reactions at equal steps of the motion.

    By default the summary holds for the whole motion, whatever the steps. With a number of
    ``samples`` it is over those, and a warning says if that misses by over 1 %.
    """

    def whole_motion() -> Survey:
        return survey(machine, lambda result: _analysis(machine, result).loads())

    time = sample_times(machine, _rows(machine) if samples is None else samples)
    analysis = _analysis(machine, dynamics(machine.mechanism, machine.motion, time))
    doubts = [*_doubts_of_frames(machine.mechanism), *_doubts_of_reactions(analysis)]
    if samples is None:
        whole = whole_motion()
        analysis = replace(analysis, true_levels=whole.levels)
        doubts += _doubts_of_levels(analysis, whole)
    else:
        try:
            doubts += _doubts_of_levels(analysis, whole_motion())
        except AssemblyError as error:
            doubts.append(f"between the samples, {error}")
    for doubt in doubts:
        warnings.warn(doubt, ReproWarning, stacklevel=2)
    return analysis
