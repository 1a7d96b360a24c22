"""Section 4: the two examples, their windows of alpha, and the alpha of least input torque.

``values`` holds the paper's symbols, and the ground length ``d`` that it omits. Angles are in
radians.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy.optimize import minimize_scalar

from repro import papers
from repro.kinetics import dynamics
from repro.machines.machine import Machine
from repro.model import ConstantSpeed, Mechanism
from repro.numerics import Real
from repro.papers.bars import Bar
from repro.papers.briot2012 import rrp_group, rrr_group
from repro.papers.briot2012.four_bar import Case, FourBar
from repro.papers.briot2012.rrp_group import RRPGroup, RRPSixBar
from repro.papers.briot2012.rrr_group import RRRGroup, RRRSixBar
from repro.papers.briot2012.six_bar import Radii, physical_pendulum
from repro.papers.example import Example, Inputs, without
from repro.validation.record import Record
from repro.validation.tolerance import Values

Window = tuple[float, float]

#: The crank's speed (rad/s), which the paper omits: fitted to its least RRP torque, and rounded.
SPEED = 25.0
#: The ends of the ranges of alpha that the paper plots.
_RANGES = ("alpha_from", "alpha_to", "second_from", "second_to")
_ANGLES = ("alpha", "beta", *_RANGES)

#: Samples a turn for a peak torque: the sharpest peak is then found to 3e-4 of its height.
PEAK_SAMPLES = 1536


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
    """Table 1."""
    crank, coupler, rocker = (_bar(values, link) for link in (1, 2, 3))
    return FourBar(values["d"], crank, coupler, rocker, values["beta"])


def rrr(values: Values, alpha: float, pivot_direction: float = 0.0) -> RRRSixBar:
    """Tables 1-3, balanced at ``alpha`` (rad)."""
    group = RRRGroup(alpha, values["l5"], _bar(values, 4), _bar(values, 5), pivot_direction)
    return rrr_group.balance(four_bar(values), group, _radii(values))


def rrp(values: Values, alpha: float) -> RRPSixBar:
    """Tables 1, 4 and 5, balanced at ``alpha`` (rad)."""
    group = RRPGroup(alpha, _bar(values, 4), values["m5"])
    return rrp_group.balance(four_bar(values), group, _radii(values))


#: The two examples, each as a function of its inputs and alpha.
SIX_BARS: dict[str, Callable[[Values, float], RRRSixBar | RRPSixBar]] = {"rrr": rrr, "rrp": rrp}


def rrr_in_case(values: Values, case: Case) -> RRRSixBar:
    """The four-bar of Table 1 with a group of each `Case`. Those of I and III are our own."""
    if case is Case.II:
        return rrr(values, values["alpha"])
    if case is Case.I:
        links = Bar(0.3, 2.0, 0.6), Bar(0.3, 0.5, 0.1)
        group, radii = RRRGroup(np.radians(-116), 0.6, *links, case=case), (0.1, -0.08)
    else:
        links = Bar(0.2, 2.0, -0.1), Bar(0.8, 0.5, 0.4)
        group, radii = RRRGroup(np.radians(150), 0.2, *links, case=case), (0.15, 0.2)
    return rrr_group.balance(four_bar(values), group, Radii(values["r_cp1"], *radii))


def self_balanced_candidate(case: Case) -> FourBar:
    """A four-bar of our own that `self_balanced` can complete, for each `Case` of Fig. 2."""
    first, other, centre, crank_mass, crank_gyration, rocker_mass = {
        Case.I: (0.3, 0.15, 0.3, 4.0, 0.04, 6.0),
        Case.II: (0.1, 0.3, 0.15, 1.0, 0.04, 1.0),
        Case.III: (0.15, 0.4, -0.06, 3.0, 0.02, 3.0),
    }[case]
    l1, l2, l3, d = case.lengths(first, other)
    crank = Bar(l1, crank_mass, 0.0, crank_mass * crank_gyration**2)
    return FourBar(d, crank, Bar(l2, 1.0, centre), Bar(l3, rocker_mass, 0.0), case=case)


def rocker_range(linkage: FourBar) -> Window:
    """The least and greatest theta3 (rad), reached where crank and coupler are in line."""
    d, rocker = linkage.ground, linkage.rocker.length
    reach = linkage.coupler.length + np.array([1, -1]) * linkage.crank.length
    least, greatest = np.arccos((reach**2 - d**2 - rocker**2) / (2 * d * rocker))
    return float(least), float(greatest)


def windows(linkage: FourBar, singular_direction: float) -> tuple[Window, Window]:
    """The ranges of alpha (rad) in which the rocker's arm never lies along a singular direction.

    That direction is C P3 for the RRR group, and square to the guide for the RRP group.
    """
    least, greatest = rocker_range(linkage)
    start, end = singular_direction - least, singular_direction + np.pi - greatest
    return (start, end), (start + np.pi, end + np.pi)


def peak_torque(mechanism: Mechanism, speed: float) -> float:
    """The largest input torque (N m) over a turn at constant ``speed`` (rad/s): Eq. (46)."""
    motion = ConstantSpeed(0.0, speed)
    return float(
        abs(dynamics(mechanism, motion, motion.revolution(PEAK_SAMPLES)).input_torque).max()
    )


def minimise(cost: Callable[[Real], float], ranges: Sequence[Window]) -> tuple[float, float]:
    """The alpha (rad) of least ``cost`` within the ranges, and that cost.

    A scan in steps of at most 10 deg finds the valley, and Brent's method its bottom.
    """
    found = []
    for start, end in ranges:
        grid = np.linspace(start, end, int((end - start) / np.radians(10)) + 2)
        costs = [cost(alpha) for alpha in grid]
        best = int(np.argmin(costs))
        bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
        result = minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-4})
        found += [(costs[best], grid[best]), (result.fun, result.x)]
    least, alpha = min(found)
    return float(alpha), float(least)


def swept(values: Values) -> list[Window]:
    """The ranges of alpha (rad) that the paper plots for this example."""
    return [
        (values[f"{name}_from"], values[f"{name}_to"])
        for name in ("alpha", "second")
        if f"{name}_from" in values
    ]


def _machine(example: str, values: Inputs) -> Machine:
    """One turn of the crank. k2 follows from Eq. (20), which the moment balance needs."""
    pendulum = physical_pendulum(_bar(values, 2))
    design = SIX_BARS[example]({**values, "k2": pendulum.gyration}, values["alpha"])
    speed = values["speed"]
    return Machine(design.mechanism(), (ConstantSpeed(0.0, speed),), 2 * np.pi / speed, cyclic=True)


def worked_examples(record: Record) -> dict[str, Example]:
    """From the inputs of this paper, or of the chapter that restates it."""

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
