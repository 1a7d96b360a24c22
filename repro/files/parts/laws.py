"""The laws of motion that a drive's keys describe."""

import math
from typing import NamedTuple

import numpy as np

from repro.errors import InputError
from repro.files import units
from repro.files.fields import Section
from repro.files.tables.tables import Column, Table, read_table
from repro.files.wording import shown, unknown
from repro.model import ConstantAcceleration, ConstantSpeed, Fourier, Quintic
from repro.model.motions.base import Law
from repro.model.motions.cams import CAM_LAWS, DWELL, Cam, Segment
from repro.model.motions.measured import FEWEST_ROWS, Measured
from repro.notices import Notice, warn
from repro.numerics import Real

MOST_SEGMENTS = 100
#: A table is noisy if its `Measured.roughness` is above the first, and smooth below the second.
_NOISY, _SMOOTH = 0.3, 0.05
#: A period closes within this share of the stroke, and so many standard deviations of the noise.
_CLOSED, _DEVIATIONS = 1e-5, 6
#: The shortest segment, as a share of them all.
_SHORTEST = 1e-6

#: A law, and the time (s) at which it completes its move; None if it goes on.
Timed = tuple[Law, float | None]


class Axis(NamedTuple):
    """What a drive sets: an angle, or a travel."""

    turning: bool
    positions: units.Dimension
    plain: float  #: the unit of a position that has none
    speeds: units.Dimension
    accelerations: units.Dimension

    def position(self, section: Section, key: str) -> float:
        return section.quantity(key, self.positions, self.plain)

    def text(self, position: float) -> str:
        return f"{math.degrees(position):.6g} deg" if self.turning else f"{position:.6g} m"


ANGLE = Axis(True, units.ANGLES, units.DEGREE, units.TURNING, units.TURNING_ACCELERATIONS)


def travel(length: float) -> Axis:
    """For a file with this unit of length (m)."""
    return Axis(False, units.LENGTHS, length, units.SLIDING, units.ACCELERATIONS)


def _time(section: Section, key: str) -> float:
    return section.quantity(key, units.TIMES, least="above zero")


def _timed(law: Law) -> Timed:
    return law, law.finish if math.isfinite(law.finish) else None


def steady(section: Section, axis: Axis) -> Timed:
    start, speed = axis.position(section, "start"), section.quantity("speed", axis.speeds, None)
    if "end" not in section:
        return ConstantSpeed(start, speed), None
    distance = axis.position(section, "end") - start
    if distance * speed <= 0:
        raise InputError(f"{section.where}: this speed does not lead from start to end")
    return ConstantSpeed(start, speed), distance / speed


def quintic(section: Section, axis: Axis) -> Timed:
    start, end = axis.position(section, "start"), axis.position(section, "end")
    return _timed(Quintic(start, end, _time(section, "duration")))


def swing(section: Section, axis: Axis) -> Timed:
    start, amplitude = axis.position(section, "start"), axis.position(section, "amplitude")
    return Fourier(start, (), (amplitude,), math.tau / _time(section, "period")), None


def accelerating(section: Section, axis: Axis) -> Timed:
    start = axis.position(section, "start")
    speed = section.quantity("speed", axis.speeds, None, 0.0)
    acceleration = section.quantity("acceleration", axis.accelerations, None)
    law = ConstantAcceleration(start, speed, acceleration)
    if "end" not in section:
        return law, _time(section, "duration") if "duration" in section else None
    if "duration" in section:
        raise InputError(f"{section.where}: with an acceleration give end or duration, not both")
    roots = np.roots([acceleration / 2, speed, start - axis.position(section, "end")])
    # A drive that brakes to rest just at its end has a double root, which rounding may split.
    times = [root.real for root in roots if abs(root.imag) < 1e-6 * root.real]
    if not times:
        raise InputError(
            f"{section.where}: this speed and acceleration do not lead from start to end"
        )
    return law, float(min(times))


def _cam_law(entry: Section) -> str:
    typed = entry.get("law")
    if not isinstance(typed, str):
        raise InputError(f"{entry.where}: law must be a name in quotes, not {shown(typed)}")
    if (law := " ".join(typed.casefold().replace("_", " ").split())) not in CAM_LAWS:
        raise unknown("law", typed, CAM_LAWS, entry.where)
    return law


def _segment_time(entry: Section, drive: Section) -> float:
    if ("duration" in entry) == ("angle" in entry):
        raise InputError(f"{entry.where} needs either a duration or an angle of the camshaft")
    if "duration" in entry:
        return _time(entry, "duration")
    if not (speed := drive.quantity("speed", units.TURNING, None, 0.0)):
        raise InputError(f"{entry.where} has an angle, so the drive needs the camshaft's speed")
    return entry.quantity("angle", units.ANGLES, units.DEGREE, least="above zero") / abs(speed)


