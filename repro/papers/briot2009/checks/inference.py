"""A search for a slip that would explain the printed I2 and I_cr of Section 3.4.

Run ``python -m repro.papers.briot2009.checks.inference``.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from repro import papers
from repro.papers.briot2009 import examples, scott_russell, slider_crank
from repro.papers.briot2009.checks import misprints
from repro.validation.record import Record

COEFFICIENTS = (-0.5, -1.0, -2.0, -4.0)


class Attempt(NamedTuple):
    masses: str
    coefficients: tuple[float, ...]
    rod_inertia: float  #: I2 (kg m^2)
    wheel: float  #: I_cr (kg m^2)


def attempts(record: Record) -> Iterator[Attempt]:
    """Eqs. (30e) and (30f) for every choice of the four r_cp, and three sets of masses."""
    values = examples.inputs(record, "scott_russell")
    printed = [record.printed(f"legs-m-cp{n}").value for n in (1, 2, 3, 4)]
    choices = {"recomputed": None, "printed": printed, "swapped": [*printed[1::-1], *printed[2:]]}
    for (name, masses), coefficients in product(choices.items(), product(COEFFICIENTS, repeat=4)):
        changes = {f"r_cp{n}": r for n, r in enumerate(coefficients, 1)}
        design = examples.force_balanced_legs(values | changes)
        if masses:
            design = misprints.with_leg_weights(design, masses, coefficients)
        of_crank, of_rod = slider_crank.inertia_coefficients(design.linkage)
        change = of_crank - of_rod
        wheel = scott_russell.equivalent_inertias(design)[0] + change
        yield Attempt(name, coefficients, design.linkage.rod.inertia + change, wheel)


def miss(attempt: Attempt, record: Record) -> float:
    """The larger relative error of I2 and I_cr."""
    found = ((attempt.rod_inertia, "legs-i2"), (attempt.wheel, "legs-i-cr"))
    return max(abs(value / record.printed(claim).value - 1) for value, claim in found)


def report(record: Record) -> str:
    found = sorted(attempts(record), key=lambda attempt: miss(attempt, record))
    lines = [f"the nearest of {len(found)} tries:"]
    lines += [
        f"  {a.masses} masses, r_cp = {a.coefficients}: I2 = {a.rod_inertia:.5f},"
        f" I_cr = {a.wheel:.5f} kg m^2 (off by {miss(a, record):.1%})"
        for a in found[:3]
    ]
    return "\n".join(lines)


if __name__ == "__main__":
    print(report(papers.record("briot2009")))
