"""Finding geometry that rounding has left just short of a special form, and making it exact.

A four-bar a micrometre from a parallelogram is another machine, with a spike in its loads where
the parallelogram lies flat. A redundant joint a micrometre out of place stops all motion.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from repro.assembly.planning.initial_pose import Hints, LengthUnit
from repro.assembly.planning.plan import chosen_branch
from repro.assembly.poses import poses_around, run_steps
from repro.assembly.snapping.change_point_lengths import PARALLELOGRAM, Loop, Special, loops
from repro.assembly.snapping.least_squares_fit import PointFit
from repro.errors import ReproError
from repro.model import GROUND, Mechanism
from repro.model.tolerances import SAME, WIDE_OPEN
from repro.numerics import Real

#: A miss looks like rounding up to these fractions of the longest and the shortest link concerned.
_OF_LONGEST, _OF_SHORTEST = 1e-3, 2e-2
#: The most points on pins that are moved together to make redundant joints fit.
MOST_MOVED = 400


class NearMiss(NamedTuple):
    """A note that ``subject`` misses a special ``form`` by ``amount`` (m)."""

    subject: str
    amount: float
    form: str

    def text(self, unit: LengthUnit) -> str:
        return f"{self.subject} {unit.text(float(f'{self.amount:.2g}'))} from {self.form}"


@dataclass(frozen=True)
class Snapped:
    """A mechanism made exact, what it missed before, and the ``tolerance`` (m) that this takes."""

    mechanism: Mechanism
    misses: tuple[NearMiss, ...] = ()
    tolerance: float = 0.0

    def summary(self, unit: LengthUnit) -> str:
        """The largest misses, by name and amount."""
        ranked = sorted(self.misses, key=lambda miss: -miss.amount)
        more = [f"and {len(ranked) - 3} more"] if len(ranked) > 3 else []
        return "; ".join([miss.text(unit) for miss in ranked[:3]] + more)

    def advice(self, unit: LengthUnit) -> str:
        ample = 1.5 * self.tolerance / unit.metres
        digit = 10.0 ** floor(log10(ample))
        return (
            f"If that is rounding, put tolerance = {ceil(ample / digit) * digit:g} at the top of"
            " the file to make it exact"
        )


def _snapped(mechanism: Mechanism, misses: tuple[NearMiss, ...], furthest_move: float) -> Snapped:
    return Snapped(mechanism, misses, max([furthest_move, *(miss.amount for miss in misses)]))


class _Condition(NamedTuple):
    loop: Loop
    special: Special
    miss: float  #: how far (m) the loop is from the special form

    def described(self) -> NearMiss:
        *others, last = [link for link in dict.fromkeys(self.loop.links) if link != GROUND]
        return NearMiss(f"links {', '.join(others)} and {last} are", self.miss, self.special.name)


def _conditions(mechanism: Mechanism, within: float | None) -> Iterator[_Condition]:
    """Find each loop's special forms, to ``within`` a length or else to within rounding."""
    exact = SAME * mechanism.size
    for loop in loops(mechanism):
        bars, lengths = loop.bars(mechanism), loop.lengths(mechanism)
        rounding = min(_OF_LONGEST * max(bars), _OF_SHORTEST * min(bars))
        limit = (rounding if within is None else within) + exact
        if min(bars) <= limit:
            continue
        found = [_Condition(loop, form, float(form.miss(lengths))) for form in loop.specials]
        close = [k for k in found if k.miss <= max(limit, rounding)]
        # What is nearly a parallelogram must not be made some other four-bar with a change point.
        pairs = [k for k in close if len(k.special.rows) == 2]
        yield from (k for k in pairs or close if k.miss <= limit)


def _missed(conditions: Sequence[_Condition], size: float) -> tuple[NearMiss, ...]:
    """Keep one miss for each loop. A parallelogram moves alike even if it is nearly a rhombus."""
    found: dict[Loop, _Condition] = {}
    for condition in conditions:
        if condition.miss > SAME * size or condition.special == PARALLELOGRAM:
            found.setdefault(condition.loop, condition)
    return tuple(k.described() for k in found.values() if k.miss > SAME * size)


