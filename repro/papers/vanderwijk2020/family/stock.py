"""The 20 inner links of Fig. 3 that every linkage is cut from, and their eight symmetries."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from repro.papers.vanderwijk2020.points import named_points

Joints = tuple[str, ...]  #: the joints of one link, in their order along it
Inner = tuple[Joints, ...]  #: the inner links of a linkage

#: The links through S come first, then the two others at each joint B. The search relies on that.
STOCK: Inner = tuple(
    tuple(link.split())
    for link in (
        *("B1 S B6", "B2 S B5", "B3 S B8", "B4 S B7"),
        *("P11 D1 B1 C2", "P21 B1", "P23 D1 B8 C4", "P13 B8"),
        *("P41 D3 B4 C2", "P32 B4", "P33 D3 B5 C4", "P42 B5"),
        *("P12 D4 B6 C3", "P42 B6", "P43 D4 B7 C1", "P13 B7"),
        *("P22 D2 B3 C3", "P32 B3", "P31 D2 B2 C1", "P21 B2"),
    )
)
JOINTS: Joints = tuple(dict.fromkeys(joint for link in STOCK for joint in link))


def on_outer_link(joint: str) -> bool:
    return joint.startswith("P")


def source(joints: Iterable[str]) -> int | None:
    """Which link of the `STOCK` has these two or more joints, if any."""
    wanted = set(joints)
    return next((n for n, link in enumerate(STOCK) if wanted.issubset(link)), None)


@cache
def _placed(joints: frozenset[str]) -> tuple[int, Joints]:
    return next(
        (n, tuple(joint for joint in link if joint in joints))
        for n, link in enumerate(STOCK)
        if joints.issubset(link)
    )


def in_order(inner: Iterable[Iterable[str]]) -> Inner:
    """Sort the links, and the joints of each, into the order of the `STOCK`."""
    return tuple(link for _, link in sorted(_placed(frozenset(link)) for link in inner))


@cache
def _symmetries() -> list[dict[str, str]]:
    """What each joint is called once the corners are renumbered, in each of the eight ways."""
    weights = np.array([1000.0, 100.0, 10.0, -1109.0])  # whole numbers, so that all is exact
    at = named_points(weights)
    names = {tuple(at[joint].tolist()): joint for joint in JOINTS}
    found = []
    for corners in ([0, 1, 2, 3], [3, 2, 1, 0]):
        for turn in range(4):
            order = np.roll(corners, turn)
            image = named_points(weights[np.argsort(order)])
            found.append({joint: names[tuple(image[joint][order].tolist())] for joint in JOINTS})
    return found


def images(inner: Inner) -> Iterator[Inner]:
    """The linkage turned and mirrored in all eight ways, each `in_order`."""
    for renamed in _symmetries():
        yield in_order((renamed[joint] for joint in link) for link in inner)


def canonical(inner: Inner) -> Inner:
    """The one of its `images` that stands for them all."""
    return min(images(inner))
