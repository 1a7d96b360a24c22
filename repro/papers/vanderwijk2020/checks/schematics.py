"""Figs. 1-15, the appendix and an animation, drawn from the text and captions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from repro.drawing.animation import animate
from repro.drawing.labels import symbol
from repro.drawing.schematic import View, schematic
from repro.drawing.sheet import Drawing, Table
from repro.drawing.spatial import draw_spatial
from repro.drawing.style import BLUE, GREY, INK, ORANGE, PURPLE, SKY
from repro.mechanics import Fourier, Mechanism, Vec, assemble, dynamics
from repro.papers.vanderwijk2020 import appendix, asymmetric, examples, topology, twin
from repro.papers.vanderwijk2020.design import Design, uniform_rods
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS, POSE
from repro.papers.vanderwijk2020.topology import NUMBERS, Topology, architecture, linkage
from repro.validation.paper import Item
from repro.validation.record import Record

_EQUIVALENT = "equivalent mass"


_BY_SIDE = (BLUE, ORANGE, SKY, PURPLE)


def _colours(shape: Topology) -> dict[str, str]:
    """Outer links are dark, and inner ones share a colour with those parallel to them."""
    return {
        f"link{n}": INK if m.outer else _BY_SIDE[m.side] for n, m in enumerate(shape.members, 1)
    }


def _view(design: Design, title: str = "", masses: bool = True) -> View:
    return View(design.mechanism(), POSE, title, _colours(design.topology), masses=masses)


def _rods(number: int, title: str = "") -> View:
    return _view(uniform_rods(linkage(number), LENGTHS), title or f"Linkage {number}")


def _pair(first: int, second: int) -> Drawing:
    return schematic([_rods(first), _rods(second)], height=2.8)


def _numbered(view: View) -> View:
    """With each link's mass named."""
    links = view.mechanism.links
    return replace(view, notes={f"$m_{{{k.name[4:]}}}$": (k.name, k.com) for k in links if k.mass})


def _principal_vectors() -> Drawing:
    vectors = _view(uniform_rods(linkage(1), LENGTHS, inner=False), "Principal vectors")
    colours = {name: colour if colour == INK else GREY for name, colour in vectors.colours.items()}
    return schematic(
        [replace(vectors, colours=colours), _rods(1, "As links with mass")], height=2.8
    )


def _whole(design: Design) -> Drawing:
    """Centres of mass are shown unless every link has one, which would hide the joints."""
    return schematic([_view(design, masses=not design.masses.all())], height=5.0)


def _offsets(record: Record) -> Drawing:
    """Only the outer links, each with a point at the foot of its offset."""
    design = asymmetric.general(architecture(True, "C"), record.values("table1"))
    mechanism, links = design.mechanism(), []
    notes: dict[str, tuple[str, Vec]] = {}
    corner = assemble(mechanism, *POSE).points["A0"]
    for n, link in enumerate(mechanism.links[:4], 1):
        corners = {name: at for name, at in link.points.items() if name[0] == "A"}
        foot = Vec(link.com.x, 0.0)
        links.append(replace(link, points=corners | {f"foot {n}": foot}))
        notes |= {f"$e_{n}$": (link.name, foot / 2), f"$f_{n}$": (link.name, (foot + link.com) / 2)}
        notes[f"$m_{n}$"] = (link.name, link.com)
    step = replace(mechanism.steps[0], order=tuple((f"link{n + 1}", f"A{n}", n) for n in range(4)))  # type: ignore[type-var]
    outer = Mechanism({"S": Vec(0.0, 0.0), "A0": corner}, tuple(links), (step,))
    view = View(
        outer,
        POSE,
        colours=_colours(design.topology),
        notes=notes,
        label=lambda n: "" if " " in n else symbol(n),
    )
    return schematic([view], height=3.4, width=5.4)


def _asymmetric(record: Record, figure: str) -> Drawing:
    values = record.values("table1")
    designs = [asymmetric.general(asymmetric.LINKAGES[figure + part], values) for part in "ab"]
    return schematic([_view(design) for design in designs], height=2.8)


def _open_loop(record: Record, title: str, turned: int | None = None) -> View:
    design = examples.table_design(record, "table2")
    poses = assemble(design.mechanism(), *POSE).poses
    angles = [float(poses[f"link{n}"].axis.angle()) for n in (1, 4, 3)]
    view = View(
        twin.open_loop(appendix.symbols(twin.NUMBER, design)),
        angles,
        title,
        _colours(design.topology),
    )
    if turned is None:
        return view
    moved = [angle + 0.25 * (n == turned) for n, angle in enumerate(angles)]
    shown = ("A0", "A3", "S")
    return replace(
        view,
        coordinates=moved,
        before=angles,
        masses=False,
        label=lambda n: symbol(n) * (n in shown),
    )


