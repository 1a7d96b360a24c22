"""Figs. 1-7 and Tables 1-2, recomputed from the text and captions, and the family of solutions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from repro.drawing.charts.plots import Panel, plot
from repro.drawing.sheet import Drawing, Table
from repro.numerics import Real
from repro.papers import parts
from repro.papers.poursafar2017 import examples
from repro.papers.poursafar2017.checks import misprints, schematics, trials
from repro.validation.paper import Item
from repro.validation.record import Record
from repro.validation.tolerance import Values

_SYMBOLS = Table(
    ("symbol", "meaning", "in the code"),
    [
        ("F, M", "shaking force and moment", "Dynamics.force, Dynamics.moment"),
        ("G", "linear momentum", "Dynamics.momentum"),
        ("H_c", "angular momentum", "Dynamics.angular_momentum"),
        ("r_c", "centre of mass", "Dynamics.centre_of_mass"),
        ("m", "total mass", "Mechanism.total_mass"),
        ("L_i, m_i, r_i, K_i", "a link's length, mass, centre, radius of gyration", "Leg.links"),
        ("m_ai, a_i", "a counterweight's mass and distance", "Leg.weights"),
        ("l_1, l_2", "inertias of the counter-rotations", "Leg.wheels"),
        ("H_oi", "a leg's angular momentum about its base", "moment.angular_momentum"),
    ],
)


def _base_force(values: Values, axis: str) -> Drawing:
    whole = examples.manipulator(values).mechanism()
    stages = {"unbalanced": trials.run(parts.unbalanced(whole)), "balanced": trials.run(whole)}
    curves = {name: -getattr(result.force, axis) for name, result in stages.items()}
    return plot(
        [Panel("Time (s)", f"Force on the base, {axis} (N)", stages["balanced"].time, curves)]
    )


def _base_moment(record: Record) -> Drawing:
    design = examples.manipulator(record.values("example"))
    whole = design.mechanism()
    printed = replace(design, leg=misprints.with_printed_answers(design.leg, record))
    stages = {
        "unbalanced": trials.run(parts.unbalanced(whole)),
        "corrected counter-rotations": trials.run(whole),
        "printed counter-rotations": trials.run(printed.mechanism()),
    }
    curves = {name: -result.moment for name, result in stages.items()}
    panel = partial(Panel, "Time (s)", "Moment on the base (N m)", stages["unbalanced"].time)
    return plot([panel(curves, "All three"), panel(dict(list(curves.items())[1:]), "Enlarged")])


def _family(values: Values) -> Drawing:
    distance: Real = np.linspace(0.05, 0.4, 36)
    family = examples.leg({**values, **{f"a{n}": distance for n in (1, 2, 3)}})
    panel = partial(Panel, "$a_1 = a_2 = a_3$ (m)", x=distance)
    masses = {f"$m_{{a{n}}}$": weight.mass for n, weight in enumerate(family.weights, 1)}
    inertias = {f"$l_{n}$": inertia for n, inertia in enumerate(family.wheels, 1)}
    return plot(
        [
            panel("Mass (kg)", curves=masses, title="Counterweights"),
            panel("Inertia (kg m$^2$)", curves=inertias, title="Counter-rotations"),
        ]
    )


def _data(values: Values) -> Table:
    rows: list[tuple[object, ...]] = [
        (f"link {n}", values[f"L{n}"], None, values[f"m{n}"], values[f"K{n}"]) for n in (1, 2, 3, 4)
    ]
    rows.append(("platform", None, values["area"], values["Mp"], None))
    return Table(
        ("member", "length (m)", "area (m^2)", "mass (kg)", "radius of gyration (m)"), rows
    )


def items(record: Record) -> Iterator[Item]:
    values = record.values("example")
    yield from schematics.items(record)
    for name, axis in (("fig5", "x"), ("fig6", "y")):
        caption = f"Force on the base along {axis} over ten seconds of our motion."
        yield Item(name, caption, partial(_base_force, values, axis))
    yield Item(
        "fig7",
        "Moment on the base along our motion, where the printed counter-rotations leave a part.",
        partial(_base_moment, record),
    )
    yield Item(
        "family",
        "One line through the family of solutions. The paper takes 0.2 m.",
        partial(_family, values),
    )
    yield Item(
        "table1",
        "The symbols as the equations use them. The paper's table is broken in our copy.",
        lambda: _SYMBOLS,
    )
    yield Item("table2", "The example's data.", partial(_data, values))
