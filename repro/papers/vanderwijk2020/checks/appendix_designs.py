"""For each linkage of the appendix, a balanced design that has room for all its symbols.

Uniform rods do not serve. They put some centres of mass on a joint or behind the point that they
are measured from, and in linkage 10 they put B1 next to S. So here the geometry is chosen first,
and the masses follow from it.
"""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import nnls

from repro.assembly import assemble
from repro.drawing.geometry import clearance
from repro.drawing.rounding import least
from repro.numerics import Real
from repro.papers.vanderwijk2020.design import Design
from repro.papers.vanderwijk2020.points import named_points
from repro.papers.vanderwijk2020.topology import Member, Topology, linkage

#: No two sides are near parallel in this pose, which parts the inner links where they meet in S.
POSE = (np.radians(72), 0.0)
_LENGTHS = np.array([0.74, 0.76, 0.5, 1.16])
#: These weights differ enough that no two kinds of a_i on one side look equal.
_WEIGHTS = np.array([0.28, 0.22, 0.24, 0.26])
#: The clear space (m) that a centre of mass needs, and the shortest p (m) that fits an arrow.
_ROOM, _SHORTEST = 0.05, 0.075
_FRACTIONS = np.linspace(0, 1, 41)
#: The centres that cannot be near the middle, by linkage and link. There no positive masses would
#: balance linkage 28, and two labels of linkage 32 would collide.
_OFF_MIDDLE = {(28, 1): 0.3, (32, 9): 0.75}


def _geometry(shape: Topology) -> Design:
    count = len(shape.members)
    return Design(shape, _LENGTHS, _WEIGHTS, np.ones(count), np.full(count, 0.5))


@cache
def _places() -> dict[str, Real]:
    """Where each named point of the architecture is (m)."""
    points = assemble(_geometry(linkage(1)).mechanism(), *POSE).points
    corners = np.array([points[f"A{n}"].array() for n in range(4)])
    return {name: weights @ corners for name, weights in named_points(_WEIGHTS).items()}


def _centre(member: Member, shape: Topology, wanted: float) -> float:
    """Place a link's centre at the fraction nearest ``wanted`` that has room and a positive p."""
    at = _places()
    first, last = (at[end] for end in member.ends)
    places = first + np.outer(_FRACTIONS, last - first)
    others = [np.array([at[end] for end in k.ends]) for k in shape.members if k != member]
    ahead = member.sense * (places - at[member.start]) @ (last - first) / np.hypot(*(last - first))
    wanting = np.clip(_ROOM - clearance(places, others), 0, None)
    wanting += 2 * np.clip(_SHORTEST - ahead, 0, None)
    return float(_FRACTIONS[least(100 * wanting + np.abs(_FRACTIONS - wanted))])


def roomy(number: int) -> Design:
    """A linkage's design for drawing. All share one outer four-bar and S; no link is under 1 kg."""
    shape = linkage(number)
    centres = [
        _centre(member, shape, _OFF_MIDDLE.get((number, link), 0.5))
        for link, member in enumerate(shape.members, 1)
    ]
    design = replace(_geometry(shape), centres=np.array(centres))
    levers = (design.centre_weights() - _WEIGHTS).T
    added, _ = nnls(levers[:3], -design.unbalance()[:3])
    return replace(design, masses=design.masses + added)
