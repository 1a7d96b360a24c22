"""What acts on the links from outside."""

from __future__ import annotations

from repro.model.curves import Curve
from repro.model.joints.drive import Drive
from repro.model.vectors import ORIGIN, Vec
from repro.numerics import Real, pytree, static


@pytree
class Load:
    """A constant external ``force`` (world axes) at the link's point ``at``, and a ``torque``."""

    link: str = static()
    force: Vec = ORIGIN
    at: Vec = ORIGIN
    torque: Real = 0.0


@pytree
class VaryingLoad:
    """A ``load`` times a ``curve`` of the angle (rad) or travel (m) that ``against`` names.

    The angle counts whole turns, so a curve may span two of them.
    """

    load: Load
    against: Drive = static()
    curve: Curve = static()


@pytree
class Spring:
    """A massless spring between two named points, each with the link that holds it."""

    points: tuple[str, str] = static()
    links: tuple[str, str] = static()
    stiffness: Real = 0.0  #: N/m
    length: Real = 0.0  #: the free length (m)
