"""Section 3: each equation against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator
from dataclasses import replace

from repro.mechanics import (
    ORIGIN,
    Counterweight,
)
from repro.papers import parts
from repro.papers.briot2009 import examples, scott_russell, slider_crank
from repro.papers.briot2009.checks import misprints
from repro.papers.briot2009.checks.trials import (
    OFFSET,
    general_slider_crank,
    scott_russell_linkage,
    swing,
    wander,
)
from repro.papers.briot2009.scott_russell import ScottRussellRobot
from repro.validation.balance import force_free, moment_free, reactionless
from repro.validation.claims import Identity
from repro.validation.record import Record
from repro.validation.tolerance import same, vanishes, worst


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
    yield from _slider_crank(record)
    yield from _leg(record)
    yield from _robot(record)
