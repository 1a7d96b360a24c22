"""Section 2.1: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator

from repro.papers.briot2012 import examples, four_bar
from repro.papers.briot2012.checks.trials import (
    UNSTEADY,
    rate_sum,
    self_balance,
    turn,
)
from repro.papers.briot2012.four_bar import Case
from repro.validation.balance import force_free
from repro.validation.claims import Identity
from repro.validation.record import Record
from repro.validation.tolerance import same, vanishes, worst


def findings(record: Record) -> Iterator[Identity]:
    general = examples.four_bar(examples.inputs(record, "rrr") | {"r2": 0.1})
    balanced = four_bar.force_balanced(general)
    result = turn(balanced.mechanism(), UNSTEADY)
    momentum, moment = four_bar.angular_momentum(balanced, result.trajectory)
    yield Identity(
        "four-bar-momentum",
        "A force-balanced in-line four-bar has H = sum(I_i theta_i') and M = sum(I_i theta_i'').",
        worst(same(momentum, result.angular_momentum), same(moment, result.moment)),
        note="Here r1 and r3 point away from their links; in later sections they point along them.",
        function=four_bar.angular_momentum,
    )
    yield Identity(
        "four-bar-force",
        "Two first moments cancel the shaking force.",
        force_free(result, turn(general.mechanism(), UNSTEADY)),
        function=four_bar.force_balanced,
    )

    candidates = {case: examples.self_balanced_candidate(case) for case in Case}
    designs = {case: four_bar.self_balanced(candidates[case]) for case in Case}
    checks = {case: self_balance(candidates[case], designs[case]) for case in Case}
    crossed = turn(designs[Case.II].mechanism(), UNSTEADY).trajectory
    yield Identity(
        "case-ii-rates",
        "With l1 = l3 and d = l2, theta1' - theta2' + theta3' = 0.",
        vanishes(rate_sum(Case.II, crossed, four_bar.LINKS), crossed.rates),
        note="True on the crossed branch only, not on the parallelogram.",
        function=Case.lengths,
    )
    first, second, third = four_bar.inertia_coefficients(designs[Case.II])
    yield Identity(
        "case-ii-signs",
        "The moment of Case II vanishes for I1 = -I2 = I3.",
        worst(checks[Case.II], same(-second, first), same(third, first)),
    )
    yield Identity(
        "case-ii-gyration",
        "These k2 and k3 make Case II reactionless at any speed.",
        checks[Case.II],
        function=four_bar.self_balanced,
    )
    yield Identity(
        "cases-i-and-iii",
        "The two kites, Cases I and III, balance themselves too.",
        worst(checks[Case.I], checks[Case.III]),
        note="They need -I1 = I2 = I3 and I1 = I2 = -I3.",
    )
