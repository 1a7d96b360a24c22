"""Section 4: the two examples.

``values`` holds the paper's symbols, and the ground length ``d`` that it omits. Angles are in
radians.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from repro import papers
from repro.machines.machine import Machine
from repro.model import ConstantSpeed
from repro.papers.bars import Bar
from repro.papers.briot2012 import rrp_group, rrr_group
from repro.papers.briot2012.four_bar import FourBar
from repro.papers.briot2012.rrp_group import RRPGroup, RRPSixBar
from repro.papers.briot2012.rrr_group import RRRGroup, RRRSixBar
from repro.papers.briot2012.six_bar import Radii, physical_pendulum
from repro.papers.example import Example, Inputs, without
from repro.validation.record import Record
from repro.validation.tolerance import Values

#: The crank's speed (rad/s), which the paper omits: fitted to its least RRP torque, and rounded.
SPEED = 25.0
#: The ends of the ranges of alpha that the paper plots.
_RANGES = ("alpha_from", "alpha_to", "second_from", "second_to")
_ANGLES = ("alpha", "beta", *_RANGES)


def inputs(record: Record, example: str) -> dict[str, float]:
    """The four-bar's inputs with those of the ``rrr`` or ``rrp`` example."""
    printed = record.values("four_bar") | record.values("inferred") | record.values(example)
    return printed | {name: np.radians(printed[name]) for name in _ANGLES if name in printed}


def _bar(values: Values, link: int) -> Bar:
    length, mass, centre = (values[f"{symbol}{link}"] for symbol in "lmr")
    return Bar(length, mass, centre, mass * values.get(f"k{link}", 0.0) ** 2)


def _radii(values: Values) -> Radii:
    return Radii(values["r_cp1"], values["r_cp2"], values["r_cp3"])


def four_bar(values: Values) -> FourBar:
    """The four-bar of Table 1."""
    crank, coupler, rocker = (_bar(values, link) for link in (1, 2, 3))
    return FourBar(values["d"], crank, coupler, rocker, values["beta"])


def rrr(values: Values, alpha: float, pivot_direction: float = 0.0) -> RRRSixBar:
    """The RRR six-bar of Tables 1-3, balanced at ``alpha`` (rad)."""
    group = RRRGroup(alpha, values["l5"], _bar(values, 4), _bar(values, 5), pivot_direction)
    return rrr_group.balance(four_bar(values), group, _radii(values))


def rrp(values: Values, alpha: float) -> RRPSixBar:
    """The RRP six-bar of Tables 1, 4 and 5, balanced at ``alpha`` (rad)."""
    group = RRPGroup(alpha, _bar(values, 4), values["m5"])
    return rrp_group.balance(four_bar(values), group, _radii(values))


#: The two examples, each as a function of its inputs and alpha.
SIX_BARS: dict[str, Callable[[Values, float], RRRSixBar | RRPSixBar]] = {"rrr": rrr, "rrp": rrp}


def _machine(example: str, values: Inputs) -> Machine:
    """The machine over one turn. k2 follows from Eq. (20), which the moment balance needs."""
    pendulum = physical_pendulum(_bar(values, 2))
    design = SIX_BARS[example]({**values, "k2": pendulum.gyration}, values["alpha"])
    speed = values["speed"]
    return Machine(design.mechanism(), (ConstantSpeed(0.0, speed),), 2 * np.pi / speed, cyclic=True)


def worked_examples(record: Record) -> dict[str, Example]:
    """Build the examples from the inputs of this paper, or of the chapter that restates it."""

    def free(example: str) -> dict[str, float]:
        return without(inputs(record, example), "k2", *_RANGES) | {"speed": SPEED}

    positive = ("d", "l1", "l2", "l3", "l4", "m2", "m4", "r_cp2", "speed")
    return {
        "rrr": Example(
            "Four-bar balanced by an RRR group",
            free("rrr"),
            partial(_machine, "rrr"),
            (*positive, "l5", "m5"),
        ),
        "rrp": Example(
            "Four-bar balanced by an RRP group",
            without(free("rrp"), "l5"),
            partial(_machine, "rrp"),
            positive,
        ),
    }


EXAMPLES = worked_examples(papers.record("briot2012"))
