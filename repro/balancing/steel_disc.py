"""The uniform steel disc of which every method makes its weights and wheels, in SI units."""

import numpy as np

from repro.model import Counterweight, Link
from repro.numerics import Real

STEEL = 7850.0  #: kg/m^3
#: No disc is wider than this many times its thickness, unless a limit on thickness says so.
FLATTEST = 50.0


def disc_mass(radius: Real, thickness: Real) -> Real:
    return STEEL * np.pi * radius**2 * thickness


def disc_inertia(mass: Real, thickness: Real) -> Real:
    return mass**2 / (2 * np.pi * STEEL * thickness)


def disc_radius(body: Counterweight | Link) -> float:
    """Return the radius of the disc that has this body's mass and inertia."""
    return float(np.sqrt(2 * body.inertia / body.mass))


def disc_size(body: Counterweight | Link) -> tuple[float, float]:
    """Return the diameter and the thickness of the disc that has this body's mass and inertia."""
    radius = disc_radius(body)
    return 2 * radius, float(body.mass / disc_mass(radius, 1.0))


def disc_thickness(mass: Real, flatness: float) -> Real:
    """Return the thickness of a disc whose diameter is ``flatness`` times that thickness."""
    return np.cbrt(4 * mass / (np.pi * STEEL * flatness**2))


def stocky_inertia(mass: Real, thickest: float, thinnest: float | None = None) -> Real:
    """Return the inertia of a disc as thick as its radius, or as near that as the bounds allow."""
    thickness = np.minimum(disc_thickness(mass, 2.0), thickest)
    return disc_inertia(mass, np.maximum(thickness, thinnest or np.finfo(float).tiny))


def flattest_inertia(mass: float, thinnest: float | None = None, thickest: float = np.inf) -> float:
    """Return the inertia of the thinnest disc allowed, which is the most that it can have."""
    return float(disc_inertia(mass, min(thinnest or disc_thickness(mass, FLATTEST), thickest)))