def _segment_entries(section: Section) -> list[Section]:
    listed, where = section.get("segments"), section.where
    if not isinstance(listed, list) or not 1 <= len(listed) <= MOST_SEGMENTS:
        raise InputError(
            f"{where}: segments must be a list of 1 to {MOST_SEGMENTS} tables, such as"
            ' { law = "cycloidal", end = 20, duration = 0.1 }'
        )
    keys = ("law", "end", "duration", "angle")
    entries = [Section(item, f"{where}: segment {n}", keys) for n, item in enumerate(listed, 1)]
    if "speed" in section and not any("angle" in entry for entry in entries):
        raise InputError(f"{where}: speed is the camshaft's, but no segment has an angle")
    return entries


def segments(section: Section, axis: Axis) -> Timed:
    start = position = axis.position(section, "start")
    entries, found = _segment_entries(section), []
    for entry in entries:
        law = _cam_law(entry)
        if law == DWELL and "end" in entry:
            raise InputError(f"{entry.where}: a dwell stays where it is, so it has no end")
        end = position if law == DWELL else axis.position(entry, "end")
        found.append(Segment(law, _segment_time(entry, section), end - position))
        position = end
    cam = Cam(start, tuple(found), section.flag("periodic"))
    for entry, segment in zip(entries, found, strict=True):
        if segment.duration < _SHORTEST * cam.span:
            raise InputError(f"{entry.where} must last at least {_SHORTEST:g} of the whole time")
    stroke = max(abs(segment.lift) for segment in found)
    if cam.periodic and not axis.turning and abs(position - start) > _CLOSED * stroke:
        raise InputError(
            f"{section.where}: periodic segments must return to the start, {axis.text(start)},"
            f" but they end at {axis.text(position)}"
        )
    if cam.periodic and all("angle" in entry for entry in entries):
        turn = sum(entry.angle("angle") for entry in entries)
        if (
            abs(math.remainder(math.tau, turn)) > 1e-4
            and abs(math.remainder(turn, math.tau)) > 1e-4
        ):
            warn(Notice.SEGMENTS_FIT_NO_TURN(where=section.where, degrees=math.degrees(turn)))
    return _timed(cam)


def _unwrapped(angles: Real) -> Real:
    """With whole turns counted, if the angles keep within one as an encoder's do."""
    return np.unwrap(angles) if np.ptp(angles) <= math.tau * (1 + _CLOSED) else angles


def _closed(table: Table, position: Real, axis: Axis) -> Real:
    """With the last row exactly a period on from the first."""
    turns = round((position[-1] - position[0]) / math.tau) if axis.turning else 0
    closing, order = position[0] + turns * math.tau, FEWEST_ROWS - 1
    noise = np.sqrt(np.mean(np.diff(position, order) ** 2) / math.comb(2 * order, order))
    if abs(position[-1] - closing) > _CLOSED * np.ptp(position) + _DEVIATIONS * noise:
        raise InputError(
            f"{table.where}: the last row of a periodic table starts the next period, so row"
            f" {table.rows[-1]} should have {axis.text(closing)}, not {axis.text(position[-1])}."
            " Add that row, or leave out periodic"
        )
    return np.append(position[:-1], closing)


def _warn_of_noise(law: Measured, where: str) -> None:
    if (roughness := law.roughness()) <= _NOISY:
        return
    advice = "give more rows"
    if tried := dict(law.smoothings()):
        enough = (smooth for smooth, left in tried.items() if left < _SMOOTH)
        advice = f"try smooth = {next(enough, min(tried, key=tried.__getitem__)):.2g} (s)"
    warn(Notice.NOISY_TABLE(where=where, percent=100 * roughness, advice=advice))


def measured(section: Section, axis: Axis) -> Timed:
    table = read_table(section, Column(units.TIMES), Column(axis.positions, axis.plain))
    if len(table.x) < FEWEST_ROWS:
        raise InputError(
            f"{table.where}: a motion needs {FEWEST_ROWS} rows or more, and it has {len(table.x)}"
        )
    position, periodic = _unwrapped(table.y) if axis.turning else table.y, section.flag("periodic")
    law = Measured(
        table.x - table.x[0],
        _closed(table, position, axis) if periodic else position,
        periodic,
        section.quantity("smooth", units.TIMES, default=0.0, least="zero"),
    )
    if law.smooth and not 2 * law.step <= law.smooth <= law.span:
        raise InputError(
            f"{section.where}: smooth must be from {2 * law.step:.4g} s, which is two rows, to"
            f" {law.span:.4g} s, which is the whole table"
        )
    _warn_of_noise(law, table.where)
    return _timed(law)
