"""Section 3, and what both groups share: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

from repro.mechanics import (
    assemble,
    dynamics,
    mobility,
)
from repro.papers.bars import arm_acceleration
from repro.papers.briot2012 import rrp_group
from repro.papers.briot2012.checks import misprints
from repro.papers.briot2012.checks.trials import (
    UNSTEADY,
    arm_length_erratum,
    bare,
    example_rrp,
    example_rrr,
    general_rrp,
    point_accelerations,
    turn,
)
from repro.papers.briot2012.rrp_group import RRPSixBar
from repro.validation.balance import force_free, reactionless
from repro.validation.claims import Identity
from repro.validation.record import Record
from repro.validation.tolerance import fact, same, worst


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
        point_accelerations(design, motion),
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
    yield arm_length_erratum("rrp-i3", design, moment)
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
    yield from _rrp_force(record)
    yield from _rrp_moment(record)
    yield from _both_groups(record)
