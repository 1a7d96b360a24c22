"""The schematics that define the paper's symbols: Figs. 1, 10 and 13-15."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from repro.assembly import assemble
from repro.drawing.schematic.figure import View, panels, schematic
from repro.drawing.schematic.lettering import symbol
from repro.drawing.schematic.quantities import Angle, Length, Quantity, Spot, centre_of
from repro.drawing.schematic.spatial import draw_spatial
from repro.drawing.sheet import Drawing, Table
from repro.drawing.style import BLUE, GREY, INK, ORANGE, PURPLE, SKY
from repro.model import Mechanism, Vec
from repro.papers.vanderwijk2020 import appendix, asymmetric, twin
from repro.papers.vanderwijk2020.checks import trials
from repro.papers.vanderwijk2020.design import Design, balanced
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS, POSE
from repro.papers.vanderwijk2020.topology import Topology, linkage
from repro.validation.record import Record

_EQUIVALENT = "equivalent mass"
_BY_SIDE = (BLUE, ORANGE, SKY, PURPLE)
_SIDES = [Length(f"$l_{n + 1}$", f"A{n}", f"A{(n + 1) % 4}") for n in range(4)]
_TWIN_LENGTHS = {1: "D4 B7", 2: "B7 S", 3: "S B6", 4: "D4 B6", 5: "A0 P12", 6: "A0 P43"}


def colours(shape: Topology) -> dict[str, str]:
    """Colour outer links dark, and give inner links that are parallel the same colour."""
    return {
        f"link{n}": INK if m.outer else _BY_SIDE[m.side] for n, m in enumerate(shape.members, 1)
    }


def view_of(design: Design, title: str = "") -> View:
    return View(design.mechanism(), POSE, title, colours(design.topology))


def roomy_principal(inner_mass: float) -> Design:
    """Linkage 1, balanced, with wide parallelograms and every p positive."""
    masses = [1.0, 0.6, 1.0, 2.2, *[inner_mass] * 6]
    return balanced(linkage(1), [0.76, 0.64, 0.58, 1.33], masses, [0.3, 0.78, 0.72, *[0.5] * 7])


def roomy_twin() -> Design:
    """The TWIN-4B, balanced, with a large inner four-bar and every p positive."""
    masses = [1.0, 2.0, 1.6, 1.0, 0.2, 0.2, 0.2, 0.2]
    return balanced(
        linkage(twin.NUMBER), LENGTHS, masses, [0.6, 0.6, 0.4, 0.5, 0.76, 0.5, 0.5, 0.75]
    )


def _to_centres(design: Design, names: Mapping[int, str]) -> list[Quantity]:
    """Draw arrows to the centres of the numbered links, from where the paper measures them."""
    links, members = design.mechanism().links, design.topology.members
    return [
        Length(f"${name}$", members[n - 1].start, centre_of(links[n - 1]), "arrow")
        for n, name in names.items()
    ]


def _centres(mechanism: Mechanism, names: Mapping[int, str]) -> dict[str, Spot]:
    return {f"${name}$": centre_of(mechanism.link(f"link{n}")) for n, name in names.items()}


def _principal_label(name: str) -> str:
    """Label a point without a second index, as Fig. 1 has only one set of principal points."""
    return symbol(name[:2])


def principal_vectors() -> Drawing:
    pose, massless, solid = (np.radians(60), 0.0), roomy_principal(0.0), roomy_principal(0.1)
    first = view_of(massless, "Principal vectors")
    first = replace(
        first,
        colours={name: INK if own == INK else GREY for name, own in first.colours.items()},
        notes=_centres(first.mechanism, {n: f"S_{n}" for n in (1, 2, 3, 4)}),
        quantities=[
            Angle(r"$\theta_1$", "A0", "A1"),
            Angle(r"$\theta_2$", "P11", "B1"),
            Angle(r"$\theta_3$", "A3", "A2"),
            Length("$a_1$", "P11", "A1"),
            Length("$a_{21}$", "A1", "P21"),
            Length("$a_{23}$", "P21", "A2"),
            Length("$a_3$", "P31", "A2"),
            *_SIDES,
        ],
    )
    indices = dict(enumerate((1, 2, 3, 4, 11, 12, 13, 31, 32, 33), 1))
    second = replace(
        view_of(solid, "As links with mass"),
        notes=_centres(solid.mechanism(), {n: f"m_{{{i}}}" for n, i in indices.items()}),
        quantities=_to_centres(solid, {n: f"p_{{{i}}}" for n, i in indices.items()} | {4: "e_4"}),
    )
    views = [replace(view, coordinates=pose, label=_principal_label) for view in (first, second)]
    return schematic(views, columns=1, height=4.1)


def offsets(record: Record) -> Drawing:
    """Draw the outer links alone, each with a point at the foot of its centre's offset."""
    design = trials.with_offsets(asymmetric.ARCHITECTURE, record.values("table1"))
    mechanism, links = design.mechanism(), []
    quantities: list[Quantity] = []
    for n, link in enumerate(mechanism.links[:4], 1):
        corners = {name: at for name, at in link.points.items() if name[0] == "A"}
        links.append(replace(link, points=corners | {f"foot {n}": Vec(link.com.x, 0.0)}))
        quantities += [
            Length(f"$f_{n}$", f"foot {n}", centre_of(link), "label"),
            Length(f"$e_{n}$", f"A{n - 1}", f"foot {n}", "arrow", side="left"),
        ]
    corner = assemble(mechanism, *POSE).points["A0"]
    step = replace(mechanism.steps[0], order=tuple((f"link{n + 1}", f"A{n}", n) for n in range(4)))  # type: ignore[type-var]
    outer = Mechanism({"S": Vec(0.0, 0.0), "A0": corner}, tuple(links), (step,))
    view = View(
        outer,
        POSE,
        colours=colours(design.topology),
        notes=_centres(outer, {n: f"m_{n}" for n in (1, 2, 3, 4)}),
        label=lambda name: "" if " " in name else symbol(name),
        quantities=quantities,
        supports=False,
    )
    return schematic([view], height=4.4, width=6.4)


