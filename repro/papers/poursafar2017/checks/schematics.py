"""Figs. 1-4: the manipulator and its leg, drawn from the text and captions."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from repro.drawing.schematic import View, schematic
from repro.drawing.sheet import Drawing
from repro.mechanics import Mechanism, Vec, on_axis
from repro.papers import parts
from repro.papers.poursafar2017 import examples as example
from repro.validation.paper import Item
from repro.validation.record import Record
from repro.validation.tolerance import Values

_POSE = (np.radians(10), np.radians(70))


def _stripped(mechanism: Mechanism) -> Mechanism:
    """Without counterweights, and with no wheels to draw."""
    wheels = parts.wheels(mechanism)
    return Mechanism(
        mechanism.ground,
        tuple(k for k in mechanism.without_counterweights().links if k.name not in wheels),
        tuple(step for step in mechanism.steps if getattr(step, "link", None) not in wheels),
    )


def _manipulator(values: Values) -> Drawing:
    mechanism = _stripped(example.manipulator(values).mechanism())
    return schematic([View(mechanism, (0.0, 0.0, 0.2))], height=4.6, width=5.6)


def _leg(values: Values, balanced: bool) -> Drawing:
    leg = example.leg(values)
    mechanism = leg.mechanism()
    notes: dict[str, tuple[str, Vec]] = {
        f"link {n}": (f"link{n}", on_axis(0.3 * bar.length)) for n, bar in enumerate(leg.links, 1)
    }
    if balanced:
        notes = {f"$m_{{a{n}}}$": (f"link{n}", w.at) for n, w in enumerate(leg.weights, 1)}
    view = View(mechanism if balanced else _stripped(mechanism), _POSE, notes=notes)
    return schematic([view], height=3.6, width=4.8)


def _snapshots(values: Values) -> Drawing:
    leg, robot = _stripped(example.leg(values).mechanism()), example.manipulator(values).mechanism()
    motion = example.run(robot).trajectory
    views = [
        View(
            leg,
            [motion[f"link{n}1"].pose.axis.angle()[i] for n in (1, 2)],
            f"t = {motion.time[i]:g} s",
        )
        for i in (0, 50, 125)
    ]
    return schematic(views, height=2.3)


def items(record: Record) -> Iterator[Item]:
    values = record.values("example")
    yield Item("fig1", "The manipulator, on a base of our own size.", partial(_manipulator, values))
    yield Item(
        "fig2", "A leg. Link 4's centre includes the tip mass.", partial(_leg, values, False)
    )
    yield Item(
        "fig3",
        "The leg with its counterweights and counter-rotations.",
        partial(_leg, values, True),
    )
    yield Item(
        "fig4",
        "Leg 1 at three instants of our motion, for the simulator's view.",
        partial(_snapshots, values),
    )
