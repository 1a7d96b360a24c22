"""Section 6: the TWIN-4B with equal opposite links, twisted into two similar Bennett linkages.

Each link keeps the frame of its side of the outer loop: x along it, and z on the hinge at its
start. The coordinates are the hinge angle at S, then the yaw, roll and pitch of link 6 about S.
"""

from collections.abc import Sequence

import numpy as np

from repro.errors import AssemblyError, InputError
from repro.kinetics.spatial import Body, SpatialMechanism, rotation, spatial_dynamics_at
from repro.model import Drive
from repro.numerics import Real, backend
from repro.papers.vanderwijk2020 import guards, topology, twin
from repro.papers.vanderwijk2020.design import Design, inherently_balanced
from repro.papers.vanderwijk2020.guards import array, demand

__all__ = ["double_bennett", "momentum", "second_twist"]

#: For each corner, the hinges that are parallel to its axis. The parallelogram at A0 stays planar.
_HINGES = (("A0", "P12", "P43", "D4"), ("A1", "B7"), ("A2", "S"), ("A3", "B6"))
#: Each link after link 6, with the placed link and the pin that it hangs on (indices from 0).
_CHAIN = (
    (6, 5, "S"),
    (4, 5, "B7"),
    (7, 6, "B6"),
    (3, 4, "P43"),
    (0, 7, "P12"),
    (1, 0, "A1"),
    (2, 3, "A3"),
)
_ROD_RADIUS = 0.01  # a radius (m) that gives each link a little inertia about its own axis


def second_twist(alpha: Real, first: Real, second: Real, obtuse: bool = False) -> Real:
    """The twist beta (rad) from Eq. (17), for the lengths l1 and l2. It is acute or ``obtuse``."""
    xp = backend(alpha, first, second)
    sine = xp.sin(alpha) * second / first
    sine = demand(
        sine,
        abs(sine) <= 1,
        lambda: AssemblyError(
            f"no Bennett linkage has a twist of {np.degrees(alpha):.4g} deg: the most is"
            f" {np.degrees(np.arcsin(min(1, first / second))):.4g} deg"
        ),
    )
    return np.pi - xp.arcsin(sine) if obtuse else xp.arcsin(sine)


def _place(mechanism: SpatialMechanism, q: Real) -> tuple[Real, Real]:
    alpha, beta = mechanism.dimensions
    hinge, yaw, roll, pitch = q
    xp = backend(mechanism, q)
    # Bennett's closure: opposite hinges have opposite angles, and neighbours have
    # tan(t1 / 2) tan(t2 / 2) = sin((beta + alpha) / 2) / sin((beta - alpha) / 2).
    other = 2 * xp.arctan2(
        xp.sin((beta + alpha) / 2) * xp.cos(hinge / 2),
        xp.sin((beta - alpha) / 2) * xp.sin(hinge / 2),
    )
    at_s = rotation(2, yaw) @ rotation(0, roll) @ rotation(1, pitch)
    second, third = at_s @ rotation(0, -beta), at_s @ rotation(2, hinge)
    fourth = third @ rotation(0, alpha) @ rotation(2, other)
    first = fourth @ rotation(0, beta) @ rotation(2, -hinge)
    sides = [member.side for member in topology.linkage(twin.NUMBER).members]
    rotations = xp.stack([first, second, third, fourth])[np.array(sides)]

    bodies = mechanism.bodies
    origins = {5: np.zeros(3)}  # the frame of link 6 is at S
    for link, on, pin in _CHAIN:
        joint = origins[on] + rotations[on] @ bodies[on].points[pin]
        origins[link] = joint - rotations[link] @ bodies[link].points[pin]
    return rotations, xp.stack([origins[link] for link in range(8)])


def twisted(design: Design, alpha: Real, beta: Real) -> SpatialMechanism:
    """Twist links 1 and 2 of a TWIN-4B (rad). It closes if l1 = l3, l2 = l4 and Eq. (17) holds."""
    bodies = []
    for link, member in zip(design.mechanism().links, design.topology.members, strict=True):
        far_axis = rotation(0, (alpha, beta)[member.side % 2])[:, 2]
        axial = link.mass * _ROD_RADIUS**2 / 2
        bodies.append(
            Body(
                link.name,
                {name: array([at.x, 0.0, 0.0]) for name, at in link.points.items()},
                {n: np.eye(3)[2] if n in _HINGES[member.side] else far_axis for n in link.points},
                link.mass,
                array([link.com.x, 0.0, 0.0]),
                np.eye(3) * array([axial, link.inertia + axial / 2, link.inertia + axial / 2]),
            )
        )
    return SpatialMechanism(
        tuple(bodies), (alpha, beta), _place, (Drive("link7", "link6"), Drive("link6"))
    )


def double_bennett(
    lengths: Sequence[Real] | Real,
    masses: Sequence[Real] | Real,
    alpha: Real,
    centres: Sequence[Real] | Real = 0.5,
    obtuse: bool = False,
) -> SpatialMechanism:
    """Build Fig. 15b, balanced, for the ``lengths`` l1 and l2 (m) and link 1's twist (rad).

    ``masses`` and ``centres`` are those of the eight links, as for `inherently_balanced`.
    """
    sides, twist = guards.numbers("lengths", lengths), guards.numbers("alpha", alpha)
    if sides.shape != (2,) or twist.shape:
        raise InputError(f"give two lengths, l1 and l2, and one twist, not {lengths} and {alpha}")
    design = inherently_balanced(twin.NUMBER, [*sides, *sides], masses, centres)
    twist = demand(
        twist,
        abs(backend(twist).sin(twist)) > 1e-9,
        lambda: InputError(f"alpha must twist the links out of their plane, and {alpha} does not"),
    )
    return twisted(design, twist, second_twist(twist, sides[0], sides[1], obtuse))


def momentum(
    linkage: SpatialMechanism, q: Sequence[Real] | Real, rates: Sequence[Real] | Real
) -> tuple[Real, Real]:
    """The linear (kg m/s) and angular momentum about S (kg m^2/s), in world axes.

    ``q`` (rad) and ``rates`` (rad/s) are the four coordinates at one instant.
    """
    pose, speeds = guards.numbers("q", q), guards.numbers("rates", rates)
    wrong = "q and rates must each be four finite numbers, not {} and {}".format
    if pose.shape != (4,) or speeds.shape != (4,):
        raise InputError(wrong(q, rates))
    path = array([pose, speeds, np.zeros(4)])[..., None]
    path = demand(path, backend(path).isfinite(path).all(), lambda: InputError(wrong(q, rates)))
    result = spatial_dynamics_at(linkage, tuple(path))
    return result.momentum[:, 0], result.angular_momentum[:, 0]
