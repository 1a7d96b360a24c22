"""What the simulator checks: the manipulator, and each design built to a misprint."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers import parts
from repro.papers.poursafar2017 import example
from repro.papers.poursafar2017.checks import misprints
from repro.validation.crosscheck import Case, pair
from repro.validation.record import Record

#: Of the ten seconds, enough for one period of the slowest coordinate.
_DURATION = 3.5


def cases(record: Record) -> Iterator[Case]:
    values = record.values("example")
    design = example.manipulator(values)
    whole = design.mechanism()
    before, after = pair("Manipulator", whole, parts.unbalanced(whole), example.MOTION, _DURATION)
    yield from (replace(before, plotted=True), replace(after, plotted=True))
    yield replace(
        after,
        name="Manipulator, counter-rotations as printed",
        mechanism=example.with_printed_wheels(record).mechanism(),
        errata=("l1", "l2", "base-moment", "coefficient-a", "coefficient-b", "second-wheel"),
        plotted=True,
    )
    leg = design.leg
    first_wheel = replace(leg, wheels=(misprints.printed_first_wheel(leg), leg.wheels[1]))
    for name, built, erratum in (
        ("first wheel by Eq. (21)", replace(design, leg=first_wheel), "first-wheel"),
        (
            "m_a2 by Eq. (6)",
            replace(design, leg=misprints.with_printed_m_a2(leg)),
            "first-condition-e2",
        ),
        ("uniform platform", example.with_uniform_plate(design), "point-masses"),
    ):
        yield replace(
            after, name=f"Manipulator, {name}", mechanism=built.mechanism(), errata=(erratum,)
        )
    unequal = misprints.with_printed_m_a3(example.leg(values | {"L2": 0.15})).mechanism()
    name = "Leg with L2 = 0.75 L1, m_a3 by Eq. (23)"
    yield Case(name, unequal, parts.unbalanced(unequal), example.SWING, 1.0, ("coefficient-c",))
