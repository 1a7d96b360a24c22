"""Figs. 1-10, recomputed from the text and captions, and two tables of our own."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from repro.drawing.labels import symbol
from repro.drawing.plots import load_panels, plot
from repro.drawing.schematic import View, schematic
from repro.drawing.sheet import Drawing, Table
from repro.drawing.style import ORANGE
from repro.mechanics import Mechanism, motor_efforts
from repro.papers import parts
from repro.papers.briot2009 import examples, idler_loop, schemes, slider_crank
from repro.papers.briot2009.checks import trials
from repro.validation.paper import Item
from repro.validation.record import Record

_POSE = (-0.13, 0.08, np.radians(15))


def _view(
    mechanism: Mechanism, pose: Sequence[float], title: str = "", masses: bool = True
) -> View:
    """Links that are there only for balance are orange."""
    added = [
        name for name in mechanism.names if re.search("link[56]|crank|rod|coupler|rocker", name)
    ]
    return View(
        mechanism,
        pose,
        title,
        dict.fromkeys(added, ORANGE),
        label=lambda name: "" if " " in name else symbol(name),
        masses=masses,
    )


def _idler(record: Record) -> idler_loop.IdlerRobot:
    return examples.idler(examples.inputs(record, "idler"))


def _robot(record: Record) -> Drawing:
    design = _idler(record)
    loop = idler_loop.loop_part(design.loop, design.weights.lower, design.weights.upper)
    looped = parts.joined(design.robot.platform(), loop).without_counterweights()
    views = [
        _view(design.robot.mechanism(), _POSE, "The 3-RPR"),
        _view(looped, _POSE, "The idler loop"),
    ]
    return schematic(views, height=3.2)


def _slider_crank() -> Drawing:
    general = slider_crank.mechanism(trials.general_slider_crank(), trials.OFFSET, 0.03)
    special = slider_crank.mechanism(trials.scott_russell_linkage(), 0.0)
    views = [
        View(general, [1.1], "General"),
        View(special, [0.7], "Scott-Russell: $a = 0$, $L_1 = L_2$"),
    ]
    return schematic(views, height=2.5)


def _leg(record: Record) -> Drawing:
    design = examples.balanced_legs(examples.inputs(record, "scott_russell"))
    leg = parts.joined(parts.platform(0.0, 0.0, 0.0), design.leg(1))
    view = _view(leg, (0.1, -0.05, 0.0))
    hidden = {"P", "C2", "C3"}
    labelled = View(
        leg,
        view.coordinates,
        colours=view.colours,
        label=lambda n: "" if n in hidden else symbol(n[0]),
    )
    return schematic([labelled], height=3.4, width=6.0)


def _legs_robot(record: Record) -> Drawing:
    design = examples.balanced_legs(examples.inputs(record, "scott_russell"))
    return schematic([_view(design.mechanism(), (-0.03, 0.02, 0.25))], height=5.6)


def _idler_loads(record: Record) -> Drawing:
    return plot(load_panels(examples.stages(_idler(record), examples.inputs(record, "idler"))))


def _legs_loads(record: Record) -> Drawing:
    values = examples.inputs(record, "scott_russell")
    stages = examples.stages(examples.balanced_legs(values), values)
    printed = examples.run(examples.legs_as_printed(record).mechanism(), values)
    return plot(load_panels(stages | {"printed $I_2$ and $I_{cr}$": printed}))


def _schemes(selection: slice, height: float, columns: int = 2) -> Drawing:
    views = [
        _view(schemes.sized(build(schemes.Dimensions()))[0], (0.0, 0.01, 0.15), title, masses=False)
        for title, build in list(schemes.SCHEMES.items())[selection]
    ]
    return schematic(views, columns, height)


def _comparison(record: Record) -> Table:
    rows = []
    for method, example, build in (
        ("idler loop", "idler", examples.idler),
        ("Scott-Russell legs", "scott_russell", examples.balanced_legs),
    ):
        values = examples.inputs(record, example)
        design = build(values)
        bare, whole = design.robot.mechanism(), design.mechanism()
        efforts = [
            abs(motor_efforts(m, examples.run(m, values).trajectory)).max() for m in (bare, whole)
        ]
        inertia = sum(whole.link(name).inertia for name in parts.wheels(whole))
        added = whole.total_mass - bare.total_mass
        rows.append((method, bare.total_mass, added, inertia, len(whole.gears), *efforts))
    header = (
        "method",
        "bare mass (kg)",
        "added mass (kg)",
        "added wheel inertia (kg m^2)",
        "counter-rotations",
        "peak motor torque, bare (N m)",
        "peak motor torque, balanced (N m)",
    )
    return Table(header, rows)


def _scheme_sizes() -> Table:
    rows = []
    for title, build in schemes.SCHEMES.items():
        sized, _ = schemes.sized(build(schemes.Dimensions()))
        masses = (f"{k.name} {w.mass:.2f}" for k in sized.links for w in k.counterweights)
        inertias = (f"{name} {sized.link(name).inertia:.4f}" for name in schemes.flywheels(sized))
        rows.append((title, len(sized.gears), "; ".join(masses), "; ".join(inertias)))
    return Table(("scheme", "counter-rotations", "counterweights (kg)", "inertias (kg m^2)"), rows)


def figures(record: Record, shift: int = 0) -> Iterator[Item]:
    """Figs. 2-10, with ``shift`` added to their numbers."""
    stages = "bare, with counterweights, and with counter-rotations too"
    for number, caption, build in (
        (
            2,
            "The 3-RPR robot, and the idler loop that joins base and platform.",
            partial(_robot, record),
        ),
        (
            3,
            "The robot with the idler loop (orange), eight counterweights and six"
            " counter-rotations.",
            lambda: schematic([_view(_idler(record).mechanism(), _POSE)], height=5.2),
        ),
        (
            4,
            f"Shaking force and moment with the idler loop: {stages}.",
            partial(_idler_loads, record),
        ),
        (5, "The force-balanced slider-crank, in dimensions of our own.", _slider_crank),
        (6, "A leg with its Scott-Russell mechanism (orange).", partial(_leg, record)),
        (7, "The robot with three Scott-Russell legs.", partial(_legs_robot, record)),
        (
            8,
            f"Shaking force and moment with Scott-Russell legs: {stages}. The printed inertias"
            " leave a moment.",
            partial(_legs_loads, record),
        ),
        (
            9,
            "Our reading of the robots with one modified leg.",
            partial(_schemes, slice(2, 5), 3.5),
        ),
        (
            10,
            "Our reading of the robots with fewer Scott-Russell mechanisms. The 3-PRP needs three,"
            " and an idler loop.",
            partial(_schemes, slice(5, 8), 3.5),
        ),
    ):
        yield Item(f"fig{number + shift}", caption, build)


def items(record: Record) -> Iterator[Item]:
    yield Item(
        "fig1", "Our reading of the two balanced 3-RRR robots.", partial(_schemes, slice(2), 4.8, 1)
    )
    yield from figures(record)
    yield Item(
        "comparison",
        "The two methods along the paper's trajectory, with motors at the three base pins.",
        partial(_comparison, record),
    )
    yield Item(
        "schemes", "The sizes that balance our models of Figs. 1, 9 and 10, by link.", _scheme_sizes
    )
