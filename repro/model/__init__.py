"""A mechanism and its motion as plain data."""

from repro.model.joints import GROUND, Drive, Gear, Rack, Slider, Slot
from repro.model.links import Counterweight, Inertial, Link, gyration_radius
from repro.model.loads import Load, Spring, VaryingLoad
from repro.model.mechanism import Mechanism, Step
from repro.model.motions.base import Motion
from repro.model.motions.laws import ConstantAcceleration, ConstantSpeed, Fourier, Instant, Quintic
from repro.model.vectors import ORIGIN, X_AXIS, Pose, Vec, on_axis

__all__ = [
    "GROUND",
    "ORIGIN",
    "X_AXIS",
    "ConstantAcceleration",
    "ConstantSpeed",
    "Counterweight",
    "Drive",
    "Fourier",
    "Gear",
    "Inertial",
    "Instant",
    "Link",
    "Load",
    "Mechanism",
    "Motion",
    "Pose",
    "Quintic",
    "Rack",
    "Slider",
    "Slot",
    "Spring",
    "Step",
    "VaryingLoad",
    "Vec",
    "gyration_radius",
    "on_axis",
]
