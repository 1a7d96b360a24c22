"""Finding the fewest links that close together where no closed form places any."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from repro.assembly.planning.partial_assembly import Option, PartialAssembly
from repro.assembly.planning.roots import centre, roots
from repro.assembly.steps.first_guesses import Guesses
from repro.assembly.steps.newton import Newton
from repro.errors import InputError
from repro.model import GROUND, Vec
from repro.model.joints.pin import Pin
from repro.model.mechanism import JOINT_KINDS
from repro.numerics import Real
from repro.numerics.linear import independent_columns, row_space

#: The most links that Newton's method is asked to place together.
MOST_TOGETHER = 24
#: The step of a central difference. It is long, so that rounding in far frames changes no rank.
_DIFFERENCE = 1e-4
#: Such differences are right to about 1e-8, so a singular value below this share counts as zero.
GENERIC_RANK = 1e-5


def newton(so_far: PartialAssembly, links: Sequence[str]) -> Newton:
    """Build the step whose equations tie ``links`` to each other and to the placed links."""
    mechanism, known = so_far.mechanism, {*links, *so_far.placed}

    def ties(*members: str) -> bool:
        return known.issuperset(members) and not so_far.placed.keys() >= set(members)

    order = sorted((k for k in (GROUND, *mechanism.names) if k in known), key=links.__contains__)
    joints = []
    for field in JOINT_KINDS:
        for number, joint in enumerate(getattr(mechanism, field)):
            # A joint that holds a point can act on any link that has the point.
            points = {point for link, point in joint.held_points if link == joint.link}
            holders = (k for k in (*so_far.placed, *links) if points & mechanism.points(k).keys())
            link = next(holders, joint.link)
            if ties(link, *joint.members[1:]):
                joints.append((field, number, link))
    # Rounding decides the way on from an exact crossing of branches. The order and the signs of
    # the equations must stay as they are, so that a file which opened once still opens.
    return Newton(
        tuple(links),
        tuple(Pin(k.point, k.on, k.link) for k in mechanism.pin_joints(order) if k.link in links),
        tuple(joints),
        tuple((n, drive) for n, drive in enumerate(mechanism.drives) if ties(*drive.members)),
        so_far.size,
        Guesses.constant(np.zeros(3 * len(links))),
        centres=tuple(centre(mechanism.points(link)) for link in links),
    )


def generic_jacobian(so_far: PartialAssembly, links: Sequence[str]) -> Real:
    """Return the Jacobian of the equations of `newton` at a random, and so generic, pose."""
    step = newton(so_far, links)
    if not (step.pins or step.joints or step.drives):
        return np.zeros((1, 3 * len(links)))
    anywhere = np.random.default_rng(0).uniform(-1, 1, 3 * len(links))
    middle = centre(so_far.assembly.points) / so_far.size
    anywhere += np.tile([middle.x, middle.y, 0.0], len(links))
    nudges = _DIFFERENCE * np.eye(len(anywhere))
    ahead, behind = (step.residual(so_far.assembly, anywhere + way * nudges) for way in (1, -1))
    return (ahead - behind).T / (2 * _DIFFERENCE)


def _determined(so_far: PartialAssembly, links: list[str]) -> list[str]:
    """The largest subset of ``links`` that the placed links hold still."""
    while links:
        basis = row_space(generic_jacobian(so_far, links), GENERIC_RANK)
        held = (basis**2).sum(axis=0) > 1 - 1e-8
        still = [k for k, fixed in zip(links, held.reshape(-1, 3), strict=True) if fixed.all()]
        if still == links:
            break
        links = still
    return links


def _without_doubles(so_far: PartialAssembly) -> list[str]:
    """List the waiting links, except those that only ride on another by two or more pins.

    At generic poses such a pair would seem to hold each other still.
    """
    mechanism, pins, kept = so_far.mechanism, so_far.mechanism.pins(), list(so_far.waiting)
    tied = {link for part in (*mechanism.joints, *mechanism.drives) for link in part.members}
    for link in reversed(so_far.waiting):
        held = pins.keys() & mechanism.points(link).keys()
        hosts = (k for k in kept if k != link and held <= mechanism.points(k).keys())
        if len(held) > 1 and link not in tied and any(hosts):
            kept.remove(link)
    return kept


def group(so_far: PartialAssembly, near: dict[str, Vec]) -> Iterator[list[Option]]:
    """The fewest links that close together, with each solution that Newton's method finds."""
    links = _determined(so_far, _without_doubles(so_far))
    for link in list(links):
        links = _determined(so_far, [other for other in links if other != link]) or links
    if len(links) > MOST_TOGETHER:
        raise InputError(
            f"{len(links)} links, from {links[0]} on, form one group with no dyad in it;"
            f" the limit is {MOST_TOGETHER}"
        )
    if not links:
        return
    jacobian = generic_jacobian(so_far, links)
    rows = independent_columns(jacobian.T, range(len(jacobian)), GENERIC_RANK)
    step = replace(newton(so_far, links), rows=tuple(rows))
    found = roots(step, so_far.assembly, near, so_far.thorough)
    turning = [link for joint in step.joints_in(so_far.mechanism) for link in joint.counted]
    turning += [drive.on for drive in step.winding_drives(so_far.mechanism)]
    counts = so_far.counted(*dict.fromkeys(turning))
    yield [(*counts, replace(step, guesses=Guesses.constant(root))) for root in found]
