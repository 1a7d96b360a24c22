"""A linkage with dimensions and masses: solving for balance, and building its mechanism."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from repro.assembly import Assembly
from repro.assembly.dyads import apex
from repro.errors import BalanceError, InputError
from repro.model import GROUND, ORIGIN, Drive, Link, Mechanism, Vec
from repro.numerics import Real, pytree
from repro.numerics.arrays import sqrt, static
from repro.papers.vanderwijk2020 import topology
from repro.papers.vanderwijk2020.points import CORNERS, along, named_points
from repro.papers.vanderwijk2020.topology import Member, Topology


@pytree
class Similar:
    """Hangs each link on a pin, parallel to its side of an outer four-bar of these ``lengths``.

    The coordinates are the directions of A0 A1 and of A0 A3. The pins that no link hangs on close
    only if the dimensions are right, and the assembly checks that they do.
    """

    lengths: tuple[Real, ...]
    order: tuple[tuple[str, str, int], ...] = static()  #: link, pin and side

    def place(self, assembly: Assembly) -> None:
        l1, l2, l3, l4 = self.lengths
        a1, a3 = Vec.polar(assembly.coordinate(0)) * l1, Vec.polar(assembly.coordinate(1)) * l4
        base = (a3 - a1).squared()
        a2 = apex(a1, a3, l2**2, l3**2, sqrt(4 * l2**2 * base - (l2**2 - l3**2 + base) ** 2))
        axes = a1 / l1, (a2 - a1) / l2, (a3 - a2) / l3, -a3 / l4
        for link, pin, side in self.order:
            assembly.put_at(link, pin, axes[side])
        assembly.shortfalls["links 2 and 3 miss each other at A2"] = (
            abs(sqrt(base) - (l2 + l3 + abs(l2 - l3)) / 2) - (l2 + l3 - abs(l2 - l3)) / 2
        )


def _vec(value: complex) -> Vec:
    return Vec(float(np.real(value)), float(np.imag(value)))


@dataclass(frozen=True)
class Design:
    """A linkage of the architecture, in SI units. Per-link arrays are in the appendix's order."""

    topology: Topology
    lengths: Real  #: l1 to l4
    weights: Real  #: w0 to w3: S = w0 A0 + w1 A1 + w2 A2 + w3 A3
    masses: Real
    #: Each centre of mass as a fraction of the way between the link's outermost joints, in the
    #: direction A0 > A1 > A2 > A3 > A0. An imaginary part is an offset to the left.
    centres: Real

    @cached_property
    def points(self) -> dict[str, Real]:
        return named_points(self.weights)

    def offset(self, member: Member, weights: Real) -> Real:
        """A point of a link, from the link's `Member.start` and along its side (m)."""
        difference = weights - self.points[member.start]
        return along(difference, member.side) * self.lengths[member.side]

    def centre_weights(self) -> Real:
        """The weights of each link's centre of mass: [link, corner]."""
        ends = np.array([[self.points[name] for name in m.ends] for m in self.topology.members])
        return ends[:, 0] + self.centres[:, None] * (ends[:, 1] - ends[:, 0])

    @property
    def link_lengths(self) -> Real:
        """Between each link's outermost joints (m)."""
        return np.array(
            [
                abs(self.offset(m, self.points[m.ends[1]]) - self.offset(m, self.points[m.ends[0]]))
                for m in self.topology.members
            ]
        )

    def unbalance(self) -> Real:
        """sum(m (r - S)), as a difference of weights (kg)."""
        return self.masses @ (self.centre_weights() - self.weights)

    def mechanism(self) -> Mechanism:
        """Pinned to the base in S. Each link has the inertia of a uniform rod."""
        members, links = self.topology.members, []
        parts = zip(members, self.masses, self.centre_weights(), self.link_lengths, strict=True)
        for number, (member, mass, centre, length) in enumerate(parts, 1):
            points = {name: _vec(self.offset(member, self.points[name])) for name in member.points}
            com = _vec(self.offset(member, centre))
            links.append(Link(f"link{number}", points, mass, com, mass * length**2 / 12))

        located, order = {"S"}, []
        waiting = {link.name: member for link, member in zip(links, members, strict=True)}
        while waiting:
            name, pin = next((n, p) for n, m in waiting.items() for p in m.points if p in located)
            member = waiting.pop(name)
            order.append((name, pin, member.side))
            located.update(member.points)
        # One motor is in S. So is the other, or else at the next pin.
        (first, _, side), *others = order
        second, pin, _ = min((o for o in others if o[2] != side), key=lambda o: o[1] != "S")
        drives = Drive(first), Drive(second, GROUND if pin == "S" else first)
        step = Similar(tuple(self.lengths), tuple(order))
        return Mechanism({"S": ORIGIN}, tuple(links), (step,), drives=drives)


