"""The steel bars and discs of which a group is made, and where the limits let discs go."""

from dataclasses import dataclass, replace

import numpy as np

from repro.balancing.assur.linkage import Linkage, Member
from repro.balancing.discs import STEEL, Site
from repro.balancing.limits import Limits
from repro.model import ORIGIN, Mechanism, Vec
from repro.numerics import Real
from repro.papers.bars import Bar

SLENDERNESS = 30.0  #: a new bar's length, or the rocker's if that is more, over its side
BLOCK = 3.0  #: the side of the slider, a cube, over that of its rod
FLYWHEEL = 20.0  #: diameter over thickness of a disc that is there for its inertia


def disc_inertia(mass: Real, thickness: Real) -> Real:
    """Of a steel disc about its centre (kg m^2)."""
    return mass**2 / (2 * np.pi * STEEL * thickness)


def disc_thickness(mass: Real, flatness: float) -> Real:
    """Of a steel disc whose diameter is ``flatness`` times that (m)."""
    return np.cbrt(4 * mass / (np.pi * STEEL * flatness**2))


def with_disc(bar: Bar, mass: Real, at: Real, inertia: Real) -> Bar:
    """One link made of a bar and a disc on its line, ``at`` from the near pin."""
    whole = bar.mass + mass
    centre = (bar.first_moment + mass * at) / whole
    about_pin = bar.pivot_inertia + inertia + mass * at**2
    return Bar(bar.length, whole, centre, about_pin - whole * centre**2)


@dataclass(frozen=True)
class Room:
    """A link's counterweight has its centre within ``radius`` of ``hub``, in the paper's frame."""

    hub: Vec
    radius: float
    thickness: float  #: the most that the disc may have

    @property
    def reach(self) -> float:
        """The farthest that the centre can be from the pin (m)."""
        return float(self.hub.norm()) + self.radius

    def used(self, at: Vec) -> Real:
        """Above 1 where a centre is out of bounds."""
        return (at - self.hub).norm() / self.radius

    def inertia(self, mass: Real) -> Real:
        """Of a disc as thick as its radius, or as may be."""
        return disc_inertia(mass, np.clip(disc_thickness(mass, 2.0), _TINY, self.thickness))


_TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class Stock:
    """What may be added to one four-bar."""

    crank: Room
    coupler: Room
    rocker: Room
    group: Room
    shortest_bar: float  #: m; a shorter one is as stout as this
    wheel_radius: float  #: m, the most for a disc that is part of a new link
    wheel_thickness: float  #: m, the least

    @staticmethod
    def of(mechanism: Mechanism, linkage: Linkage, limits: Limits) -> "Stock":
        def room(member: Member) -> Room:
            if limits.max_radius is None:
                return Room(ORIGIN, member.length, limits.max_thickness or member.length)
            site: Site = replace(limits, on=[member.name]).sites(mechanism)[0]
            return Room(member.seen(site.hub), site.radius, site.thickness)

        radius = limits.max_radius or linkage.size
        return Stock(
            room(linkage.crank),
            room(linkage.coupler),
            room(linkage.rocker),
            Room(ORIGIN, radius, limits.max_thickness or radius),
            linkage.rocker.length,
            limits.max_wheel_radius or linkage.size,
            limits.min_thickness or 0.0,
        )

    def side(self, length: Real) -> Real:
        """Of a new link's square bar (m)."""
        return np.maximum(length, self.shortest_bar) / SLENDERNESS

    def bar(self, length: Real) -> Bar:
        side = self.side(length)
        mass = STEEL * side**2 * length
        return Bar(length, mass, length / 2, mass * (length**2 + side**2) / 12)

    def slider_mass(self, rod_length: Real) -> Real:
        return STEEL * (BLOCK * self.side(rod_length)) ** 3

    def thickness(self, mass: Real, flatness: float) -> Real:
        """Of a disc in a new link: as near to this shape as the limits allow (m)."""
        narrow_enough = mass / (STEEL * np.pi * self.wheel_radius**2)
        wanted = np.minimum(disc_thickness(mass, flatness), self.group.thickness)
        return np.maximum(wanted, np.maximum(narrow_enough, self.wheel_thickness))
