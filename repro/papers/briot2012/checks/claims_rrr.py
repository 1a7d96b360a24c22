"""Sections 2.2 and 2.3: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

from repro.kinetics import dynamics_along
from repro.model import ORIGIN, Counterweight, on_axis
from repro.papers.bench import Bench
from repro.papers.briot2012 import examples, rrr_group, six_bar
from repro.papers.briot2012.checks import misprints, own_designs, trials
from repro.papers.briot2012.checks.trials import UNSTEADY, on_bench, signed_sum, turn
from repro.papers.briot2012.four_bar import Case
from repro.papers.briot2012.rrr_group import LINKS, RRRSixBar
from repro.validation.claims import Identity
from repro.validation.probing import Nudge, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, same, vanishes

_K4, _K5 = "group.coupler.inertia", "group.rocker.inertia"


def _force(bench: Bench[RRRSixBar]) -> Iterator[Identity]:
    design, motion = bench.design, bench.motion

    def loop(nudge: Nudge) -> Check:
        found = motion
        if nudge.hits("open branch"):
            found = turn(misprints.on_parallelogram_branch(design), UNSTEADY).trajectory
        residual = signed_sum(Case.II.value, found, LINKS, 2)
        return vanishes(residual, found["link3"].acceleration.angular)

    def direction(nudge: Nudge) -> Check:
        group = design.group
        line = six_bar.rocker_unbalance(design.four_bar, group.pin, group.coupler.near_mass)
        return bench.force_free(misprints.with_direction(design, nudge(line)))

    yield Identity(
        "rrr-loop",
        "With l3' = l5 and e = l4, theta3'' - theta4'' + theta5'' = 0.",
        Trial(loop, "open branch"),
        function=RRRSixBar.mechanism,
    )
    centres = "four_bar.coupler.centre", "group.coupler.centre", "group.rocker.centre"
    yield from trials.force_equations(
        "rrr", bench, rrr_group.shaking_force, rrr_group.counterweight_force, *centres
    )
    yield Identity(
        "rrr-counterweights",
        "These three masses cancel the shaking force.",
        bench.trial(bench.force_free, *trials.WEIGHTS),
        function=rrr_group.counterweights,
    )
    yield Identity(
        "rrr-gamma",
        "The direction gamma of the rocker's counterweight.",
        Trial(direction, "x", "y"),
        note="The tangent loses the quadrant: the counterweight lies opposite the unbalance.",
        function=six_bar.rocker_counterweight,
    )


def _conditions(bench: Bench[RRRSixBar]) -> Iterator[Identity]:
    """Check what the moment balance assumes. The ``bench`` runs at varying speed."""
    linkage, motion = bench.design.four_bar, bench.scale.trajectory
    coupler = six_bar.physical_pendulum(replace(linkage.coupler, centre=0.1))
    lumps = (
        Counterweight(coupler.near_mass, ORIGIN),
        Counterweight(coupler.far_mass, on_axis(coupler.length)),
    )
    lumped = linkage.mechanism().with_link("link2", mass=0.0, inertia=0.0, counterweights=lumps)

    def pendulum(nudge: Nudge) -> Check:
        rigid = replace(linkage, coupler=nudge(coupler)).mechanism()
        return same(dynamics_along(lumped, motion).moment, dynamics_along(rigid, motion).moment)

    def crank_moment(design: RRRSixBar) -> Check:
        inertia = six_bar.crank_inertia(design.four_bar, design.weights.crank)
        return same(inertia * motion["link1"].acceleration.angular, bench.result.moment)

    yield Identity(
        "physical-pendulum",
        "With k2^2 = r2 (l2 - r2), two masses at A and B replace the coupler.",
        Trial(pendulum, "inertia"),
        function=six_bar.physical_pendulum,
    )
    yield Identity(
        "constant-speed",
        "The moment vanishes at constant crank speed only; otherwise M = J1 theta1''.",
        bench.trial(crank_moment, "four_bar.crank.inertia"),
        note="The angular momentum is constant, not zero.",
        function=six_bar.crank_inertia,
    )


def _moment(general: Bench[RRRSixBar], example: Bench[RRRSixBar]) -> Iterator[Identity]:
    group = general.design.group
    links = {name: replace(getattr(group, name), inertia=0.01) for name in ("coupler", "rocker")}
    untuned = on_bench(replace(general.design, group=replace(group, **links)))
    probes = "group.coupler.centre", "group.rocker.centre", "weights.group.at"
    yield Identity(
        "rrr-moment",
        "After force balance, M = I3 theta3'' + I4 theta4'' + I5 theta5''.",
        untuned.closed_form(rrr_group.shaking_moment, untuned.result.moment, *probes),
        function=rrr_group.shaking_moment,
    )
    yield trials.rocker_coefficient("rrr-i3", general, rrr_group.shaking_moment)
    yield Identity(
        "rrr-k4",
        "The radius of gyration k4.",
        example.moment_free(misprints.with_printed_k4(example.design)),
        corrected=general.trial(general.moment_free, _K4),
        note="As printed the units clash. The deviation is the moment left in the example.",
        function=rrr_group.balance,
    )
    yield Identity(
        "rrr-k5",
        "The radius of gyration k5.",
        general.trial(general.moment_free, _K5),
        function=rrr_group.balance,
    )
    yield Identity(
        "rrr-balanced",
        "The RRR example is reactionless.",
        example.trial(example.reactionless, "weights.crank.mass", _K4),
        function=rrr_group.balance,
    )


def _moment_sum(design: RRRSixBar) -> Identity:
    # On the crossed branch both sides are zero, and a wrong formula would pass.
    opened = turn(misprints.on_parallelogram_branch(design))
    third = rrr_group.inertia_coefficients(design)[0]

    def with_derivatives(order: int) -> Check:
        moment = third * signed_sum(Case.II.value, opened.trajectory, LINKS, order)
        return same(moment, opened.moment)

    return Identity(
        "rrr-moment-sum",
        "The moment in terms of I3 alone, once k4 and k5 are chosen.",
        with_derivatives(1),
        corrected=Trial(
            lambda nudge: with_derivatives(1 if nudge.hits("one dot") else 2), "one dot"
        ),
        undecided=True,
        note="It holds with two dots on each theta, where our copy has one. Our copy may have lost"
        " them: the next equation and briot2016 have two. Both forms are zero in the paper's"
        " design, so this is tested on the parallelogram branch.",
        function=rrr_group.shaking_moment,
    )


def _other_cases(record: Record) -> Identity:
    values = examples.inputs(record, "rrr")
    benches = {
        case.name: on_bench(own_designs.rrr_in_case(values, case)) for case in (Case.I, Case.III)
    }
    return Identity(
        "rrr-other-cases",
        "Groups that form Case I or Case III serve as well.",
        trials.each_reactionless(benches, _K4),
        note="The centre of link 4 must then lie outside its pins. Our Case I group passes a change"
        " point.",
    )


def findings(record: Record) -> Iterator[Identity]:
    general, example = trials.general_rrr(record), trials.example_rrr(record)
    unsteady = on_bench(general, UNSTEADY)
    yield from _force(unsteady)
    yield from _conditions(unsteady)
    yield from _moment(on_bench(general), on_bench(example))
    yield _moment_sum(example)
    yield _other_cases(record)
