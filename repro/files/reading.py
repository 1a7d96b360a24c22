"""From a mechanism file to a `Machine`."""

import math
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from repro.assembly.hints import Hints, LengthUnit
from repro.errors import InputError, ReproError, ReproWarning
from repro.files import drives, fields
from repro.files.fields import Section
from repro.files.text import parse_toml, read_text
from repro.files.units import LENGTHS, Units
from repro.machines.gearing import warn_of_unbuildable_gears
from repro.machines.machine import Machine
from repro.machines.origins import opened
from repro.model import GROUND, Counterweight, Gear, Link, Load, Mechanism, Slider, Vec
from repro.model.mechanism import size_of

FORMAT = 1
MOST_LINKS, MOST_POINTS, MOST_ENTRIES = 100, 1000, 1000
#: A radius of gyration outside these multiples of its link's size gets a warning.
_PLAUSIBLE = (0.01, 10.0)

_KEYS = (
    *("format", "duration", "tolerance", "gravity", "units", "ground", "links", "near"),
    *("sliders", "gears", "counterweights", "loads", "drives"),
)
_SLIDER_KEYS = ("link", "on", "through", "angle", "near")


def top_level(text: str) -> tuple[Section, Units]:
    """The file's outermost table, and its units."""
    data = parse_toml(text)
    version = next((value for key, value in data.items() if key.casefold() == "format"), FORMAT)
    if type(version) is not int or version != FORMAT:
        raise InputError(f"this release reads format {FORMAT}, and the file has format {version!r}")
    top = Section(data, "top level", _KEYS)
    for key, value in data.items():
        if isinstance(value, list) and len(value) > MOST_ENTRIES:
            raise InputError(f"there are {len(value)} {key}; the limit is {MOST_ENTRIES}")
    return top, Units.read(top.get("units", {}))


def _points(table: Any, where: str, units: Units) -> dict[str, Vec]:
    return {
        name: fields.vector(value, f"{where}: point {name}", units.length)
        for name, value in fields.named(table, where).items()
    }


def _link(name: str, table: Any, units: Units) -> Link:
    section = Section(table, f"link {name}", ("points", "mass", "com", "gyration", "inertia"))
    if name.casefold() == GROUND:
        raise InputError(f"a link cannot be named {name}; fixed points go under [ground]")
    mass = section.number("mass", least="zero") * units.mass
    if ("gyration" in section) == ("inertia" in section) and (mass or "inertia" in section):
        raise InputError(f"link {name} needs either gyration or inertia, and not both")
    inertia = section.number("inertia", 0.0, least="zero") * units.inertia
    inertia += mass * (section.number("gyration", 0.0, least="zero") * units.length) ** 2
    centre = section.vector("com", units.length, None if mass else [0.0, 0.0])
    return Link(name, _points(section.get("points"), f"link {name}", units), mass, centre, inertia)


def _links(top: Section, units: Units) -> dict[str, Link]:
    tables = fields.named(top.get("links"), "[links]")
    if not 1 <= len(tables) <= MOST_LINKS:
        raise InputError(f"there are {len(tables)} links; the limits are 1 and {MOST_LINKS}")
    links = {name: _link(name, table, units) for name, table in tables.items()}
    for section in top.sections("counterweights", ("link", "mass", "at", "inertia")):
        name = section.link("link", links)
        section.where += f", on {name}"
        weight = Counterweight(
            section.number("mass", least="zero") * units.mass,
            section.vector("at", units.length),
            section.number("inertia", 0.0, least="zero") * units.inertia,
        )
        links[name] = links[name].carrying(weight)
    return links


def _sliders(top: Section, links: Mapping[str, Link], units: Units) -> Iterator[Slider]:
    for section in top.sections("sliders", _SLIDER_KEYS):
        link, on = section.link("link", links), section.link("on", (GROUND, *links), GROUND)
        section.where = f"the slider of {link}"
        if link == on:
            raise InputError(f"link {link} cannot slide on itself")
        direction = Vec.polar(math.radians(section.number("angle")))
        yield Slider(link, on, section.vector("through", units.length), direction)


def _gears(top: Section, links: Mapping[str, Link]) -> Iterator[Gear]:
    for section in top.sections("gears", ("link", "driver", "carrier", "ratio", "phase")):
        link, driver = section.link("link", links), section.link("driver", (GROUND, *links))
        carrier = section.link("carrier", (GROUND, *links), GROUND)
        section.where = f"the gear of {link}"
        if len({link, driver, carrier}) < 3:
            raise InputError(f"{section.where}: link, driver and carrier must all differ")
        phase = math.radians(section.number("phase", 0.0))
        yield Gear(link, driver, carrier, section.number("ratio"), phase)


