"""Section 2: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from repro.assembly import assemble, mobility
from repro.kinetics import dynamics_along
from repro.model import Mechanism, on_axis
from repro.papers import parts
from repro.papers.bench import Bench
from repro.papers.briot2009 import examples, idler_loop
from repro.papers.briot2009.checks import trials
from repro.papers.briot2009.checks.trials import cannot_balance, wander, without_piston_weights
from repro.papers.briot2009.idler_loop import IdlerRobot
from repro.papers.briot2009.robot import straight_line
from repro.validation.balance import follow, seconds
from repro.validation.claims import Identity
from repro.validation.probing import Nudge, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, Values, fact, same, vanishes, worst

#: These put the centres of mass off the middle of their links, so that r and 1 - r differ.
_GENERAL = {"r2": 0.3, "r5": 0.4, "r6": 0.7}
_CENTRES = "robot.piston.centre", "loop.lower.centre", "loop.upper.centre"
_INERTIAS = (
    "robot.piston.inertia",
    "robot.platform_inertia",
    "loop.lower.inertia",
    "loop.upper.inertia",
)


def _kinematics(values: Values) -> Iterator[Identity]:
    design = examples.idler(values)
    bare, loose = design.robot.mechanism(), "a leg without its guide"

    def freedom(mechanism: Mechanism, nudge: Nudge) -> int:
        poses = assemble(mechanism, -0.1, 0.02, 0.2).poses
        if nudge.hits(loose):
            mechanism = replace(mechanism, sliders=mechanism.sliders[1:])
        return mobility(mechanism, poses).freedom

    yield Identity(
        "robot-mobility",
        "The 3-RPR has three degrees of freedom, with or without the idler loop.",
        Trial(
            lambda nudge: fact(freedom(bare, nudge) == freedom(design.mechanism(), nudge) == 3),
            loose,
        ),
    )

    def rest_to_rest(nudge: Nudge) -> Check:
        path = follow(bare, trials.motion(nudge(values)), seconds(values["tf"])).trajectory
        ends = [[values["x0"], values["xf"]], [0, 0], [0, np.radians(values["phi_f"])]]
        turning = path.states.acceleration.angular
        return worst(
            same(path.coordinates[:, [0, -1]], np.array(ends)),
            vanishes(path.rates[:, [0, -1]], path.rates),
            vanishes(turning[:, [0, -1]], turning),
        )

    yield Identity(
        "trajectory",
        "The quintic takes the platform between the stated poses, at rest at both ends.",
        Trial(rest_to_rest, "xf", "tf"),
        function=straight_line,
    )


def _force(design: IdlerRobot) -> Iterator[Identity]:
    bench = Bench(design, wander)
    motion, unweighted = bench.motion, bench.unbalanced.force
    yield Identity(
        "idler-force",
        "The shaking force of the robot with its idler loop, in closed form.",
        bench.closed_form(idler_loop.shaking_force, unweighted, *_CENTRES),
        function=idler_loop.shaking_force,
    )
    added = bench.result.force - unweighted
    omitted = 3 * design.weights.piston.mass * motion["platform"].acceleration.linear
    printed = idler_loop.counterweight_force(design, motion) - omitted
    yield Identity(
        "idler-counterweight-force",
        "The force that the counterweights add.",
        same(printed, added),
        corrected=Trial(
            lambda nudge: same(printed + nudge.of("3 m_cp2", omitted), added), "3 m_cp2"
        ),
        note="The three piston counterweights move with the platform. The counterweight masses"
        " that follow include them.",
        function=idler_loop.counterweight_force,
    )
    yield Identity(
        "idler-counterweights",
        "These masses cancel the shaking force.",
        bench.trial(bench.force_free, *(f"weights.{link}.mass" for link in design.weights._fields)),
        function=idler_loop.counterweights,
    )


def _piston_anchor(design: IdlerRobot, r_cp2: float) -> Identity:
    """Check that Eq. (5b) brings the piston's centre of mass to C, as it is meant to."""
    piston, other_end = design.robot.piston, "measured from C"

    def centred(nudge: Nudge) -> Check:
        origin = piston.length if nudge.hits(other_end) else 0.0
        weight = replace(design.weights.piston, at=on_axis(origin + r_cp2 * piston.length))
        body = piston.link("piston", "B", "C").carrying(weight).inertial()
        return same(body.first_moment / body.mass, on_axis(piston.length))

    return Identity(
        "idler-piston-anchor",
        "At r_cp2 L1 from B, the piston's counterweight brings their centre of mass to C.",
        Trial(centred, other_end),
    )


def _five_counterweights(design: IdlerRobot) -> Iterator[Identity]:
    # With no weight on the pistons, those on the cylinders must cancel both first moments.
    robot = design.robot
    moment = robot.cylinder.first_moment - robot.piston.near_mass * robot.piston.length
    merged = replace(
        robot,
        cylinder=replace(robot.cylinder, centre=moment / robot.cylinder.mass),
        piston=replace(robot.piston, centre=robot.piston.length),
    )
    weights = idler_loop.counterweights(merged, design.loop, (-2, 1.5, -0.5, -0.5))
    five = Bench(without_piston_weights(replace(design, weights=weights).mechanism()), wander)
    eight = "counterweights on the pistons too"
    yield Identity(
        "idler-five-counterweights",
        "Five counterweights are enough for the force alone.",
        five.trial(five.force_free, "links.cylinder1.counterweights.0.mass"),
    )
    yield Identity(
        "idler-three-more",
        "Without the three on the pistons, no sizes of the other counterweights and of the"
        " counter-rotations cancel both force and moment.",
        cannot_balance(five, parts.wheels(five.design), design.mechanism(), eight),
    )


def _moment(design: IdlerRobot) -> Iterator[Identity]:
    mechanism = parts.without_counter_rotations(design.mechanism())
    bench = Bench(design, wander, bare=design.robot.mechanism())
    momentum, motion = dynamics_along(mechanism, bench.motion).angular_momentum, bench.motion
    printed = dynamics_along(mechanism.with_link("platform", mass=0.0), motion).angular_momentum
    orbit = motion["platform"].pose.origin.cross(motion["platform"].velocity.linear)
    yield Identity(
        "idler-momentum-sum",
        "The angular momentum as a sum over bodies.",
        same(printed, momentum),
        corrected=Trial(
            lambda nudge: same(printed + nudge(design.robot).platform_mass * orbit, momentum),
            "platform_mass",
        ),
        note="The closed form that follows has the term.",
        function=idler_loop.angular_momentum,
    )
    yield Identity(
        "idler-momentum",
        "The angular momentum after force balance, in closed form.",
        bench.closed_form(idler_loop.angular_momentum, momentum, *_INERTIAS),
        function=idler_loop.angular_momentum,
    )
    yield Identity(
        "idler-counter-rotations",
        "Six counter-rotations cancel the shaking moment.",
        bench.trial(bench.reactionless, *(f"wheels.{driver}" for driver in design.wheels._fields)),
        note="The terms 2 I_cr come from wheels that ride on moving links; their mass is"
        " neglected.",
        function=idler_loop.counter_rotations,
    )


def findings(record: Record) -> Iterator[Identity]:
    values = examples.inputs(record, "idler")
    design = examples.idler(values | _GENERAL)
    yield from _kinematics(values)
    yield from _force(design)
    yield _piston_anchor(design, values["r_cp2"])
    yield from _five_counterweights(design)
    yield from _moment(design)
