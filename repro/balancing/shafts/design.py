"""From the chosen orders to counterweights and shafts.

Each order of the force is a part that turns with the drive and a part that turns against it. An
unbalance that turns at the same speed cancels a part exactly, wherever its axle is.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, groupby
from numbers import Real as Number

import numpy as np

from repro.balancing.limits import Limits
from repro.balancing.result import Balanced, Part, balanced
from repro.balancing.shafts import notes
from repro.balancing.shafts.placing import Order, place
from repro.balancing.shafts.room import Room, as_complex, steady_links
from repro.balancing.shafts.rotors import Eccentric, Rotor, counterweight, eccentrics
from repro.errors import BalanceError, InputError
from repro.kinetics import Trajectory, kinematics
from repro.machines.gearing import axles, mesh
from repro.machines.machine import Machine
from repro.machines.orders import Spectrum, spectrum, steady_speed
from repro.model import GROUND, ORIGIN, Counterweight, Gear, Link, Mechanism, Vec, on_axis
from repro.model.additions import Additions

MOST_ORDERS = 8
#: A part under this share of the largest order is absent.
_ABSENT = 1e-10
_POSES = 240  #: per turn of the drive, for the room that the links take
_MOST_POSES = 1200


@dataclass(frozen=True)
class _Weight:
    """A part that is cancelled on a link that already turns at its speed."""

    rotor: Rotor
    link: str
    pivot: complex
    disc: Counterweight


def _checked(orders: Iterable[float]) -> list[float]:
    if isinstance(orders, str) or not isinstance(orders, Iterable):
        raise InputError(f"orders must be a list of numbers, such as [1, 2], not {orders!r}")
    given = list(orders)
    for order in given:
        if not isinstance(order, Number) or not 0 < float(order) <= 1e6:
            raise InputError(f"an order must be a positive number up to 1e6, not {order!r}")
    if not 1 <= len(set(given)) <= MOST_ORDERS:
        raise InputError(f"give from 1 to {MOST_ORDERS} orders, not {len(set(given))}")
    return sorted(map(float, set(given)))


def _spectrum(machine: Machine) -> Spectrum:
    """Of a machine that shafts can be geared to."""
    mechanism, drive = machine.mechanism, machine.mechanism.drives[0]
    try:
        steady_speed(machine)
        if drive.on != GROUND or drive.link not in axles(mechanism, GROUND):
            raise BalanceError(
                f"shafts are geared to a drive that turns on the ground, and that of {drive.link}"
                " does not. Drive a link that is pinned to the ground"
            )
        return spectrum(machine)
    except InputError as error:
        raise BalanceError(f"{error}. Shafts cancel only a force that repeats") from None


def _rotors(found: Spectrum, orders: Sequence[float]) -> list[Rotor]:
    """One for each part that the force has, by rising order."""
    floor = max(found.noise, _ABSENT * found.force.max())
    indices = set()
    for order in orders:
        if (index := found.index(order)) is None:
            raise BalanceError(
                f"the force has no order {order:g}, as its orders are the multiples of"
                f" {1 / found.turns:.6g}. {notes.largest_orders(found, floor)}"
            )
        indices.add(index)
    rotors = [
        Rotor(sign * index / found.turns, sign * index / found.turns * found.speed, parts[index])
        for index in sorted(indices)
        for sign, parts in ((1, found.forward), (-1, found.backward))
        if index < len(parts) and abs(parts[index]) > floor
    ]
    if not rotors:
        raise BalanceError(
            f"the force has nothing of order {' or '.join(f'{k:g}' for k in orders)} to cancel."
            f" {notes.largest_orders(found, floor)}"
        )
    return rotors


def _weights(
    mechanism: Mechanism, trajectory: Trajectory, rotors: Sequence[Rotor], limits: Limits
) -> Iterator[_Weight]:
    """The parts that links can carry, the driven link for choice."""
    speeds, pivots = steady_links(mechanism, trajectory), axles(mechanism, GROUND)
    sites = [site for site in limits.sites(mechanism) if site.link in speeds]
    sites.sort(key=lambda site: site.link != mechanism.drives[0].link)
    start = trajectory.poses(0)
    for rotor in rotors:
        for site in sites:
            if not math.isclose(speeds[site.link], rotor.speed, rel_tol=1e-10):
                continue
            pose, pivot = start[site.link], pivots[site.link]
            direction = Vec(rotor.part.real, rotor.part.imag).unit().unrotated(pose.axis)
            own_pivot = (pivot - pose.origin).unrotated(pose.axis)
            is_shaft = len(mechanism.points(site.link)) == 1 and limits.max_radius is None
            if disc := counterweight(rotor, site, own_pivot, direction, limits, is_shaft):
                yield _Weight(rotor, site.link, as_complex(pivot), disc)
                break


def _require_allowed(rotors: Sequence[Rotor], limits: Limits) -> None:
    for rotor in rotors:
        if limits.wheels_on is not None and GROUND not in limits.wheels_on:
            raise BalanceError(
                f"the {rotor.label} cannot be cancelled without a shaft on the ground."
                " Add ground to wheels-on"
            )
        if limits.max_ratio and abs(rotor.ratio) > limits.max_ratio:
            raise BalanceError(
                f"the {rotor.label} cannot be cancelled with a ratio of {limits.max_ratio:g} at"
                f" most. Raise max-ratio to {abs(rotor.ratio):g}, or leave that order out"
            )


def _orders(
    found: Spectrum, shafts: dict[Rotor, Eccentric], weights: Sequence[_Weight]
) -> Iterator[Order]:
    """The shafts by order, each with the moment that the counterweights leave."""
    for order, group in groupby(shafts, key=lambda rotor: abs(rotor.ratio)):
        rotors = tuple(group)
        moment = found.moment[found.index(order)]
        for weight in weights:
            if abs(weight.rotor.ratio) == order:
                moment += weight.rotor.moment_at(weight.pivot)
        yield Order(rotors, tuple(shafts[rotor].swept for rotor in rotors), moment)


def _unused_names(mechanism: Mechanism) -> Iterator[tuple[str, str]]:
    """For a shaft and for its pin."""
    taken = {*mechanism.names, *mechanism.ground, *(k for x in mechanism.links for k in x.points)}
    names = ((f"shaft{number}", f"S{number}") for number in count(1))
    return (pair for pair in names if taken.isdisjoint(pair))


def _with_shafts(
    machine: Machine, additions: Additions, shafts: dict[Rotor, Eccentric], at: Sequence[complex]
) -> tuple[Additions, list[Part]]:
    """A shaft's x axis points from its axle to its disc's centre."""
    mechanism, start = machine.mechanism, float(machine.motion[0](0.0))
    pins, links, gears = {}, [], []
    for (rotor, disc), axle, (name, pin) in zip(
        shafts.items(), at, _unused_names(mechanism), strict=False
    ):
        phase = math.remainder(np.angle(rotor.part) - rotor.ratio * start, math.tau)
        pins[pin] = Vec(float(axle.real), float(axle.imag))
        links.append(Link(name, {pin: ORIGIN}, disc.mass, on_axis(disc.eccentricity), disc.inertia))
        gears.append(Gear(name, mechanism.drives[0].link, GROUND, rotor.ratio, phase))
    additions = replace(additions, points={GROUND: pins}, links=tuple(links), gears=tuple(gears))
    whole, parts = additions.added_to(mechanism), []
    for (rotor, disc), axle, gear in zip(shafts.items(), pins.values(), gears, strict=True):
        sizes = {
            "ratio": rotor.ratio,
            "speed (rad/s)": rotor.speed,
            "unbalance (kg m)": rotor.unbalance,
            "phase (rad)": gear.phase,
            "axle x (m)": axle.x,
            "axle y (m)": axle.y,
            "mass (kg)": disc.mass,
            "eccentricity (m)": disc.eccentricity,
            "diameter (m)": 2 * disc.radius,
            "thickness (m)": disc.thickness,
        }
        parts.append(Part("shaft", gear.link, GROUND, sizes, mesh(whole, gear).remark))
    return additions, parts


def _require_within(design: Balanced, limits: Limits) -> None:
    levels = design.after.summary()
    names = {"force": "shaking force", "moment": "shaking moment", "torque": "input torque"}
    for load, most in limits.loads().items():
        if (level := levels[names[load]]).peak > most:
            raise BalanceError(
                f"these orders leave a peak {names[load]} of {level.peak:.4g} {level.unit}, over"
                f" the limit of {most:.4g}. Ease max-{load}, or choose other orders"
            )


def balance_orders(
    machine: Machine,
    orders: Iterable[float],
    limits: Limits | None = None,
    *,
    samples: int | None = None,
) -> Balanced:
    """Cancel those orders of the shaking force, which are multiples of the only drive's speed.

    A part goes on a link that turns at its speed, as a counterweight, where the limits allow.
    Each other part gets an eccentric disc on a new shaft, geared to the drive and placed for the
    least RMS moment that leaves room. Raises `BalanceError` unless the drive turns steadily on the
    ground, the motion repeats, and the force has one of the orders.
    """
    mechanism, limits, chosen = machine.mechanism, limits or Limits(), _checked(orders)
    limits.check(mechanism)
    found = _spectrum(machine)
    rotors, cycle = _rotors(found, chosen), found.machine
    poses = min(_POSES * cycle.turns, _MOST_POSES)
    trajectory = kinematics(cycle.mechanism, cycle.motion, cycle.time(poses))

    weights = list(_weights(mechanism, trajectory, rotors, limits))
    additions = Additions(counterweights=tuple((k.link, k.disc) for k in weights))
    left = [rotor for rotor in rotors if all(rotor != weight.rotor for weight in weights)]
    _require_allowed(left, limits)
    shafts = dict(zip(left, eccentrics(left, limits, additions.mass), strict=True))

    remarks = [*notes.absent_parts(found, chosen, rotors)]
    for weight in weights:
        remarks += notes.on_weight(mechanism, weight.rotor, weight.link, weight.disc)
    parts: list[Part] = []
    if shafts:
        room = Room.of(additions.added_to(mechanism), trajectory)
        centre = as_complex(axles(mechanism, GROUND)[mechanism.drives[0].link])
        groups = list(_orders(found, shafts, weights))
        layout = place(groups, room, centre)
        additions, parts = _with_shafts(machine, additions, shafts, list(np.concatenate(layout)))
        remarks += notes.on_places(groups, layout, room, centre)

    design = balanced(machine, additions, parts, remarks, samples)
    _require_within(design, limits)
    outcome = notes.on_what_is_left(found, spectrum(design.machine), chosen)
    return replace(design, notes=(*outcome, *design.notes, notes.NOT_CHECKED))
