"""The loads and springs of a file."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from repro.errors import InputError
from repro.files import fields
from repro.files.parts.links import on_link
from repro.files.schema import Data, Entry, Speller
from repro.files.tables import tables
from repro.files.tables.sheets import Column
from repro.files.tables.tables import Table, read_table
from repro.files.units import FORCES, MOMENTS, PRESSURES
from repro.files.wording import shown
from repro.model import GROUND, Drive, Load, Mechanism, Spring, VaryingLoad
from repro.model.curves import Curve
from repro.model.keys import REQUIRED, Key
from repro.model.vectors import ORIGIN
from repro.notices import Notice, warn

_CONSTANT_KEYS = (
    Key("link", "link"),
    Key("force", "force vector", lambda entry: ORIGIN),
    Key("direction", "direction"),
    Key("at", "place", lambda entry: REQUIRED if "force" in entry or "table" in entry else ORIGIN),
    Key("torque", "torque", 0.0),
)
_TABLE_KEYS = (
    Key("against", "link"),
    Key("periodic", "flag", None),
    *tables.KEYS,
    Key("area", "area", least="above zero"),
)
_LOAD_KEYS = (*_CONSTANT_KEYS, *_TABLE_KEYS)
_SPRING_KEYS = (
    Key("between", "raw", field="points"),
    Key("stiffness", "stiffness", least="zero"),
    Key("length", "length", least="zero"),
    Key("links", "raw"),
)
#: A table within this angle (rad) of whole turns counts as spanning them, so 6.283 is one turn.
_WHOLE_TURNS = 1e-3


def _constant(entry: Entry) -> Load:
    if stray := [key.name for key in _TABLE_KEYS if key.name in entry]:
        raise InputError(f"{entry.where}: {stray[0]} needs a table")
    at, sized = entry["at"], isinstance(entry.get("force", []), str | int | float)
    if sized != ("direction" in entry):
        raise InputError(f"{entry.where}: give force as [x, y], or as one size with a direction")
    force = entry["direction"] * entry.read(Key("force", "force")) if sized else entry["force"]
    return Load(entry["link"], force, at, entry["torque"])


def _over_whole_turns(table: Table) -> Table | None:
    """Return the table over exactly whole turns, repeating its first row if need be, or None."""
    x, y = table.x, table.y
    span = x[-1] - x[0]
    turns = max(math.ceil((span - _WHOLE_TURNS) / math.tau), 1)
    end = x[0] + turns * math.tau
    if end - x[-1] <= _WHOLE_TURNS and x[-2] < end:
        return table._replace(x=np.append(x[:-1], end))
    if 0 < end - x[-1] <= min(np.diff(x).max(), span / 2) + _WHOLE_TURNS:
        return table._replace(x=np.append(x, end), y=np.append(y, y[0]))
    return None


def _curve_of_angle(entry: Entry, table: Table) -> Curve:
    whole, span = _over_whole_turns(table), table.x[-1] - table.x[0]
    if entry["periodic"] is False:
        return Curve.straight(table.x, table.y)
    if whole:
        return Curve.straight(whole.x, whole.y, periodic=True)
    if "periodic" not in entry:
        raise InputError(
            f"{table.where} spans {math.degrees(span):.6g} deg. Extend it to whole turns; or say"
            " periodic = true to repeat that span, or false to keep its end values outside it"
        )
    if table.x[0] or abs(math.remainder(math.tau, span)) > _WHOLE_TURNS:
        warn(Notice.TABLE_FITS_NO_TURN(where=table.where, degrees=math.degrees(span)))
    return Curve.straight(table.x, table.y, periodic=True)


def _coordinate_of(link: str, mechanism: Mechanism) -> Drive:
    """Return what ``against`` means: the link's travel if it slides, or else its angle."""
    travels = (Drive(link, on, "travel") for on in mechanism.guides(link))
    return next(travels, Drive(link, GROUND, "angle"))


