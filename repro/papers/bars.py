"""The straight link that all five papers describe by a length, a mass, a centre and an inertia."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from repro.errors import InertiaError
from repro.kinetics import State
from repro.model import ORIGIN, Counterweight, Link, Vec, gyration_radius, on_axis
from repro.numerics import Real, pytree
from repro.numerics.arrays import is_traced

__all__ = ["Bar"]


@pytree
class Bar:
    """A link whose centre of mass lies on the line through its two joints."""

    length: Real  #: l (m)
    mass: Real  #: m (kg)
    centre: Real  #: r (m), from the near joint towards the far one
    inertia: Real = 0.0  #: m k^2 (kg m^2), about the centre of mass

    @staticmethod
    def uniform(length: Real, mass: Real) -> Bar:
        return Bar(length, mass, length / 2, mass * length**2 / 12)

    @property
    def gyration(self) -> Real:
        """k (m)."""
        return (self.inertia / self.mass) ** 0.5

    @property
    def first_moment(self) -> Real:
        """m r (kg m)."""
        return self.mass * self.centre

    @property
    def far_mass(self) -> Real:
        """m r / l (kg): the share of the mass that the lever rule puts at the far joint."""
        return self.first_moment / self.length

    @property
    def near_mass(self) -> Real:
        """m (l - r) / l (kg)."""
        return self.mass - self.far_mass

    @property
    def pivot_inertia(self) -> Real:
        """m (k^2 + r^2) (kg m^2), about the near joint."""
        return self.inertia + self.mass * self.centre**2

    @property
    def excess_inertia(self) -> Real:
        """m (k^2 + r^2 - r l) (kg m^2): what the two joint masses leave out."""
        return self.pivot_inertia - self.first_moment * self.length

    def with_gyration_squared(self, name: str, squared: Real) -> Bar:
        """This bar with k^2 set. Raises `InertiaError`, naming it, if k^2 is negative."""
        return replace(self, inertia=self.mass * gyration_radius(name, squared) ** 2)

    def link(self, name: str, near: str, far: str) -> Link:
        """As a link whose x axis runs from the pin ``near`` to the pin ``far``."""
        points = {near: ORIGIN, far: on_axis(self.length)}
        return Link(name, points, self.mass, on_axis(self.centre), self.inertia)


def lever(distance: Real) -> Real:
    """Return a counterweight's distance from the pin that it balances about, unless that is 0."""
    if not is_traced(distance) and np.any(distance == 0):
        raise InertiaError("a counterweight on its link's pivot would need an infinite mass")
    return distance


def cancelling(first_moment: Real, radius: Real) -> Counterweight:
    """The point mass at a signed ``radius`` (m) on the x axis that cancels a first moment."""
    return Counterweight(-first_moment / lever(radius), on_axis(radius))


def pivot_inertia(weight: Counterweight) -> Real:
    """m r^2 (kg m^2) of a point mass about its link's origin."""
    return weight.mass * weight.at.squared()


def arm_acceleration(length: Real, link: State, offset: Real = 0.0) -> Vec:
    """l (a'' [-sin a, cos a] - a'^2 [cos a, sin a]) (m/s^2), with a the link's angle + offset.

    The papers write every acceleration in this form.
    """
    outward = Vec.polar(link.pose.axis.angle() + offset)
    return length * (
        link.acceleration.angular * outward.left() - link.velocity.angular**2 * outward
    )
