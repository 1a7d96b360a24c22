"""The loads and springs of a file."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from repro.errors import InputError
from repro.files.fields import Section
from repro.files.parts.joints import Holders, point_named
from repro.files.tables import tables
from repro.files.tables.tables import Column, Table, read_table
from repro.files.units import (
    ANGLES,
    AREAS,
    DEGREE,
    FORCES,
    LENGTHS,
    MOMENTS,
    PRESSURES,
    STIFFNESSES,
    Units,
)
from repro.files.wording import shown
from repro.model import GROUND, Drive, Link, Load, Slider, Spring, VaryingLoad, Vec
from repro.model.curves import Curve
from repro.model.vectors import ORIGIN
from repro.notices import Notice, warn

_TABLE_KEYS = (*tables.KEYS, "against", "periodic", "area")
_KEYS = ("link", "force", "direction", "at", "torque", *_TABLE_KEYS)
#: A table this close to whole turns (rad) spans them: 6.283 is one.
_ROUNDING = 1e-3


def place_on(link: Link, section: Section, units: Units) -> Vec:
    """``at``, whose polar form may count from the link's centre of mass or one of its points."""
    return section.vector("at", units.length, origins={"com": link.com} | link.points)


def _force(section: Section) -> Vec:
    sized = isinstance(section.get("force", []), str | int | float)
    if sized != ("direction" in section):
        raise InputError(f"{section.where}: give force as [x, y], or as one size with a direction")
    if sized:
        return Vec.polar(section.angle("direction")) * section.quantity("force", FORCES)
    return section.vector("force", 1.0, [0.0, 0.0], dimension=FORCES)


def _constant(section: Section, link: Link, units: Units) -> Load:
    if stray := [key for key in _TABLE_KEYS if key in section]:
        raise InputError(f"{section.where}: {stray[0]} needs a table")
    at = place_on(link, section, units) if "force" in section or "at" in section else ORIGIN
    return Load(link.name, _force(section), at, section.quantity("torque", MOMENTS, default=0.0))


def _over_whole_turns(table: Table) -> Table | None:
    """The table, if it spans whole turns or would with its first row repeated at the end."""
    x, y = table.x, table.y
    span = x[-1] - x[0]
    turns = max(math.ceil((span - _ROUNDING) / math.tau), 1)
    end = x[0] + turns * math.tau
    if end - x[-1] <= _ROUNDING and x[-2] < end:
        return table._replace(x=np.append(x[:-1], end))
    if 0 < end - x[-1] <= min(np.diff(x).max(), span / 2) + _ROUNDING:
        return table._replace(x=np.append(x, end), y=np.append(y, y[0]))
    return None


def _curve_of_angle(section: Section, table: Table) -> Curve:
    whole, span = _over_whole_turns(table), table.x[-1] - table.x[0]
    if not section.flag("periodic", True):
        return Curve.straight(table.x, table.y)
    if whole:
        return Curve.straight(whole.x, whole.y, periodic=True)
    spans = f"{table.where} spans {math.degrees(span):.6g} deg"
    if "periodic" not in section:
        raise InputError(
            f"{spans}. Extend it to whole turns; or say periodic = true to repeat that span, or"
            " false to keep its end values outside it"
        )
    if table.x[0] or abs(math.remainder(math.tau, span)) > _ROUNDING:
        warn(Notice.TABLE_FITS_NO_TURN(where=table.where, degrees=math.degrees(span)))
    return Curve.straight(table.x, table.y, periodic=True)


def _varying(section: Section, link: Link, against: Drive, units: Units) -> VaryingLoad:
    if "force" in section or "torque" in section:
        raise InputError(
            f"{section.where}: the table gives its size; put a constant force or torque under"
            " [[loads]] of its own"
        )
    load, sizes = Load(link.name, torque=1.0), Column(MOMENTS)
    if any(key in section for key in ("direction", "at", "area")):
        force, sizes = Vec.polar(section.angle("direction")), Column(FORCES)
        if "area" in section:
            force *= section.quantity("area", AREAS, units.length**2, least="above zero")
            sizes = Column(PRESSURES)
        load = Load(link.name, force, place_on(link, section, units))
    if against.kind == "angle":
        curve = _curve_of_angle(section, read_table(section, Column(ANGLES, DEGREE), sizes))
    else:
        table = read_table(section, Column(LENGTHS, units.length), sizes)
        curve = Curve.straight(table.x, table.y, section.flag("periodic"))
    return VaryingLoad(load, against, curve)


def coordinate_of(link: str, sliders: Sequence[Slider]) -> Drive:
    """What ``against`` means: the link's travel if it slides, or else its angle."""
    travels = (Drive(link, slider.on, "travel") for slider in sliders if slider.link == link)
    return next(travels, Drive(link, GROUND, "angle"))


def read_loads(
    top: Section, links: Mapping[str, Link], sliders: Sequence[Slider], units: Units
) -> tuple[tuple[Load, ...], tuple[VaryingLoad, ...]]:
    constant, varying = [], []
    for section in top.sections("loads", _KEYS):
        link = links[section.link("link", links)]
        section.where = f"the load on {link.name}"
        if "table" in section:
            against = coordinate_of(section.link("against", links), sliders)
            varying.append(_varying(section, link, against, units))
        else:
            constant.append(_constant(section, link, units))
    return tuple(constant), tuple(varying)


def _pair(section: Section, key: str, of: str) -> list[Any]:
    pair = section.get(key)
    if not isinstance(pair, list) or len(pair) != 2:
        raise InputError(f"{section.where}: {key} must name two {of}, not {shown(pair)}")
    return pair


def read_springs(top: Section, holders: Holders, units: Units) -> Iterator[Spring]:
    """An end at a pin pulls on the first link that has the pin, unless ``links`` names another."""
    for section in top.sections("springs", ("between", "links", "stiffness", "length")):
        ends = _pair(section, "between", "points")
        first, second = (point_named(end, holders, section.where) for end in ends)
        section.where = f"the spring between {first} and {second}"
        if first == second:
            raise InputError(f"{section.where} needs two different points")
        links = holders[first][0], holders[second][0]
        if "links" in section:
            one, other = _pair(section, "links", "links")
            given = Section({"first": one, "second": other}, section.where, ("first", "second"))
            links = given.link("first", holders[first]), given.link("second", holders[second])
        yield Spring(
            (first, second),
            links,
            section.quantity("stiffness", STIFFNESSES, least="zero"),
            section.quantity("length", LENGTHS, units.length, least="zero"),
        )
