"""The value of each symbol in ``equations.toml``. One that varies is taken at a single instant."""

from dataclasses import replace
from functools import partial

from repro.kinetics import kinematics
from repro.numerics import Real
from repro.numerics.formulas import Symbols
from repro.papers.briot2012 import examples, rrp_group, rrr_group, six_bar
from repro.papers.briot2012.checks.trials import STEADY
from repro.papers.briot2012.rrp_group import RRPSixBar
from repro.papers.briot2012.rrr_group import RRRSixBar
from repro.validation.equations.values import Calculation
from repro.validation.record import Record
from repro.validation.tolerance import Values, exact


def _rrr(design: RRRSixBar) -> dict[str, Real]:
    group = design.group
    return {
        "e": group.pivot_distance,
        "I3": rrr_group.inertia_coefficients(design)[0],
        "k4": group.coupler.gyration,
        "k5": group.rocker.gyration,
    }


def _rrp(design: RRPSixBar) -> dict[str, Real]:
    motion = kinematics(design.mechanism(), STEADY, 0.3)
    found = {
        "I3": rrp_group.inertia_coefficients(design)[0],
        "k4": design.group.rod.gyration,
        "ddot(d)": motion["link5"].acceleration.linear - motion["link4"].acceleration.linear,
    }
    for n in (4, 5):
        link = motion[f"link{n}"]
        found[f"theta{n}"] = link.pose.axis.angle()
        found[f"dot(theta{n})"] = link.velocity.angular
        found[f"ddot(theta{n})"] = link.acceleration.angular
    return found


def _symbols(example: str, values: Values) -> Symbols:
    design = examples.SIX_BARS[example](values, values["alpha"])
    pendulum = six_bar.physical_pendulum(design.four_bar.coupler)
    design = replace(design, four_bar=replace(design.four_bar, coupler=pendulum))
    rocker = design.weights.rocker
    unbalance = rocker.at * -rocker.mass
    return {
        **values,
        **{f"r_CP{n}": values[f"r_cp{n}"] for n in (1, 2, 3)},
        **{f"m_CP{n}": weight.mass for n, weight in enumerate(design.weights, 1)},
        **(_rrr(design) if isinstance(design, RRRSixBar) else _rrp(design)),
        "l3'": design.group.pin.norm(),
        "k2": pendulum.gyration,
        "Ux": unbalance.x,
        "Uy": unbalance.y,
        "gamma": rocker.at.angle(),
    }


def calculations(record: Record) -> dict[str, Calculation]:
    return {
        example: Calculation(exact(examples.inputs(record, example)), partial(_symbols, example))
        for example in examples.SIX_BARS
    }
