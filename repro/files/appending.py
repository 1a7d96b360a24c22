"""Adding a design's parts to a user's file, keeping everything else as it was written."""

import math
import os
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from repro.errors import InputError
from repro.files.editing import (
    Data,
    key_as_written,
    name_as_written,
    table_names,
    with_data,
    with_tables_renamed,
)
from repro.files.reading import describe, load_text, naming, top_level
from repro.files.saving import require_same_motion
from repro.files.text import MOST_BYTES, parse_toml, read_text
from repro.files.units import Units
from repro.kinetics.regressors import axial_parameters, parameters
from repro.machines.machine import Machine
from repro.machines.variants.origin import origin_of
from repro.model import GROUND, Counterweight, Gear, Link, Slider, Vec
from repro.model.additions import Additions
from repro.notices import collecting
from repro.numerics import Real
from repro.output import is_same_file, require_rereadable, require_writable, write_atomically

#: Two machines have the same masses within this share of the largest inertial parameter.
_ALIKE = 1e-9


def _rounded(value: float, scale: float = 0.0) -> float:
    """To 15 digits of ``scale``, which hides rounding noise and changes no result."""
    return float(f"{value:.15g}") if abs(value) > 1e-15 * scale else 0.0


def _place(at: Vec, units: Units) -> list[float]:
    at = at / units.length
    return [_rounded(value, at.norm()) for value in (at.x, at.y)]


def _points(points: Mapping[str, Vec], units: Units) -> Data:
    return {name: _place(at, units) for name, at in points.items()}


def _plane(z: float | None, units: Units) -> Data:
    return {} if z is None else {"z": _rounded(z / units.length)}


def _link(link: Link, units: Units) -> Data:
    return {
        "points": _points(link.points, units),
        "mass": _rounded(link.mass / units.mass),
        "com": _place(link.com, units),
        "inertia": _rounded(link.inertia / units.inertia),
        **_plane(link.z, units),
    }


def _slider(slider: Slider, units: Units) -> Data:
    guide = {
        "through": _place(slider.through, units),
        "angle": _rounded(math.degrees(slider.direction.angle()), 180.0),
    }
    return {"link": slider.link, "on": slider.on, **guide}


def _gear(gear: Gear) -> Data:
    links = {"link": gear.link, "driver": gear.driver, "carrier": gear.carrier}
    phase = {"phase": _rounded(math.degrees(gear.phase))} if gear.phase else {}
    angle = gear.pressure_angle
    teeth = {} if angle is None else {"pressure_angle": _rounded(math.degrees(angle))}
    return {**links, "ratio": _rounded(gear.ratio), **phase, **teeth}


def _counterweight(link: str, weight: Counterweight, units: Units) -> Data:
    return {
        "link": link,
        "mass": _rounded(weight.mass / units.mass),
        "at": _place(weight.at, units),
        "inertia": _rounded(weight.inertia / units.inertia),
        **_plane(weight.z, units),
    }


def _new_data(additions: Additions, old: Data, units: Units) -> Iterator[tuple[str, Any]]:
    """What each of the file's outermost keys gains."""
    links = old[key_as_written(old, "links")]
    for link, points in additions.points.items():
        if link == GROUND:
            yield "ground", _points(points, units)
        else:
            name = name_as_written(links, link)
            if name not in links:
                raise InputError(f"there is no link {link!r} to add to")
            yield "links", {name: {key_as_written(links[name], "points"): _points(points, units)}}
    yield "near", _points(additions.near, units)
    yield "links", {link.name: _link(link, units) for link in additions.links}
    yield "sliders", [_slider(slider, units) for slider in additions.sliders]
    yield "gears", [_gear(gear) for gear in additions.gears]
    weights = [(link.name, weight) for link in additions.links for weight in link.counterweights]
    weights += additions.counterweights
    yield "counterweights", [_counterweight(link, weight, units) for link, weight in weights]


def _describe_quietly(text: str, folder: Path) -> None:
    with collecting():
        describe(text, folder)


def with_additions(text: str, additions: Additions, folder: Path = Path()) -> str:
    """``text`` with the additions, in the file's own units and with its line ends."""
    changed = plain = text.replace("\r\n", "\n")
    old = parse_toml(plain)
    for key, value in _new_data(additions, old, top_level(plain)[1]):
        if value:
            changed = with_data(changed, key_as_written(old, key), value)
    if changed == plain:
        return text
    _describe_quietly(changed, folder)  # never write what cannot be read
    return changed.replace("\n", "\r\n") if "\r\n" in text else changed


def _moved(text: str, old: Path, new: Path) -> str:
    """The text of a file in the folder ``old``, so that it finds its tables from ``new``."""
    old, new = old.resolve(), new.resolve()
    if old == new or not table_names(parse_toml(text)):
        return text

    def rename(name: str) -> str:
        if Path(name).is_absolute():
            return name
        table = (old / name).parent.resolve() / Path(name).name
        on_one_drive = table.anchor == new.anchor
        return Path(os.path.relpath(table, new) if on_one_drive else table).as_posix()

    return with_tables_renamed(text, rename)


def _masses(machine: Machine) -> Real:
    return np.append(parameters(machine.mechanism), axial_parameters(machine.mechanism))


def _require_loads_as(text: str, folder: Path, machine: Machine) -> None:
    between = origin_of(machine.mechanism).source.between if machine.mechanism.origin else None
    with collecting():
        loaded = load_text(text, folder, between)
    ours, theirs = _masses(machine), _masses(loaded)
    alike = loaded.mechanism.names == machine.mechanism.names and np.allclose(
        ours, theirs, rtol=0, atol=_ALIKE * abs(ours).max()
    )
    try:
        if alike:
            require_same_motion(machine, loaded)
    except InputError:
        alike = False
    if not alike:
        raise InputError(
            "this file does not describe the machine that was balanced; to write a changed"
            " machine, use save"
        )


def save_additions(
    additions: Additions, source: Path, out: Path, overwrite: bool, whole: Machine | None = None
) -> None:
    """Write ``source`` with the additions to ``out``, if that then loads as ``whole``."""
    if is_same_file(source, out) and not overwrite:
        raise InputError(f"{out} is the input file; choose another name, or ask to overwrite it")
    require_rereadable(source)
    require_writable(out)
    with naming(source):
        original = read_text(source)
        _describe_quietly(original, source.parent)
        text = with_additions(original, additions, source.parent)
    if any(is_same_file(source.parent / name, out) for name in table_names(parse_toml(text))):
        raise InputError(f"{out} is a table of {source}; choose another name")
    moved = _moved(text, source.parent, out.parent)
    if (size := len(moved.encode())) > MOST_BYTES:
        raise InputError(
            f"cannot write {out}: it would have {size:,} bytes, and a mechanism file is"
            f" limited to {MOST_BYTES:,}. Shorten the comments in {source}"
        )
    if whole is not None:
        with naming(source):
            _require_loads_as(text, source.parent, whole)
    write_atomically(out, moved)


def save_counterweights(
    weights: Mapping[str, Counterweight],
    source: str | PathLike[str],
    out: str | PathLike[str],
    *,
    overwrite: bool = False,
) -> None:
    """Write ``source`` with these counterweights to ``out``, atomically and as UTF-8.

    ``out`` may be ``source`` itself only with ``overwrite``.
    """
    additions = Additions(counterweights=tuple(weights.items()))
    save_additions(additions, Path(source), Path(out), overwrite)
