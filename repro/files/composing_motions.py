"""From a law of motion to the keys of its drive: the reverse of `drives.read_drive`."""

import math
from collections.abc import Callable, Iterator

from repro.errors import InputError
from repro.files import spelling as spell
from repro.files.spelling import Fields
from repro.files.units import TURNING
from repro.model import ConstantSpeed, Drive, Fourier, Quintic
from repro.model.motions.base import Function
from repro.model.motions.cams import DWELL, Cam
from repro.model.motions.laws import ConstantAcceleration, Instant
from repro.model.motions.measured import Measured
from repro.numerics import Real

_SPEEDS = ("rpm", "rad/s", "deg/s")


def _one_sine(law: Fourier, where: str) -> tuple[float, float]:
    """The amplitude and the period (s) of a series that has a single sine."""
    sines = [(order, size) for order, size in enumerate(law.sin, 1) if size] or [(1, 0.0)]
    extras = {
        "a drift": law.drift,
        "a cosine term": any(law.cos),
        "several sines": len(sines) > 1,
        "a frequency of zero": not law.frequency,
    }
    if found := [name for name, present in extras.items() if present]:
        raise InputError(f"{where} has {' and '.join(found)}; a file holds one sine about a mean")
    order, size = sines[0]
    return size * math.copysign(1, law.frequency), 2 * math.pi / abs(order * law.frequency)


def _segments(law: Cam, position: Callable[[Real], str]) -> Iterator[str]:
    end = law.start
    for segment in law.segments:
        end = end + segment.lift * (segment.law != DWELL)
        yield spell.inline(
            {
                "law": spell.string(segment.law),
                "end": None if segment.law == DWELL else position(end),
                "duration": spell.number(segment.duration),
            }
        )


def motion_keys(drive: Drive, law: Function) -> Fields:
    where, turning = f"the drive of {drive.link}", drive.kind == "angle"
    position = spell.degrees if turning else spell.number

    def speed(value: Real) -> str:
        units = {unit: TURNING[unit] for unit in _SPEEDS} if turning else {"m/s": 1.0}
        speeds = {unit: spell.number(value / factor) for unit, factor in units.items()}
        unit = min(speeds, key=lambda unit: len(speeds[unit]))  # the one in which it is round
        return spell.string(f"{speeds[unit]} {unit}")

    match law:
        case ConstantSpeed():
            return {"start": position(law.start), "speed": speed(law.speed)}
        case ConstantAcceleration() | Instant():
            acceleration = f"{spell.number(law.acceleration)} {'rad' if turning else 'm'}/s^2"
            state = {"start": position(law.start), "speed": speed(law.speed)}
            return state | {"acceleration": spell.string(acceleration)}
        case Cam():
            return {
                "start": position(law.start),
                "periodic": spell.flag(law.periodic),
                "segments": spell.lines(_segments(law, position)),
            }
        case Measured():
            return {
                "periodic": spell.flag(law.periodic),
                "smooth": spell.unless_zero(law.smooth),
                "table": spell.rows(map(spell.number, law.time), map(position, law.position)),
            }
        case Quintic():
            ends = {"start": position(law.start), "end": position(law.end)}
            return ends | {"duration": spell.number(law.duration)}
        case Fourier():
            amplitude, period = _one_sine(law, where)
            swing = {"amplitude": position(amplitude), "period": spell.number(period)}
            return {"start": position(law.mean)} | swing
    raise InputError(
        f"{where} follows a {type(law).__name__}; a file holds a constant speed, a constant"
        " acceleration, one instant, a quintic, one sine, segments or a table"
    )
