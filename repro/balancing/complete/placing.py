"""Axles for the wheels of a design, clear of their carriers' pins and of one another."""

from dataclasses import replace

import numpy as np

from repro.balancing.complete.candidates import CLEARANCE, Wheel
from repro.balancing.complete.program import INSIDE, Body
from repro.balancing.discs import flattest_inertia
from repro.machines.gearing import axles
from repro.model import GROUND, ORIGIN, X_AXIS, Mechanism, Vec
from repro.numerics import Real

#: The places tried: turns from the wanted direction, the least first, by multiples of the distance.
_TURNS = np.radians(sorted(range(-175, 181, 5), key=abs))
_STRETCHES = np.array([[1.0], [0.9], [0.75], [0.5], *(1.1 ** np.arange(1, 30)[:, None])])
_SHRINKING = 0.85 ** np.arange(12)

Circle = tuple[Vec, float]


def _obstacles(mechanism: Mechanism, carrier: str) -> list[Circle]:
    """The carrier's pins, and the wheels that it has already, as uniform discs."""
    pins, fixed = mechanism.pins(), axles(mechanism, carrier)
    found = [(at, 0.0) for name, at in mechanism.points(carrier).items() if name in pins]
    for link in (mechanism.link(gear.link) for gear in mechanism.gears):
        if link.name in fixed and link.mass and len(link.points.keys() & pins) == 1:
            found.append((fixed[link.name], float(np.sqrt(2 * link.inertia / link.mass))))
    return found


def _radius(wheel: Wheel, body: Body, min_thickness: float | None) -> float:
    """That which gives the wheel its inertia, with more mass if it would be too thin."""
    inertia, mass = max(body.own, 0.0), body.mass
    while flattest_inertia(mass, min_thickness) < inertia:
        mass *= 1.02
    return float(min(np.sqrt(2 * inertia / mass), wheel.radius))


def _wanted(wheel: Wheel, body: Body, obstacles: list[Circle]) -> tuple[Vec, float]:
    """The direction and distance from the pivot. On the ground, that is away from the rest."""
    if wheel.carrier == GROUND:
        away, distance = sum((wheel.pivot - at for at, _ in obstacles), ORIGIN), 0.0
    else:
        _, x, y, inertia = body.about(wheel.site.anchor - wheel.pivot) / body.mass
        away, distance = Vec(x, y), np.sqrt(max(inertia - body.own / body.mass, 0.0))
    return away.unit() if away.norm() > 1e-6 * wheel.radius else -X_AXIS, float(distance)


def _nearest_clear(
    wheel: Wheel, direction: Vec, distance: float, obstacles: list[Circle]
) -> Vec | None:
    arm = direction * max(distance, CLEARANCE * wheel.radius / INSIDE)
    places = wheel.pivot + arm.rotated(Vec.polar(_TURNS)) * _STRETCHES
    allowed: Real = (places - wheel.site.hub).norm() <= wheel.site.radius
    allowed |= wheel.carrier == GROUND
    for centre, radius in obstacles:
        allowed &= (places - centre).norm() >= CLEARANCE * (wheel.radius + radius)
    if not allowed.any():
        return None
    miss = (places - wheel.pivot - arm * (wheel.carrier != GROUND)).norm().round(12)
    best = np.argmin(np.where(allowed, miss, np.inf))
    return Vec(float(places.x.flat[best]), float(places.y.flat[best]))


def placed(
    mechanism: Mechanism, wheels: list[tuple[Wheel, Body]], min_thickness: float | None
) -> tuple[Wheel, ...] | None:
    """Each wheel with a radius and an axle, the heaviest first; None if one finds no room."""
    taken = {wheel.carrier: _obstacles(mechanism, wheel.carrier) for wheel, _ in wheels}
    found = []
    for wheel, body in sorted(wheels, key=lambda entry: -entry[1].mass):
        if body.mass <= 0 or body.own <= 0:
            continue
        obstacles = taken[wheel.carrier]
        wanted = _wanted(wheel, body, obstacles)
        for radius in (_radius(wheel, body, min_thickness) * _SHRINKING).tolist():
            sized = replace(wheel, radius=radius)
            if axle := _nearest_clear(sized, *wanted, obstacles):
                obstacles.append((axle, radius))
                found.append(replace(sized, axle=axle))
                break
        else:
            return None
    return tuple(found)
