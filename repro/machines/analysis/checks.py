"""What a user must be told before trusting an analysis, as the text of each warning."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from repro.kinetics.bearings import Reaction
from repro.machines.analysis.peak_rms import Level, Survey
from repro.machines.machine import Machine
from repro.model.mechanism import Mechanism, size_of
from repro.numerics import Real

_MISS = 0.01  #: the error of a peak or an RMS over given samples that earns a warning

#: A link's frame may be this many sizes of the mechanism away, which costs about 1e-4 of a load.
_FAR = 6e3


def _listed(names: list[str]) -> str:
    return "; ".join(names[:3]) + (f"; and {len(names) - 3} more" if names[3:] else "")


def doubts_of_reactions(machine: Machine, time: Real, found: Sequence[Reaction]) -> Iterator[str]:
    """Reactions that the links do not determine, or that have no value."""
    if machine.mechanism.counted_freedom < len(machine.mechanism.drives):
        yield "some joints are redundant, so the reactions shown are the smallest that would do"
    if found and (unknown := np.isnan(found[0].force.x)).any():
        yield (
            "the joint reactions have no finite value with"
            f" {machine.pose_text(time[unknown][0])};"
            f" {unknown.sum()} of {len(unknown)} samples are left out of them"
        )


def doubts_of_levels(summary: Mapping[str, Level], samples: int, whole: Survey) -> Iterator[str]:
    """Where a ``summary`` may not hold for the ``whole`` motion."""
    if not whole.settled:
        yield (
            f"the loads vary too quickly to follow with {len(whole.time)} poses, so a peak or an"
            " RMS may be off by more than 0.1 %; analyse a shorter duration"
        )
    if unbounded := [name for name, level in whole.levels.items() if np.isinf(level.peak)]:
        yield (
            "these loads are unbounded at a change point or a singular pose, so no peak or RMS"
            f" holds for them: {_listed(unbounded)}"
        )
    misses = []
    for name, sampled in summary.items():
        true = whole.levels[name]
        for measure, got, right in (
            ("peak", sampled.peak, true.peak),
            ("RMS", sampled.rms, true.rms),
        ):
            if np.isfinite(right) and abs(got - right) > _MISS * right + whole.noise[true.unit]:
                text = f"the {measure} of {name} is {right:.4g} {true.unit}, not {got:.4g}"
                misses.append((abs(got - right) / max(got, right), text))
    if misses:
        yield (
            f"{samples} samples miss by over 1 %: {max(misses)[1]}."
            " Leave out the number of samples to get the true values"
        )


def doubts_of_frames(mechanism: Mechanism) -> Iterator[str]:
    """Loads are summed about the links' origins, and lose digits with the cube of the distance."""
    for link in mechanism.links:
        away = min((float(at.norm()) for at in link.points.values()), default=0.0)
        if away > _FAR * size_of(mechanism):
            yield (
                f"link {link.name} lies {away:.3g} m from the origin of its own frame, so rounding"
                " can spoil the loads; give its points and masses from an origin on the link"
            )
            return
