"""Rates, momentum, shaking loads and reactions, each derived once from the poses."""

from repro.kinetics.momentum import Dynamics, dynamics, dynamics_along
from repro.kinetics.rates import State, Trajectory, kinematics
from repro.kinetics.reactions import motor_efforts

__all__ = [
    "Dynamics",
    "State",
    "Trajectory",
    "dynamics",
    "dynamics_along",
    "kinematics",
    "motor_efforts",
]
