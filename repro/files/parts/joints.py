"""The sliders, slots, gears and racks of a file."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence

from repro.errors import InputError
from repro.files import fields
from repro.files.fields import Section
from repro.files.units import LEADS, LENGTHS, Units
from repro.files.wording import unknown
from repro.model import GROUND, Gear, Rack, Slider, Slot, Vec

SLIDER_KEYS = ("link", "on", "through", "angle", "near")
SLOT_KEYS = ("point", *SLIDER_KEYS)
_GEAR_KEYS = ("link", "driver", "carrier", "ratio", "phase", "pressure_angle")
_STEEPEST_TEETH = 45  #: deg

#: The links that have each named point, the ground first.
Holders = Mapping[str, Sequence[str]]


def point_named(value: object, holders: Holders, where: str) -> str:
    point = fields.name(value, f"{where}: a point")
    if point not in holders:
        raise unknown("point", point, holders, where)
    return point


def read_sliders(top: Section, links: Collection[str], units: Units) -> Iterator[Slider]:
    for section in top.sections("sliders", SLIDER_KEYS):
        link, on = section.link("link", links), section.link("on", (GROUND, *links), GROUND)
        section.where = f"the slider of {link}"
        if link == on:
            raise InputError(f"link {link} cannot slide on itself")
        direction = Vec.polar(section.angle("angle"))
        yield Slider(link, on, section.vector("through", units.length), direction)


def read_slots(
    top: Section, links: Collection[str], holders: Holders, units: Units
) -> Iterator[Slot]:
    """A pin that joins several links belongs to the first of them, unless ``link`` names one."""
    for section in top.sections("slots", SLOT_KEYS):
        point = point_named(section.get("point"), holders, section.where)
        section.where = f"the slot of {point}"
        on = section.link("on", (GROUND, *links), GROUND)
        if on in holders[point]:
            raise InputError(
                f"{section.where}: {point} is fixed in {on}, so it cannot run in a slot there"
            )
        link = section.link("link", (GROUND, *links), holders[point][0])
        if link not in holders[point]:
            raise InputError(f"{section.where}: {link} has no point {point}")
        direction = Vec.polar(section.angle("angle"))
        yield Slot(point, link, on, section.vector("through", units.length), direction)


def _pressure_angle(section: Section) -> float | None:
    if "pressure_angle" not in section:
        return None
    angle = section.angle("pressure_angle")
    if not 0 <= angle <= math.radians(_STEEPEST_TEETH):
        raise InputError(
            f"{section.where}: pressure_angle must be from 0 to {_STEEPEST_TEETH} deg, not"
            f" {math.degrees(angle):g}"
        )
    return angle


def read_gears(top: Section, links: Collection[str]) -> Iterator[Gear]:
    for section in top.sections("gears", _GEAR_KEYS):
        link, driver = section.link("link", links), section.link("driver", (GROUND, *links))
        carrier = section.link("carrier", (GROUND, *links), GROUND)
        section.where = f"the gear of {link}"
        if len({link, driver, carrier}) < 3:
            raise InputError(f"{section.where}: link, driver and carrier must all differ")
        ratio, phase = section.number("ratio"), section.angle("phase", 0.0)
        yield Gear(link, driver, carrier, ratio, phase, _pressure_angle(section))


def read_racks(
    top: Section, links: Collection[str], sliders: Sequence[Slider], units: Units
) -> Iterator[Rack]:
    for section in top.sections("racks", ("link", "driver", "on", "radius", "offset")):
        link, driver = section.link("link", links), section.link("driver", (GROUND, *links))
        section.where = f"the rack of {link}"
        guides = [slider.on for slider in sliders if slider.link == link]
        if not guides:
            raise InputError(f"{section.where}: {link} does not slide; add it under [[sliders]]")
        on = section.link("on", guides, guides[0])
        if driver in (link, on):
            raise InputError(f"{section.where}: its driver must turn on {on}, and {driver} cannot")
        radius = section.quantity("radius", LEADS, units.length)
        if not radius:
            raise InputError(f"{section.where}: radius must not be zero")
        yield Rack(link, driver, on, radius, section.quantity("offset", LENGTHS, units.length, 0.0))
