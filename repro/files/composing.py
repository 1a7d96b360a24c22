"""From a machine to the text of a mechanism file in SI units: the reverse of `reading.describe`."""

import math
from collections.abc import Iterator, Mapping

import tomlkit

from repro.assembly.hints import Hints
from repro.errors import InputError
from repro.files.reading import FORMAT
from repro.files.units import TURNING
from repro.model import GROUND, ConstantSpeed, Drive, Fourier, Link, Mechanism, Quintic, Vec
from repro.model.motions import Law
from repro.numerics import Real

#: All but the last digits of a double, which hold only the noise of rounding.
DIGITS = 15
_WIDTH = 100

#: TOML text by key. A key with None is left out, so that it takes its default.
Fields = Mapping[str, str | None]


def _number(value: Real) -> str:
    return f"{float(value) + 0.0:.{DIGITS}g}"  # adding zero turns -0.0 into 0.0


def _unless_zero(value: Real) -> str | None:
    return _number(value) if value else None


def _vector(at: Vec) -> str:
    noise = 10.0**-DIGITS * at.norm()
    return "[{}, {}]".format(*(_number(0.0 if abs(part) < noise else part) for part in at.array()))


def _string(text: str) -> str:
    return tomlkit.string(text).as_string()


def _key(name: str) -> str:
    return tomlkit.key(name).as_string()


def _unless_ground(link: str) -> str | None:
    return None if link == GROUND else _string(link)


def _points(points: Mapping[str, Vec]) -> dict[str, str]:
    return {_key(name): _vector(at) for name, at in points.items()}


def _assignments(fields: Fields) -> list[str]:
    return [f"{key} = {value}" for key, value in fields.items() if value is not None]


def _table(header: str, fields: Fields) -> str:
    return "\n".join([header, *_assignments(fields)])


def _link(link: Link) -> str:
    points = _points(link.points)
    inline = "{ " + ", ".join(_assignments(points)) + " }"
    fields = {"points": inline}
    if len(f"points = {inline}") > _WIDTH:  # an inline table cannot be broken over lines
        fields = {f"points.{name}": at for name, at in points.items()}
    fields["mass"] = _number(link.mass)
    if link.mass or link.inertia or link.com.squared():
        fields |= {"com": _vector(link.com), "inertia": _number(link.inertia)}
    return _table(f"[links.{_key(link.name)}]", fields)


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


def _motion(drive: Drive, law: Law) -> Fields:
    where, turning = f"the drive of {drive.link}", drive.kind == "angle"

    def position(value: Real) -> str:
        return _number(math.degrees(value) if turning else value)

    match law:
        case ConstantSpeed():
            units = TURNING if turning else {"m/s": 1.0}
            speeds = {unit: _number(law.speed / factor) for unit, factor in units.items()}
            unit = min(speeds, key=lambda unit: len(speeds[unit]))  # the one in which it is round
            return {"start": position(law.start), "speed": _string(f"{speeds[unit]} {unit}")}
        case Quintic():
            ends = {"start": position(law.start), "end": position(law.end)}
            return ends | {"duration": _number(law.duration)}
        case Fourier():
            amplitude, period = _one_sine(law, where)
            swing = {"amplitude": position(amplitude), "period": _number(period)}
            return {"start": position(law.mean)} | swing
    raise InputError(
        f"{where} follows a {type(law).__name__}; a file holds a constant speed, a quintic or"
        " one sine"
    )


def _entries(
    mechanism: Mechanism, motion: tuple[Law, ...], hints: Hints
) -> Iterator[tuple[str, str, Fields]]:
    """For each entry of an array of tables: the array's name, the link, and the other keys."""
    fields: Fields
    for slider in mechanism.sliders:
        travel = hints.travels.get((slider.link, slider.on))
        fields = {
            "on": _unless_ground(slider.on),
            "through": _vector(slider.through),
            "angle": _number(math.degrees(slider.direction.angle())),
            "near": None if travel is None else _number(travel),
        }
        yield "sliders", slider.link, fields
    for gear in mechanism.gears:
        fields = {
            "driver": _string(gear.driver),
            "carrier": _unless_ground(gear.carrier),
            "ratio": _number(gear.ratio),
            "phase": _unless_zero(math.degrees(gear.phase)),
        }
        yield "gears", gear.link, fields
    for link in mechanism.links:
        for weight in link.counterweights:
            fields = {
                "mass": _number(weight.mass),
                "at": _vector(weight.at),
                "inertia": _unless_zero(weight.inertia),
            }
            yield "counterweights", link.name, fields
    for load in mechanism.loads:
        force = {"force": _vector(load.force), "at": _vector(load.at)}
        yield "loads", load.link, force | {"torque": _unless_zero(load.torque)}
    for drive, law in zip(mechanism.drives, motion, strict=True):
        yield "drives", drive.link, {"on": _unless_ground(drive.on), **_motion(drive, law)}


def compose(
    mechanism: Mechanism, motion: tuple[Law, ...], duration: float | None, hints: Hints
) -> str:
    """The file's text, unchecked. With no ``duration``, the drives decide it."""
    top = {
        "format": str(FORMAT),
        "duration": None if duration is None else _number(duration),
        "gravity": _vector(mechanism.gravity) if mechanism.gravity.squared() else None,
    }
    tables = ["\n".join(_assignments(top)), _table("[units]", {"length": '"m"', "mass": '"kg"'})]
    if mechanism.ground:
        tables.append(_table("[ground]", _points(mechanism.ground)))
    tables += map(_link, mechanism.links)
    tables += [
        _table(f"[[{name}]]", {"link": _string(link), **fields})
        for name, link, fields in _entries(mechanism, motion, hints)
    ]
    if hints.points:
        tables.append(_table("[near]", _points(hints.points)))
    return "\n\n".join(tables) + "\n"
