"""Figs. 1-9 and Tables 1-5, recomputed from the text and captions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from repro.drawing.charts.plots import Panel, load_panels, plot
from repro.drawing.sheet import Drawing, Table
from repro.kinetics import dynamics
from repro.model import ConstantSpeed
from repro.numerics import Real
from repro.papers.briot2012 import examples, singularities
from repro.papers.briot2012.checks import inference, schematics, torques, trials
from repro.validation.paper import Item
from repro.validation.record import Record

_ALPHA = r"$\alpha$ (deg)"
_TORQUE = "Peak input torque (N m)"


def _loads(record: Record) -> Drawing:
    design, motion = trials.example_rrr(record), ConstantSpeed(0, inference.fitted_speed(record))
    stages = {
        "four-bar alone": design.four_bar.mechanism(),
        "with the RRR group": design.mechanism(),
    }
    results = {k: dynamics(v, motion, motion.revolution()) for k, v in stages.items()}
    return plot(load_panels(results))


def _angles(window: singularities.Window) -> Real:
    return np.linspace(*window, round(np.degrees(window[1] - window[0]) / 2.5) + 1)


def _rrr_parameters(record: Record, weight: str) -> Drawing:
    values = examples.inputs(record, "rrr")
    alpha = _angles(*torques.swept(values))
    design = examples.rrr(values, alpha)
    radii = {"$k_4$": design.group.coupler.gyration, "$k_5$": design.group.rocker.gyration}
    mass = {rf"$m_\mathrm{{{weight}2}}$": design.weights.rocker.mass}
    return plot(
        [
            Panel(_ALPHA, "Radius of gyration (m)", np.degrees(alpha), radii),
            Panel(_ALPHA, "Mass (kg)", np.degrees(alpha), mass),
        ]
    )


def _rrp_parameters(record: Record, weight: str) -> Drawing:
    values = examples.inputs(record, "rrp")
    angles = [_angles(window) for window in torques.swept(values)]
    designs = [(np.degrees(alpha), examples.rrp(values, alpha)) for alpha in angles]
    mass = rf"$m_\mathrm{{{weight}2}}$"
    panels = [Panel(_ALPHA, "$k_4$ (m)", x, {"$k_4$": d.group.rod.gyration}) for x, d in designs]
    panels += [Panel(_ALPHA, f"{mass} (kg)", x, {mass: d.weights.rocker.mass}) for x, d in designs]
    return plot(panels, columns=2, height=2.2)


def _rrr_torque(record: Record) -> Drawing:
    values, speed = examples.inputs(record, "rrr"), inference.fitted_speed(record)
    alpha = _angles(*torques.swept(values))
    peaks = np.array(
        [torques.peak_torque(examples.rrr(values, a).mechanism(), speed) for a in alpha]
    )
    (_, gap_from), (gap_to, _) = singularities.windows(examples.four_bar(values), 0.0)
    step = alpha[1] - alpha[0]
    curves = {
        "free of singular poses": np.where((alpha < gap_from) | (alpha > gap_to), peaks, np.nan),
        "passes a change point": np.where(
            (alpha > gap_from - step) & (alpha < gap_to + step), peaks, np.nan
        ),
    }
    printed = (
        [0.0, record.printed("rrr-best-alpha").value],
        [record.printed(name).value for name in ("rrr-torque-at-zero", "rrr-least-torque")],
    )
    panel = Panel(_ALPHA, _TORQUE, np.degrees(alpha), curves, marks={"printed": printed})
    return plot([panel], height=2.9)


def _rrp_torque(record: Record) -> Drawing:
    values, speed = examples.inputs(record, "rrp"), inference.fitted_speed(record)
    printed = (("rrp-worst-alpha", "rrp-greatest-torque"), ("rrp-best-alpha", "rrp-least-torque"))
    panels = []
    for window, claims in zip(torques.swept(values), printed, strict=True):
        alpha = _angles(window)
        peaks = [torques.peak_torque(examples.rrp(values, a).mechanism(), speed) for a in alpha]
        x, y = ([record.printed(name).value] for name in claims)
        panel = Panel(_ALPHA, _TORQUE, np.degrees(alpha), {"computed": peaks})
        panels.append(replace(panel, marks={"printed": (x, y)}, y_limits=(1300, 2400)))
    return plot(panels)


def figures(record: Record, weight: str) -> Iterator[Item]:
    """Figs. 1-9, with ``weight`` as the subscript of a counterweight."""
    yield from schematics.items(record, weight)
    yield Item(
        "fig5",
        "Shaking force and moment over one turn at the fitted speed, before and after balancing.",
        partial(_loads, record),
    )
    yield Item(
        "fig6",
        "k4, k5 and the rocker's counterweight against alpha, RRR group.",
        partial(_rrr_parameters, record, weight),
    )
    yield Item(
        "fig7",
        "Peak input torque against alpha, RRR group, with P3 on the x axis. The printed values are"
        " not reproduced.",
        partial(_rrr_torque, record),
    )
    yield Item(
        "fig8",
        "k4 and the rocker's counterweight in the two windows of alpha, RRP group.",
        partial(_rrp_parameters, record, weight),
    )
    yield Item(
        "fig9",
        "Peak input torque against alpha, RRP group. The speed is fitted to the point in (b).",
        partial(_rrp_torque, record),
    )


def _link_table(values: dict[str, float], links: tuple[int, ...], symbols: str) -> Table:
    units = {"l": "m", "m": "kg", "r": "m", "k": "m"}
    rows = [(f"{s} ({units[s]})", *(values.get(f"{s}{n}") for n in links)) for s in symbols]
    return Table(("parameter", *(f"link {n}" for n in links)), rows)


def _weight_table(record: Record, example: str) -> Table:
    values = examples.inputs(record, example)
    design = examples.SIX_BARS[example](values, values["alpha"])
    rows = [
        ("r (m)", *(values[f"r_cp{n}"] for n in (1, 2, 3))),
        ("m (kg)", *(round(float(weight.mass), 3) for weight in design.weights)),
    ]
    return Table(("parameter", *(f"counterweight {n}" for n in (1, 2, 3))), rows)


def items(record: Record) -> Iterator[Item]:
    yield from figures(record, "CP")
    values = record.values
    yield Item(
        "table1", "The four-bar.", partial(_link_table, values("four_bar"), (1, 2, 3), "lmrk")
    )
    for number, example, alpha in ((2, "rrr", 164), (4, "rrp", -90)):
        links = partial(_link_table, values(example), (4, 5), "lmr")
        yield Item(f"table{number}", f"The {example.upper()} group.", links)
        yield Item(
            f"table{number + 1}",
            f"Counterweights of the {example.upper()} example, the masses computed at"
            f" alpha = {alpha} deg.",
            partial(_weight_table, record, example),
        )