def _varying(entry: Entry) -> VaryingLoad:
    against = _coordinate_of(entry["against"], entry.mechanism)
    if "force" in entry or "torque" in entry:
        raise InputError(
            f"{entry.where}: the table gives its size; put a constant force or torque under"
            " [[loads]] of its own"
        )
    load, sizes = Load(entry["link"], torque=1.0), Column(MOMENTS)
    if any(key in entry for key in ("direction", "at", "area")):
        force, sizes = entry["direction"], Column(FORCES)
        if "area" in entry:
            force, sizes = force * entry["area"], Column(PRESSURES)
        load = Load(entry["link"], force, entry["at"])
    entry.turning = against.kind == "angle"
    table = read_table(entry, Column(*entry.scale("position")), sizes)
    if entry.turning:
        return VaryingLoad(load, against, _curve_of_angle(entry, table))
    return VaryingLoad(load, against, Curve.straight(table.x, table.y, bool(entry["periodic"])))


def _write_varying(varying: VaryingLoad, mechanism: Mechanism, spell: Speller) -> Iterator[Data]:
    """Write a varying load as one entry for its force and one for its torque, each with a table."""
    load, against, curve = varying.load, varying.against, varying.curve
    where = f"the load on {load.link}"
    if against != _coordinate_of(against.link, mechanism):
        raise InputError(
            f"{where} follows the {against.kind} of {against.link} on {against.on}; a file's"
            " follows a link's travel if it slides, and else its angle on the ground"
        )
    if len(curve.coefficients) != 2:
        raise InputError(f"{where} follows a curve; a file's table has straight lines between rows")
    slopes, starts = curve.coefficients
    sizes = np.append(starts, starts[-1] + slopes[-1] * np.diff(curve.knots)[-1])
    spell = replace(spell, turning=against.kind == "angle")
    shared = {"link": load.link, "against": against.link, "periodic": curve.periodic}
    force = {"direction": load.force, "at": load.at}
    for size, place in (load.force.norm(), force), (load.torque, {}):
        if size:
            rows = spell.rows((curve.knots, "position"), (size * sizes, "number"))
            yield spell.table(_LOAD_KEYS, **shared, **place, table=rows)


def _pair(entry: Entry, key: str, of: str) -> list[Any]:
    if not isinstance(pair := entry[key], list) or len(pair) != 2:
        raise InputError(f"{entry.where}: {key} must name two {of}, not {shown(pair)}")
    return pair


def _spring(entry: Entry) -> Spring:
    """Read a spring. An end at a pin pulls on the pin's first link, unless ``links`` names one."""
    first, second = map(entry.point, _pair(entry, "between", "points"))
    entry.where = f"the spring between {first} and {second}"
    if first == second:
        raise InputError(f"{entry.where} needs two different points")
    holders = [entry.mechanism.holders(point) for point in (first, second)]
    named = _pair(entry, "links", "links") if "links" in entry else [each[0] for each in holders]
    one, other = (
        fields.known_name(link, "link", known, entry.where, "each of its links")
        for link, known in zip(named, holders, strict=True)
    )
    return Spring((first, second), (one, other), entry["stiffness"], entry["length"])


def read_loads(top: Entry) -> Mechanism:
    """Return the entry's mechanism with the file's loads and springs."""
    constant, varying = [], []
    for entry in top.entries("loads", _LOAD_KEYS):
        entry.where = f"the load on {on_link(entry).name}"
        if "table" in entry:
            varying.append(_varying(entry))
        else:
            constant.append(_constant(entry))
    springs = tuple(map(_spring, top.entries("springs", _SPRING_KEYS)))
    return replace(
        top.mechanism, loads=tuple(constant), varying_loads=tuple(varying), springs=springs
    )


def write_loads(mechanism: Mechanism, spell: Speller) -> Data:
    """Write the loads and the springs. A spring names its links only if an end is at a pin."""
    loads = [spell.table(_CONSTANT_KEYS, load) for load in mechanism.loads]
    for varying in mechanism.varying_loads:
        loads += _write_varying(varying, mechanism, spell)
    pins = mechanism.pins().keys()
    springs = [
        spell.table(_SPRING_KEYS, spring, links=spring.links if pins & spring.points else None)
        for spring in mechanism.springs
    ]
    return {"loads": loads, "springs": springs}
