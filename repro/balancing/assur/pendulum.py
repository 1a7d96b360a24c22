"""The disc that makes a coupler an in-line physical pendulum: Eq. (20) of briot2012.

A disc of mass m and inertia j at (l / 2 + u, y) must cancel the first moment S across the line,
and the coupler's excess inertia I2. So m y = -S and I2 + j + m (u^2 + y^2 - l^2 / 4) = 0, which
leaves the mass and the sign of u to choose.
"""

from dataclasses import dataclass

import numpy as np

from repro.balancing.assur.linkage import NO_UNBALANCE, Member
from repro.balancing.result import NoDesignError
from repro.balancing.sites import Site
from repro.model import Counterweight, Vec
from repro.numerics import Real

#: The disc's masses to try, as multiples of the coupler's mass.
_MASSES = np.geomspace(0.01, 100.0, 2000)


def _excess(coupler: Member) -> Real:
    return coupler.bar(coupler.body.first_moment.x).excess_inertia


def is_pendulum(coupler: Member) -> bool:
    errors = _excess(coupler) / coupler.length, coupler.body.first_moment.y
    return bool(np.abs(errors).max() <= NO_UNBALANCE * coupler.body.mass * coupler.length)


@dataclass(frozen=True)
class Family:
    """Discs on one half of the coupler. Every mass (kg) between the two bounds will do."""

    coupler: Member
    site: Site
    side: int  #: -1 towards the crank, +1 towards the rocker
    lightest: float
    heaviest: float

    def disc(self, mass: Real) -> Counterweight:
        """Place a disc of this mass. Its place is NaN if no such disc will do."""
        half, own = self.coupler.length / 2, self.site.inertia(mass)
        across = -self.coupler.body.first_moment.y / mass
        with np.errstate(invalid="ignore"):
            from_middle = np.sqrt(half**2 - across**2 - (_excess(self.coupler) + own) / mass)
        return Counterweight(mass, Vec(half + self.side * from_middle, across), own)


def families(coupler: Member, site: Site) -> list[Family]:
    """Return the ranges of discs within the limits. Raises `BalanceError` if there is none."""
    masses, found = _MASSES * (coupler.body.mass or coupler.body.inertia / coupler.length**2), []
    for side in (-1, 1):
        places = Family(coupler, site, side, masses[0], masses[-1]).disc(masses).at
        fits = site.used(places) <= 1
        edges = np.flatnonzero(np.diff(fits, prepend=False, append=False)).reshape(-1, 2)
        found += [Family(coupler, site, side, masses[a], masses[b - 1]) for a, b in edges]
    if found:
        return found
    remedy = "Allow a larger radius, or count it from the pins"
    if not np.isfinite(places.x).any():
        remedy = "Allow a thicker disc, or give the link less inertia and a centre nearer its line"
    raise NoDesignError(
        f"no disc within the limits makes {coupler.name} an in-line physical pendulum, so the"
        " moment of its own turning cannot be cancelled",
        remedy,
    )
