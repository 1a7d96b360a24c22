"""What the simulator checks: the manipulator, and designs built to one slip each."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers import parts
from repro.papers.poursafar2017 import examples
from repro.papers.poursafar2017.checks import misprints, trials
from repro.papers.poursafar2017.manipulator import Leg
from repro.validation.crosscheck import Case, pair
from repro.validation.record import Record

#: Of the ten seconds, enough for one period of the slowest coordinate.
_DURATION = 3.5


def cases(record: Record) -> Iterator[Case]:
    values = record.values("example")
    design = examples.manipulator(values)
    whole = design.mechanism()
    before, after = pair("Manipulator", whole, parts.unbalanced(whole), trials.MOTION, _DURATION)

    def built_with(leg: Leg, name: str, *claims: str) -> Case:
        mechanism = replace(design, leg=leg).mechanism()
        return replace(after, name=f"Manipulator, {name}", mechanism=mechanism, errata=claims)

    printed = built_with(
        misprints.with_printed_answers(design.leg, record),
        "counter-rotations as printed",
        *("l1", "l2", "coefficient-a", "coefficient-b", "second-wheel"),
    )
    for case in (before, after, printed):
        yield replace(case, plotted=True)
    yield built_with(
        misprints.with_printed_m_a2(design.leg), "m_a2 by Eq. (6)", "first-condition-e2"
    )

    # The example has L1 = L2, which hides the slip in C.
    unequal = misprints.with_printed_m_a3(examples.leg(values | {"L2": 0.15})).mechanism()
    name = "Leg with L2 = 0.75 L1, m_a3 by Eq. (23)"
    yield Case(name, unequal, parts.unbalanced(unequal), trials.SWING, 1.0, ("coefficient-c",))