def _twin(record: Record) -> Drawing:
    whole = _view(examples.table_design(record, "table2"), "The TWIN-4B")
    return schematic(
        [_numbered(whole), _open_loop(record, "Open loop, with equivalent masses")],
        1,
        3.5,
        6.0,
        _EQUIVALENT,
    )


def _relative_motions(record: Record) -> Drawing:
    titles = ("Link 1 turns", "Link 4 turns", "Link 3 turns")
    return schematic(
        [_open_loop(record, title, n) for n, title in enumerate(titles)],
        height=2.0,
        weight=_EQUIVALENT,
    )


def _bennett(record: Record) -> Drawing:
    design, mechanism = examples.table_design(record, "table3"), examples.double_bennett(record)
    flat = schematic(
        [_view(design, "(a) Planar, with equal opposite links")], columns=2, height=3.4
    )
    pose = mechanism.place(mechanism, np.array([-2.6, 0.0, 0.0, 0.0]))
    axes = flat.figure.add_axes((0.5, *flat.figure.axes[0].get_position().bounds[1:]))
    axes.set_title("(b) Twisted, with hinge axes and shadow", x=0.03, y=1.0, pad=3)
    rows = draw_spatial(axes, mechanism, pose, _colours(design.topology), view=(120.0, 35.0))
    data = [(*row, 0.0) for row in flat.data.rows] + [("b", "joint", *row) for row in rows]
    return Drawing(flat.figure, Table((*flat.data.header, "z"), data))


def _contact_sheet() -> Drawing:
    views = [replace(_rods(n, str(n)), label=lambda _: "", masses=False) for n in NUMBERS]
    return schematic(views, columns=5, height=1.0)


def _animation() -> bytes:
    mechanism = uniform_rods(architecture(), LENGTHS).mechanism()
    motion = (
        Fourier(POSE[0] - 0.05, (0.25,), (0.08,), 2 * np.pi),
        Fourier(0.0, (), (0.18,), 2 * np.pi),
    )
    result = dynamics(mechanism, motion, np.arange(30) / 30)
    return animate(
        mechanism, result, _colours(architecture()), masses=False, force=False, size=(4.6, 3.3)
    )


def _single(number: int) -> Drawing:
    return schematic([_numbered(_rods(number))], height=4.4, width=6.6)


def items(record: Record) -> Iterator[Item]:
    """Figs. 1-15."""
    yield Item(
        "fig1", "The principal vectors (grey), and the linkage that they form.", _principal_vectors
    )
    yield Item(
        "fig2",
        "The four sets of principal vectors together, as uniform rods.",
        lambda: _whole(uniform_rods(architecture(False, ""), LENGTHS)),
    )
    yield Item(
        "fig3",
        "The Grand Architecture of 24 uniform rods. Parallel inner links share a colour.",
        lambda: _whole(uniform_rods(architecture(), LENGTHS)),
    )
    shown = {topology.entry(n).get("figure"): n for n in NUMBERS}
    for figure in range(4, 9):
        first, second = shown[f"{figure}a"], shown[f"{figure}b"]
        yield Item(
            f"fig{figure}",
            f"Linkages {first} and {second}, as uniform rods.",
            partial(_pair, first, second),
        )
    yield Item(
        "fig9",
        "The architecture for the mass-asymmetric links of Table 1.",
        lambda: _whole(asymmetric.general(architecture(True, "C"), record.values("table1"))),
    )
    yield Item(
        "fig10",
        "The centres of mass of Table 1, in the directions that we assume.",
        partial(_offsets, record),
    )
    yield Item(
        "fig11", "Mass-asymmetric versions of Figs. 4a and 6b.", partial(_asymmetric, record, "11")
    )
    yield Item(
        "fig12", "Mass-asymmetric relatives of Figs. 8b and 7a.", partial(_asymmetric, record, "12")
    )
    yield Item("fig13", "The TWIN-4B of Table 2.", partial(_twin, record))
    yield Item(
        "fig14",
        "The three relative motions, each from the pose in grey.",
        partial(_relative_motions, record),
    )
    yield Item(
        "fig15", "The linkage of Table 3, flat and as a double Bennett.", partial(_bennett, record)
    )


def overviews() -> Iterator[Item]:
    yield Item("grand", "The Grand Architecture moving about its centre of mass.", _animation)
    yield Item("contact_sheet", "The 32 linkages, as uniform rods.", _contact_sheet)


def appendix_items() -> Iterator[Item]:
    for number in NUMBERS:
        yield Item(
            f"appendix{number:02d}", f"Linkage {number}, as uniform rods.", partial(_single, number)
        )
