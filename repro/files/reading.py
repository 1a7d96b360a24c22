"""From a mechanism file to a `Machine`."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from repro.assembly.planning.initial_pose import Hints, LengthUnit
from repro.errors import InputError, ReproError
from repro.files import fields
from repro.files.fields import Section
from repro.files.parts import drives, joints
from repro.files.parts.loads import place_on, read_loads, read_springs
from repro.files.text import parse_toml, read_text
from repro.files.units import ACCELERATIONS, INERTIAS, LENGTHS, MASSES, Units, built_in, factor
from repro.files.wording import unknown
from repro.machines.gearing import warn_of_unbuildable_gears
from repro.machines.machine import Machine
from repro.machines.variants.origin import opened
from repro.model import GROUND, Counterweight, Link, Mechanism, Vec
from repro.model.vectors import longest_span
from repro.notices import Notice, warn

FORMAT = 1
MOST_LINKS, MOST_POINTS, MOST_ENTRIES = 100, 1000, 1000
#: A radius of gyration outside these multiples of its link's size gets a warning.
_PLAUSIBLE = (0.01, 10.0)

_KEYS = (
    *("format", "duration", "tolerance", "gravity", "units", "ground", "links", "near"),
    *("sliders", "slots", "gears", "racks", "counterweights", "loads", "springs", "drives"),
)
_LINK_KEYS = ("points", "mass", "com", "gyration", "inertia", "z")


def _units(table: Any) -> Units:
    section = Section(table, "[units]", ("length", "mass"))
    length, mass = str(section.get("length", "m")), str(section.get("mass", "kg"))
    return Units(
        factor(length, LENGTHS, "[units] length"),
        factor(mass, MASSES, "[units] mass"),
        built_in(length, LENGTHS) or length,
    )


def top_level(text: str, folder: Path = Path()) -> tuple[Section, Units]:
    """The file's outermost table, and its units."""
    data = parse_toml(text)
    version = next((value for key, value in data.items() if key.casefold() == "format"), FORMAT)
    if type(version) is not int or version != FORMAT:
        raise InputError(f"this release reads format {FORMAT}, and the file has format {version!r}")
    top = Section(data, "top level", _KEYS, folder)
    for key, value in data.items():
        if isinstance(value, list) and len(value) > MOST_ENTRIES:
            raise InputError(f"there are {len(value)} {key}; the limit is {MOST_ENTRIES}")
    return top, _units(top.get("units", {}))


def _points(table: Any, where: str, units: Units) -> dict[str, Vec]:
    return {
        name: fields.vector(value, f"{where}: point {name}", units.length)
        for name, value in fields.named(table, where).items()
    }


def _plane(section: Section, units: Units) -> float | None:
    return section.quantity("z", LENGTHS, units.length) if "z" in section else None


def _link(name: str, table: Any, units: Units) -> Link:
    section = Section(table, f"link {name}", _LINK_KEYS)
    if name.casefold() == GROUND:
        raise InputError(f"a link cannot be named {name}; fixed points go under [ground]")
    mass = section.quantity("mass", MASSES, units.mass, least="zero")
    if ("gyration" in section) == ("inertia" in section) and (mass or "inertia" in section):
        raise InputError(f"link {name} needs either gyration or inertia, and not both")
    inertia = section.quantity("inertia", INERTIAS, units.inertia, 0.0, least="zero")
    inertia += mass * section.quantity("gyration", LENGTHS, units.length, 0.0, least="zero") ** 2
    points = _points(section.get("points"), f"link {name}", units)
    centre = section.vector("com", units.length, None if mass else [0.0, 0.0], origins=points)
    return Link(name, points, mass, centre, inertia, z=_plane(section, units))


def _links(top: Section, units: Units) -> dict[str, Link]:
    tables = fields.named(top.get("links"), "[links]")
    if not 1 <= len(tables) <= MOST_LINKS:
        raise InputError(f"there are {len(tables)} links; the limits are 1 and {MOST_LINKS}")
    links = {name: _link(name, table, units) for name, table in tables.items()}
    for section in top.sections("counterweights", ("link", "mass", "at", "inertia", "z")):
        name = section.link("link", links)
        section.where += f", on {name}"
        weight = Counterweight(
            section.quantity("mass", MASSES, units.mass, least="zero"),
            place_on(links[name], section, units),
            section.quantity("inertia", INERTIAS, units.inertia, 0.0, least="zero"),
            _plane(section, units),
        )
        links[name] = links[name].carrying(weight)
    return links


def _holders(ground: Mapping[str, Vec], links: Mapping[str, Link]) -> joints.Holders:
    holders = {point: [GROUND] for point in ground}
    for link in links.values():
        for point in link.points:
            holders.setdefault(point, []).append(link.name)
    if (count := sum(map(len, holders.values()))) > MOST_POINTS:
        raise InputError(f"there are {count} points; the limit is {MOST_POINTS}")
    return holders


