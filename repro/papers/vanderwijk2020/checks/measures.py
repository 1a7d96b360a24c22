"""What is measured on a linkage that is assembled at its pins, and the faults that probe it."""

from dataclasses import replace
from functools import cache

import numpy as np

from repro.assembly import Assembly, assemble, mobility
from repro.assembly.jacobian import Mobility
from repro.model import ORIGIN, Mechanism, Vec
from repro.numerics import Real
from repro.papers.vanderwijk2020.checks import trials
from repro.papers.vanderwijk2020.design import Design, uniform_rods
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS, POSE
from repro.papers.vanderwijk2020.topology import Topology
from repro.validation.tolerance import Check, vanishes

LOOSE = "a pin left out"


@cache
def rods(shape: Topology) -> Design:
    """The balanced design of uniform rods with the outer lengths of Tables 1 and 2."""
    return uniform_rods(shape, LENGTHS)


def pinned(design: Design, loose: bool) -> Design:
    """Return the design, but with one pin fewer on its last link if it is ``loose``.

    All masses stay where they are.
    """
    if not loose:
        return design
    *others, last = design.topology.members
    lost = next(point for point in last.points if point != "S")
    short = replace(last, points=tuple(point for point in last.points if point != lost))
    return replace(design, topology=Topology((*others, short)))


def mobility_of(design: Design, loose: bool = False) -> Mobility:
    mechanism = pinned(design, loose).mechanism()
    return mobility(mechanism, assemble(mechanism, *POSE).poses)


def moving(mechanism: Mechanism) -> Assembly:
    """Assemble at 60 poses of the motion. Raise `AssemblyError` unless every pin closes at each."""
    return assemble(mechanism, *(law(np.linspace(0, 1, 60)) for law in trials.MOTION))


def positions(design: Design) -> dict[str, Vec]:
    """Every named point along the motion."""
    return moving(design.mechanism()).points


def first_moment(assembly: Assembly, *numbers: int) -> Vec:
    """The first moment sum(m r) about S (kg m), of all links or of those with these numbers."""
    links = assembly.mechanism.links
    chosen = [links[number - 1] for number in numbers] or links
    return sum((assembly.poses[k.name].apply(k.com) * k.mass for k in chosen), ORIGIN)


def centred(mechanism: Mechanism) -> Check:
    """Check how far the common centre of mass gets from S, on a scale of 1 m."""
    return vanishes(first_moment(moving(mechanism)), mechanism.total_mass)


def scaled_copy(curve: Real, original: Real, scale: Real) -> Check:
    """Is ``curve`` the ``original``, scaled and shifted? Each is [dimension, sample]."""
    return vanishes(np.ptp(curve - scale * original, axis=-1), np.ptp(curve, axis=-1))


def coupler_point(design: Design) -> tuple[Real, Real]:
    """Return where on link 2 (m from A1) the point is whose path S copies, and the copy's scale."""
    _, near, far, _ = design.weights
    return design.lengths[1] * far / (near + far), near + far
