"""Rotations in space, and the gap and the freedom of a hinge."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from repro.kinetics.spatial import (
    Body,
    SpatialMechanism,
    largest_misfit,
    rotation,
    spatial_mobility,
)


@pytest.mark.parametrize("axis", range(3))
def test_a_rotation_is_right_handed(axis):
    assert np.allclose(rotation(axis, 0.7), Rotation.from_rotvec(0.7 * np.eye(3)[axis]).as_matrix())


@pytest.mark.parametrize(("second", "freedom"), [([0.3, 0.0, 0.0], 1), ([0.0, 0.3, 0.0], 0)])
def test_a_door_swings_only_if_its_hinges_are_in_line(second, freedom):
    points = {"A": np.array([0.1, 0.2, 0.3]), "B": np.add([0.1, 0.2, 0.3], second)}
    rotations = np.array([rotation(2, 0.4), rotation(1, 0.9) @ rotation(0, -0.2)])
    origins = np.array([[1.0, 2.0, 3.0], [-1.0, 0.5, 0.0]])
    bodies = tuple(
        Body(
            name,
            {k: (at - origin) @ turn for k, at in points.items()},
            dict.fromkeys(points, turn[0]),
            1.0,
            np.zeros(3),
            np.eye(3),
        )
        for name, turn, origin in zip(("frame", "door"), rotations, origins, strict=True)
    )
    door = SpatialMechanism(bodies, (), None)
    found = spatial_mobility(door, rotations)
    assert (found.freedom, found.redundant) == (freedom, 4 + freedom)
    origins[1, 2] += 0.004
    assert largest_misfit(door, rotations, origins) == pytest.approx(0.004)
