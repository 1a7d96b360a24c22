"""From a machine to the text of a mechanism file in SI units: the reverse of `reading.describe`."""

from collections.abc import Iterator

import numpy as np

from repro.assembly.planning.initial_pose import Hints
from repro.errors import InputError
from repro.files import spelling as spell
from repro.files.composing_motions import motion_keys
from repro.files.parts.loads import coordinate_of
from repro.files.reading import FORMAT
from repro.files.spelling import Fields
from repro.model import Link, Mechanism, Slider, Slot, VaryingLoad
from repro.model.motions.base import Function
from repro.numerics import Real

_WIDTH = 100

#: Entries of arrays of tables, each with its array's name.
Entries = Iterator[tuple[str, Fields]]


def _link(link: Link) -> str:
    points = spell.points(link.points)
    inline = spell.inline(points)
    fields = {"points": inline}
    if len(f"points = {inline}") > _WIDTH:  # an inline table cannot be broken over lines
        fields = {f"points.{name}": at for name, at in points.items()}
    fields["mass"] = spell.number(link.mass)
    if link.mass or link.inertia or link.com.squared():
        fields |= {"com": spell.vector(link.com), "inertia": spell.number(link.inertia)}
    return spell.table(f"[links.{spell.key(link.name)}]", fields | {"z": spell.unless_none(link.z)})


def _guide(joint: Slider | Slot, near: Real | None) -> dict[str, str | None]:
    return {
        "link": spell.string(joint.link),
        "on": spell.unless_ground(joint.on),
        "through": spell.vector(joint.through),
        "angle": spell.degrees(joint.direction.angle()),
        "near": spell.unless_none(near),
    }


def _joints(mechanism: Mechanism, hints: Hints) -> Entries:
    fields: Fields
    for slider in mechanism.sliders:
        yield "sliders", _guide(slider, hints.travels.get((slider.link, slider.on)))
    for slot in mechanism.slots:
        near = hints.travels.get((slot.link, slot.on, slot.point))
        yield "slots", {"point": spell.string(slot.point), **_guide(slot, near)}
    for gear in mechanism.gears:
        teeth = gear.pressure_angle
        fields = {
            "link": spell.string(gear.link),
            "driver": spell.string(gear.driver),
            "carrier": spell.unless_ground(gear.carrier),
            "ratio": spell.number(gear.ratio),
            "phase": spell.degrees(gear.phase) if gear.phase else None,
            "pressure_angle": None if teeth is None else spell.degrees(teeth),
        }
        yield "gears", fields
    for rack in mechanism.racks:
        fields = {
            "link": spell.string(rack.link),
            "driver": spell.string(rack.driver),
            "on": spell.unless_ground(rack.on),
            "radius": spell.number(rack.radius),
            "offset": spell.unless_zero(rack.offset),
        }
        yield "racks", fields


def _counterweights(mechanism: Mechanism) -> Entries:
    for link in mechanism.links:
        for weight in link.counterweights:
            fields = {
                "link": spell.string(link.name),
                "mass": spell.number(weight.mass),
                "at": spell.vector(weight.at),
                "inertia": spell.unless_zero(weight.inertia),
                "z": spell.unless_none(weight.z),
            }
            yield "counterweights", fields


def _varying(varying: VaryingLoad, mechanism: Mechanism) -> Entries:
    """Its force and its torque, each with its table in place."""
    load, against, curve = varying.load, varying.against, varying.curve
    where = f"the load on {load.link}"
    if against != coordinate_of(against.link, mechanism.sliders):
        raise InputError(
            f"{where} follows the {against.kind} of {against.link} on {against.on}; a file's"
            " follows a link's travel if it slides, and else its angle on the ground"
        )
    if len(curve.coefficients) != 2:
        raise InputError(f"{where} follows a curve; a file's table has straight lines between rows")
    slopes, starts = curve.coefficients
    sizes = np.append(starts, starts[-1] + slopes[-1] * np.diff(curve.knots)[-1])
    position = spell.degrees if against.kind == "angle" else spell.number

    def entry(size: Real, place: Fields) -> tuple[str, Fields]:
        return "loads", {
            "link": spell.string(load.link),
            **place,
            "against": spell.string(against.link),
            "periodic": spell.flag(curve.periodic),
            "table": spell.rows(map(position, curve.knots), map(spell.number, size * sizes)),
        }

    if load.force.squared():
        place = {"direction": spell.degrees(load.force.angle()), "at": spell.vector(load.at)}
        yield entry(load.force.norm(), place)
    if load.torque:
        yield entry(load.torque, {})


def _loads(mechanism: Mechanism) -> Entries:
    fields: Fields
    for load in mechanism.loads:
        fields = {
            "link": spell.string(load.link),
            "force": spell.vector(load.force),
            "at": spell.vector(load.at),
            "torque": spell.unless_zero(load.torque),
        }
        yield "loads", fields
    for varying in mechanism.varying_loads:
        yield from _varying(varying, mechanism)
    for spring in mechanism.springs:
        fields = {
            "between": "[{}, {}]".format(*map(spell.string, spring.points)),
            "stiffness": spell.number(spring.stiffness),
            "length": spell.number(spring.length),
        }
        if any(point in mechanism.pins() for point in spring.points):
            fields = {**fields, "links": "[{}, {}]".format(*map(spell.string, spring.links))}
        yield "springs", fields


def _entries(mechanism: Mechanism, motion: tuple[Function, ...], hints: Hints) -> Entries:
    yield from _joints(mechanism, hints)
    yield from _counterweights(mechanism)
    yield from _loads(mechanism)
    for drive, law in zip(mechanism.drives, motion, strict=True):
        links = {"link": spell.string(drive.link), "on": spell.unless_ground(drive.on)}
        yield "drives", {**links, **motion_keys(drive, law)}


def compose(
    mechanism: Mechanism, motion: tuple[Function, ...], duration: float | None, hints: Hints
) -> str:
    """The file's text, unchecked. With no ``duration``, the drives decide it."""
    top = {
        "format": str(FORMAT),
        "duration": spell.unless_none(duration),
        "gravity": spell.vector(mechanism.gravity) if mechanism.gravity.squared() else None,
    }
    tables = [
        "\n".join(spell.assignments(top)),
        spell.table("[units]", {"length": '"m"', "mass": '"kg"'}),
    ]
    if mechanism.ground:
        tables.append(spell.table("[ground]", spell.points(mechanism.ground)))
    tables += map(_link, mechanism.links)
    tables += [
        spell.table(f"[[{name}]]", fields) for name, fields in _entries(mechanism, motion, hints)
    ]
    if hints.points:
        tables.append(spell.table("[near]", spell.points(hints.points)))
    return "\n\n".join(tables) + "\n"
