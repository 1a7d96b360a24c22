"""Section 4: links whose centres of mass lie off their lines. The weights become complex."""

from repro.errors import InputError
from repro.numerics.formulas import Symbols
from repro.papers.vanderwijk2020 import guards, topology
from repro.papers.vanderwijk2020.design import Design, balanced
from repro.papers.vanderwijk2020.selection import Choice, chosen
from repro.papers.vanderwijk2020.topology import OUTER, Topology

__all__ = ["ARCHITECTURE", "LINKAGES", "general"]

#: The architecture of Fig. 9, which has no joints D.
ARCHITECTURE = topology.architecture(True, "C")
#: The linkages of Figs. 11 and 12, from the links that the text names. 12b is inferred.
LINKAGES = {
    "11a": topology.linkage(12),
    "11b": Topology.of([*OUTER, "P23>B8 C4", "P33>B5 C4", "S>B8", "S>B5"]),
    "12a": Topology.of([*OUTER, "P21>B1", "S>B1 B6", "B6>P42", "P13>B8", "S>B3 B8", "B3>P32"]),
    "12b": topology.linkage(8),
}


def general(linkage: Choice, s: Symbols) -> Design:
    """Balance a linkage with massless inner links for the l_i, m_i, e_i, f_i (m, kg) of Fig. 10.

    We take e along A0 > A1 > A2 > A3 > A0 and f to its left; Fig. 10 would tell.
    """
    shape, title = chosen(linkage)
    count = len(shape.members)
    if [(m.side, m.outer) for m in shape.members[:4]] != [(side, True) for side in range(4)]:
        raise InputError(f"Fig. 10 needs the four outer links, and {title} lacks one")
    lengths, masses, e, f = (guards.outer_values(s, letter) for letter in "lmef")
    sides = guards.outer_lengths(lengths)
    masses = guards.link_masses(masses + [0.0] * (count - 4), count, title)
    along, across = (guards.link_centres(offsets, 4) / sides for offsets in (e, f))
    return balanced(shape, sides, masses, [*(along + 1j * across), *[0.5] * (count - 4)])
