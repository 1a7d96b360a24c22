"""The shapes of a wheel and of a support, which must fit round each other on one axle.

Lengths are in typographic points.
"""

from functools import cache

import numpy as np
from matplotlib.path import Path

from repro.drawing.rounding import steady
from repro.drawing.scene.build import Scene
from repro.model import Vec
from repro.numerics import Real

#: Half the length and half the width of a slider's block.
BLOCK = (7.0, 4.0)
#: The roots of the smallest wheel's teeth clear a block. Each further wheel on an axle is larger.
_WHEEL_RADIUS, _WHEEL_STEP = 12.5, 5.5
TOOTH_DEPTH, _TOOTH_PITCH = 2.2, 5.6
#: From a pin to the ground under it, and from a wheel's teeth to the ground.
_SUPPORT_HEIGHT, _UNDER_WHEEL = 9.0, 3.5


def wheel_radii(scene: Scene) -> dict[str, float]:
    """To the tips of the teeth, by link."""
    hubs = list(scene.wheels.values())
    return {
        name: _WHEEL_RADIUS + _WHEEL_STEP * sum(np.allclose(hub, other) for other in hubs[:index])
        for index, (name, hub) in enumerate(scene.wheels.items())
    }


def support_height(scene: Scene, pivot: str) -> float:
    """From a pivot to the ground, which lies outside every wheel on that pivot."""
    heights = [
        radius + _UNDER_WHEEL
        for name, radius in wheel_radii(scene).items()
        if np.allclose(scene.wheels[name], scene.pivots[pivot])
    ]
    return max([_SUPPORT_HEIGHT, *heights])


@cache
def gear_outline(radius: float) -> Path:
    """A gear whose teeth have the same size at any ``radius``."""
    teeth = round(2 * np.pi * radius / _TOOTH_PITCH)
    turns: Real = (np.arange(teeth)[:, None] + [-0.32, -0.17, 0.17, 0.32]).ravel() / teeth
    reach = np.tile(radius - TOOTH_DEPTH * np.array([1, 0, 0, 1]), teeth)
    corners = steady((Vec.polar(2 * np.pi * turns).array() * reach).T)
    return Path(np.vstack([corners, corners[:1]]), closed=True)