def _open_loop(design: Design, title: str) -> View:
    poses = assemble(design.mechanism(), *POSE).poses
    angles = [float(poses[f"link{n}"].axis.angle()) for n in (1, 4, 3)]
    mechanism = twin.open_loop(appendix.symbols(twin.NUMBER, design))
    return View(mechanism, angles, title, colours(design.topology))


def _twin_lengths() -> list[Quantity]:
    """The TWIN-4B's lengths: a label on each inner side, and a dimension line on the outer ones."""
    inner = [
        Length(f"$a_{n}$", ends.split()[0], ends.split()[1], "label" if n <= 4 else "span")
        for n, ends in _TWIN_LENGTHS.items()
    ]
    return [*inner, *_SIDES]


def twin_4b() -> Drawing:
    design = roomy_twin()
    lengths = replace(view_of(design, "Lengths"), masses=False, quantities=_twin_lengths())
    places = dict(enumerate(("p_1", "e_2", "e_3", "p_4", "p_5", "p_6", "p_7", "p_8"), 1))
    masses = replace(
        view_of(design, "Masses"),
        notes=_centres(design.mechanism(), {n: f"m_{n}" for n in places}),
        quantities=_to_centres(design, places),
    )
    opened = replace(
        _open_loop(design, "Open loop, with equivalent masses for links 2 and 6"),
        notes={"$m_2^a$": "A1", "$m_2^b$": "A2", "$m_6^a$": "S", "$m_6^b$": "B7"},
    )
    return panels([(4.2, [lengths]), (4.4, [masses]), (3.0, [opened])], weight=_EQUIVALENT)


def relative_motions() -> Drawing:
    views = []
    for turned, link in enumerate((1, 4, 3)):
        view = _open_loop(roomy_twin(), rf"Link {link} turns at $\dot\theta_{turned + 1}$")
        moved = [angle + 0.25 * (n == turned) for n, angle in enumerate(view.coordinates)]
        views.append(replace(view, coordinates=moved, before=view.coordinates, masses=False))
    return schematic(views, columns=2, height=2.6, weight=_EQUIVALENT)


def bennett(record: Record) -> Drawing:
    design, mechanism = trials.table_design(record, "table3"), trials.double_bennett(record)
    view = view_of(design, "Planar, with equal opposite links")
    flat = panels([(4.2, [replace(view, masses=False, quantities=_twin_lengths())]), (5.0, [None])])
    above = flat.figure.axes[0].get_position()
    axes = flat.figure.add_axes((0.0, 0.0, 1.0, above.y0 - 0.03))
    axes.set_title("(b) Twisted, with hinge axes and shadow", x=0.015, y=1.0, pad=3)
    pose = mechanism.place(mechanism, np.array([-2.6, 0.0, 0.0, 0.0]))
    twists = {r"$\alpha$": ("A0", "A1"), r"$\beta$": ("A1", "A2")}
    rows = draw_spatial(axes, mechanism, pose, view.colours, (300.0, 20.0), twists)
    data = [(*row, 0.0) for row in flat.data.rows] + [("b", *row) for row in rows]
    return Drawing(flat.figure, Table((*flat.data.header, "z"), data))