def _columns(values: Sequence[Real], like: Real) -> Real:
    """Put values side by side, each broadcast to ``like``, which is [design, pose]."""
    return np.hstack([like[:, :0], *np.broadcast_arrays(like, *values)[1:]])


def _per_design(designs: Mechanism, point: tuple[str, str]) -> Real:
    """Return zeros of the shape [design, 1], which is that of every moved point."""
    return np.zeros_like(designs.points(point[0])[point[1]].x)


def _form_gaps(conditions: Sequence[_Condition], designs: Mechanism, like: Real) -> Real:
    return _columns([g for k in conditions for g in k.special.gaps(k.loop.lengths(designs))], like)


def _with_redundancy(
    mechanism: Mechanism,
    formed: Snapped,
    conditions: Sequence[_Condition],
    start: Sequence[float],
    hints: Hints,
    most: float,
) -> Snapped:
    """Close the redundant joints too, if possible, once ``formed`` has its special forms exact."""
    size = mechanism.size
    points = [(link, pin) for pin, links in mechanism.pins().items() for link in links]
    points = list(dict.fromkeys(points + [k for j in mechanism.joints for k in j.held_points]))
    if not 0 < len(points) <= MOST_MOVED:
        return formed
    try:
        steps = chosen_branch(formed.mechanism, start, hints)[0].steps
    except ReproError:  # `plan` reports this error later
        return formed
    around = np.array(poses_around(mechanism, start, size))
    parts = run_steps(replace(formed.mechanism, steps=steps), tuple(around)).gaps()
    names, values = zip(*((part.title, gap) for part, each in parts for gap in each), strict=True)
    widths = np.abs(np.broadcast_arrays(around[0], *values)[1:])  # [gap, pose]
    reached = widths.max(axis=0) < WIDE_OPEN * size
    if reached.sum() < len(reached) / 4:
        return formed

    def gaps(designs: Mechanism) -> Real:
        like = _per_design(designs, points[0])
        parts = run_steps(designs, tuple(around[:, reached])).gaps()
        joints = [gap for _, each in parts for gap in each]
        every_pose = like + np.zeros(reached.sum())
        return np.hstack([_form_gaps(conditions, designs, like), _columns(joints, every_pose)])

    found = PointFit(replace(mechanism, steps=steps), points, size).closing(gaps, most)
    if found is None:
        return formed
    widest, misses = widths[:, reached].max(axis=1), formed.misses
    if widest.max() > SAME * size:
        subject = f"{names[int(widest.argmax())]} is redundant, and"
        misses += (NearMiss(subject, float(widest.max()), "fitting"),)
    return _snapped(replace(found[0], steps=()), misses, found[1])


def snap(
    mechanism: Mechanism, start: Sequence[float], hints: Hints, within: float | None = None
) -> Snapped:
    """Make exact each special form missed by at most ``within`` (m), moving no point further.

    With no length given, it takes what looks like rounding. Only named points move, by the least
    sum of squares, so the result depends on no order and on no frame.
    """
    size = mechanism.size
    most = _OF_LONGEST * size if within is None else within
    conditions, found = list(_conditions(mechanism, within)), Snapped(mechanism)
    if misses := _missed(conditions, size):
        points = list(dict.fromkeys(point for k in conditions for point in k.loop.points()))
        closed = PointFit(mechanism, points, size).closing(
            lambda designs: _form_gaps(conditions, designs, _per_design(designs, points[0])), most
        )
        if closed is None:  # a miss that cannot be closed must still be reported
            return found if within else _snapped(mechanism, misses, 0.0)
        found = _snapped(closed[0], misses, closed[1])
    if mechanism.is_redundant:
        return _with_redundancy(mechanism, found, conditions, start, hints, most)
    return found
