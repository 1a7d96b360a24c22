"""Section 3, and what both groups share: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

from repro.assembly import assemble, mobility
from repro.kinetics import Trajectory, dynamics
from repro.numerics import Real
from repro.papers.bars import arm_acceleration
from repro.papers.bench import Bench, all_reactionless
from repro.papers.briot2012 import rrp_group
from repro.papers.briot2012.checks import misprints, trials
from repro.papers.briot2012.checks.trials import UNSTEADY, on_bench, turn
from repro.papers.briot2012.rrp_group import RRPSixBar
from repro.validation.claims import Identity
from repro.validation.probing import Nudge, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, fact, same

_K4 = "group.rod.inertia"


def rod_acceleration(motion: Trajectory, length: Real, link: str) -> Check:
    """Do this ``length`` and the angle of ``link`` give the acceleration of E relative to D?"""
    relative = motion["link5"].acceleration.linear - motion["link4"].acceleration.linear
    return same(arm_acceleration(length, motion[link]), relative)


def _kinematics(bench: Bench[RRPSixBar], printed_l5: float) -> Iterator[Identity]:
    def rates(nudge: Nudge) -> Check:
        motion = bench.motion
        if nudge.hits("l4 unlike l3'"):
            motion = turn(misprints.with_rod_unlike_arm(bench.design), UNSTEADY).trajectory
        return same(-motion["link4"].velocity.angular, motion["link3"].velocity.angular)

    def with_link_4(nudge: Nudge) -> Check:
        length = nudge.of("l4", bench.design.group.rod.length)
        return rod_acceleration(bench.motion, length, "link5" if nudge.hits("theta5") else "link4")

    yield Identity(
        "rrp-rates",
        "With l3' = l4, theta3' = -theta4'.",
        Trial(rates, "l4 unlike l3'"),
        note="The guide must pass through C.",
        function=RRPSixBar.mechanism,
    )
    yield Identity(
        "rrp-rod-acceleration",
        "The acceleration of E relative to D.",
        rod_acceleration(bench.motion, printed_l5, "link5"),
        corrected=Trial(with_link_4, "l4", "theta5"),
        note="Link 5 is the slider, which does not turn.",
        function=arm_acceleration,
    )


def _force(bench: Bench[RRPSixBar], example: Bench[RRPSixBar]) -> Iterator[Identity]:
    probes = "group.rod.centre", "group.slider_mass"
    yield from trials.force_equations(
        "rrp", bench, rrp_group.shaking_force, rrp_group.counterweight_force, *probes
    )
    balanced = bench.trial(bench.force_free)
    yield Identity(
        "rrp-counterweights",
        "The masses of the counterweights on crank and rod.",
        balanced.probing("weights.crank.mass", "weights.group.mass"),
        function=rrp_group.counterweights,
    )
    printed = misprints.printed_rrp_unbalance(example.design)
    yield Identity(
        "rrp-gamma",
        "The direction gamma of the rocker's counterweight.",
        example.force_free(misprints.with_direction(example.design, printed)),
        corrected=balanced.probing("weights.rocker.at.y"),
        note="The deviation is the force left in the example by the direction alone.",
        function=rrp_group.counterweights,
    )
    yield Identity(
        "rrp-cp2",
        "The mass of the rocker's counterweight.",
        example.force_free(misprints.with_printed_cp2(example.design)),
        corrected=balanced.probing("weights.rocker.mass"),
        note="The deviation is the force left in the example by mass and direction together.",
        function=rrp_group.counterweights,
    )


def _moment(general: Bench[RRPSixBar], example: Bench[RRPSixBar]) -> Iterator[Identity]:
    group = general.design.group
    rod = replace(group.rod, inertia=0.01)
    untuned = on_bench(replace(general.design, group=replace(group, rod=rod)))
    moment = untuned.result.moment
    yield Identity(
        "rrp-moment",
        "After force balance, M = I3 theta3'' + I4 theta4'' = (I3 - I4) theta3''.",
        untuned.closed_form(rrp_group.shaking_moment, moment, _K4, "weights.group.at"),
        function=rrp_group.shaking_moment,
    )
    yield trials.rocker_coefficient("rrp-i3", general, rrp_group.shaking_moment)
    yield Identity(
        "rrp-balanced",
        "With k4 chosen so that I3 = I4, the RRP six-bar is reactionless.",
        all_reactionless(general, example).probing("weights.crank.mass", _K4),
        function=rrp_group.balance,
    )


def _both_groups(record: Record) -> Iterator[Identity]:
    rrr, rrp = trials.example_rrr(record).mechanism(), trials.example_rrp(record).mechanism()
    result = turn(rrr)

    def one_freedom(nudge: Nudge) -> Check:
        pivots = {name: at for name, at in rrr.ground.items() if not nudge.hits(f"no {name}")}
        guides = () if nudge.hits("no guide") else rrp.sliders
        joined = (rrr, replace(rrr, ground=pivots)), (rrp, replace(rrp, sliders=guides))
        found = [mobility(joints, assemble(whole, 1.0).poses).freedom for whole, joints in joined]
        return fact(found == [1, 1])

    def energy(nudge: Nudge) -> Check:
        total = 0.0
        for link in nudge(rrr).links:
            state = result.trajectory[link.name]
            masses = [(link.mass, link.com), *((w.mass, w.at) for w in link.counterweights)]
            total += sum(mass * state.velocity_of(at).squared() for mass, at in masses) / 2
            total += link.inertia * state.velocity.angular**2 / 2
        return same(total, result.kinetic_energy)

    yield Identity(
        "assur-mobility",
        "Either group leaves the mechanism with one degree of freedom.",
        Trial(one_freedom, "no P3", "no guide"),
    )
    yield Identity(
        "kinetic-energy",
        "The kinetic energy as a sum over links and counterweights.",
        Trial(energy, "links.link4.mass", "links.link4.inertia"),
        note="Here I_j must be m_j k_j^2, not the coefficient of the same name.",
        function=dynamics,
    )


def findings(record: Record) -> Iterator[Identity]:
    general, example = trials.general_rrp(record), on_bench(trials.example_rrp(record))
    unsteady = on_bench(general, UNSTEADY)
    yield from _kinematics(unsteady, record.values("rrp")["l5"])
    yield from _force(unsteady, example)
    yield from _moment(on_bench(general), example)
    yield from _both_groups(record)
