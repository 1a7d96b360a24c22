"""Figs. 1-4: the manipulator and its leg, drawn from the text and captions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from repro.drawing.schematic.figure import View, schematic
from repro.drawing.schematic.quantities import Angle, Axis, Length, Quantity, centre_of, weight_of
from repro.drawing.sheet import Drawing
from repro.model import Mechanism
from repro.papers import parts
from repro.papers.poursafar2017 import examples
from repro.papers.poursafar2017.checks import trials
from repro.validation.paper import Item
from repro.validation.record import Record
from repro.validation.tolerance import Values

_POSE = (np.radians(20), np.radians(75))
#: The ends of links 1 to 4. Centres and counterweights are measured from the first.
_ENDS = (("A", "B"), ("A", "D"), ("D", "E"), ("B", "C"))


def _stripped(mechanism: Mechanism) -> Mechanism:
    """Return the mechanism without its counterweights and wheels, for drawing."""
    wheels = parts.wheels(mechanism)
    return Mechanism(
        mechanism.ground,
        tuple(k for k in mechanism.without_counterweights().links if k.name not in wheels),
        tuple(step for step in mechanism.steps if getattr(step, "link", None) not in wheels),
    )


def _manipulator(values: Values) -> Drawing:
    mechanism = _stripped(examples.manipulator(values).mechanism())
    return schematic([View(mechanism, (0.0, 0.0, 0.2))], height=5.4, width=6.2)


def _leg(values: Values) -> Drawing:
    """Draw the leg without its tip mass, which the model would merge into link 4."""
    mechanism = _stripped(replace(examples.leg(values), tip_mass=0.0).mechanism())
    geometry: list[Quantity] = [
        Angle(r"$\theta_1$", "A", "B"),
        Angle(r"$\theta_2$", "A", "D"),
        Axis(r"$\mathbf{e}_1$", "B", "A", away=True),
        Axis(r"$\mathbf{e}_2$", "D", "A", away=True),
        Axis(r"$\mathbf{e}_3$", "E", "D", away=True),
        *(Length(f"$L_{n}$", *ends) for n, ends in enumerate(_ENDS, 1)),
    ]
    links = list(enumerate(mechanism.links, 1))
    centres = [Length(f"$r_{n}$", _ENDS[n - 1][0], centre_of(k), "arrow") for n, k in links]
    notes = {f"$m_{n}$": centre_of(link) for n, link in links} | {"$M_p / 3$": "C"}
    views = [
        View(mechanism, _POSE, "Lengths and angles", masses=False, quantities=geometry),
        View(mechanism, _POSE, "Masses", notes=notes, quantities=centres),
    ]
    return schematic(views, height=3.8)


def _balanced_leg(values: Values) -> Drawing:
    mechanism = examples.leg(values).mechanism()
    weights = {n: weight_of(mechanism.link(f"link{n}")) for n in (1, 2, 3)}
    view = View(
        mechanism,
        _POSE,
        notes={f"$m_{{a{n}}}$": at for n, at in weights.items()}
        | {"$M_p / 3$": "C", "$l_1, l_2$": "A"},
        masses=False,
        quantities=[Length(f"$a_{n}$", _ENDS[n - 1][0], at, "arrow") for n, at in weights.items()],
    )
    return schematic([view], height=4.6, width=5.4)


def _snapshots(values: Values) -> Drawing:
    leg = _stripped(examples.leg(values).mechanism())
    motion = trials.run(examples.manipulator(values).mechanism()).trajectory
    views = [
        View(
            leg,
            [motion[f"link{n}1"].pose.axis.angle()[i] for n in (1, 2)],
            f"t = {motion.time[i]:g} s",
            masses=False,
        )
        for i in (0, 50, 125)
    ]
    return schematic(views, height=2.3)


def items(record: Record) -> Iterator[Item]:
    values = record.values("example")
    yield Item("fig1", "The manipulator, on a base of our own size.", partial(_manipulator, values))
    yield Item(
        "fig2",
        "A leg, with the angles as Eq. (16) uses them. The letters of the joints are ours.",
        partial(_leg, values),
    )
    yield Item(
        "fig3",
        "The leg with its counterweights, and the counter-rotations of inertia l1 and l2.",
        partial(_balanced_leg, values),
    )
    yield Item(
        "fig4",
        "Leg 1 at three instants of our motion, for the simulator's view.",
        partial(_snapshots, values),
    )
