"""Sections 1, 2 and 6: the freedoms of leg and manipulator, and the balance of the whole."""

from collections.abc import Iterator
from dataclasses import replace

from repro.assembly import mobility
from repro.kinetics import dynamics
from repro.model import ORIGIN, Fourier
from repro.papers.poursafar2017 import examples, force
from repro.papers.poursafar2017.checks import trials
from repro.papers.poursafar2017.checks.trials import Rig, Rigs, balance
from repro.papers.poursafar2017.manipulator import directions
from repro.validation.claims import Finding, Identity, Number
from repro.validation.probing import Nudge, Trial
from repro.validation.tolerance import Check, Estimate, Values, same, worst


def _leg_freedom(rig: Rig) -> Number:
    def count(nudge: Nudge) -> Estimate:
        leg = rig.design.mechanism()
        if nudge.hits("open loop"):
            leg = leg.with_link("link3", points={"D": ORIGIN})
        return Estimate(mobility(leg, rig.motion.poses(0)).freedom)

    return Number("leg-freedom", "A leg's degrees of freedom.", Trial(count, "open loop"))


def _manipulator_freedom(values: Values, rig: Rig) -> Number:
    whole = examples.manipulator(values).mechanism()
    return Number(
        "manipulator-freedom",
        "The manipulator's degrees of freedom.",
        Estimate(mobility(whole, rig.motion.poses(0)).freedom),
        note="Pinned to all three legs, the platform can also turn. Fixed to link 4 of one leg,"
        " it has two freedoms. The text does not name these joints, so Fig. 1 decides.",
        undecided=True,
    )


def _parallel_links(rig: Rig) -> Identity:
    e1, e2, e3, e4 = (rig.motion[f"link{n}"].pose.axis for n in (1, 2, 3, 4))
    return Identity(
        "parallel-links",
        "theta1 = theta2 and theta3 = theta4.",
        worst(same(e1, e2), same(e3, e4)),
        note="Eqs. (4) and (16) need theta1 = theta3 and theta2 = theta4, which we use. The"
        " statement is read off Fig. 2, which we have not seen, and our copy seems to confuse 2"
        " and 3 in Eq. (21) too.",
        undecided=True,
    )


def _linear_momentum(rig: Rig) -> Identity:
    momentum = rig.result.momentum
    e1, e2, _ = directions(rig.motion)
    rate1, rate2 = rig.motion.rates

    def check(nudge: Nudge) -> Check:
        """Compare the momentum with the time derivative of m r_c, a sum along e1 and e2."""
        along_first, along_second = force.first_moments(nudge(rig.design))
        return same(e1.left() * along_first * rate1 + e2.left() * along_second * rate2, momentum)

    return Identity(
        "linear-momentum",
        "G is the total mass times the velocity of its centre.",
        Trial(check, "links.0.mass", "links.1.centre"),
        function=dynamics,
    )


def _two_freedoms(values: Values) -> Identity:
    design = examples.manipulator(values)
    other_platform = replace(design, platform_inertia=design.platform_inertia / 4)
    x, y, _ = trials.MOTION
    fixed_angle = Fourier(0.1, (), (), 1.0)
    return Identity(
        "two-freedoms",
        "The manipulator is reactionless while its platform translates in x and y.",
        balance(trials.under_platform(other_platform, (x, y, fixed_angle))),
        note="With A, B and C corrected. The platform's inertia then plays no part: here it is a"
        " quarter of what Section 3 asks.",
    )


def findings(values: Values, rigs: Rigs) -> Iterator[Finding]:
    yield _leg_freedom(rigs.general)
    yield _manipulator_freedom(values, rigs.manipulator)
    yield _parallel_links(rigs.general)
    yield _linear_momentum(rigs.detuned)
    yield Identity(
        "manipulator-balanced",
        "Counterweights and counter-rotations make the manipulator reactionless.",
        balance(rigs.manipulator),
        note="With A, B and C corrected. The platform both translates and turns.",
    )
    yield _two_freedoms(values)
