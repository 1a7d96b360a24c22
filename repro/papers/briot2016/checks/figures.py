"""Figs. 1-18 from the chapter's own inputs, and where it differs from the two papers."""

from collections.abc import Iterator

from repro import papers
from repro.drawing.sheet import Table
from repro.papers.briot2009.checks import figures as robots
from repro.papers.briot2012.checks import figures as four_bars
from repro.validation.paper import Item
from repro.validation.record import Record

#: Each claim that does not restate its original: what our copy of the chapter has, what that of
#: the original has, and which is right. A test checks the last column against the statuses.
DIFFERENCES = (
    ("case-ii-signs", "I1 = I2 = I3", "I1 = -I2 = I3", "original"),
    ("rrr-gamma", "sin(alpha) in the denominator", "cos(alpha)", "original"),
    ("rrr-i3", "the group's mass at l3'", "at l3", "chapter"),
    ("rrr-k5", "(l5 - r_cw3) in the m4 term", "(r_CP3 - l5)", "original"),
    ("rrr-moment-sum", "second derivatives", "first derivatives", "chapter"),
    ("rrp-rod-acceleration", "l5 and theta4", "l5 and theta5", "neither"),
    (
        "rrp-gamma",
        "sin(alpha) in the denominator, and no m_cw3",
        "cos(alpha), and no m_CP3",
        "neither",
    ),
    ("rrp-i3", "the group's mass at l3'", "at l3", "chapter"),
    ("rrr-alpha-from", "alpha from 60 deg", "from -60 deg", "undecided"),
    ("idler-piston-anchor", "(r_cw2 - 1) l from B", "r_cp2 L1 from B", "original"),
    ("idler-r-cp1", "r_cw1 = -0.5", "r_cp1 = 0.5", "neither"),
    ("idler-r-cp2", "r_cw2 = -0.5", "r_cp2 = 0.5", "neither"),
    ("idler-r-cp5", "r_cw5 = -0.5", "r_cp5 = 0.5", "chapter"),
    ("idler-r-cp6", "r_cw6 = -0.5", "r_cp6 = 0.5", "chapter"),
    ("idler-factor", "x from 0.05 to 0.2 m", "from -0.05 to -0.2 m", "original"),
    ("slider-momentum", "cw1 in link 2's bracket", "cp2", "original"),
    ("scott-russell", "cw1 in link 2's bracket", "cp2", "original"),
    ("leg-rod-acceleration", "theta03' - theta41'", "theta03' - theta03'", "chapter"),
    ("leg-anchors", "S4 and M4 from A, M3 from C", "the reverse", "chapter"),
)

#: The differences that belong to no claim: the place, chapter, original, and which is right.
WORDING = (
    ("Section 2.1.3", "cites Eq. (6) twice for Eq. (36)", "cites Eqs. (12) and (13)", "original"),
    ("Section 2.3", "lists", "Tables 1-5, with the same numbers", "both"),
    ("Section 3.1.1", "(r_21) for the piston's centre", "(r2 - 1)", "original"),
    ("Section 3.1.2", "m_cw5 = 0.37 kg, then a stray 6.92 kg", "m_cp5 = 6.92 kg", "neither"),
    ("Section 3.2.1", "r_cw1 for the rod's counterweight", "r_cp2", "original"),
    ("Section 3.2.4", "I_S4", "I6", "chapter"),
    ("Section 3.2.4", "no factor for the moment", "a factor of 28", "not reproduced"),
)


def _differences(record: Record) -> Table:
    originals = [papers.record(key) for key in ("briot2012", "briot2009")]
    rows: list[tuple[str, ...]] = []
    for claim, chapter, original, right in DIFFERENCES:
        source = next(paper for paper in originals if claim in paper.claims)
        there = f"{source.key}, {source.claims[claim].where}: {original}"
        rows.append((record.claims[claim].where, chapter, there, right))
    header = "place", "our copy of the chapter has", "our copy of the original has", "right"
    return Table(header, [*rows, *WORDING])


def items(record: Record) -> Iterator[Item]:
    yield from four_bars.figures(record, "cw")
    yield from robots.figures(record, "cw", shift=8)
    yield Item(
        "differences",
        "Where our copy of the chapter differs from our copies of the two papers.",
        lambda: _differences(record),
    )
