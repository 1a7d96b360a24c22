"""The search: decide link by link what is kept of it, for all partial linkages at once."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from repro.papers.vanderwijk2020.family.rigidity import has_spare_links, is_isostatic
from repro.papers.vanderwijk2020.family.stock import (
    JOINTS,
    STOCK,
    Inner,
    Joints,
    images,
    on_outer_link,
)

#: A partial linkage. Sets of joints are bits, in the order of `JOINTS`.
_PARTIAL = np.dtype(
    [
        ("cuts", np.uint8, len(STOCK)),  # for each link 0 if it is deleted, else which cut, from 1
        ("links", np.int8),
        ("freedom", np.int8),
        ("held", np.int32),  # joints that a further link would be pinned at
        ("loose", np.int32),  # joints that still need a second link
        ("barred", np.int32),  # joints that no further link may pass
    ]
)
Partials = NDArray[np.void]


def _bits(joints: Joints) -> int:
    return sum(1 << JOINTS.index(joint) for joint in set(joints))


_OUTER = _bits(tuple(filter(on_outer_link, JOINTS)))
_S = _bits(("S",))


@cache
def _cuts(link: Joints, trimmed: bool) -> list[Joints]:
    """List the sets of joints that a link may use. Untrimmed, it keeps S and its outer joints."""
    kept = {joint for joint in link if joint == "S" or (on_outer_link(joint) and not trimmed)}
    subsets = (cut for size in range(2, len(link) + 1) for cut in combinations(link, size))
    return [cut for cut in subsets if kept.issubset(cut)]


def _extended(partials: Partials, number: int, trimmed: bool) -> Iterator[Partials]:
    """The partial linkages with each cut of this link added."""
    link = STOCK[number]
    for choice, cut in enumerate(_cuts(link, trimmed), 1):
        used = _bits(cut)
        unused = 0 if trimmed else _bits(link) & ~used
        clash = (partials["barred"] & (used | unused)) | (partials["held"] & unused)
        new = partials[clash == 0]
        new["cuts"][:, number] = choice
        new["links"] += 1
        new["freedom"] += 3 - 2 * sum((new["held"] & _bits((joint,))) != 0 for joint in cut)
        new["loose"] = (new["loose"] & ~used) | (used & ~new["held"] & ~_S)
        new["held"] |= used
        new["barred"] |= unused
        yield new


def _without_freedom(trimmed: bool, most: int) -> Iterator[Inner]:
    """Find sets of up to ``most`` inner links with S, no unshared joint and no counted freedom."""
    partials = np.zeros(1, _PARTIAL)
    partials["held"] = _OUTER
    for number in range(len(STOCK)):
        to_come = _bits(sum(STOCK[number + 1 :], ()))
        kept = []
        for new in (partials, *_extended(partials, number, trimmed)):
            carries_s = (new["held"] & _S) != 0
            # Once it has no freedom it is complete: any further link would be a spare one.
            rigid = carries_s & (new["freedom"] <= 0)
            for cuts in new["cuts"][rigid & (new["freedom"] == 0) & (new["loose"] == 0)].tolist():
                yield tuple(
                    _cuts(link, trimmed)[n - 1] for link, n in zip(STOCK, cuts, strict=True) if n
                )
            can_close = ((new["loose"] & ~to_come) == 0) & (carries_s | bool(to_come & _S))
            kept.append(new[can_close & ~rigid & (new["links"] < most)])
        partials = np.concatenate(kept)


@cache
def search(trimmed: bool, most: int) -> tuple[Inner, ...]:
    """Find every linkage of up to ``most`` inner links, each in its canonical form."""
    seen: set[Inner] = set()
    found = []
    for inner in _without_freedom(trimmed, most):
        if inner not in seen:
            versions = set(images(inner))
            seen |= versions
            if not has_spare_links(inner) and is_isostatic(inner):
                found.append(min(versions))
    return tuple(found)
