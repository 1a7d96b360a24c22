"""Whether the joints that close at any phase, such as gears, still let the mechanism move.

A redundant gear can be meshed wherever its links happen to stand, so no single pose shows that it
is wrong. Two poses close together do. As the poses are analytic in the coordinates, a gear that
keeps its ratio there keeps it along the whole branch.
"""

from collections.abc import Sequence

from repro.assembly.poses import run_steps
from repro.model import Mechanism, Vec
from repro.model.joints.base import Joint
from repro.numerics import Real, backend

#: The step between the two poses: in rad, and at most this share of the mechanism's size.
_STEP = 1e-2
#: Links that turn by less than this share of the step are at rest, so that rounding is not slip.
_REST = 1e-3


def slips(mechanism: Mechanism, coordinates: Sequence[Real]) -> list[tuple[Joint, Real]]:
    """Return how far each gear-like joint slips near a pose, as a share of its links' turning."""
    joints = [joint for joint in mechanism.joints if joint.any_phase]
    if not joints:
        return []
    step = _STEP * backend(mechanism.size).minimum(mechanism.size, 1.0)
    # Each coordinate moves by another irrational share, so that no two of them cancel.
    moved = [q + step * 2 ** (-n / len(coordinates)) for n, q in enumerate(coordinates)]
    before, after = run_steps(mechanism, coordinates), run_steps(mechanism, moved)
    for link in after.poses.keys() - after.angles.keys():
        turned = after.poses[link].axis.unrotated(before.poses[link].axis).angle()
        after.angles[link] = before.angle(link) + turned
    found = []
    for joint in joints:
        turning = sum(abs(after.angle(link) - before.angle(link)) for link in joint.members)
        for old, new in zip(*(joint.residuals(k).angles for k in (before, after)), strict=True):
            found.append((joint, Vec.polar(new - old).angle() / (turning + _REST * step)))
    return found
