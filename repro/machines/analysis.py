"""The loads of a machine over its motion: on the base, the motors and every joint."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from repro.assembly.constraints import Joint
from repro.errors import ReproWarning
from repro.kinetics import Dynamics, dynamics
from repro.kinetics.reactions import reactions
from repro.machines.machine import Machine
from repro.model import Vec
from repro.numerics import Real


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


@dataclass(frozen=True)
class Level:
    """The size of a load over the samples."""

    peak: float
    rms: float
    unit: str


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

    def efforts(self) -> dict[str, tuple[Real, str]]:
        """Each drive's torque or force, with its unit."""
        drives, found = self.machine.mechanism.drives, {}
        for drive, effort in zip(drives, self.input_torque, strict=True):
            name, unit = ("torque", "N m") if drive.kind == "angle" else ("force", "N")
            found[f"input {name}{f': {drive.on} on {drive.link}' * (len(drives) > 1)}"] = (
                effort,
                unit,
            )
        return found

    def summary(self) -> dict[str, Level]:
        """Peak and RMS of every load, by name."""
        loads = {"shaking force": (self.force.norm(), "N"), "shaking moment": (self.moment, "N m")}
        loads |= self.efforts()
        for reaction in self.reactions:
            if reaction.kind != "gear":
                loads[reaction.label] = reaction.force.norm(), "N"
            if reaction.kind != "pin":
                loads[f"{reaction.label}, moment"] = reaction.moment, "N m"
        return {name: _level(*load) for name, load in loads.items()}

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


def analyse(machine: Machine, samples: int = 360) -> Analysis:
    """Shaking force and moment, input torque and joint reactions at equal steps of the motion."""
    mechanism = machine.mechanism
    result = dynamics(mechanism, machine.motion, machine.time(samples))
    loads = reactions(mechanism, result.trajectory)
    if sum(len(load) for _, load in loads) > 3 * len(mechanism.links):
        message = "some joints are redundant, so the reactions shown are the smallest that would do"
        warnings.warn(message, ReproWarning, stacklevel=2)
    if (unknown := np.isnan(loads[0][1][0])).any():
        warnings.warn(
            "the joint reactions have no finite value with"
            f" {machine.pose_text(result.time[unknown][0])};"
            f" {unknown.sum()} of {samples} samples are left out of them",
            ReproWarning,
            stacklevel=2,
        )
    found = (_reaction(joint, load, result) for joint, load in loads if joint.kind != "drive")
    return Analysis(machine, result, tuple(found))
