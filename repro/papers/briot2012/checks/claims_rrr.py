"""Sections 2.2 and 2.3: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

from repro.mechanics import (
    ORIGIN,
    Counterweight,
    on_axis,
)
from repro.papers.bars import arm_acceleration
from repro.papers.briot2012 import examples, rrr_group, six_bar
from repro.papers.briot2012.checks import misprints
from repro.papers.briot2012.checks.trials import (
    UNSTEADY,
    arm_length_erratum,
    bare,
    example_rrr,
    general_rrr,
    point_accelerations,
    rate_sum,
    turn,
)
from repro.papers.briot2012.four_bar import Case
from repro.papers.briot2012.rrr_group import RRRSixBar
from repro.validation.balance import force_free, moment_free, reactionless
from repro.validation.claims import Identity
from repro.validation.record import Record
from repro.validation.tolerance import same, vanishes, worst


def _rrr_force(record: Record) -> Iterator[Identity]:
    design = general_rrr(record)
    mechanism = design.mechanism()
    whole, unweighted = (
        turn(mechanism, UNSTEADY),
        turn(mechanism.without_counterweights(), UNSTEADY),
    )
    motion = whole.trajectory
    yield Identity(
        "rrr-loop",
        "With l3' = l5 and e = l4, theta3'' - theta4'' + theta5'' = 0.",
        vanishes(
            rate_sum(Case.II, motion, rrr_group.LINKS, 2), motion["link3"].acceleration.angular
        ),
        function=RRRSixBar.mechanism,
    )
    yield Identity(
        "rrr-force",
        "The shaking force of the RRR six-bar, in closed form.",
        same(rrr_group.shaking_force(design, motion), unweighted.force),
        function=rrr_group.shaking_force,
    )
    yield Identity(
        "rrr-accelerations",
        "The accelerations of the RRR six-bar's points.",
        point_accelerations(design, motion),
        function=arm_acceleration,
    )
    yield Identity(
        "rrr-counterweight-force",
        "The force that the three counterweights add.",
        same(rrr_group.counterweight_force(design, motion), whole.force - unweighted.force),
        function=rrr_group.counterweight_force,
    )
    yield Identity(
        "rrr-counterweights",
        "These three masses cancel the shaking force.",
        force_free(whole, unweighted),
        function=rrr_group.counterweights,
    )
    group = design.group
    unbalance = six_bar.rocker_unbalance(design.four_bar, group.pin, group.coupler.near_mass)
    yield Identity(
        "rrr-gamma",
        "The direction gamma of the rocker's counterweight.",
        force_free(turn(misprints.with_direction(design, unbalance).mechanism()), bare(design)),
        note="The tangent loses the quadrant: the counterweight lies opposite the unbalance.",
        function=six_bar.rocker_counterweight,
    )


def _rrr_moment(record: Record) -> Iterator[Identity]:
    design, general = example_rrr(record), general_rrr(record)
    balanced = reactionless(turn(design.mechanism()), bare(design))

    coupler = six_bar.physical_pendulum(replace(general.four_bar.coupler, centre=0.1))
    rigid = replace(general.four_bar, coupler=coupler).mechanism()
    lumps = (
        Counterweight(coupler.near_mass, ORIGIN),
        Counterweight(coupler.far_mass, on_axis(coupler.length)),
    )
    lumped = rigid.with_link("link2", mass=0.0, inertia=0.0, counterweights=lumps)
    yield Identity(
        "physical-pendulum",
        "With k2^2 = r2 (l2 - r2), two masses at A and B replace the coupler.",
        same(turn(lumped).moment, turn(rigid).moment),
        function=six_bar.physical_pendulum,
    )
    unsteady = turn(design.mechanism(), UNSTEADY)
    crank = six_bar.crank_inertia(design.four_bar, design.weights.crank)
    yield Identity(
        "constant-speed",
        "The moment vanishes at constant crank speed only; otherwise M = J1 theta1''.",
        same(crank * unsteady.trajectory["link1"].acceleration.angular, unsteady.moment),
        note="The angular momentum is constant, not zero.",
        function=six_bar.crank_inertia,
    )

    links = {
        name: replace(getattr(general.group, name), inertia=0.01) for name in ("coupler", "rocker")
    }
    untuned = replace(general, group=replace(general.group, **links))
    result = turn(untuned.mechanism())
    yield Identity(
        "rrr-moment",
        "After force balance, M = I3 theta3'' + I4 theta4'' + I5 theta5''.",
        same(rrr_group.shaking_moment(untuned, result.trajectory), result.moment),
        function=rrr_group.shaking_moment,
    )
    moment = rrr_group.shaking_moment(general, result.trajectory)
    yield arm_length_erratum("rrr-i3", general, moment)
    yield Identity(
        "rrr-k4",
        "The radius of gyration k4.",
        moment_free(turn(misprints.with_printed_k4(design).mechanism()), bare(design)),
        corrected=balanced,
        note="Only I3 is to be divided by m4: k4^2 = r4 l4 - r4^2 - I3 / m4. As printed the units"
        " clash, and k4^2 is negative at alpha = 0. The effect is the moment left in the example.",
        function=rrr_group.balance,
    )
    yield Identity(
        "rrr-k5",
        "The radius of gyration k5.",
        moment_free(turn(general.mechanism()), bare(general)),
        function=rrr_group.balance,
    )

    # On the crossed branch both sides are zero, and a wrong formula would pass.
    opened = turn(misprints.on_parallelogram_branch(design))
    third = rrr_group.inertia_coefficients(design)[0]
    printed, meant = (
        third * rate_sum(Case.II, opened.trajectory, rrr_group.LINKS, n) for n in (1, 2)
    )
    yield Identity(
        "rrr-moment-sum",
        "With k4 and k5 so chosen, M = I3 (theta3'' - theta4'' + theta5'').",
        same(printed, opened.moment),
        corrected=same(meant, opened.moment),
        note="Printed with first derivatives. Both forms are zero in the paper's design, so nothing"
        " follows; the effect is measured on the parallelogram branch.",
        function=rrr_group.shaking_moment,
    )
    yield Identity(
        "rrr-balanced", "The RRR six-bar is reactionless.", balanced, function=rrr_group.balance
    )
    others = [examples.rrr_in_case(examples.inputs(record, "rrr"), c) for c in (Case.I, Case.III)]
    yield Identity(
        "rrr-other-cases",
        "Groups that form Case I or Case III serve as well.",
        worst(*(reactionless(turn(other.mechanism()), bare(other)) for other in others)),
        note="The centre of link 4 must then lie outside its pins. Our Case I group passes a change"
        " point.",
    )


def findings(record: Record) -> Iterator[Identity]:
    yield from _rrr_force(record)
    yield from _rrr_moment(record)
