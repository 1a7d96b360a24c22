"""Figs. 1-3, 5-7, 9 and 10: the robots, drawn from the text and captions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from repro.drawing.schematic.figure import View, panels, schematic
from repro.drawing.schematic.lettering import symbol
from repro.drawing.schematic.quantities import (
    Angle,
    Axis,
    Length,
    Quantity,
    Spot,
    X,
    Y,
    centre_of,
    weight_of,
)
from repro.drawing.sheet import Drawing
from repro.model import Link, Mechanism
from repro.papers import parts
from repro.papers.briot2009 import examples, slider_crank
from repro.papers.briot2009.checks import sketches, trials
from repro.papers.briot2009.checks.sketches import robot_view
from repro.validation.paper import Item
from repro.validation.record import Record

#: Changes to each example that make room for every symbol.
ROOMY = {
    "idler": {"Rb": 0.5, "Rp": 0.12, "L1": 0.12, "L5": 0.18, "L6": 0.24}
    | {"r1": 0.8, "r_cp1": -0.8, "r_cp2": 1.6},
    "scott_russell": {"Rb": 0.55, "Rp": 0.15, "L1": 0.25, "L2": 0.25, "L3": 0.1}
    | {"r3": 0.55, "r4": 1.2, "r_cp3": -0.8, "r_cp4": -1.2},
}
SLIDER_CENTRE = 0.06  #: the distance r3 L3 (m) of the slider's centre in Fig. 5
_LOOP = ("platform", "link5", "link6")


@dataclass(frozen=True)
class _Notation:
    """The symbols in which the paper and the chapter that restates it differ."""

    weight: str
    base: str
    platform: str
    piston: str
    lower: str
    upper: str
    crank: str
    rod: str
    slider: str


_NOTATIONS = {
    "cp": _Notation("cp", "R_b", "R_p", "L_1", "L_5", "L_6", "L_1", "L_2", "L_3"),
    "cw": _Notation(
        "cw", "l_{OA_i}", "l_{C_iP}", "l_{B_iC_i}", "l_{EF}", "l_{FP}", "l_{AB}", "l_{BC}", "l_3"
    ),
}


def _to_centre(number: int, length: str, start: str, link: Link) -> Length:
    return Length(f"$r_{number}{length}$", start, centre_of(link), "arrow")


def _to_weight(names: _Notation, number: int, length: str, start: str, link: Link) -> Length:
    text = rf"$r_\mathrm{{{names.weight}{number}}}{length}$"
    return Length(text, start, weight_of(link), "arrow")


def _idler(record: Record, roomy: bool) -> tuple[Mechanism, Mechanism]:
    """The bare robot and the balanced one."""
    design = examples.idler(examples.inputs(record, "idler") | (ROOMY["idler"] if roomy else {}))
    return design.robot.mechanism(), design.mechanism()


def _leg_i(mechanism: Mechanism, title: str) -> View:
    view = robot_view(mechanism, (0.0, -0.08, 0.0), title)
    return replace(view, only=("cylinder1", "piston1"), label=lambda name: f"${name[0]}_i$")


def _robot(record: Record, names: _Notation) -> Drawing:
    robot, balanced = _idler(record, roomy=True)
    pose = (-0.15, 0.16, np.radians(20))
    whole = replace(
        robot_view(robot, pose, "The 3-RPR, with P at $(x, y)$"),
        masses=False,
        quantities=[
            Axis("$x$", "O", X),
            Axis("$y$", "O", Y),
            Angle(r"$\phi$", "C1", "C2"),
            Angle(r"$\theta_1$", "A1", "C1"),
            Angle(r"$\theta_2$", "A2", "C2"),
            Angle(r"$\theta_3$", "A3", "C3"),
            Length(f"${names.base}$", "O", "A2", "radius"),
        ],
    )
    looped = balanced.without_counterweights()
    lower, upper = looped.link("link5"), looped.link("link6")
    loop = replace(
        robot_view(looped, (0.2, 0.25, pose[2]), "The idler loop"),
        only=_LOOP,
        notes={"$S_5$": centre_of(lower), "$S_6$": centre_of(upper)},
        quantities=[
            Angle(r"$\theta_5$", "E", "F"),
            Angle(r"$\theta_6$", "F", "P"),
            Length(f"${names.platform}$", "P", "C3", "radius"),
            replace(_to_centre(5, names.lower, "E", lower), side="left"),
            _to_centre(6, names.upper, "F", upper),
            Length(f"${names.lower}$", "E", "F", side="left"),
            Length(f"${names.upper}$", "F", "P", side="left"),
        ],
    )
    cylinder, piston = robot.link("cylinder1"), robot.link("piston1")
    leg = replace(
        _leg_i(robot, "Leg $i$"),
        notes={"$S_{1i}$": centre_of(cylinder), "$S_{2i}$": centre_of(piston)},
        quantities=[
            Angle(r"$\theta_i$", "A1", "C1"),
            Axis(r"$\mathbf{u}_i$", "C1", "A1", away=True),
            _to_centre(1, names.piston, "A1", cylinder),
            Length(f"$(r_2 - 1){names.piston}$", "C1", centre_of(piston), "arrow"),
            Length(f"${names.piston}$", "B1", "C1"),
        ],
    )
    return panels([(4.6, [whole]), (4.0, [loop]), (2.2, [leg])])


def _idler_robot(record: Record, names: _Notation) -> Drawing:
    """Draw the idler robot, with details that show every length in the balance conditions."""
    _, example = _idler(record, roomy=False)
    values = examples.inputs(record, "idler")
    last = (values["xf"], 0.0, np.radians(values["phi_f"]))
    notes: dict[str, Spot] = {
        rf"$I_\mathrm{{cr{n}}}$": pin for n, pin in enumerate(("A1", "P", "F", "E"), 1)
    }
    carriers = {"11": "cylinder1", "21": "piston1", "5": "link5", "6": "link6"}
    notes |= {f"$M_{{{n}}}$": weight_of(example.link(name)) for n, name in carriers.items()}
    whole = replace(
        robot_view(example, last, "The example, at the end of its trajectory"),
        notes=notes,
        masses=False,
    )
    _, roomy = _idler(record, roomy=True)
    cylinder, piston, lower, upper = map(roomy.link, ("cylinder1", "piston1", "link5", "link6"))
    leg = replace(
        _leg_i(roomy, "Leg $i$"),
        coordinates=(-0.11, 0.1, 0.0),
        notes={"$M_{1i}$": weight_of(cylinder), "$M_{2i}$": weight_of(piston)}
        | {"$S_{1i}$": centre_of(cylinder), "$S_{2i}$": centre_of(piston)},
        quantities=[
            replace(_to_weight(names, 1, names.piston, "A1", cylinder), side="right"),
            replace(_to_centre(1, names.piston, "A1", cylinder), side="left"),
            replace(_to_centre(2, names.piston, "B1", piston), side="left"),
            Length(f"${names.piston}$", "B1", "C1", side="right"),
            replace(_to_weight(names, 2, names.piston, "B1", piston), side="right"),
        ],
    )
    loop = replace(
        robot_view(roomy, (0.16, 0.3, np.radians(-60)), "The idler loop"),
        only=_LOOP,
        notes={"$M_5$": weight_of(lower), "$M_6$": weight_of(upper)}
        | {"$S_5$": centre_of(lower), "$S_6$": centre_of(upper)},
        quantities=[
            Length(f"${names.platform}$", "P", "C3", "radius"),
            _to_weight(names, 5, names.lower, "E", lower),
            _to_weight(names, 6, names.upper, "F", upper),
            replace(_to_centre(5, names.lower, "E", lower), side="left"),
            _to_centre(6, names.upper, "F", upper),
            Length(f"${names.lower}$", "E", "F", side="right"),
            Length(f"${names.upper}$", "F", "P"),
        ],
    )
    return panels([(5.0, [whole]), (3.9, [leg, loop])])


def _slider_crank(names: _Notation) -> Drawing:
    general = slider_crank.mechanism(trials.general_slider_crank(), trials.OFFSET, SLIDER_CENTRE)
    special = slider_crank.mechanism(trials.scott_russell_linkage(), 0.0).without_counterweights()
    crank, rod, slider = general.links
    geometry: list[Quantity] = [
        Angle(r"$\theta_1$", "A", "B"),
        Angle(r"$\theta_2$", "B", "C"),
        Length(f"${names.crank}$", "A", "B"),
        Length(f"${names.rod}$", "B", "C"),
    ]
    masses = [
        _to_centre(1, names.crank, "A", crank),
        _to_centre(2, names.rod, "B", rod),
        _to_centre(3, names.slider, "C", slider),
        _to_weight(names, 1, names.crank, "A", crank),
        _to_weight(names, 2, names.rod, "B", rod),
    ]
    notes: dict[str, Spot] = {f"$S_{n}$": centre_of(k) for n, k in enumerate(general.links, 1)}
    notes |= {"$M_1$": weight_of(crank), "$M_2$": weight_of(rod)}
    offset = Length("$a$", "A", "C", along=Y)
    bare = general.without_counterweights()
    lengths = View(bare, [1.1], "Lengths and angles", masses=False, quantities=[*geometry, offset])
    weighted = View(general, [1.1], "Masses", notes=notes, quantities=masses)
    title = f"Scott-Russell: $a = 0$, ${names.crank} = {names.rod}$"
    scott_russell = View(special, [0.6], title, masses=False, quantities=geometry)
    return panels([(2.2, [lengths]), (3.0, [weighted]), (2.2, [scott_russell])])


def _legs(record: Record) -> Mechanism:
    values = examples.inputs(record, "scott_russell") | ROOMY["scott_russell"]
    return examples.force_balanced_legs(values).mechanism()


def _leg(record: Record, names: _Notation) -> Drawing:
    mechanism, links = _legs(record), ("crank1", "rod1", "piston1", "cylinder1")
    bodies = [mechanism.link(name) for name in links]
    crank, rod, piston, cylinder = bodies
    view = replace(
        robot_view(mechanism, (0.1, -0.06, 0.0)), only=links, label=lambda n: symbol(n[0])
    )
    geometry = replace(
        view,
        mechanism=mechanism.without_counterweights(),
        title="Lengths and angles",
        masses=False,
        quantities=[
            Angle(r"$\theta_{03}$", "A1", "C1"),
            Angle(r"$\theta_{41}$", "A1", "B1", reference="C1"),
            Axis(r"$\mathbf{u}$", "C1", "A1", away=True),
            Length(f"${names.crank}$", "A1", "B1"),
            Length(f"${names.rod}$", "B1", "D1"),
            Length(f"${names.slider}$", "D1", "C1"),
        ],
    )
    notes = {f"$S_{n}$": centre_of(link) for n, link in enumerate(bodies, 1)}
    masses = replace(
        view,
        title="Masses",
        only=(*links, parts.wheels(mechanism)[0]),
        notes=notes
        | {f"$M_{n}$": weight_of(link) for n, link in enumerate(bodies, 1)}
        | {r"$I_\mathrm{cr}$": "A1"},
        quantities=[
            _to_centre(1, names.crank, "A1", crank),
            _to_centre(2, names.rod, "B1", rod),
            _to_weight(names, 1, names.crank, "A1", crank),
            _to_weight(names, 2, names.rod, "B1", rod),
            _to_centre(3, names.slider, "D1", piston),
            _to_centre(4, names.slider, "A1", cylinder),
            _to_weight(names, 3, names.slider, "D1", piston),
            _to_weight(names, 4, names.slider, "A1", cylinder),
        ],
    )
    return panels([(3.0, [geometry]), (4.4, [masses])])


def _legs_robot(record: Record, names: _Notation) -> Drawing:
    view = replace(
        robot_view(_legs(record), (-0.01, 0.01, 0.15)),
        masses=False,
        notes={r"$I_\mathrm{cr}$": "A1"},
        quantities=[Length(f"${names.platform}$", "P", "C3", "radius")],
    )
    return schematic([view], height=6.4)


def introduction() -> Item:
    """Fig. 1, which briot2016 does not have."""
    caption = (
        "Our reading of the two balanced 3-RRR robots, in dimensions of our own. The counterweights"
        " of (b) are shown in (c) and (d), for one leg."
    )
    return Item("fig1", caption, sketches.revolute_robots)


def numbered(record: Record, weight: str) -> dict[int, tuple[str, Callable[[], Drawing]]]:
    """Each figure's caption and builder, by number. The subscript ``weight`` picks the symbols."""
    names, ours = _NOTATIONS[weight], "in dimensions of our own"
    signs = "A coefficient r is negative where its arrow points against its link."
    return {
        2: (
            f"The 3-RPR robot, the idler loop that joins base and platform, and a leg, {ours}.",
            partial(_robot, record, names),
        ),
        3: (
            "The robot with the idler loop (orange), eight counterweights and six"
            f" counter-rotations. Legs 2 and 3 have the same parts as leg 1; (b) and (c) are"
            f" {ours}. {signs}",
            partial(_idler_robot, record, names),
        ),
        5: (f"The force-balanced slider-crank, {ours}. {signs}", partial(_slider_crank, names)),
        6: (
            f"A leg with its Scott-Russell mechanism (orange) and its counter-rotation, {ours}. The"
            f" text calls both D and C by the letter C. {signs}",
            partial(_leg, record, names),
        ),
        7: (
            f"The robot with three Scott-Russell legs, {ours}.",
            partial(_legs_robot, record, names),
        ),
        9: (
            f"Our reading of the robots with one modified leg, {ours}.",
            partial(sketches.selected, slice(2, 5)),
        ),
        10: (
            f"Our reading of the robots with fewer Scott-Russell mechanisms, {ours}. Our 3-PRP"
            " needs three, and an idler loop.",
            partial(sketches.selected, slice(5, 8)),
        ),
    }
