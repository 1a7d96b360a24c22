"""The ways in which a group with no dyad closes, by Newton's method from many seeded poses."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from repro.assembly.poses import Assembly
from repro.assembly.steps.newton import Newton, iterate
from repro.model import ORIGIN, Mechanism, Slider, Vec
from repro.model.tolerances import SAME
from repro.numerics import Real

_SEEDS = 200


def centre(points: Mapping[str, Vec]) -> Vec:
    """The mean of some points, as plain numbers; the origin if there are none."""
    mean = sum(points.values(), ORIGIN) / max(len(points), 1)
    return Vec(float(mean.x), float(mean.y))


def _seeds(step: Newton, assembly: Assembly, known: Mapping[str, Vec]) -> Real:
    """Draw poses [seed, link, 3]. In every second seed, the links fit their ``known`` points."""
    seeds = np.random.default_rng(0).uniform(-1, 1, (_SEEDS, len(step.links), 3)) * [1, 1, np.pi]
    for index, link in enumerate(step.links):
        points = assembly.mechanism.points(link)
        names = [name for name in points if name in known]
        if len(names) > 1:
            span = assembly.span(link, names[0], names[-1])
            seeds[::2, index, 2] = (known[names[-1]] - known[names[0]]).unrotated(span).angle()
        if names:
            origin = known[names[0]] - points[names[0]].rotated(Vec.polar(seeds[:, index, 2]))
            seeds[:, index, :2] = origin.array().T / step.size
    return seeds


def _align_sliders(step: Newton, assembly: Assembly, angles: Real, fitted: list[str]) -> None:
    """Turn the links of each slider to agree, starting from those placed or ``fitted``."""
    turned = {link: assembly.angle(link) for link in assembly.poses}
    sliders = [joint for joint in step.joints_in(assembly.mechanism) if isinstance(joint, Slider)]
    ties = [(s.link, s.on, s.direction.angle()) for s in sliders]
    ties += [(on, link, -angle) for link, on, angle in ties]
    for leader in (*fitted, *step.links):
        while tie := next((t for t in ties if t[0] not in turned and t[1] in turned), None):
            link, on, angle = tie
            turned[link] = angles[:, step.links.index(link)] = turned[on] + angle
        turned.setdefault(leader, angles[:, step.links.index(leader)])


def _centred_seeds(step: Newton, assembly: Assembly, known: Mapping[str, Vec]) -> Real:
    """Draw poses of the links' centres, which do not depend on where any frame lies."""
    seeds = _seeds(step, assembly, known)
    holds = {
        k: [name for name in assembly.mechanism.points(k) if name in known] for k in step.links
    }
    _align_sliders(step, assembly, seeds[..., 2], [k for k in step.links if len(holds[k]) > 1])
    middle = centre({name: known[name] for names in holds.values() for name in names} or known)
    for index, (link, names) in enumerate(holds.items()):
        if names:
            arm = step.centres[index] - assembly.local(link, names[0])
            at = known[names[0]] + arm.rotated(Vec.polar(seeds[:, index, 2]))
        else:
            at = middle + Vec(seeds[:, index, 0], seeds[:, index, 1]) * step.size
        seeds[:, index, :2] = at.array().T / step.size
    return seeds


def _converged(step: Newton, assembly: Assembly, seeds: Real) -> Real:
    """Find roots [root, link, 3], and drop those where a redundant slider is back to front."""
    residual = partial(step.residual, assembly)
    for index, drive in step.drives:
        if drive in step.winding_drives(assembly.mechanism) and drive.link in step.links:
            turns = np.round(assembly.coordinate(index) / (2 * np.pi))
            seeds[:, step.links.index(drive.link), 2] += 2 * np.pi * turns
    found = iterate(residual, seeds.reshape(_SEEDS, -1), most=30)
    solved = np.abs(residual(found)).max(axis=-1) < 1e-11
    plausible = np.abs(replace(step, rows=None).residual(assembly, found)).max(axis=-1) < np.pi / 2
    return found.reshape(seeds.shape)[solved & (plausible | ~(solved & plausible).any())]


def _within_a_turn(step: Newton, mechanism: Mechanism, found: Real) -> Real:
    """Bring each angle of the roots within half a turn of zero, where that changes nothing.

    A pinion keeps its whole turns, so the links that it turns on must start with none.
    """
    drivers = {winding.wheel for winding in step.windings(mechanism)}
    carriers = {winding.carrier for winding in step.windings(mechanism)}
    carriers |= {drive.on for drive in step.winding_drives(mechanism)}
    geared = any(joint.counted and not joint.winding for joint in step.joints_in(mechanism))
    for index, link in enumerate(step.links):
        if link in carriers - drivers:
            found = found[np.abs(found[:, index, 2]) <= np.pi + SAME]
        elif link not in drivers and not geared:
            found[:, index, 2] = Vec.polar(found[:, index, 2]).angle()
    return found


def roots(step: Newton, assembly: Assembly, near: Mapping[str, Vec], thorough: bool) -> Real:
    """Return each solution once, as [root, unknown] and in the order found.

    A file that leaves a choice open gets the first that fits. So the search in the links' own
    frames comes first, and must keep its seeds. A ``thorough`` one adds what those frames hide.
    """
    known = {**near, **assembly.points}
    found = _converged(replace(step, centres=()), assembly, _seeds(step, assembly, known))
    for index, at in enumerate(step.centres):
        found[:, index, :2] += at.rotated(Vec.polar(found[:, index, 2])).array().T / step.size
    if thorough:
        more = _converged(step, assembly, _centred_seeds(step, assembly, known))
        found = np.concatenate([found, more])
    found = _within_a_turn(step, assembly.mechanism, found)
    found = found.reshape(len(found), 3 * len(step.links))
    _, firsts = np.unique(found.round(5) + 0.0, axis=0, return_index=True)
    return found[np.sort(firsts)]
