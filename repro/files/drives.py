"""The [[drives]] of a file."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from repro.errors import InputError
from repro.files import units
from repro.files.fields import Section
from repro.machines.cycles import drive_periods
from repro.machines.machine import Machine
from repro.model import GROUND, ConstantSpeed, Drive, Fourier, Mechanism, Quintic, Slider
from repro.model.motions import Law

KEYS = ("link", "on", "start", "speed", "end", "duration", "amplitude", "period")
#: The time (s) for which a machine is analysed if every drive holds still.
HOLD = 1.0


class Driven(NamedTuple):
    drive: Drive
    law: Law
    end: float | None  #: the time (s) at which it completes its move; None if it goes on


def _steady(section: Section, start: float, unit: float, sliding: bool) -> tuple[Law, float | None]:
    table = units.SLIDING if sliding else units.TURNING
    speed = units.quantity(section.get("speed"), table, f"{section.where}: speed")
    if "end" not in section:
        return ConstantSpeed(start, speed), None
    distance = section.number("end") * unit - start
    if distance * speed <= 0:
        raise InputError(f"{section.where}: this speed does not lead from start to end")
    return ConstantSpeed(start, speed), distance / speed


def read_drive(
    section: Section, links: Collection[str], sliders: Sequence[Slider], length: float
) -> Driven:
    """A drive between two links that share a slider sets its travel; any other, their angle."""
    link, on = section.link("link", links), section.link("on", (GROUND, *links), GROUND)
    if link == on:
        raise InputError(f"{section.where}: link {link} cannot be driven against itself")
    section.where = f"the drive of {link}"
    sliding = any({slider.link, slider.on} == {link, on} for slider in sliders)
    drive, unit = (
        Drive(link, on, "travel" if sliding else "angle"),
        length if sliding else math.pi / 180,
    )
    start = section.number("start") * unit
    match [key for key in KEYS[3:] if key in section]:
        case ["speed"] | ["speed", "end"]:
            return Driven(drive, *_steady(section, start, unit, sliding))
        case ["end", "duration"]:
            duration = section.number("duration", least="above zero")
            return Driven(drive, Quintic(start, section.number("end") * unit, duration), duration)
        case ["amplitude", "period"]:
            period = section.number("period", least="above zero")
            swing = (section.number("amplitude") * unit,)
            return Driven(drive, Fourier(start, (), swing, 2 * math.pi / period), None)
        case given:
            raise InputError(
                f"{section.where} needs speed; or speed and end; or end and duration; or amplitude"
                f" and period. It has {' and '.join(given) or 'none of them'}"
            )


def machine(mechanism: Mechanism, driven: Sequence[Driven], top: Section) -> Machine:
    """The mechanism with the motion of its drives, for the file's ``duration`` or their own."""
    motion = tuple(entry.law for entry in driven)
    if "duration" in top:
        return Machine(mechanism, motion, top.number("duration", least="above zero"))
    ends = [entry.end for entry in driven if entry.end is not None]
    endless = [(entry.drive, entry.law) for entry in driven if entry.end is None]
    if times := ends + drive_periods(endless):
        return Machine(mechanism, motion, max(times), cyclic=not ends)
    for drive, law in endless:
        if law(HOLD) != law(0.0):
            raise InputError(
                f"the drive of {drive.link} never completes a move: give it an end, or put a"
                " duration (s) at the top of the file"
            )
    return Machine(mechanism, motion, HOLD)
