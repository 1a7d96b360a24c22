"""What acts on the links from outside."""

from __future__ import annotations

from repro.model.vectors import ORIGIN, Vec
from repro.numerics import Real, pytree
from repro.numerics.arrays import static


@pytree
class Load:
    """A constant external ``force`` (world axes) at the link's point ``at``, and a ``torque``."""

    link: str = static()
    force: Vec = ORIGIN
    at: Vec = ORIGIN
    torque: Real = 0.0
