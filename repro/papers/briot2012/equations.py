"""Sections 2 and 3: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from repro.mechanics import (
    ORIGIN,
    ConstantSpeed,
    Counterweight,
    Dynamics,
    Fourier,
    Mechanism,
    Real,
    Trajectory,
    assemble,
    dynamics,
    mobility,
    on_axis,
)
from repro.papers.bars import arm_acceleration
from repro.papers.briot2012 import examples, four_bar, misprints, rrp_group, rrr_group, six_bar
from repro.papers.briot2012.four_bar import Case, FourBar
from repro.papers.briot2012.rrp_group import RRPSixBar
from repro.papers.briot2012.rrr_group import RRRSixBar
from repro.validation.balance import follow, force_free, moment_free, reactionless, seconds
from repro.validation.claims import Identity
from repro.validation.record import Record
from repro.validation.tolerance import Check, fact, same, vanishes, worst

STEADY = ConstantSpeed(0.0, 10.0)
UNSTEADY = Fourier(0.3, cos=(0.2,), sin=(0.1, 0.05), frequency=7.0, drift=10.0)
SWING = Fourier(0.2, cos=(0.5,), sin=(0.2, 0.1), frequency=7.0)


def turn(mechanism: Mechanism, motion: ConstantSpeed | Fourier = STEADY) -> Dynamics:
    return follow(mechanism, motion, seconds(0.7))


def bare(design: RRRSixBar | RRPSixBar) -> Dynamics:
    """The four-bar alone, which is the scale of every residual."""
    return turn(design.four_bar.mechanism())


def example_rrr(record: Record) -> RRRSixBar:
    values = examples.inputs(record, "rrr")
    return examples.rrr(values, np.radians(values["alpha"]))


def example_rrp(record: Record) -> RRPSixBar:
    values = examples.inputs(record, "rrp")
    return examples.rrp(values, np.radians(values["alpha"]))


def general_rrr(record: Record) -> RRRSixBar:
    """The example without the coincidences (beta = 0, l3' = l3, r = l / 2) that hide errors."""
    changes = {"beta": 20, "l5": 0.2, "r1": 0.07, "r4": 0.35, "r5": 0.08}
    return examples.rrr(examples.inputs(record, "rrr") | changes, np.radians(150))


def general_rrp(record: Record) -> RRPSixBar:
    changes = {"beta": 20, "l4": 0.2, "r1": 0.07, "r4": 0.12}
    return examples.rrp(examples.inputs(record, "rrp") | changes, np.radians(240))


def rate_sum(case: Case, motion: Trajectory, links: tuple[str, ...], order: int = 1) -> Real:
    """sum(s_i theta_i'), or its derivative for ``order`` 2."""
    states = [motion[link] for link in links]
    rates = [(k.velocity if order == 1 else k.acceleration).angular for k in states]
    return np.dot(case.value, rates)


def self_balance(candidate: FourBar, design: FourBar) -> Check:
    """Is ``design`` reactionless, against the ``candidate`` that it was made from?"""
    return reactionless(turn(design.mechanism(), SWING), turn(candidate.mechanism(), SWING))


def _section_2_1(record: Record) -> Iterator[Identity]:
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


def _points(design: RRRSixBar | RRPSixBar, motion: Trajectory) -> Check:
    """The closed-form acceleration of every pin, centre and counterweight on a pivoted link."""
    mechanism, checks = design.mechanism(), []
    for link in mechanism.links:
        if link.points.keys() & mechanism.ground.keys():
            state = motion[link.name]
            points = [*link.points.values(), link.com, *(w.at for w in link.counterweights)]
            checks += [
                same(arm_acceleration(at.norm(), state, at.angle()), state.acceleration_of(at))
                for at in points
                if at.norm() > 0
            ]
    return worst(*checks)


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
        _points(design, motion),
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


def _arm_length_erratum(name: str, design: RRRSixBar | RRPSixBar, moment: Real) -> Identity:
    """I3 with the group's mass at l3, given the closed-form ``moment`` with it at l3'."""
    result = turn(design.mechanism())
    slip = misprints.i3_slip(design)
    printed = moment + slip * result.trajectory["link3"].acceleration.angular
    scale = bare(design).moment
    return Identity(
        name,
        "The coefficient I3 of the rocker.",
        vanishes(printed - result.moment, scale),
        corrected=vanishes(moment - result.moment, scale),
        note="The group's mass acts at l3', not l3. The example has l3' = l3; the effect is the"
        " error in M for l3' = 0.8 l3, against the bare four-bar's peak.",
        function=six_bar.rocker_inertia,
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
    yield _arm_length_erratum("rrr-i3", general, moment)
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


def _rrp_force(record: Record) -> Iterator[Identity]:
    design, example = general_rrp(record), example_rrp(record)
    mechanism, rod = design.mechanism(), design.group.rod
    whole, unweighted = (
        turn(mechanism, UNSTEADY),
        turn(mechanism.without_counterweights(), UNSTEADY),
    )
    motion = whole.trajectory
    yield Identity(
        "rrp-rates",
        "With l3' = l4, theta3' = -theta4'.",
        same(-motion["link4"].velocity.angular, motion["link3"].velocity.angular),
        note="The guide must pass through C.",
        function=RRPSixBar.mechanism,
    )
    yield Identity(
        "rrp-force",
        "The shaking force of the RRP six-bar, in closed form.",
        same(rrp_group.shaking_force(design, motion), unweighted.force),
        function=rrp_group.shaking_force,
    )
    relative = motion["link5"].acceleration.linear - motion["link4"].acceleration.linear
    yield Identity(
        "rrp-rod-acceleration",
        "The acceleration of E relative to D.",
        same(arm_acceleration(rod.length, motion["link5"]), relative),
        corrected=same(arm_acceleration(rod.length, motion["link4"]), relative),
        note="Link 4's length and angle are meant, not link 5's: the slider does not turn.",
        function=arm_acceleration,
    )
    yield Identity(
        "rrp-accelerations",
        "The accelerations of the RRP six-bar's points.",
        _points(design, motion),
        function=arm_acceleration,
    )
    yield Identity(
        "rrp-counterweight-force",
        "The force that the three counterweights add.",
        same(rrp_group.counterweight_force(design, motion), whole.force - unweighted.force),
        function=rrp_group.counterweight_force,
    )
    balanced = force_free(whole, unweighted)
    yield Identity(
        "rrp-counterweights",
        "The masses of the counterweights on crank and rod.",
        balanced,
        function=rrp_group.counterweights,
    )
    printed = misprints.printed_rrp_unbalance(example)
    yield Identity(
        "rrp-gamma",
        "The direction gamma of the rocker's counterweight.",
        force_free(turn(misprints.with_direction(example, printed).mechanism()), bare(example)),
        corrected=balanced,
        note="The rod's counterweight is missing beside m4 + m5. The effect is the force left in"
        " the example by the direction alone.",
        function=rrp_group.counterweights,
    )
    yield Identity(
        "rrp-cp2",
        "The mass of the rocker's counterweight.",
        force_free(turn(misprints.with_printed_cp2(example).mechanism()), bare(example)),
        corrected=balanced,
        note="The rod's counterweight is missing beside m4 + m5. The effect is the force left in"
        " the example with mass and direction both computed without it.",
        function=rrp_group.counterweights,
    )


def _rrp_moment(record: Record) -> Iterator[Identity]:
    design = general_rrp(record)
    rod = design.group.rod
    untuned = replace(design, group=replace(design.group, rod=replace(rod, inertia=0.01)))
    result = turn(untuned.mechanism())
    yield Identity(
        "rrp-moment",
        "After force balance, M = I3 theta3'' + I4 theta4'' = (I3 - I4) theta3''.",
        same(rrp_group.shaking_moment(untuned, result.trajectory), result.moment),
        function=rrp_group.shaking_moment,
    )
    moment = rrp_group.shaking_moment(design, result.trajectory)
    yield _arm_length_erratum("rrp-i3", design, moment)
    yield Identity(
        "rrp-balanced",
        "With k4 chosen so that I3 = I4, the RRP six-bar is reactionless.",
        worst(*(reactionless(turn(d.mechanism()), bare(d)) for d in (design, example_rrp(record)))),
        function=rrp_group.balance,
    )


def _both_groups(record: Record) -> Iterator[Identity]:
    mechanisms = [example_rrr(record).mechanism(), example_rrp(record).mechanism()]
    yield Identity(
        "assur-mobility",
        "Either group leaves the mechanism with one degree of freedom.",
        fact(all(mobility(m, assemble(m, 1.0).poses).freedom == 1 for m in mechanisms)),
    )
    result, energy = turn(mechanisms[0]), 0.0
    for link in mechanisms[0].links:
        state = result.trajectory[link.name]
        masses = [(link.mass, link.com), *((w.mass, w.at) for w in link.counterweights)]
        energy += sum(mass * state.velocity_of(at).squared() for mass, at in masses) / 2
        energy += link.inertia * state.velocity.angular**2 / 2
    yield Identity(
        "kinetic-energy",
        "The kinetic energy as a sum over links and counterweights.",
        same(energy, result.kinetic_energy),
        note="Here I_j must be m_j k_j^2, not the coefficient of the same name.",
        function=dynamics,
    )


def findings(record: Record) -> Iterator[Identity]:
    for part in (_section_2_1, _rrr_force, _rrr_moment, _rrp_force, _rrp_moment, _both_groups):
        yield from part(record)
