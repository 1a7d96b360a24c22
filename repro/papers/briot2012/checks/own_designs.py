"""Designs of our own, for the cases to which the paper gives no numbers."""

import numpy as np

from repro.papers.bars import Bar
from repro.papers.briot2012 import rrr_group
from repro.papers.briot2012.examples import four_bar, rrr
from repro.papers.briot2012.four_bar import Case, FourBar
from repro.papers.briot2012.rrr_group import RRRGroup, RRRSixBar
from repro.papers.briot2012.six_bar import Radii
from repro.validation.tolerance import Values


def rrr_in_case(values: Values, case: Case) -> RRRSixBar:
    """The four-bar of Table 1 with a group of each `Case`. Those of I and III are our own."""
    if case is Case.II:
        return rrr(values, values["alpha"])
    if case is Case.I:
        links = Bar(0.3, 2.0, 0.6), Bar(0.3, 0.5, 0.1)
        group, radii = RRRGroup(np.radians(-116), 0.6, *links, case=case), (0.1, -0.08)
    else:
        links = Bar(0.2, 2.0, -0.1), Bar(0.8, 0.5, 0.4)
        group, radii = RRRGroup(np.radians(150), 0.2, *links, case=case), (0.15, 0.2)
    return rrr_group.balance(four_bar(values), group, Radii(values["r_cp1"], *radii))


def self_balanced_candidate(case: Case) -> FourBar:
    """A four-bar of our own that `self_balanced` can complete, for each `Case` of Fig. 2."""
    first, other, centre, crank_mass, crank_gyration, rocker_mass = {
        Case.I: (0.3, 0.15, 0.3, 4.0, 0.04, 6.0),
        Case.II: (0.1, 0.3, 0.15, 1.0, 0.04, 1.0),
        Case.III: (0.15, 0.4, -0.06, 3.0, 0.02, 3.0),
    }[case]
    l1, l2, l3, d = case.lengths(first, other)
    crank = Bar(l1, crank_mass, 0.0, crank_mass * crank_gyration**2)
    return FourBar(d, crank, Bar(l2, 1.0, centre), Bar(l3, rocker_mass, 0.0), case=case)
