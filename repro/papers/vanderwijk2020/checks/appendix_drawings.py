"""The 32 linkages of the appendix, each with every symbol that its conditions use."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from repro.drawing.schematic.figure import View, schematic
from repro.drawing.schematic.quantities import Length, centre_of
from repro.drawing.sheet import Drawing
from repro.model import Mechanism, on_axis
from repro.papers.vanderwijk2020.checks.appendix_designs import POSE, roomy
from repro.papers.vanderwijk2020.checks.definitions import colours
from repro.papers.vanderwijk2020.checks.tables import lengths
from repro.papers.vanderwijk2020.design import Design
from repro.papers.vanderwijk2020.points import GENERIC_POINTS, SIDES, along
from repro.papers.vanderwijk2020.topology import NUMBERS, entry
from repro.validation.paper import Item


def _dimension(design: Design, name: str, ends: tuple[str, str]) -> Length:
    """Draw one length. A length on the outer four-bar is drawn outside it."""
    text = f"${name[0]}_{{{name[1:]}}}$"
    for member in design.topology.members:
        if member.outer and set(ends) <= set(member.points):
            first, second = sorted(ends, key=member.points.index)
            return Length(text, first, second, side="left")
    return Length(text, *ends, close=True)


def _dimensions(number: int, design: Design) -> list[Length]:
    ends = lengths(number)
    for member in design.topology.members:
        if member.outer and all(end.startswith("A") for end in member.ends):
            ends[f"l{member.side + 1}"] = member.ends
    return [_dimension(design, name, pair) for name, pair in ends.items()]


def _offsets(number: int, design: Design, mechanism: Mechanism) -> list[Length]:
    """Draw an arrow to each centre of mass, with the letter, p or e, that the conditions use."""
    conditions = " ".join(entry(number)["conditions"])
    letters = {int(n): letter for letter, n in re.findall(r"([pe])(\d+)", conditions)}
    arrows = []
    for n, (member, link) in enumerate(
        zip(design.topology.members, mechanism.links, strict=True), 1
    ):
        arrow = Length(f"${letters[n]}_{{{n}}}$", member.start, centre_of(link), "arrow")
        outside = replace(arrow, side="left" if member.sense > 0 else "right")
        arrows.append(outside if member.outer else replace(arrow, close=True))
    return arrows


def _with_ends_of_d(number: int, design: Design) -> Mechanism:
    """Build the mechanism, with a point added wherever a d_i ends at no joint of this linkage."""
    mechanism, members = design.mechanism(), design.topology.members
    joints = {name for member in members for name in member.points}
    for pair in entry(number).get("d", {}).values():
        for point in set(pair.split()) - joints:
            for member, link in zip(members, mechanism.links, strict=True):
                offset = GENERIC_POINTS[point] - GENERIC_POINTS[member.start]
                if np.allclose(offset, along(offset, member.side) * SIDES[member.side]):
                    place = member.offset(point, design.points) * design.lengths[member.side]
                    points = link.points | {point: on_axis(place)}
                    mechanism = mechanism.with_link(link.name, points=points)
    return mechanism


def _drawing(number: int) -> Drawing:
    design = roomy(number)
    mechanism = design.mechanism()
    view = View(mechanism, POSE, colours=colours(design.topology))
    dimensioned = replace(
        view,
        mechanism=_with_ends_of_d(number, design),
        title=f"Linkage {number}: lengths",
        masses=False,
        numbers={name: name.removeprefix("link") for name in mechanism.names},
        quantities=_dimensions(number, design),
    )
    masses = replace(view, title="Centres of mass", quantities=_offsets(number, design, mechanism))
    return schematic([dimensioned, masses], columns=1, height=4.7)


def items() -> Iterator[Item]:
    for number in NUMBERS:
        status = "A candidate for" if "like" in entry(number) else "Our reading of"
        yield Item(
            f"appendix{number:02d}",
            f"{status} linkage {number}, in dimensions of our own. Link i has the mass m_i, and its"
            " p_i or e_i counts positive along the arrow.",
            partial(_drawing, number),
        )
