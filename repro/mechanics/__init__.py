"""Planar rigid-body mechanics. This package knows no paper and no file format."""

from repro.mechanics.assembly import Assembly, Step, assemble
from repro.mechanics.bodies import Counterweight, Inertial, Link, gyration_radius
from repro.mechanics.change_points import ChangePoint, ScottRussell
from repro.mechanics.constraints import mobility, motor_efforts, reactions
from repro.mechanics.dyads import PRP, RPP, RPR, RRP, RRR
from repro.mechanics.dynamics import Dynamics, dynamics, dynamics_along
from repro.mechanics.kinematics import State, Trajectory, kinematics
from repro.mechanics.mechanism import GROUND, Drive, Gear, Load, Mechanism, Slider
from repro.mechanics.motions import ConstantSpeed, Fourier, Motion, Quintic
from repro.mechanics.planar import ORIGIN, X_AXIS, Pose, Real, Vec, backend, on_axis, pytree
from repro.mechanics.steps import Between, Free, Geared, Parallel, Slide, Turn

__all__ = [
    "GROUND",
    "ORIGIN",
    "PRP",
    "RPP",
    "RPR",
    "RRP",
    "RRR",
    "X_AXIS",
    "Assembly",
    "Between",
    "ChangePoint",
    "ConstantSpeed",
    "Counterweight",
    "Drive",
    "Dynamics",
    "Fourier",
    "Free",
    "Gear",
    "Geared",
    "Inertial",
    "Link",
    "Load",
    "Mechanism",
    "Motion",
    "Parallel",
    "Pose",
    "Quintic",
    "Real",
    "ScottRussell",
    "Slide",
    "Slider",
    "State",
    "Step",
    "Trajectory",
    "Turn",
    "Vec",
    "assemble",
    "backend",
    "dynamics",
    "dynamics_along",
    "gyration_radius",
    "kinematics",
    "mobility",
    "motor_efforts",
    "on_axis",
    "pytree",
    "reactions",
]
