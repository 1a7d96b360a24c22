"""Which wheels to use. Their number is not convex, so they are taken away one at a time."""

from collections.abc import Iterator
from itertools import islice

from repro.balancing.wheels.task import Design, Task
from repro.model import GROUND

#: The cost may rise by the first factor to save a wheel, and by the second to ground them all.
_FEWER, _GROUNDED = 1.25, 2.0
#: A minimised load may rise by this factor, and by this share of the bare machine's load.
_FEWER_FOR_A_LOAD, _NO_LOAD = 1.05, 1e-3
_MOST_TRIALS = 4
#: A part with less than this share of the added mass is the solver's rounding.
NEGLIGIBLE = 1e-5


def is_worth_it(task: Task, simpler: Design, design: Design, rise: float = _FEWER) -> bool:
    if task.goal:
        return simpler.cost <= _FEWER_FOR_A_LOAD * design.cost + _NO_LOAD
    return simpler.cost <= rise * design.cost


def merit(task: Task, design: Design) -> float:
    """The cost with a charge for each wheel, to compare designs that have been built."""
    return design.cost * (_FEWER_FOR_A_LOAD if task.goal else _FEWER) ** len(design.wheels)


def _thinned(task: Task, design: Design) -> list[Design]:
    """Return designs with ever fewer wheels. Each step drops the wheel that is missed least."""
    designs: list[Design] = []
    while True:
        idle = [wheel for wheel, k in design.wheels.items() if k.mass < NEGLIGIBLE * design.mass]
        design = (task.solve(design.without(*idle)) if idle else None) or design
        designs.append(design)
        slowest = sorted(design.wheels, key=lambda wheel: abs(design.bodies[wheel].spin))
        trials = (task.solve(design.without(wheel)) for wheel in slowest)
        found = islice(filter(None, trials), _MOST_TRIALS)
        fewer = min(found, key=lambda trial: trial.cost, default=None)
        if not fewer or not is_worth_it(task, fewer, design):
            return designs
        design = fewer


def choices(task: Task, lightest: Design) -> Iterator[Design]:
    """Yield designs from the candidates of ``lightest``, the most wanted first."""
    task.weigh_against(lightest)
    best = task.solve(list(lightest.bodies)) or lightest
    grounded = task.solve(lightest.without(*(k for k in lightest.wheels if k.carrier != GROUND)))
    if grounded and is_worth_it(task, grounded, best, _GROUNDED):
        yield from reversed(_thinned(task, grounded))
    yield from reversed(_thinned(task, best))
    if grounded:
        yield from reversed(_thinned(task, grounded))
