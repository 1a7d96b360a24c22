"""Figs. 1-3, 5-7, 9 and 10: the robots, drawn from the text and captions."""

import re
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from repro.drawing.labels import symbol
from repro.drawing.schematic import View, schematic
from repro.drawing.sheet import Drawing
from repro.drawing.style import ORANGE
from repro.mechanics import Mechanism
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


def _schemes(selection: slice, height: float, columns: int = 2) -> Drawing:
    views = [
        _view(schemes.sized(build(schemes.Dimensions()))[0], (0.0, 0.01, 0.15), title, masses=False)
        for title, build in list(schemes.SCHEMES.items())[selection]
    ]
    return schematic(views, columns, height)


def _idler(record: Record) -> idler_loop.IdlerRobot:
    return examples.idler(examples.inputs(record, "idler"))


def introduction() -> Item:
    """Fig. 1, which briot2016 does not have."""
    return Item(
        "fig1", "Our reading of the two balanced 3-RRR robots.", partial(_schemes, slice(2), 4.8, 1)
    )


def numbered(record: Record, weight: str) -> dict[int, tuple[str, Callable[[], Drawing]]]:
    """Caption and builder by figure number. ``weight`` is the subscript of a counterweight."""
    return {
        2: (
            "The 3-RPR robot, and the idler loop that joins base and platform.",
            partial(_robot, record),
        ),
        3: (
            "The robot with the idler loop (orange), eight counterweights and six"
            " counter-rotations.",
            lambda: schematic([_view(_idler(record).mechanism(), _POSE)], height=5.2),
        ),
        5: ("The force-balanced slider-crank, in dimensions of our own.", _slider_crank),
        6: ("A leg with its Scott-Russell mechanism (orange).", partial(_leg, record)),
        7: ("The robot with three Scott-Russell legs.", partial(_legs_robot, record)),
        9: (
            "Our reading of the robots with one modified leg.",
            partial(_schemes, slice(2, 5), 3.5),
        ),
        10: (
            "Our reading of the robots with fewer Scott-Russell mechanisms. The 3-PRP needs three,"
            " and an idler loop.",
            partial(_schemes, slice(5, 8), 3.5),
        ),
    }
