"""The inputs that the paper omits, and the search for its RRR torques.

Run ``python -m repro.papers.briot2012.checks.inference`` to see how well each is determined.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

import jax
import numpy as np
from scipy.optimize import brentq

from repro import papers
from repro.kinetics import dynamics_along, kinematics
from repro.model import ConstantSpeed, Mechanism
from repro.numerics import Real
from repro.papers.briot2012 import examples, singularities
from repro.papers.briot2012.checks import misprints, torques
from repro.papers.briot2012.rrr_group import RRRSixBar
from repro.validation.record import Record
from repro.validation.tolerance import Estimate, Values, propagate

#: The search range for d (m). The crank turns fully for d from 0.22 to 0.32, and both RRP bounds
#: fall there as d grows.
_GROUND_BRACKET = (0.26, 0.319)


def rrp_bounds(values: Values, guide_direction: float = 0.0) -> Real:
    """The RRP windows of alpha (deg), as [window, start or end]."""
    return np.degrees(singularities.windows(examples.four_bar(values), guide_direction + np.pi / 2))


def ground_range(record: Record) -> tuple[float, float]:
    """The least and greatest d (m) at which both bounds of the RRP window round to the print."""
    values = examples.inputs(record, "rrp")

    def ground_for(end: int, bound: float) -> float:
        return float(
            brentq(lambda d: rrp_bounds(values | {"d": d})[0, end] - bound, *_GROUND_BRACKET)
        )

    bounds = [record.printed(f"rrp-alpha-{name}") for name in ("from", "to")]
    least = max(ground_for(end, b.value + b.uncertainty) for end, b in enumerate(bounds))
    return least, min(ground_for(end, b.value - b.uncertainty) for end, b in enumerate(bounds))


def ground_length(record: Record) -> Estimate:
    """The d (m) in use, and the most by which the printed bounds let it differ."""
    in_use = record.values("inferred")["d"]
    return Estimate(in_use, max(abs(d - in_use) for d in ground_range(record)))


def speed_inputs(record: Record) -> dict[str, Estimate]:
    """The uncertain numbers on which the fitted speed depends."""
    return {
        "d": ground_length(record),
        "k3": record.inputs["four_bar"]["k3"],
        "least_torque": record.printed("rrp-least-torque"),
    }


def fitted_speed(record: Record, **changes: float) -> float:
    """The speed (rad/s) that gives the printed least RRP torque, which goes with its square.

    The ``changes`` are to the `speed_inputs`.
    """
    values = examples.inputs(record, "rrp") | changes
    torque = changes.get("least_torque", record.printed("rrp-least-torque").value)
    design = examples.rrp(values, np.radians(record.printed("rrp-best-alpha").value))
    return float(np.sqrt(torque / torques.peak_torque(design.mechanism(), 1.0)))


def crank_speed(record: Record) -> Estimate:
    """The `fitted_speed`, with the uncertainty of its inputs. Nearly all of it is that of d."""
    return propagate(lambda v: {"speed": fitted_speed(record, **v)}, speed_inputs(record))["speed"]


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
    pivot_direction: float  #: the direction (deg) of C P3
    torque_at_zero: float
    best_alpha: float  #: the alpha (deg) of least peak torque
    least_torque: float


def rrr_attempts(record: Record, step: float = 10.0) -> Iterator[Attempt]:
    """Try every reading, both elbows, and directions of C P3 that are ``step`` degrees apart."""
    values = examples.inputs(record, "rrr")
    motion = ConstantSpeed(0.0, fitted_speed(record))
    directions = np.arange(0, 360, step)

    def torque(reading: str, mirror: int, direction: float, alpha: float) -> float:
        # B below the ground line is the mirror image of B above it, with the angles negated.
        design = examples.rrr(values, mirror * alpha, mirror * np.radians(direction))
        mechanism = READINGS[reading](design)
        trajectory = kinematics(mechanism, motion, motion.revolution())
        return float(abs(dynamics_along(mechanism, trajectory).input_torque).max())

    for reading, mirror, direction in product(READINGS, (1, -1), directions):
        cost = partial(torque, reading, mirror, direction)
        alpha, least = torques.minimise(cost, torques.swept(values))
        elbow = "B above" if mirror == 1 else "B below"
        yield Attempt(reading, elbow, float(direction), cost(0.0), np.degrees(alpha), least)


def miss(attempt: Attempt, record: Record) -> float:
    """The largest relative error of an attempt over the three printed numbers."""
    claims = ("rrr-torque-at-zero", "rrr-best-alpha", "rrr-least-torque")
    found = zip(attempt[3:], claims, strict=True)
    return max(abs(value / record.printed(claim).value - 1) for value, claim in found)


def report(record: Record, step: float = 10.0) -> str:
    least, greatest = ground_range(record)
    slowest, fastest = (fitted_speed(record, d=d) for d in (least, greatest))
    speed = crank_speed(record)
    lines = [
        f"d from the RRP window: {least:.3f} to {greatest:.3f} m",
        f"speed from the least RRP torque: {speed.value:.0f} +- {speed.uncertainty:.0f} rad/s"
        f" ({slowest:.1f} to {fastest:.1f} over that range of d)",
    ]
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
