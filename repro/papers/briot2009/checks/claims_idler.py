"""Section 2: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from repro.mechanics import (
    ORIGIN,
    Counterweight,
    assemble,
    mobility,
)
from repro.papers import parts
from repro.papers.briot2009 import examples, idler_loop
from repro.papers.briot2009.checks.trials import (
    wander,
)
from repro.papers.briot2009.robot import straight_line
from repro.validation.balance import force_free, reactionless
from repro.validation.claims import Identity
from repro.validation.record import Record
from repro.validation.tolerance import fact, same, vanishes, worst


def _idler_force(record: Record) -> Iterator[Identity]:
    values = examples.inputs(record, "idler")
    design = examples.idler(values | {"r2": 0.3, "r5": 0.4, "r6": 0.7})
    mechanism = design.mechanism()
    whole, unweighted = wander(mechanism), wander(mechanism.without_counterweights())
    motion = whole.trajectory
    counts = [
        mobility(m, assemble(m, -0.1, 0.02, 0.2).poses)
        for m in (design.robot.mechanism(), mechanism)
    ]
    yield Identity(
        "robot-mobility",
        "The 3-RPR has three degrees of freedom, with or without the idler loop.",
        fact(all(count.freedom == 3 for count in counts)),
    )
    yield Identity(
        "idler-force",
        "The shaking force of the robot with its idler loop, in closed form.",
        same(idler_loop.shaking_force(design, motion), unweighted.force),
        function=idler_loop.shaking_force,
    )
    added = idler_loop.counterweight_force(design, motion)
    omitted = 3 * design.weights.piston.mass * motion["platform"].acceleration.linear
    yield Identity(
        "idler-counterweight-force",
        "The force that the counterweights add.",
        same(added - omitted, whole.force - unweighted.force),
        corrected=same(added, whole.force - unweighted.force),
        note="The three piston counterweights move with the platform, so 3 m_cp2 is missing from"
        " both of the loop's terms. The counterweight masses that follow do include it.",
        function=idler_loop.counterweight_force,
    )
    yield Identity(
        "idler-counterweights",
        "These masses cancel the shaking force.",
        force_free(whole, unweighted),
        function=idler_loop.counterweights,
    )
    yield Identity(
        "idler-piston-anchor",
        "The piston's counterweight lies r_cp2 L1 from B.",
        force_free(whole, unweighted),
    )

    # With no weight on the pistons, those on the cylinders must cancel both first moments.
    robot = design.robot
    moment = robot.cylinder.first_moment - robot.piston.near_mass * robot.piston.length
    merged = replace(
        robot,
        cylinder=replace(robot.cylinder, centre=moment / robot.cylinder.mass),
        piston=replace(robot.piston, centre=robot.piston.length),
    )
    weights = idler_loop.counterweights(merged, design.loop, (-2, 1.5, -0.5, -0.5))
    five = replace(design, weights=weights._replace(piston=Counterweight(0.0, ORIGIN)))
    yield Identity(
        "idler-five-counterweights",
        "Five counterweights are enough for the force alone.",
        force_free(wander(five.mechanism()), unweighted),
    )


def _idler_moment(record: Record) -> Iterator[Identity]:
    values = examples.inputs(record, "idler")
    design = examples.idler(values | {"r2": 0.3, "r5": 0.4, "r6": 0.7})
    mechanism = parts.without_counter_rotations(design.mechanism())
    result = wander(mechanism)
    momentum, platform = result.angular_momentum, result.trajectory["platform"]
    printed = wander(mechanism.with_link("platform", mass=0.0)).angular_momentum
    orbital = design.robot.platform_mass * platform.pose.origin.cross(platform.velocity.linear)
    yield Identity(
        "idler-momentum-sum",
        "The angular momentum as a sum over bodies.",
        same(printed, momentum),
        corrected=same(printed + orbital, momentum),
        note="The platform's term mp (x y' - y x') is missing. The closed form that follows has"
        " it.",
        function=idler_loop.angular_momentum,
    )
    yield Identity(
        "idler-momentum",
        "The angular momentum after force balance, in closed form.",
        same(idler_loop.angular_momentum(design, result.trajectory), momentum),
        function=idler_loop.angular_momentum,
    )
    yield Identity(
        "idler-counter-rotations",
        "Six counter-rotations cancel the shaking moment.",
        reactionless(wander(design.mechanism()), wander(design.robot.mechanism())),
        note="The terms 2 I_cr come from wheels that ride on moving links; their mass is"
        " neglected.",
        function=idler_loop.counter_rotations,
    )
    path = examples.run(design.robot.mechanism(), values).trajectory
    ends = [[values["x0"], values["xf"]], [0, 0], [0, np.radians(values["phi_f"])]]
    states = path.states
    yield Identity(
        "trajectory",
        "The quintic takes the platform between the stated poses, at rest at both ends.",
        worst(
            same(path.coordinates[:, [0, -1]], np.array(ends)),
            vanishes(path.rates[:, [0, -1]], path.rates),
            vanishes(states.acceleration.angular[:, [0, -1]], states.acceleration.angular),
        ),
        function=straight_line,
    )


def findings(record: Record) -> Iterator[Identity]:
    yield from _idler_force(record)
    yield from _idler_moment(record)
