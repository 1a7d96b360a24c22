"""Sections 3.2 and 3.3: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

from repro.kinetics import Trajectory, dynamics_along
from repro.model import ORIGIN, Counterweight
from repro.papers import parts
from repro.papers.bars import cancelling
from repro.papers.bench import Bench
from repro.papers.briot2009 import examples, scott_russell, slider_crank
from repro.papers.briot2009.checks import misprints, schemes
from repro.papers.briot2009.checks.trials import cannot_balance, wander, without_piston_weights
from repro.papers.briot2009.scott_russell import ScottRussellRobot
from repro.validation.balance import force_free
from repro.validation.claims import Basis, Identity
from repro.validation.probing import Nudge, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, Values, same, vanishes, worst

#: With these changes the platform is massless, so the robot is three of Section 3.2's leg.
_FREE_LEGS = {"mp": 0.0, "Ip": 0.0, "r1": 0.4, "r2": 0.3, "r3": 0.6}
_WEIGHTS = (
    "linkage.crank_weight.mass",
    "linkage.rod_weight.mass",
    "piston_weight.mass",
    "cylinder_weight.mass",
)


def _rod_acceleration(design: ScottRussellRobot, motion: Trajectory) -> Identity:
    rod, length = motion["rod1"], design.linkage.rod.length
    relative = motion["piston1"].acceleration.linear - rod.acceleration.linear
    guide, crank = motion["cylinder1"], motion["crank1"]
    opening_rate = crank.velocity.angular - guide.velocity.angular  # theta41'
    turning = 2 * guide.acceleration.angular - crank.acceleration.angular
    tangential = length * rod.pose.axis.left() * turning

    def corrected(nudge: Nudge) -> Check:
        rate = guide.velocity.angular - nudge.of("theta41'", opening_rate)
        return same(tangential - length * rod.pose.axis * rate**2, relative)

    return Identity(
        "leg-rod-acceleration",
        "The acceleration a2 of the rod's end relative to B.",
        same(tangential, relative),
        corrected=Trial(corrected, "theta41'"),
        note="One index makes the centripetal term zero in our copy. The 2016 chapter has the other"
        " index, and no design uses this step.",
        undecided=True,
        function=scott_russell.force_terms,
    )


def _closed_forms(bench: Bench[ScottRussellRobot]) -> Iterator[Identity]:
    design, nothing = bench.design, Counterweight(0.0, ORIGIN)
    partly = bench.loads(replace(design, cylinder_weight=nothing, piston_weight=nothing))
    centres = "linkage.crank.centre", "linkage.rod.centre", "robot.cylinder.centre"
    yield Identity(
        "leg-force",
        "The shaking force of a leg with two counterweights, in closed form.",
        bench.closed_form(scott_russell.shaking_force, partly.force, *centres),
        function=scott_russell.shaking_force,
    )
    added = bench.result.force - partly.force
    printed = misprints.leg_counterweight_force(design, bench.motion)
    yield Identity(
        "leg-counterweight-force",
        "The force that the leg's third and fourth counterweights add.",
        vanishes(printed - added, bench.unbalanced.force),
        corrected=bench.closed_form(
            scott_russell.counterweight_force, added, "piston_weight.mass", "cylinder_weight.at"
        ),
        note="The counterweight masses that follow are right.",
        function=scott_russell.counterweight_force,
    )
    momentum = bench.result.angular_momentum
    inertias = "robot.cylinder.inertia", "linkage.rod.inertia"
    yield Identity(
        "leg-momentum",
        "The leg's angular momentum after force balance.",
        bench.closed_form(scott_russell.angular_momentum, momentum, *inertias),
        function=scott_russell.equivalent_inertias,
    )


def _force_balance(bench: Bench[ScottRussellRobot]) -> Iterator[Identity]:
    def anchored(*wrong: str) -> Check:
        built = misprints.exchanged_anchors(bench.design, wrong)
        return force_free(dynamics_along(built, bench.motion), bench.unbalanced)

    yield Identity(
        "leg-anchors",
        "The points from which S4, M3 and M4 are measured.",
        anchored(*misprints.ANCHORED),
        corrected=Trial(
            lambda nudge: anchored(*filter(nudge.hits, misprints.ANCHORED)), *misprints.ANCHORED
        ),
        note="The equations that follow have link 4 turning about A, and link 3 sliding with C.",
    )
    yield Identity(
        "leg-counterweights",
        "Four masses cancel the leg's shaking force.",
        bench.trial(bench.force_free, *_WEIGHTS),
        function=scott_russell.force_balanced,
    )


def _one_counterweight(design: ScottRussellRobot, values: Values) -> Iterator[Identity]:
    # With no weight on the piston, the cylinder's weight must cancel both first moments.
    piston, linkage = design.robot.piston, design.linkage
    moment = piston.first_moment + design.robot.cylinder.first_moment
    merged = replace(
        design,
        linkage=slider_crank.force_balanced(
            linkage.crank, linkage.rod, piston.mass, values["r_cp1"], values["r_cp2"]
        ),
        cylinder_weight=cancelling(moment, design.cylinder_weight.at.x),
    )
    three = Bench(without_piston_weights(merged.mechanism()), wander)
    yield Identity(
        "leg-one-counterweight",
        "Beside those of crank and rod, one counterweight is enough for the leg's force.",
        three.trial(three.force_free, "links.cylinder1.counterweights.0.mass"),
    )
    four = "a counterweight on the piston too"
    yield Identity(
        "leg-one-more",
        "Without one on the piston, no sizes of the other counterweights, of I2 and of the"
        " counter-rotation cancel both force and moment.",
        cannot_balance(three, schemes.flywheels(three.design), design.mechanism(), four),
    )


def _robot(design: ScottRussellRobot) -> Iterator[Identity]:
    robot = design.robot
    platform, inertia = robot.platform(), scott_russell.equivalent_platform_inertia(robot)
    corners = [platform.points("platform")[f"C{leg}"] for leg in parts.LEGS]
    lumps = tuple(Counterweight(robot.platform_mass / 3, corner) for corner in corners)
    lumped = wander(platform.with_link("platform", mass=0.0, inertia=0.0, counterweights=lumps))

    def equivalent(nudge: Nudge) -> Check:
        rigid = nudge(replace(robot, platform_inertia=inertia)).platform()
        whole = dynamics_along(rigid, lumped.trajectory)
        return worst(same(lumped.force, whole.force), same(lumped.moment, whole.moment))

    yield Identity(
        "platform-point-masses",
        "With Ip = mp Rp^2, three equal masses at its corners replace the platform.",
        Trial(equivalent, "platform_mass", "platform_inertia"),
        function=scott_russell.equivalent_platform_inertia,
    )
    bench = Bench(design, wander, bare=robot.mechanism())
    yield Identity(
        "legs-balanced",
        "With three Scott-Russell legs and three counter-rotations the robot is reactionless.",
        bench.trial(bench.reactionless, *_WEIGHTS, "linkage.rod.inertia", "wheel"),
        note="The platform must be pinned L3 beyond the rod's pin, which we infer from the terms"
        " in the platform's mass; the text calls both points C.",
        inferred=Basis.OVERDETERMINED,
        function=scott_russell.moment_balanced,
    )


def findings(record: Record) -> Iterator[Identity]:
    values = examples.inputs(record, "scott_russell")
    legs = Bench(examples.force_balanced_legs(values | _FREE_LEGS), wander)
    yield _rod_acceleration(legs.design, legs.motion)
    yield from _closed_forms(legs)
    yield from _force_balance(legs)
    yield from _one_counterweight(legs.design, values)
    yield from _robot(examples.balanced_legs(values))
