"""The joints besides pins, which are shared point names, and the motors."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from repro.model.vectors import ORIGIN, X_AXIS, Vec
from repro.numerics import Real, pytree
from repro.numerics.arrays import static

GROUND = "ground"


@pytree
class Slider:
    """The origin of ``link`` runs on a guide, with its x axis along it.

    The guide passes ``through`` a point in the unit ``direction``, both in the frame of ``on``.
    """

    link: str = static()
    on: str = static(default=GROUND)
    through: Vec = ORIGIN
    direction: Vec = X_AXIS


@pytree
class Gear:
    """Relative to ``carrier``, ``link`` turns ``ratio`` times as fast as ``driver``.

    The coupling is ideal. ``phase`` (rad) is the link's angle on the
    carrier when the driver's is zero.
    """

    link: str = static()
    driver: str = static()
    carrier: str = static(default=GROUND)
    ratio: Real = -1.0
    phase: Real = 0.0
    #: Of the teeth (rad). With it the pair meshes directly, and its bearings carry the tooth force.
    pressure_angle: Real | None = None


@pytree
class Slot:
    """The ``point`` of ``link`` runs in a straight slot, and the link is free to turn.

    The slot passes ``through`` a point in the unit ``direction``, both in the frame of ``on``.
    """

    point: str = static()
    link: str = static()
    on: str = static(default=GROUND)
    through: Vec = ORIGIN
    direction: Vec = X_AXIS


@pytree
class Rack:
    """The travel of ``link`` on its slider with ``on`` is ``offset`` + ``radius`` x an angle.

    That is the angle (rad) of ``driver`` on ``on``. The signed radius also serves belts and screws.
    """

    link: str = static()
    driver: str = static()
    on: str = static(default=GROUND)
    radius: Real = 1.0
    offset: Real = 0.0


@dataclass(frozen=True)
class Drive:
    """A motor between ``link`` and ``on``: it sets their angle, or their slider's travel."""

    link: str
    on: str = GROUND
    kind: Literal["angle", "travel"] = "angle"
