"""Counterweights as steel discs, and as the unknowns of a cone program."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from repro.balancing.cones import ConeProgram
from repro.model import ORIGIN, Counterweight, Mechanism, Vec
from repro.model.mechanism import size_of
from repro.numerics import Real

STEEL = 7850.0  #: kg/m^3
#: The optimiser works this far inside the user's limits, which its rounding then cannot cross.
INSIDE = 1 - 1e-6


def disc_size(weight: Counterweight) -> tuple[float, float]:
    """The diameter and thickness (m) of the steel disc with this mass and inertia."""
    squared = 2 * weight.inertia / weight.mass
    return float(2 * np.sqrt(squared)), float(weight.mass / (STEEL * np.pi * squared))


@dataclass(frozen=True)
class Site:
    """Where a link's counterweight may be: its centre within ``radius`` of ``hub``."""

    link: str
    hub: Vec
    radius: float
    thickness: float  #: the most that the disc may have

    @staticmethod
    def on(
        mechanism: Mechanism, link: str, radius: float | None, thickness: float | None
    ) -> "Site":
        """A given radius is from the link's origin. By default it is the link's own length, from
        its ground pin or else its first point."""
        points, hub = mechanism.link(link).points, ORIGIN
        if radius is None:
            names = sorted(points, key=lambda name: name not in mechanism.ground)
            hub = points[names[0]] if names else ORIGIN
            radius = max((float((at - hub).norm()) for at in points.values()), default=0.0)
            radius = radius or size_of(mechanism) / 2
        return Site(link, hub, radius, thickness or radius)

    @property
    def compactness(self) -> float:
        """k (m^2/kg): a disc of mass m that is not too thick has an inertia of at least k m^2."""
        return 1 / (2 * np.pi * STEEL * self.thickness)

    def stocky_inertia(self, mass: float) -> float:
        """That of a disc as thick as its radius, or as may be: for when inertia does not matter."""
        return max(self.compactness * mass**2, mass * (mass / (STEEL * np.pi)) ** (2 / 3) / 2)


class Discs:
    """A cone program over one disc per site, with one spare unknown, ``level``.

    A disc's unknowns are its mass, its first moment and inertia about the hub, and a bound on its
    squared mass, in units of ``mass`` and the site's radius. Being a real disc is convex in them.
    """

    def __init__(
        self, mechanism: Mechanism, sites: Sequence[Site], budget: float | None, inertia: bool
    ) -> None:
        self.sites, self.inertia = sites, inertia
        self.mass = min(float(mechanism.total_mass) or 1.0, budget or np.inf)
        self.program = program = ConeProgram(5 * len(sites) + 1)
        self.level = program.x[-1]
        self.unknowns = np.reshape(program.x[:-1], (len(sites), 5, -1))
        self.added_mass = self.unknowns[:, 0].sum(axis=0)
        #: The discs' share of `regressors.parameters`, as expressions.
        self.parameters = np.zeros((4 * len(mechanism.links), len(program.one)))
        if budget is not None:
            program.not_negative(INSIDE * budget / self.mass * program.one - self.added_mass)
        for site, (m, x, y, j, squared) in zip(sites, self.unknowns, strict=True):
            program.norms_below(INSIDE * m, [[x, y]])
            if inertia and budget is not None:
                k = site.compactness * self.mass / site.radius**2
                program.product_above(j - k * squared, m, x, y)
                program.product_above(squared, program.one, m)
                # No flywheels: no more inertia than the heaviest disc has at the full radius.
                program.not_negative((1 + k * budget / self.mass) * m - j)
            else:
                program.zero([j, squared])
            hub, arm = site.hub, Vec(x, y) * site.radius
            about_origin = j * site.radius**2 + 2 * hub.dot(arm) + m * hub.squared()
            first = 4 * mechanism.names.index(site.link)
            rows = [m, arm.x + m * hub.x, arm.y + m * hub.y, about_origin]
            self.parameters[first : first + 4] = self.mass * np.array(rows)

    def used(self, solution: Real) -> Real:
        """Which sites have a disc that is more than the optimiser's rounding."""
        return self.unknowns[:, 0] @ solution > 1e-6

    def counterweights(self, solution: Real) -> dict[str, Counterweight]:
        found = {}
        values = self.unknowns @ solution
        for site, (m, x, y, j, _), used in zip(
            self.sites, values, self.used(solution), strict=True
        ):
            if used:
                mass, arm = float(m * self.mass), Vec(float(x / m), float(y / m))
                own = mass * site.radius**2 * float(j / m - arm.squared())
                inertia = (
                    max(own, site.compactness * mass**2)
                    if self.inertia
                    else site.stocky_inertia(mass)
                )
                found[site.link] = Counterweight(mass, site.hub + arm * site.radius, inertia)
        return found
