"""A planar mechanism in Exudyn: put together from its parts, integrated and read."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from repro.model import GROUND, Link, Mechanism, VaryingLoad
from repro.model.curves import Curve
from repro.numerics import Real
from repro.validation.simulator.joints import connect
from repro.validation.simulator.parts import PlanarModel, Start, travel_of
from repro.validation.simulator.solver import Readings


def _function_of(curve: Curve) -> Callable[[float], float]:
    """Return a function that works out one value from the rows, without our own evaluation."""
    knots, pieces = curve.knots.tolist(), curve.coefficients[::-1].T.tolist()
    first, last = knots[0], knots[-1]

    def value(at: float) -> float:
        at = first + (at - first) % (last - first) if curve.periodic else min(max(at, first), last)
        row = min(bisect_right(knots, at), len(pieces)) - 1
        return float(sum(c * (at - knots[row]) ** power for power, c in enumerate(pieces[row])))

    return value


def _table(model: PlanarModel, varying: VaryingLoad, near: float) -> Callable[[], float]:
    """Return a function that reads the table in the solver's state, from the turn ``near``."""
    against, value = varying.against, _function_of(varying.curve)
    start = model.starts[against.link].angle - model.starts[against.on].angle
    turns = round((near - start) / (2 * np.pi))

    def size() -> float:
        frames = {name: model.frame(name) for name in against.members}
        if against.kind == "travel":
            return value(travel_of(model.mechanism.slider(*against.members), frames))
        return value(frames[against.link].angle - frames[against.on].angle + 2 * np.pi * turns)

    return size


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
    starts = {GROUND: Start(), **starts}
    model = PlanarModel(mechanism, driven, duration, length)
    for link in (Link(GROUND, {}), *mechanism.links):
        model.body(link, starts[link.name], mechanism.gravity)
    for joint in (*mechanism.pin_joints(), *mechanism.joints):
        connect(joint, model)
    for load in mechanism.loads:
        model.load(load)
    for varying, near in zip(mechanism.varying_loads, table_starts, strict=True):
        model.load(varying.load, _table(model, varying, near))
    for spring in mechanism.springs:
        model.spring(spring)
    motors = [model.motor(index, drive) for index, drive in enumerate(mechanism.drives)]
    sensors = model.load_cell(model.nodes[GROUND], 3) + [model.sensor(m, "Force") for m in motors]
    model.solve(redundant)
    loads = -np.concatenate([model.read(sensor) for sensor in sensors]) * model.force
    return Readings(loads[:2], loads[2:3] * model.length, loads[3:] * model.length / model.strokes)
