"""Whether inner links hold S fast to a frozen outer four-bar, and need all their links for it."""

import random
from functools import cache
from itertools import combinations

import numpy as np

from repro.papers.vanderwijk2020.family.stock import JOINTS, Inner, on_outer_link
from repro.papers.vanderwijk2020.points import named_points

_PRIME = 2**61 - 1
_BETWEEN_INNER_LINKS = frozenset(joint for joint in JOINTS if not on_outer_link(joint))


def freedom(inner: Inner) -> int:
    """Gruebler's count, with the outer four-bar as the frame. S is a joint like any other."""
    ends = sum(inner, ())
    pins = len(ends) - len(_BETWEEN_INNER_LINKS.intersection(ends))  # n links meet in n - 1 pins
    return 3 * len(inner) - 2 * pins


def has_spare_links(inner: Inner) -> bool:
    """Do fewer links carry S without freedom? Counting tells, if no constraint is redundant."""
    return any(
        freedom(part) <= 0 and any("S" in link for link in part)
        for size in range(2, len(inner), 2)  # an odd number of links has an odd freedom
        for part in combinations(inner, size)
    )


@cache
def _positions() -> dict[str, list[int]]:
    """Each joint's x and y for random whole weights and corners, which floats hold exactly."""
    draw = random.Random(0)
    weights = [draw.getrandbits(48) for _ in range(3)]
    at = named_points(np.array([*weights, 1 - sum(weights)], dtype=float))
    corners = [[draw.getrandbits(48) for _ in range(4)] for _ in "xy"]
    return {
        joint: [sum(int(c) * a for c, a in zip(at[joint], axis, strict=True)) for axis in corners]
        for joint in JOINTS
    }


def _constraints(inner: Inner) -> list[list[int]]:
    """Two rows for each pin, in the velocity (vx, vy, omega) of each link about the origin."""
    rows = []
    first_holder: dict[str, int] = {}
    for number, link in enumerate(inner):
        for joint in link:
            if on_outer_link(joint):
                signs = {number: 1}
            elif first_holder.setdefault(joint, number) != number:
                signs = {number: 1, first_holder[joint]: -1}
            else:
                continue
            x, y = _positions()[joint]
            for velocity in ((1, 0, -y), (0, 1, x)):
                rows.append([signs.get(n, 0) * v for n in range(len(inner)) for v in velocity])
    return rows


def is_isostatic(inner: Inner) -> bool:
    """Whether the constraint matrix is square and not singular, by elimination modulo a prime.

    A yes is exact for all but special dimensions. A no could come from an unlucky geometry, which
    has a chance below 1e-12.
    """
    rows = _constraints(inner)
    if len(rows) != 3 * len(inner):
        return False
    while rows:
        index = next((n for n, row in enumerate(rows) if row[0] % _PRIME), None)
        if index is None:
            return False
        pivot, *rest = rows.pop(index)
        rows = [
            [(pivot * a - first * b) % _PRIME for a, b in zip(row, rest, strict=True)]
            if first
            else row
            for first, *row in rows
        ]
    return True
