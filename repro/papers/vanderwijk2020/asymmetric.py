"""Section 4: links whose centres of mass lie off their lines. The weights become complex."""

import numpy as np

from repro.papers.vanderwijk2020 import topology
from repro.papers.vanderwijk2020.design import Design, balanced
from repro.papers.vanderwijk2020.topology import OUTER, Topology
from repro.validation.tolerance import Values

#: The linkages of Figs. 11 and 12, from the links that the text names. 12b is inferred.
LINKAGES = {
    "11a": topology.linkage(12),
    "11b": Topology.of([*OUTER, "P23>B8 C4", "P33>B5 C4", "S>B8", "S>B5"]),
    "12a": Topology.of([*OUTER, "P21>B1", "S>B1 B6", "B6>P42", "P13>B8", "S>B3 B8", "B3>P32"]),
    "12b": topology.linkage(8),
}


def general(shape: Topology, values: Values) -> Design:
    """Table 1 (cm, kg, and e and f as fractions) on a topology whose inner links are massless.

    We take e along A0 > A1 > A2 > A3 > A0 and f to its left; Fig. 10 would tell.
    """
    inner = len(shape.members) - 4
    lengths, masses, e, f = (np.array([values[f"{s}{n}"] for n in (1, 2, 3, 4)]) for s in "lmef")
    centres = np.pad(e + 1j * f, (0, inner), constant_values=0.5)
    return balanced(shape, lengths / 100, np.pad(masses, (0, inner)), centres)
