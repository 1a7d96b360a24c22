"""Sections 2 and 3: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from repro.mechanics import (
    ORIGIN,
    Counterweight,
    Dynamics,
    Fourier,
    Mechanism,
    assemble,
    mobility,
)
from repro.papers import parts
from repro.papers.bars import Bar
from repro.papers.briot2009 import examples, idler_loop, misprints, scott_russell, slider_crank
from repro.papers.briot2009.robot import straight_line
from repro.papers.briot2009.scott_russell import ScottRussellRobot
from repro.validation.balance import follow, force_free, moment_free, reactionless, seconds
from repro.validation.claims import Identity
from repro.validation.record import Record
from repro.validation.tolerance import fact, same, vanishes, worst

#: x, y and phi, each at its own frequency, clear of the idler loop's singular centre.
WANDER = (
    Fourier(-0.1, (0.03,), (0.02,), 7.0),
    Fourier(0.02, (0.02,), (0.03,), 11.0),
    Fourier(0.1, (0.3,), (0.1,), 17.0),
)
#: A slider-crank's crank, rocking short of the vertical.
SWING = Fourier(0.3, (0.6,), (0.2, 0.1), 7.0)


def wander(mechanism: Mechanism) -> Dynamics:
    return follow(mechanism, WANDER, seconds(1.0))


def swing(mechanism: Mechanism) -> Dynamics:
    return follow(mechanism, SWING, seconds(1.0))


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


OFFSET = 0.04  #: a (m) of `general_slider_crank`


def general_slider_crank() -> slider_crank.Linkage:
    """Our own: the paper gives no numbers for its slider-crank."""
    crank, rod = Bar(0.12, 1.0, 0.05, 0.002), Bar(0.3, 1.2, 0.12, 0.01)
    return slider_crank.force_balanced(crank, rod, 0.5, -0.7, -0.4)


def scott_russell_linkage() -> slider_crank.Linkage:
    crank, rod = Bar(0.25, 1.0, 0.1, 0.006), Bar(0.25, 1.2, 0.12, 0.007)
    return slider_crank.moment_balanced(slider_crank.force_balanced(crank, rod, 0.5, -0.7, -0.4))


def _slider_crank(record: Record) -> Iterator[Identity]:
    linkage = general_slider_crank()
    mechanism = slider_crank.mechanism(linkage, OFFSET, slider_centre=0.02)
    whole, unweighted = swing(mechanism), swing(mechanism.without_counterweights())
    motion = whole.trajectory
    force = slider_crank.shaking_force(linkage, motion)
    yield Identity(
        "slider-force",
        "The slider-crank's shaking force, in closed form.",
        same(force - linkage.sliding_mass * motion["link2"].acceleration.linear, unweighted.force),
        corrected=same(force, unweighted.force),
        note="m3 is missing from the first bracket. The counterweight masses that follow have it.",
        function=slider_crank.shaking_force,
    )
    yield Identity(
        "slider-counterweight-force",
        "The force that its two counterweights add.",
        same(slider_crank.counterweight_force(linkage, motion), whole.force - unweighted.force),
        function=slider_crank.counterweight_force,
    )
    yield Identity(
        "slider-counterweights",
        "These masses cancel its shaking force.",
        force_free(whole, unweighted),
        function=slider_crank.force_balanced,
    )
    yield Identity(
        "slider-momentum",
        "Its angular momentum after force balance.",
        same(slider_crank.angular_momentum(linkage, motion), whole.angular_momentum),
        function=slider_crank.angular_momentum,
    )
    yield Identity(
        "slider-rod-rate",
        "The angular velocity of its rod.",
        same(slider_crank.rod_rate(linkage, OFFSET, motion), motion["link2"].velocity.angular),
        function=slider_crank.rod_rate,
    )
    special = slider_crank.mechanism(scott_russell_linkage(), 0.0)
    yield Identity(
        "scott-russell",
        "With a = 0, L1 = L2 and equal inertia terms it is reactionless without gears.",
        reactionless(swing(special), swing(special.without_counterweights())),
        function=slider_crank.moment_balanced,
    )


def _free_legs(record: Record) -> ScottRussellRobot:
    """Three legs under a massless platform, which are Section 3.2's leg three times."""
    changes = {"mp": 0.0, "Ip": 0.0, "r1": 0.4, "r2": 0.3, "r3": 0.6}
    return examples.force_balanced_legs(examples.inputs(record, "scott_russell") | changes)


