"""The shapes of a wheel and of a support, which must fit round each other on one axle.

Lengths are in typographic points.
"""

from functools import cache

import numpy as np
from matplotlib.path import Path

from repro.drawing.rounding import steady
from repro.drawing.scene.shapes import Scene, Shape
from repro.model import Vec
from repro.numerics import Real

#: These are half the length and half the width of a block.
BLOCK = (7.0, 4.0)
#: The roots of the smallest wheel's teeth clear a block. Each further wheel on an axle is larger.
_WHEEL_RADIUS, _WHEEL_STEP = 12.5, 5.5
TOOTH_DEPTH, _TOOTH_PITCH = 2.2, 5.6
#: The ground lies this far under a bare pin, and this far under the teeth of a wheel.
_SUPPORT_HEIGHT, _UNDER_WHEEL = 9.0, 3.5


def wheel_radii(scene: Scene) -> dict[Shape, float]:
    """Return the radius of each wheel to the tips of its teeth."""
    radii: dict[Shape, float] = {}
    for wheel in scene.of("wheel"):
        inner = sum(np.allclose(wheel.place, other.place) for other in radii)
        radii[wheel] = _WHEEL_RADIUS + _WHEEL_STEP * inner
    return radii


def support_height(scene: Scene, pivot: Real) -> float:
    """Return the distance from a pivot to the ground, which lies outside every wheel on it."""
    radii = [size for wheel, size in wheel_radii(scene).items() if np.allclose(wheel.place, pivot)]
    return max([_SUPPORT_HEIGHT, *(radius + _UNDER_WHEEL for radius in radii)])


@cache
def gear_outline(radius: float) -> Path:
    """Return the outline of a wheel. Its teeth have the same size at any ``radius``."""
    teeth = round(2 * np.pi * radius / _TOOTH_PITCH)
    turns: Real = (np.arange(teeth)[:, None] + [-0.32, -0.17, 0.17, 0.32]).ravel() / teeth
    reach = np.tile(radius - TOOTH_DEPTH * np.array([1, 0, 0, 1]), teeth)
    corners = steady((Vec.polar(2 * np.pi * turns).array() * reach).T)
    return Path(np.vstack([corners, corners[:1]]), closed=True)
