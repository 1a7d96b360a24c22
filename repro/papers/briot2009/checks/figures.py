"""Figs. 1-10, recomputed from the text and captions, and two tables of our own."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from repro.drawing.charts.plots import load_panels, plot
from repro.drawing.sheet import Drawing, Table
from repro.kinetics import motor_efforts
from repro.papers import parts
from repro.papers.briot2009 import examples
from repro.papers.briot2009.checks import misprints, schematics, schemes, trials
from repro.validation.paper import Item
from repro.validation.record import Record


def _idler_loads(record: Record) -> Drawing:
    values = examples.inputs(record, "idler")
    return plot(load_panels(trials.stages(examples.idler(values), values)))


def _legs_loads(record: Record) -> Drawing:
    values = examples.inputs(record, "scott_russell")
    stages = trials.stages(examples.balanced_legs(values), values)
    printed = trials.run(misprints.legs_at_printed_length(record).mechanism(), values)
    bare, _, balanced = stages
    at_printed = "with both, at the printed length"
    panels = load_panels(stages | {at_printed: printed})
    moments = panels[-1].curves
    detail = replace(
        panels[-1],
        curves={name: moments[name] for name in (bare, balanced)},
        title="Moment, bare and balanced",
    )
    return plot([*panels, detail], columns=2, height=2.4)


def _two_digits(value: float) -> str:
    """Write a value to two significant digits, as the printed masses have no more."""
    return f"{float(f'{value:.2g}'):g}"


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
            abs(motor_efforts(m, trials.run(m, values).trajectory)).max() for m in (bare, whole)
        ]
        inertia = sum(whole.link(name).inertia for name in parts.wheels(whole))
        added = whole.total_mass - bare.total_mass
        sizes = map(_two_digits, (bare.total_mass, added, inertia))
        torques = map(_two_digits, efforts)
        rows.append((method, *sizes, len(whole.gears), *torques))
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


def figures(record: Record, weight: str = "cp", shift: int = 0) -> Iterator[Item]:
    """Yield Figs. 2-10, numbered ``shift`` higher. ``weight`` is a counterweight's subscript."""
    stages = "bare, with counterweights, and with counter-rotations too"
    numbered = schematics.numbered(record, weight) | {
        4: (
            f"Shaking force and moment with the idler loop: {stages}.",
            partial(_idler_loads, record),
        ),
        8: (
            f"Shaking force and moment with Scott-Russell legs: {stages}. The links have the"
            " fitted length, 0.30 m. At the printed 0.25 m the printed inertias leave a moment."
            " Panel (d) enlarges two curves of (c).",
            partial(_legs_loads, record),
        ),
    }
    for number in sorted(numbered):
        yield Item(f"fig{number + shift}", *numbered[number])


def items(record: Record) -> Iterator[Item]:
    yield schematics.introduction()
    yield from figures(record)
    yield Item(
        "comparison",
        "The two methods along the paper's trajectory, with the fitted inputs and with motors"
        " at the three base pins.",
        partial(_comparison, record),
    )
    yield Item(
        "schemes",
        "The sizes that balance our models of Figs. 1, 9 and 10, by link. The figures are drawn in"
        " roomier dimensions.",
        _scheme_sizes,
    )