def _once(kind: str, groups: Sequence[tuple[str, ...]]) -> None:
    for group, count in Counter(tuple(sorted(group)) for group in groups).items():
        if count > 1:
            raise InputError(f"there are {count} {kind} for {' and '.join(group)}; give one")


def _warn_of_mixed_units(mechanism: Mechanism) -> None:
    whole = mechanism.size
    for link in mechanism.links:
        points = list(link.points.values())
        size = longest_span([points])
        radius = math.sqrt(link.inertia / link.mass) if link.mass else 0.0
        away = min((float((at - link.com).norm()) for at in points), default=0.0)
        largest = _PLAUSIBLE[1] * (size or whole)
        if radius > largest or 0 < radius < _PLAUSIBLE[0] * size:
            warn(Notice.IMPLAUSIBLE_INERTIA(link=link.name, radius=radius, size=size or whole))
        elif link.mass and away > largest:
            warn(Notice.IMPLAUSIBLE_CENTRE(link=link.name, away=away, size=size or whole))


def _hints(top: Section, mechanism: Mechanism, units: Units) -> Hints:
    known = dict.fromkeys(k for link in (GROUND, *mechanism.names) for k in mechanism.points(link))
    near = _points(top.get("near", {}), "[near]", units)
    for point in near:
        if point not in known:
            raise unknown("point", point, known, "[near]")
    guides: list[tuple[str, tuple[str, ...]]]
    guides = [(f"the slider of {s.link}", (s.link, s.on)) for s in mechanism.sliders]
    guides += [(f"the slot of {s.point}", (s.link, s.on, s.point)) for s in mechanism.slots]
    sections = (
        *top.sections("sliders", joints.SLIDER_KEYS),
        *top.sections("slots", joints.SLOT_KEYS),
    )
    travels = {}
    for (where, guide), section in zip(guides, sections, strict=True):
        section.where = where
        if "near" in section:
            travels[guide] = section.quantity("near", LENGTHS, units.length)
    tolerance = top.quantity("tolerance", LENGTHS, units.length, 0.0, least="zero")
    return Hints(near, travels, tolerance, LengthUnit(units.length_name, units.length))


def describe(text: str, folder: Path = Path()) -> tuple[Machine, Hints]:
    """What a file in ``folder`` says, before assembly: a machine without steps, and their hints."""
    top, units = top_level(text, folder)
    links, ground = _links(top, units), _points(top.get("ground", {}), "[ground]", units)
    holders = _holders(ground, links)
    sliders = tuple(joints.read_sliders(top, links, units))
    gears = tuple(joints.read_gears(top, links))
    racks = tuple(joints.read_racks(top, links, sliders, units))
    slots = tuple(joints.read_slots(top, links, holders, units))
    driven = [
        drives.read_drive(section, links, sliders, units.length)
        for section in top.sections("drives", drives.KEYS)
    ]
    if not driven:
        raise InputError("there is no drive; add [[drives]] for each degree of freedom")
    _once("sliders", [(slider.link, slider.on) for slider in sliders])
    _once("slots", [(slot.point, slot.on) for slot in slots])
    _once("gears", [(gear.link,) for gear in gears])
    _once("racks", [(rack.link, rack.driver) for rack in racks])
    _once("drives", [(entry.drive.link, entry.drive.on) for entry in driven])
    constant_loads, varying_loads = read_loads(top, links, sliders, units)
    mechanism = Mechanism(
        ground=ground,
        links=tuple(links.values()),
        steps=(),
        sliders=sliders,
        gears=gears,
        drives=tuple(entry.drive for entry in driven),
        gravity=top.vector("gravity", 1.0, [0.0, 0.0], dimension=ACCELERATIONS),
        loads=constant_loads,
        slots=slots,
        racks=racks,
        springs=tuple(read_springs(top, holders, units)),
        varying_loads=varying_loads,
    )
    for joint in mechanism.joints:
        joint.check(mechanism)
    hints = _hints(top, mechanism, units)
    return drives.machine(mechanism, driven, top), hints


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Errors raised inside start with the file's name."""
    try:
        yield
    except ReproError as error:
        raise type(error)(f"{path}: {error}") from None


def load_text(text: str, folder: Path, between: tuple[float, float] | None) -> Machine:
    """`load` from the text of a file whose tables are in ``folder``."""
    machine, hints = describe(text, folder)
    _warn_of_mixed_units(machine.mechanism)
    warn_of_unbuildable_gears(machine.mechanism)
    return opened(machine, hints, between)


def loads(text: str, *, between: tuple[float, float] | None = None) -> Machine:
    """`load` from the text of a mechanism file. Its tables are looked for in the working folder."""
    return load_text(text, Path(), between)


def load(path: str | PathLike[str], *, between: tuple[float, float] | None = None) -> Machine:
    """Read a mechanism file, and check that the mechanism can make its whole motion.

    ``between`` limits a single turning drive to a range of angles (rad).
    """
    with naming(Path(path)):
        return load_text(read_text(Path(path)), Path(path).parent, between)
