"""A planar mechanism in Exudyn: put together from its parts, integrated and read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from repro.model import (
    GROUND,
    Drive,
    Link,
    Mechanism,
    Slider,
    VaryingLoad,
    Vec,
)
from repro.numerics import Real
from repro.validation.simulator.curves import function_of
from repro.validation.simulator.parts import PlanarModel, Start, as_complex
from repro.validation.simulator.solver import Readings


def _travel(mechanism: Mechanism, drive: Drive, starts: Mapping[str, Start]) -> float:
    if drive.kind == "angle":
        return 0.0
    slider = mechanism.slider(drive.link, drive.on)
    host = starts[slider.on]
    seen = (starts[slider.link].origin - host.origin) * np.exp(-1j * host.angle)
    return float(((seen - as_complex(slider.through)) / as_complex(slider.direction)).real)


def _table(
    model: PlanarModel,
    mechanism: Mechanism,
    varying: VaryingLoad,
    starts: Mapping[str, Start],
    near: float,
) -> Callable[[], float]:
    """The table's value in the solver's own state. ``near`` picks the turn that it starts on."""
    against, value = varying.against, function_of(varying.curve)
    start = starts[against.link].angle - starts[against.on].angle
    turns = round((near - start) / (2 * np.pi))

    def size() -> float:
        frames = {name: model.frame(name) for name in (against.link, against.on)}
        if against.kind == "travel":
            return value(_travel(mechanism, against, frames))
        return value(frames[against.link].angle - frames[against.on].angle + 2 * np.pi * turns)

    return size


def _with_blocks(
    mechanism: Mechanism, starts: Mapping[str, Start]
) -> tuple[Mechanism, dict[str, Start]]:
    """Each slot as a massless block, which is pinned to the point and slides in the slot."""
    links, sliders, found = list(mechanism.links), list(mechanism.sliders), dict(starts)
    for slot in mechanism.slots:
        name = max(found, key=len) + "'"  # longer than any other, so unique
        holder, host = starts[slot.link], starts[slot.on]
        arm = as_complex(mechanism.points(slot.link)[slot.point]) * np.exp(1j * holder.angle)
        angle = host.angle + float(np.angle(as_complex(slot.direction)))
        velocity = holder.velocity + 1j * holder.spin * arm
        found[name] = Start(holder.origin + arm, angle, velocity, host.spin)
        links.append(Link(name, {slot.point: Vec(0.0, 0.0)}))
        sliders.append(Slider(name, slot.on, slot.through, slot.direction))
    return replace(mechanism, links=tuple(links), sliders=tuple(sliders), slots=()), found


def simulate(
    mechanism: Mechanism,
    starts: Mapping[str, Start],
    driven: Real,
    duration: float,
    redundant: bool,
    length: float = 0.0,
    table_starts: Sequence[float] = (),
) -> Readings:
    """Integrate from ``starts`` with the drives following ``driven``, as in `System`.

    ``length`` is the unit of length; by default the farthest that a point is from a link's centre.
    ``table_starts`` has each varying load's angle at the start, for its whole turns alone.
    """
    mechanism, starts = _with_blocks(mechanism, {GROUND: Start(), **starts})
    model = PlanarModel(mechanism, driven, duration, length)
    for link in (Link(GROUND, {}), *mechanism.links):
        model.body(link, starts[link.name], mechanism.gravity)
    for pin, (holder, *others) in mechanism.pins().items():
        for name in others:
            ends = [model.marker(k, mechanism.points(k)[pin]) for k in (holder, name)]
            model.add("ObjectJointRevolute2D", markerNumbers=ends)
    for slider in mechanism.sliders:
        model.slider(slider)
    for gear in mechanism.gears:
        model.gear(gear)
    for rack in mechanism.racks:
        travel = _travel(mechanism, Drive(rack.link, rack.on, "travel"), starts)
        model.rack(rack, mechanism.slider(rack.link, rack.on), travel)
    for load in mechanism.loads:
        model.load(load)
    for varying, near in zip(mechanism.varying_loads, table_starts, strict=True):
        model.load(varying.load, _table(model, mechanism, varying, starts, near))
    for spring in mechanism.springs:
        model.spring(spring, mechanism)
    motors = [
        model.motor(index, drive, mechanism, _travel(mechanism, drive, starts))
        for index, drive in enumerate(mechanism.drives)
    ]
    sensors = model.load_cell(model.nodes[GROUND], 3) + [model.sensor(m, "Force") for m in motors]
    model.solve(redundant)
    loads = -np.concatenate([model.read(sensor) for sensor in sensors]) * model.force
    return Readings(loads[:2], loads[2:3] * model.length, loads[3:] * model.length / model.strokes)
