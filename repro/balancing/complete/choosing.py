"""Which wheels to use. Their number is not convex, so they are taken away one at a time."""

from collections.abc import Iterator

from repro.balancing.complete.candidates import Wheel
from repro.balancing.complete.program import Body
from repro.balancing.complete.task import Design, Task
from repro.model import GROUND

#: One wheel fewer is worth this rise in the cost; and so is having all of them on the ground.
_FEWER, _GROUNDED = 1.25, 2.0
#: The same for a minimised load, and a share of the bare machine's that does not count.
_FEWER_FOR_A_LOAD, _NO_LOAD = 1.05, 1e-3
#: A part with less than this share of the added mass is the solver's rounding.
NEGLIGIBLE = 1e-5


def _is_worth(task: Task, simpler: Design, design: Design, rise: float) -> bool:
    if task.goal:
        return simpler.cost <= _FEWER_FOR_A_LOAD * design.cost + _NO_LOAD
    return simpler.cost <= rise * design.cost


def _first_to_go(entry: tuple[Wheel, Body]) -> tuple[bool, float]:
    wheel, body = entry
    return wheel.carrier == GROUND, abs(body.spin)


def _thinned(task: Task, design: Design) -> list[Design]:
    """Designs with ever fewer wheels."""
    idle = [wheel for wheel, body in design.wheels if body.mass < NEGLIGIBLE * design.mass]
    designs = [task.solve(design.candidates.without(*idle)) or design]
    for wheel, _ in sorted(designs[0].wheels, key=_first_to_go):
        fewer = task.solve(designs[-1].candidates.without(wheel))
        if fewer and _is_worth(task, fewer, designs[-1], _FEWER):
            designs.append(fewer)
    return designs


def choices(task: Task, lightest: Design) -> Iterator[Design]:
    """Designs from the candidates of ``lightest``, the most wanted first."""
    task.weigh_against(lightest)
    candidates = lightest.candidates
    best = task.solve(candidates) or lightest
    grounded = task.solve(candidates.grounded())
    if grounded and _is_worth(task, grounded, best, _GROUNDED):
        yield from reversed(_thinned(task, grounded))
    yield from reversed(_thinned(task, best))
    if grounded:
        yield from reversed(_thinned(task, grounded))
