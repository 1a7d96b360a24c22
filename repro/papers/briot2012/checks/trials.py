"""The designs and motions on which the equations are tried, and the checks that sections share."""

import numpy as np

from repro.mechanics import (
    ConstantSpeed,
    Dynamics,
    Fourier,
    Mechanism,
    Real,
    Trajectory,
)
from repro.papers.bars import arm_acceleration
from repro.papers.briot2012 import examples, six_bar
from repro.papers.briot2012.checks import misprints
from repro.papers.briot2012.four_bar import Case, FourBar
from repro.papers.briot2012.rrp_group import RRPSixBar
from repro.papers.briot2012.rrr_group import RRRSixBar
from repro.validation.balance import follow, reactionless, seconds
from repro.validation.claims import Identity
from repro.validation.record import Record
from repro.validation.tolerance import Check, same, vanishes, worst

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


def point_accelerations(design: RRRSixBar | RRPSixBar, motion: Trajectory) -> Check:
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


def arm_length_erratum(name: str, design: RRRSixBar | RRPSixBar, moment: Real) -> Identity:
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