def _leg(record: Record) -> Iterator[Identity]:
    design, nothing = _free_legs(record), Counterweight(0.0, ORIGIN)
    whole = wander(design.mechanism())
    partly = wander(replace(design, cylinder_weight=nothing, piston_weight=nothing).mechanism())
    motion = whole.trajectory
    yield Identity(
        "leg-force",
        "The shaking force of a leg with two counterweights, in closed form.",
        same(scott_russell.shaking_force(design, motion), partly.force),
        function=scott_russell.shaking_force,
    )
    rod, length = motion["rod1"], design.linkage.rod.length
    relative = motion["piston1"].acceleration.linear - rod.acceleration.linear
    guide, crank = motion["cylinder1"], motion["crank1"]
    rate = 2 * guide.velocity.angular - crank.velocity.angular  # theta03' - theta41'
    tangential = (
        length
        * rod.pose.axis.left()
        * (2 * guide.acceleration.angular - crank.acceleration.angular)
    )
    yield Identity(
        "leg-rod-acceleration",
        "The acceleration a2 of the rod's end relative to B.",
        same(tangential, relative),
        corrected=same(tangential - length * rod.pose.axis * rate**2, relative),
        note="The squared rate reads theta03' - theta03', which is zero, for theta03' - theta41'.",
        function=scott_russell.force_terms,
    )
    elbow, a1, a2 = scott_russell.force_terms(design, motion)
    added = whole.force - partly.force
    unweighted = wander(design.mechanism().without_counterweights())
    yield Identity(
        "leg-counterweight-force",
        "The force that the leg's third and fourth counterweights add.",
        vanishes(
            scott_russell.counterweight_force(design, (elbow, a2, a1)) - added, unweighted.force
        ),
        corrected=same(scott_russell.counterweight_force(design, (elbow, a1, a2)), added),
        note="a1 and a2 are exchanged. The counterweight masses that follow are right.",
        function=scott_russell.counterweight_force,
    )
    balanced = force_free(whole, unweighted)
    yield Identity(
        "leg-anchors",
        "The points from which S4, M3 and M4 are measured.",
        force_free(wander(misprints.exchanged_anchors(design)), unweighted),
        corrected=balanced,
        note="A and C are mixed up: S4 and M4 are measured from A, and M3 from C.",
    )
    yield Identity(
        "leg-counterweights",
        "Four masses cancel the leg's shaking force.",
        balanced,
        function=scott_russell.force_balanced,
    )
    yield Identity(
        "leg-momentum",
        "The leg's angular momentum after force balance.",
        same(scott_russell.angular_momentum(design, motion), whole.angular_momentum),
        function=scott_russell.equivalent_inertias,
    )


def _robot(record: Record) -> Iterator[Identity]:
    design = examples.balanced_legs(examples.inputs(record, "scott_russell"))
    robot = replace(
        design.robot, platform_inertia=scott_russell.equivalent_platform_inertia(design.robot)
    )
    rigid = robot.platform()
    corners = [rigid.points("platform")[f"C{leg}"] for leg in parts.LEGS]
    lumps = tuple(Counterweight(robot.platform_mass / 3, corner) for corner in corners)
    whole, lumped = (
        wander(rigid),
        wander(rigid.with_link("platform", mass=0.0, inertia=0.0, counterweights=lumps)),
    )
    yield Identity(
        "platform-point-masses",
        "With Ip = mp Rp^2, three equal masses at its corners replace the platform.",
        worst(same(lumped.force, whole.force), same(lumped.moment, whole.moment)),
        function=scott_russell.equivalent_platform_inertia,
    )
    result, bare = wander(design.mechanism()), wander(design.robot.mechanism())
    yield Identity(
        "legs-balanced",
        "With three Scott-Russell legs and three counter-rotations the robot is reactionless.",
        worst(force_free(result, bare), moment_free(result, bare)),
        note="The platform must be pinned L3 beyond the rod's pin, which we infer from the terms"
        " in the platform's mass; the text calls both points C.",
        inferred=True,
        function=scott_russell.moment_balanced,
    )


def findings(record: Record) -> Iterator[Identity]:
    for part in (_idler_force, _idler_moment, _slider_crank, _leg, _robot):
        yield from part(record)