def _loads(top: Section, links: Mapping[str, Link], units: Units) -> Iterator[Load]:
    for section in top.sections("loads", ("link", "force", "at", "torque")):
        link, zero = section.link("link", links), [0.0, 0.0]
        section.where = f"the load on {link}"
        at = section.vector("at", units.length, None if "force" in section else zero)
        yield Load(link, section.vector("force", 1.0, zero), at, section.number("torque", 0.0))


def _once(kind: str, groups: Sequence[tuple[str, ...]]) -> None:
    for group, count in Counter(tuple(sorted(group)) for group in groups).items():
        if count > 1:
            raise InputError(f"there are {count} {kind} for {' and '.join(group)}; give one")


def _warn_of_mixed_units(mechanism: Mechanism) -> None:
    whole = size_of(mechanism)
    for link in mechanism.links:
        points = list(link.points.values())
        size = max((float((a - b).norm()) for a in points for b in points), default=0.0)
        radius = math.sqrt(link.inertia / link.mass) if link.mass else 0.0
        away = min((float((at - link.com).norm()) for at in points), default=0.0)
        largest = _PLAUSIBLE[1] * (size or whole)
        if radius > largest or 0 < radius < _PLAUSIBLE[0] * size:
            doubt = f"an inertia that means a radius of gyration of {radius:.3g} m"
        elif link.mass and away > largest:
            doubt = f"its centre of mass {away:.3g} m from its nearest point"
        else:
            continue
        message = f"link {link.name} has {doubt}, implausible for a size of {size or whole:.3g} m."
        warnings.warn(f"{message} Are the units mixed?", ReproWarning, stacklevel=4)


def _hints(top: Section, mechanism: Mechanism, units: Units) -> Hints:
    known = dict.fromkeys(k for link in (GROUND, *mechanism.names) for k in mechanism.points(link))
    near = _points(top.get("near", {}), "[near]", units)
    for point in near:
        if point not in known:
            raise fields.unknown("point", point, known, "[near]")
    travels = {}
    sections = top.sections("sliders", _SLIDER_KEYS)
    for slider, section in zip(mechanism.sliders, sections, strict=True):
        section.where = f"the slider of {slider.link}"
        if "near" in section:
            travels[slider.link, slider.on] = section.number("near") * units.length
    tolerance = top.number("tolerance", 0.0, least="zero") * units.length
    unit = next(name for name, metres in LENGTHS.items() if metres == units.length)
    return Hints(near, travels, tolerance, LengthUnit(unit, units.length))


def describe(text: str) -> tuple[Machine, Hints]:
    """What a file says, before any assembly: a machine without steps, and hints for them."""
    top, units = top_level(text)
    links = _links(top, units)
    sliders, gears = tuple(_sliders(top, links, units)), tuple(_gears(top, links))
    driven = [
        drives.read_drive(section, links, sliders, units.length)
        for section in top.sections("drives", drives.KEYS)
    ]
    if not driven:
        raise InputError("there is no drive; add [[drives]] for each degree of freedom")
    _once("sliders", [(slider.link, slider.on) for slider in sliders])
    _once("gears", [(gear.link,) for gear in gears])
    _once("drives", [(entry.drive.link, entry.drive.on) for entry in driven])
    mechanism = Mechanism(
        ground=_points(top.get("ground", {}), "[ground]", units),
        links=tuple(links.values()),
        steps=(),
        sliders=sliders,
        gears=gears,
        drives=tuple(entry.drive for entry in driven),
        gravity=top.vector("gravity", 1.0, [0.0, 0.0]),
        loads=tuple(_loads(top, links, units)),
    )
    points = [point for name in (GROUND, *links) for point in mechanism.points(name)]
    if len(points) > MOST_POINTS:
        raise InputError(f"there are {len(points)} points; the limit is {MOST_POINTS}")
    hints = _hints(top, mechanism, units)
    return drives.machine(mechanism, driven, top), hints


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Errors raised inside start with the file's name."""
    try:
        yield
    except ReproError as error:
        raise type(error)(f"{path}: {error}") from None


def loads(text: str, *, between: tuple[float, float] | None = None) -> Machine:
    """`load` from the text of a mechanism file."""
    machine, hints = describe(text)
    _warn_of_mixed_units(machine.mechanism)
    warn_of_unbuildable_gears(machine.mechanism)
    return opened(machine, hints, between)


def load(path: str | PathLike[str], *, between: tuple[float, float] | None = None) -> Machine:
    """Read a mechanism file, and check that the mechanism can make its whole motion.

    ``between`` limits a single turning drive to a range of angles (rad).
    """
    with naming(Path(path)):
        return loads(read_text(Path(path)), between=between)
