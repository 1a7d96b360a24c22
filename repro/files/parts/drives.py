"""The [[drives]] of a file."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from repro.errors import InputError
from repro.files import units
from repro.files.fields import Section
from repro.files.parts import laws
from repro.files.tables import tables
from repro.kinetics.rates import path_along
from repro.machines.cycles import drive_periods
from repro.machines.machine import Machine
from repro.model import GROUND, ConstantAcceleration, Drive, Instant, Mechanism, Slider
from repro.model.motions.base import Law
from repro.model.motions.measured import Measured

_MOTION_KEYS = (
    *("speed", "end", "duration", "amplitude", "period", "acceleration", "segments"),
    *(*tables.KEYS, "periodic", "smooth"),
)
KEYS = ("link", "on", "start", *_MOTION_KEYS)
#: The time (s) for which a machine is analysed if every drive holds still, or at one instant.
HOLD = 1.0


class Driven(NamedTuple):
    drive: Drive
    law: Law
    end: float | None  #: the time (s) at which it completes its move; None if it goes on


class _Form(NamedTuple):
    """One way to give a motion."""

    read: Callable[[Section, laws.Axis], laws.Timed]
    required: set[str]
    optional: set[str]


_FORMS = (
    _Form(laws.steady, {"speed"}, {"end"}),
    _Form(laws.quintic, {"end", "duration"}, set()),
    _Form(laws.swing, {"amplitude", "period"}, set()),
    _Form(laws.accelerating, {"acceleration"}, {"speed", "end", "duration"}),
    _Form(laws.segments, {"segments"}, {"speed", "periodic"}),
    _Form(laws.measured, {"table"}, {*tables.KEYS, "periodic", "smooth"}),
)


def _law(section: Section, axis: laws.Axis) -> laws.Timed:
    given = [key for key in _MOTION_KEYS if key in section]
    if "table" in section and "start" in section:
        raise InputError(f"{section.where}: a table gives its own start, so leave out start")
    for form in _FORMS:
        if form.required <= set(given) <= form.required | form.optional:
            return form.read(section, axis)
    raise InputError(
        f"{section.where} needs speed; or speed and end; or end and duration; or amplitude and"
        " period; or speed and acceleration; or segments; or table. It has"
        f" {' and '.join(given) or 'none of them'}"
    )


def read_drive(
    section: Section, links: Collection[str], sliders: Sequence[Slider], length: float
) -> Driven:
    """A drive between two links that share a slider sets its travel; any other, their angle."""
    link, on = section.link("link", links), section.link("on", (GROUND, *links), GROUND)
    if link == on:
        raise InputError(f"{section.where}: link {link} cannot be driven against itself")
    section.where = f"the drive of {link}"
    if any({slider.link, slider.on} == {link, on} for slider in sliders):
        return Driven(Drive(link, on, "travel"), *_law(section, laws.travel(length)))
    return Driven(Drive(link, on, "angle"), *_law(section, laws.ANGLE))


def _first_instant(mechanism: Mechanism, motion: Sequence[Law]) -> Machine:
    states = np.array(path_along(motion, np.zeros(1)))[..., 0].T
    return Machine(mechanism, tuple(Instant(*state) for state in states.tolist()), HOLD)


def _lasting(mechanism: Mechanism, driven: Sequence[Driven], time: float, cyclic: bool) -> Machine:
    for drive, law, _ in driven:
        if isinstance(law, Measured) and time > law.finish * (1 + 1e-9):
            raise InputError(
                f"the table of the drive of {drive.link} ends after {law.span:.10g} s, but the"
                f" analysis lasts {time:.10g} s. Add rows, make it periodic, or put a shorter"
                " duration at the top of the file"
            )
    return Machine(mechanism, tuple(entry.law for entry in driven), time, cyclic)


def machine(mechanism: Mechanism, driven: Sequence[Driven], top: Section) -> Machine:
    """The mechanism with the motion of its drives, for the file's ``duration`` or their own."""
    motion = tuple(entry.law for entry in driven)
    if "duration" in top:
        if duration := top.quantity("duration", units.TIMES, least="zero"):
            return _lasting(mechanism, driven, duration, cyclic=False)
        return _first_instant(mechanism, motion)
    ends = [entry.end for entry in driven if entry.end is not None]
    if not ends and any(isinstance(law, ConstantAcceleration) for law in motion):
        return _first_instant(mechanism, motion)
    endless = [(entry.drive, entry.law) for entry in driven if entry.end is None]
    if times := ends + drive_periods([drive for drive, _ in endless], [law for _, law in endless]):
        return _lasting(mechanism, driven, max(times), cyclic=not ends)
    for drive, law in endless:
        if law(HOLD) != law(0.0):
            raise InputError(
                f"the drive of {drive.link} never completes a move: give it an end, or put a"
                " duration (s) at the top of the file"
            )
    return Machine(mechanism, motion, HOLD)