def balanced(shape: Topology, lengths: Real, masses: Real, centres: Real = 0.5) -> Design:
    """The design whose common centre of mass is in S.

    Every point is affine in w, so "the mean of the centres has the weights w" is a linear system.
    """
    masses = np.asarray(masses, dtype=float)
    trial = Design(
        shape,
        np.asarray(lengths, dtype=float),
        CORNERS[0],
        masses,
        np.broadcast_to(centres, masses.shape),
    )
    shares = masses / masses.sum()
    mean = np.transpose(
        [shares @ replace(trial, weights=unit).centre_weights() for unit in CORNERS]
    )
    system = mean - np.eye(4) + 1  # the added ones impose sum(w) = 1
    if np.linalg.cond(system) > 1e10:
        raise BalanceError(
            "these masses do not determine the dimensions: give the outer links mass"
        )
    return replace(trial, weights=np.linalg.solve(system, np.ones(4)))


def uniform_rods(
    shape: Topology, lengths: Real, density: float = 1.0, inner: bool = True
) -> Design:
    """Every link a uniform rod of ``density`` (kg/m); the inner ones massless unless ``inner``.

    The masses then depend on the lengths sought. Iteration from the outer links alone finds the
    one solution whose lengths are all positive.
    """
    counted = np.array([inner or member.outer for member in shape.members])
    design = balanced(shape, lengths, np.ones(len(counted)))
    for _ in range(200):
        previous, design = design, balanced(shape, lengths, density * counted * design.link_lengths)
        if np.abs(design.weights - previous.weights).max() < 1e-15:
            return design
    raise BalanceError("the lengths of the uniform rods do not converge")


def inherently_balanced(
    number: int,
    lengths: Sequence[float],
    masses: Sequence[float],
    centres: Sequence[float] | float = 0.5,
) -> Design:
    """Linkage ``number`` (1 to 32) of van der Wijk (2020), balanced for your own links.

    ``lengths`` are l1 to l4 (m), and ``masses`` (kg) and ``centres`` are as in `Design`. Raises
    `BalanceError`, with the reason, if no linkage of positive lengths balances them.
    """
    shape = topology.linkage(number)
    count = len(shape.members)
    sides, weights, places = (np.asarray(v, dtype=float) for v in (lengths, masses, centres))
    if sides.shape != (4,) or not (np.isfinite(sides) & (sides > 0)).all():
        raise InputError(f"lengths must be four positive numbers, not {lengths}")
    if weights.shape != (count,):
        raise InputError(f"linkage {number} has {count} links, but {weights.size} masses are given")
    if not (np.isfinite(weights) & (weights >= 0)).all() or not weights.any():
        raise InputError(f"masses must be finite, not negative and not all zero, not {masses}")
    if places.shape not in ((), (count,)) or not np.isfinite(places).all():
        raise InputError(f"centres must be one finite number or {count} of them, not {centres}")
    if 2 * sides.max() >= sides.sum():
        raise BalanceError(
            f"the outer four-bar cannot close: l{sides.argmax() + 1} is as long as the other three"
        )
    design = balanced(shape, sides, weights, places)
    if (least := design.weights.min()) < 1e-9:
        raise BalanceError(
            f"linkage {number} would need links of zero or negative length: corner"
            f" A{design.weights.argmin()} gets a weight of {least:.3g}; move mass towards it"
        )
    return design
