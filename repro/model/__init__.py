"""A mechanism and its motion as data that knows its own equations."""

from repro.model.joints.drive import Drive
from repro.model.joints.gear import Gear
from repro.model.joints.placement import GROUND
from repro.model.joints.rack import Rack
from repro.model.joints.slider import Slider
from repro.model.joints.slot import Slot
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
