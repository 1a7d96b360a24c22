"""Finding the range of motion in which a linkage's motors hold every link.

Inner links that close only as a large group have singular poses of their own, with no two sides
parallel. Another branch crosses there, on which the linkage is not balanced.
"""

from itertools import accumulate

import numpy as np

from repro.model import X_AXIS, Vec
from repro.numerics import Real, backend
from repro.papers.vanderwijk2020.placing import Lengths, Motors, side_axes
from repro.papers.vanderwijk2020.points import named_points
from repro.papers.vanderwijk2020.rocking import SHARE
from repro.papers.vanderwijk2020.topology import Topology

__all__: list[str] = []

_CELLS = 32  #: a range is searched in this many equal parts
_FIRM = 0.25  #: a determinant is small below this share of its largest value in the range


def _longest_run(signs: Real) -> tuple[Real, Real]:
    """The first index and the length of the longest run of equal signs, zeros aside."""
    xp = backend(signs)
    run = xp.cumsum(xp.diff(signs, prepend=signs[:1]) != 0)
    sizes = xp.where(signs != 0, (run[:, None] == run).sum(axis=1), 1)
    return sizes.argmax(), sizes.max()


def regular_range(
    shape: Topology, weights: Real, lengths: Lengths, motors: Motors, within: tuple[Real, Real]
) -> tuple[Real, Real]:
    """The longest part of a range of the motors' corner angle (rad) that has no singular pose.

    There the determinant of the joints' and motors' equations keeps its sign. It can also
    stay small long before it vanishes, which makes the reactions large. If the motion would go
    there, only the part where it is not small is returned. With redundant links there is no
    determinant, and the whole range is returned.
    """
    points, pairs = shape.pins()
    if 2 * len(points) + len(motors.drives) != 3 * len(shape.members):
        return within
    xp, least, cell = backend(weights, lengths), within[0], (within[1] - within[0]) / _CELLS
    angles = least + cell * (np.arange(_CELLS) + 0.5)
    axes = side_axes(lengths, motors.corner, Vec.polar(angles), X_AXIS)
    corners = accumulate((axes[side] * lengths[side] for side in range(3)), initial=Vec(0.0, 0.0))
    complex_corners = xp.stack(xp.broadcast_arrays(*(at.x + 1j * at.y for at in corners)))
    named = named_points(weights)
    places = (xp.stack([named[point] for point in points]) @ complex_corners).T[:, :, None]

    names = np.array(shape.names)
    driven = np.array([1.0 * (names == d.link) - (names == d.on) for d in motors.drives])
    shifts = np.vstack([np.kron(np.eye(2), pairs), np.zeros((len(driven), 2 * len(names)))])

    def in_each_cell(matrix: Real) -> Real:
        return np.broadcast_to(matrix, (_CELLS, *matrix.shape))

    turns = xp.concatenate([-places.imag * pairs, places.real * pairs, in_each_cell(driven)], 1)
    signs, logs = xp.linalg.slogdet(xp.concatenate([in_each_cell(shifts), turns], 2))
    first, count = _longest_run(signs)
    off_middle = abs((np.arange(_CELLS) + 0.5 - first) / count - 0.5)
    inside, visited = off_middle < 0.5, off_middle < SHARE / 2
    firm = logs > xp.where(inside, logs, -np.inf).max() + np.log(_FIRM)
    first, count = _longest_run(signs * (inside & (firm | (firm | ~visited).all())))
    return least + cell * first, least + cell * (first + count)
