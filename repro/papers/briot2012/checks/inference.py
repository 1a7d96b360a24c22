"""The inputs that the paper omits, and the search for its RRR torques.

Run ``python -m repro.papers.briot2012.checks.inference`` to see how well each is determined.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import jax
import numpy as np
from scipy.optimize import brentq

from repro import papers
from repro.mechanics import ConstantSpeed, Mechanism, dynamics_along, kinematics
from repro.papers.briot2012 import examples
from repro.papers.briot2012.checks import misprints
from repro.papers.briot2012.rrr_group import RRRSixBar
from repro.validation.record import Record
from repro.validation.tolerance import Estimate, Values, propagate


def ground_length(record: Record, end: int) -> Estimate:
    """The d (m) that puts the start (0) or the end (1) of the first RRP window where printed."""
    values = examples.inputs(record, "rrp")

    def solve(printed: Values) -> Values:
        def miss(d: float) -> float:
            window = examples.windows(examples.four_bar(values | {"d": d}), np.pi / 2)[0]
            return np.degrees(window[end]) - printed["bound"]

        return {"d": brentq(miss, 0.25, 0.319)}  # the crank turns fully for d in (0.22, 0.32)

    bound = record.printed(("rrp-alpha-from", "rrp-alpha-to")[end])
    return propagate(solve, {"bound": bound})["d"]


@cache
def _least_torque_at_unit_speed(**values: float) -> float:
    return examples.minimise(
        lambda alpha: examples.peak_torque(examples.rrp(values, alpha).mechanism(), 1.0),
        examples.swept(values),
    )[1]


def crank_speed(record: Record) -> Estimate:
    """The speed (rad/s) fitted to the printed least RRP torque, which goes with its square."""
    at_unit_speed = _least_torque_at_unit_speed(**examples.inputs(record, "rrp"))
    return propagate(
        lambda printed: {"speed": (printed["torque"] / at_unit_speed) ** 0.5},
        {"torque": record.printed("rrp-least-torque")},
    )["speed"]


#: Ways in which the paper's model might have been built.
READINGS: dict[str, Callable[[RRRSixBar], Mechanism]] = {
    "as corrected": RRRSixBar.mechanism,
    "k4 from Eq. (24) as printed": lambda design: misprints.with_printed_k4(design).mechanism(),
    "group on its parallelogram branch": misprints.on_parallelogram_branch,
}


class Attempt(NamedTuple):
    """One try at the RRR torques: its assumptions, and its values for the three printed numbers."""

    reading: str
    elbow: str
    pivot_direction: float  #: deg
    torque_at_zero: float
    best_alpha: float  #: deg
    least_torque: float


def rrr_attempts(record: Record, step: float = 10.0) -> Iterator[Attempt]:
    """Every reading, both elbows of the four-bar, and directions of C P3 ``step`` degrees apart."""
    values = examples.inputs(record, "rrr")
    motion = ConstantSpeed(0.0, crank_speed(record).value)
    directions = np.arange(0, 360, step)

    def torque(reading: str, mirror: int, direction: float, alpha: float) -> float:
        # B below the ground line is the mirror image of B above it, with the angles negated.
        design = examples.rrr(values, mirror * alpha, mirror * np.radians(direction))
        mechanism = READINGS[reading](design)
        trajectory = kinematics(mechanism, motion, motion.revolution())
        return float(abs(dynamics_along(mechanism, trajectory).input_torque).max())

    for reading, mirror, direction in product(READINGS, (1, -1), directions):
        cost = partial(torque, reading, mirror, direction)
        alpha, least = examples.minimise(cost, examples.swept(values))
        elbow = "B above" if mirror == 1 else "B below"
        yield Attempt(reading, elbow, float(direction), cost(0.0), np.degrees(alpha), least)


def miss(attempt: Attempt, record: Record) -> float:
    """The largest relative error of an attempt over the three printed numbers."""
    claims = ("rrr-torque-at-zero", "rrr-best-alpha", "rrr-least-torque")
    found = zip(attempt[3:], claims, strict=True)
    return max(abs(value / record.printed(claim).value - 1) for value, claim in found)


def report(record: Record, step: float = 10.0) -> str:
    lines = []
    for end, name in enumerate(("lower", "upper")):
        d = ground_length(record, end)
        lines.append(f"d from the {name} RRP bound: {d.value:.4f} +- {d.uncertainty:.4f} m")
    speed = crank_speed(record)
    lines.append(
        f"speed from the least RRP torque: {speed.value:.2f} +- {speed.uncertainty:.2f} rad/s"
    )
    attempts = sorted(rrr_attempts(record, step), key=lambda attempt: miss(attempt, record))
    lines.append(f"{len(attempts)} tries at the RRR torques; the nearest of each reading:")
    nearest = [next(a for a in attempts if a.reading == reading) for reading in READINGS]
    lines += [
        f"  {a.reading}, {a.elbow}, P3 at {a.pivot_direction:.0f} deg: {a.torque_at_zero:.0f} N m"
        f" at 0 deg, least {a.least_torque:.0f} N m at {a.best_alpha:.0f} deg"
        f" (off by {miss(a, record):.0%})"
        for a in nearest
    ]
    return "\n".join(lines)


if __name__ == "__main__":
    jax.config.update("jax_enable_x64", True)
    print(report(papers.record("briot2012")))
