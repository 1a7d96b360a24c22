"""The steel bars and discs of which a group is made, and where the limits let discs go."""

from dataclasses import dataclass, replace

import numpy as np

from repro.balancing.assur.linkage import Linkage, Member
from repro.balancing.limits import Limits
from repro.balancing.steel_disc import STEEL, disc_inertia, disc_mass
from repro.model import ORIGIN, Mechanism, Vec
from repro.numerics import Real
from repro.papers.bars import Bar

SLENDERNESS = 30.0  #: a new bar's length, or the rocker's if that is more, over its side
BLOCK = 3.0  #: the side of the slider, a cube, over that of its rod


def _joined(bar: Bar, mass: Real, at: Real, inertia: Real) -> Bar:
    """One link made of a bar and a body whose centre is on its line, ``at`` from the near pin."""
    whole = bar.mass + mass
    centre = (bar.first_moment + mass * at) / whole
    about_pin = bar.pivot_inertia + inertia + mass * at**2
    return Bar(bar.length, whole, centre, about_pin - whole * centre**2)


@dataclass(frozen=True)
class DiscSite:
    """A link's counterweight has its centre within ``radius`` of ``hub``, in the paper's frame."""

    hub: Vec
    radius: float
    thickest: float  #: m
    thinnest: float | None  #: m; it overrules a default for ``thickest``

    @property
    def reach(self) -> float:
        """The farthest that the centre can be from the pin (m)."""
        return float(self.hub.norm()) + self.radius

    def used(self, at: Vec) -> Real:
        """Return the share of the radius that a centre uses. Above 1, it is out of bounds."""
        return (at - self.hub).norm() / self.radius

    def inertia(self, mass: Real) -> Real:
        """Return the inertia of a disc as thick as its radius, or as near that as allowed."""
        thickness = np.minimum(np.cbrt(mass / disc_mass(1.0, 1.0)), self.thickest)
        return disc_inertia(mass, np.maximum(thickness, self.thinnest or np.finfo(float).tiny))


@dataclass(frozen=True)
class Sizes:
    """The sizes of the bars and discs that may be added to one four-bar."""

    crank: DiscSite
    coupler: DiscSite
    rocker: DiscSite
    group: DiscSite
    shortest_bar: float  #: m; a shorter one is as stout as this
    longest_spoke: float  #: m

    @staticmethod
    def of(mechanism: Mechanism, linkage: Linkage, limits: Limits) -> "Sizes":
        thickest, thinnest = limits.max_thickness, limits.min_thickness

        def site(member: Member) -> DiscSite:
            if limits.max_radius is None:
                return DiscSite(ORIGIN, member.length, thickest or member.length, thinnest)
            own = replace(limits, on=[member.name]).sites(mechanism)[0]
            return DiscSite(member.seen(own.hub), own.radius, own.thickness, thinnest)

        radius = limits.max_radius or linkage.size
        return Sizes(
            site(linkage.crank),
            site(linkage.coupler),
            site(linkage.rocker),
            DiscSite(ORIGIN, radius, thickest or radius, thinnest),
            linkage.rocker.length,
            limits.max_wheel_radius or radius,
        )

    def side(self, length: Real) -> Real:
        """Return the side (m) of the square bar for a new link of this length."""
        return np.maximum(length, self.shortest_bar) / SLENDERNESS

    def bar(self, length: Real) -> Bar:
        side = self.side(length)
        mass = STEEL * side**2 * length
        return Bar(length, mass, length / 2, mass * (length**2 + side**2) / 12)

    def slider_mass(self, rod_length: Real) -> Real:
        return STEEL * (BLOCK * self.side(rod_length)) ** 3

    def weighted(self, length: Real, mass: Real, at: Real) -> Bar:
        """A bar with a disc on its line, which gives it a small radius of gyration."""
        return _joined(self.bar(length), mass, at, self.group.inertia(mass))

    def spoked(self, length: Real, mass: Real, spoke: Real) -> Bar:
        """A bar with two opposite spokes on its near pin, each ending in a disc of this mass."""
        half = self.weighted(spoke, mass, spoke)
        return _joined(self.bar(length), 2 * half.mass, 0.0, 2 * half.pivot_inertia)
