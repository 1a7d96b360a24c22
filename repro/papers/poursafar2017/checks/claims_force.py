"""Section 3: the platform as three point masses, and the force conditions."""

from collections.abc import Iterator

import numpy as np

from repro.kinetics import dynamics_along, kinematics
from repro.model import Counterweight
from repro.papers import parts
from repro.papers.poursafar2017 import force
from repro.papers.poursafar2017.checks import misprints, trials
from repro.papers.poursafar2017.checks.trials import Rig, Rigs
from repro.papers.poursafar2017.manipulator import directions
from repro.validation.claims import Finding, Identity
from repro.validation.probing import Nudge, Trial
from repro.validation.tolerance import Check, Values, fact, same, worst


def _point_masses(values: Values) -> Identity:
    """Check the three masses on a uniform triangle of the printed area, held at its mid-sides."""
    mass, side = values["Mp"], np.sqrt(4 * values["area"] / np.sqrt(3))
    to_mid_side = side / (2 * np.sqrt(3))
    plate = parts.platform(to_mid_side, mass, mass * side**2 / 12)
    tips = tuple(Counterweight(mass / 3, plate.points("platform")[f"C{n}"]) for n in parts.LEGS)
    three_masses = plate.with_link("platform", mass=0.0, inertia=0.0, counterweights=tips)
    trajectory = kinematics(plate, trials.MOTION, trials.TIME)
    replaced = dynamics_along(three_masses, trajectory)

    def check(nudge: Nudge) -> Check:
        rigid = dynamics_along(nudge(plate), trajectory)
        return worst(same(replaced.force, rigid.force), same(replaced.moment, rigid.moment))

    return Identity(
        "point-masses",
        "Three masses Mp / 3 replace a platform of the same mass, centre and inertia.",
        Trial(check, "links.platform.mass", "links.platform.com.x", "links.platform.inertia"),
        note="A uniform triangle meets the three conditions with the legs at its mid-sides. With"
        " the legs at its corners it has a quarter of the inertia that they ask.",
    )


def _first_moment(rig: Rig) -> Identity:
    summed = rig.result.centre_of_mass * rig.design.mechanism().total_mass
    return Identity(
        "first-moment",
        "The position of a leg's centre of mass.",
        fact(False),  # without the sign, it cannot be evaluated
        corrected=rig.closed_form(
            force.first_moment, summed, "links.2.centre", "tip_mass", "weights.2.at.x"
        ),
        note="Our copy has no sign between the two terms of the last bracket. It holds with the"
        " minus that Eq. (14) has.",
        undecided=True,
        function=force.first_moment,
    )


def _component(rig: Rig, index: int, *probes: str) -> Trial[Check]:
    """Check the left side of Eq. (5) or (6), as the factor of e1 or e2 in the sum over bodies."""
    summed = rig.result.centre_of_mass * rig.design.mechanism().total_mass
    e1, e2, _ = directions(rig.motion)
    factor = (summed.cross(e2), e1.cross(summed))[index] / e1.cross(e2)
    return Trial(lambda nudge: same(force.first_moments(nudge(rig.design))[index], factor), *probes)


def findings(values: Values, rigs: Rigs) -> Iterator[Finding]:
    yield _point_masses(values)
    yield _first_moment(rigs.detuned)
    yield Identity(
        "first-condition-e1",
        "The force condition along e1.",
        _component(rigs.detuned, 0, "weights.0.mass", "weights.2.mass"),
        function=force.first_moments,
    )
    yield Identity(
        "first-condition-e2",
        "The force condition along e2.",
        rigs.example.force_free(misprints.with_printed_m_a2(rigs.example.design)),
        corrected=_component(rigs.detuned, 1, "weights.2.mass"),
        note="One sign differs in our copy, which also loses one in Eq. (4). That equation has the"
        " plus, and so has the printed second counterweight of 1.065 kg; the minus gives 0.18 kg.",
        undecided=True,
        function=force.first_moments,
    )
