"""Steel discs that give a wanted unbalance: on a new shaft, or on a link that already turns."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from repro.balancing.convex.cones import INSIDE
from repro.balancing.limits import Limits
from repro.balancing.result import NoDesignError
from repro.balancing.sites import Site
from repro.balancing.steel_disc import FLATTEST, disc_mass
from repro.model import Counterweight, Vec
from repro.numerics import Real

#: A disc's centre is this share of its radius from the axle. The rest is left for the bore.
ECCENTRICITY = 2 / 3
_LONGEST = 10.0  #: the most thickness, in radii, unless a limit is given


@dataclass(frozen=True, eq=False)
class Rotor:
    """A turning unbalance that cancels one forward or backward part of the force."""

    ratio: float  #: its speed over the drive's: the order, negative for a backward part
    speed: float  #: rad/s
    part: complex  #: N, the force to cancel at the start

    @property
    def unbalance(self) -> float:
        """Mass times eccentricity (kg m). It points along the part, as its dP/dt points inward."""
        return float(abs(self.part) / self.speed**2)

    def moment_at(self, axle: Real) -> Real:
        """Return the amplitude of the moment (N m) that it adds on an axle at x + iy."""
        own = 1j * np.conj(axle) * self.part
        return own if self.ratio > 0 else np.conj(own)

    @property
    def label(self) -> str:
        return f"{'forward' if self.ratio > 0 else 'backward'} part of order {abs(self.ratio):.6g}"


@dataclass(frozen=True)
class Eccentric:
    """A steel disc with its axle inside it."""

    unbalance: float  #: kg m
    radius: float

    @property
    def eccentricity(self) -> float:
        return ECCENTRICITY * self.radius

    @property
    def mass(self) -> float:
        return self.unbalance / self.eccentricity

    @property
    def thickness(self) -> float:
        return self.mass / disc_mass(self.radius, 1.0)

    @property
    def inertia(self) -> float:
        return self.mass * self.radius**2 / 2

    @property
    def swept(self) -> float:
        """The radius of the circle that it turns in."""
        return self.radius + self.eccentricity


def _radius_at(rotor: Rotor, *, thickness: float | None = None, radii: float = 1.0) -> float:
    """Return the radius of the disc with this thickness, or else of one so many radii thick."""
    cubed_times_thickness = rotor.unbalance / (disc_mass(1.0, 1.0) * ECCENTRICITY)
    if thickness:
        return float((cubed_times_thickness / thickness) ** (1 / 3))
    return float((cubed_times_thickness / radii) ** (1 / 4))


def _radii(rotor: Rotor, limits: Limits) -> tuple[float, float]:
    """Return the preferred radius, which equals the thickness, and the largest one allowed."""
    least = _radius_at(rotor, thickness=limits.max_thickness, radii=_LONGEST)
    bounds = {"max-thickness": _radius_at(rotor, radii=2 / FLATTEST)}
    if limits.min_thickness:
        bounds["min-thickness"] = _radius_at(rotor, thickness=limits.min_thickness)
    if limits.max_wheel_radius:
        bounds["max-wheel-radius"] = limits.max_wheel_radius / (1 + ECCENTRICITY)
    if limits.max_radius:
        bounds["max-radius"] = limits.max_radius / ECCENTRICITY
    tightest = min(bounds, key=bounds.__getitem__)
    if bounds[tightest] < least:
        disc = Eccentric(rotor.unbalance, least)
        raise NoDesignError(
            f"the {rotor.label} cannot be cancelled: its unbalance of {rotor.unbalance:.3g} kg m"
            f" takes a disc that is {disc.thickness:.3g} m thick, {disc.eccentricity:.3g} m off"
            f" centre and sweeps a radius of {disc.swept:.3g} m, or a thinner and wider one",
            f"Ease {tightest}",
        )
    return float(np.clip(_radius_at(rotor), least, bounds[tightest])), bounds[tightest]


def eccentrics(rotors: Sequence[Rotor], limits: Limits, spent: float) -> list[Eccentric]:
    """Size a disc for each rotor. They get wider, and so lighter, if the limit on mass needs it.

    ``spent`` is the mass (kg) that is added elsewhere.
    """
    ranges = [_radii(rotor, limits) for rotor in rotors]

    def widened(share: float) -> list[Eccentric]:
        return [
            Eccentric(rotor.unbalance, preferred + share * (most - preferred))
            for rotor, (preferred, most) in zip(rotors, ranges, strict=True)
        ]

    def mass(share: float) -> float:
        return spent + sum(disc.mass for disc in widened(share))

    budget = INSIDE * (limits.max_added_mass or np.inf)
    if mass(0.0) <= budget:
        return widened(0.0)
    if mass(1.0) > budget:
        raise NoDesignError(
            f"these orders cannot be cancelled with {limits.max_added_mass:.4g} kg: they take"
            f" {mass(1.0):.4g} kg",
            "Allow more mass or a larger radius, or choose fewer orders",
        )
    return widened(brentq(lambda share: mass(share) - budget, 0.0, 1.0))


def counterweight(
    rotor: Rotor, site: Site, pivot: Vec, direction: Vec, compact: bool
) -> Counterweight | None:
    """Put a disc in ``direction`` from a link's pivot, as far out as allowed, or return None.

    A ``compact`` one is no further out than on a shaft of its own, if it is allowed there.
    """
    to_hub = site.hub - pivot
    half_chord_squared = site.radius**2 - direction.cross(to_hub) ** 2
    if half_chord_squared <= 0:
        return None
    middle, half_chord = direction.dot(to_hub), np.sqrt(half_chord_squared)
    arm = float(middle + half_chord)
    if arm <= 0:
        return None
    if compact:
        arm = float(np.clip(ECCENTRICITY * _radius_at(rotor), middle - half_chord, arm))
    mass = rotor.unbalance / arm
    return Counterweight(mass, pivot + direction * arm, float(site.inertia(mass)))
