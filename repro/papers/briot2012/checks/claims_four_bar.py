"""Section 2.1: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from functools import partial

from repro.papers.bench import Bench
from repro.papers.briot2012 import examples, four_bar
from repro.papers.briot2012.checks import misprints, own_designs, trials
from repro.papers.briot2012.checks.trials import SWING, UNSTEADY, case_ii_moment, signed_sum, turn
from repro.papers.briot2012.four_bar import Case
from repro.validation.claims import Identity
from repro.validation.probing import Nudge, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, same, vanishes, worst


def _force_balanced(record: Record) -> Iterator[Identity]:
    general = examples.four_bar(examples.inputs(record, "rrr") | {"r2": 0.1})
    run = partial(turn, motion=UNSTEADY)
    bench = Bench(four_bar.force_balanced(general), run, bare=general.mechanism())

    def closed_forms(design: four_bar.FourBar) -> Check:
        momentum, moment = four_bar.angular_momentum(design, bench.motion)
        return worst(
            same(momentum, bench.result.angular_momentum), same(moment, bench.result.moment)
        )

    yield Identity(
        "four-bar-momentum",
        "A force-balanced in-line four-bar has H = sum(I_i theta_i') and M = sum(I_i theta_i'').",
        bench.trial(closed_forms, "crank.centre", "coupler.centre", "rocker.centre"),
        note="Here r1 and r3 point away from their links; in later sections they point along them.",
        function=four_bar.angular_momentum,
    )
    yield Identity(
        "four-bar-force",
        "Two first moments cancel the shaking force.",
        bench.trial(bench.force_free, "crank.centre", "rocker.centre"),
        function=four_bar.force_balanced,
    )


def _case_ii_rates(nudge: Nudge) -> Check:
    linkage = own_designs.self_balanced_candidate(Case.II)
    opened = nudge.hits("open branch")
    mechanism = misprints.on_parallelogram_branch(linkage) if opened else linkage.mechanism()
    motion = turn(mechanism, UNSTEADY).trajectory
    return vanishes(signed_sum(Case.II.value, motion, four_bar.LINKS, 1), motion.rates)


def _self_balance(*cases: Case) -> Trial[Check]:
    """Check that each case is reactionless, on the scale of the four-bar that it is made from."""
    benches, run = {}, partial(turn, motion=SWING)
    for case in cases:
        linkage = own_designs.self_balanced_candidate(case)
        benches[case.name] = Bench(four_bar.self_balanced(linkage), run, bare=linkage.mechanism())
    return trials.each_reactionless(benches, "coupler.inertia", "rocker.inertia")


def findings(record: Record) -> Iterator[Identity]:
    yield from _force_balanced(record)
    yield Identity(
        "case-ii-rates",
        "With l1 = l3 and d = l2, theta1' - theta2' + theta3' = 0.",
        Trial(_case_ii_rates, "open branch"),
        note="True on the crossed branch only, not on the parallelogram.",
        function=Case.lengths,
    )
    yield Identity(
        "case-ii-signs",
        "The moment of Case II vanishes for I1 = -I2 = I3.",
        Trial(lambda nudge: case_ii_moment(nudge(Case.II.value)), "1", "2"),
    )
    yield Identity(
        "case-ii-gyration",
        "These k2 and k3 make Case II reactionless at any speed.",
        _self_balance(Case.II),
        function=four_bar.self_balanced,
    )
    yield Identity(
        "cases-i-and-iii",
        "The two kites, Cases I and III, balance themselves too.",
        _self_balance(Case.I, Case.III),
        note="They need -I1 = I2 = I3 and I1 = I2 = -I3.",
    )
