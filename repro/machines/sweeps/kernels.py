"""The shaking loads of a batch of designs that share their steps, as fast as they can be had.

The results are Fx, Fy and M as [design, sample] or, for a ``summary``, their `_levels`.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from repro.assembly.continuation.generic_steps import may_not_fit
from repro.assembly.poses import run_steps
from repro.kinetics import Trajectory, regressors
from repro.machines.variants.batches import Batch, padded
from repro.model import ORIGIN, Mechanism
from repro.numerics import Real
from repro.numerics.jaxpr import fusion

#: Poses per pass, which keeps the arrays between two loops in cache, and passes per chunk.
_POSES, _PASSES = 8000, 16


def _needs_closure_check(mechanism: Mechanism) -> bool:
    """Whether a joint could be open unnoticed. A plain dyad with inertia gives NaN by itself."""
    return (
        not all(link.inertial().inertia for link in mechanism.links)
        or may_not_fit(mechanism)
        or any(step.may_leave_open for step in mechanism.steps)
    )


def _loads(design: Mechanism, path: tuple[Sequence[Real], ...], checked: bool) -> Sequence[Real]:
    """Fx, Fy and M of one design at one pose, straight from the poses' second derivatives."""
    q, rate, acceleration = path

    def tangent(at: Any, direction: Any) -> Any:
        return jax.jvp(lambda q: run_steps(design, q).poses, (at,), (direction,))

    (poses, _), (_, seconds) = jax.jvp(tangent, (q, rate), (rate, acceleration))
    force, moment = ORIGIN, 0.0
    for link in design.links:
        body, pose, second = link.inertial(), poses[link.name], seconds[link.name]
        own = second.origin * body.mass + body.first_moment.rotated(second.axis)
        force += own
        moment += body.inertia * pose.axis.cross(second.axis) + pose.origin.cross(own)
        moment += body.first_moment.rotated(pose.axis).cross(second.origin)
    if checked:
        closed = run_steps(design, q).closed()
        for part in jax.tree.leaves(poses):  # specialising can cancel a NaN out of the gaps
            closed &= jnp.isfinite(part)
        return [jnp.where(closed, x, jnp.nan) for x in (force.x, force.y, moment)]
    return force.x, force.y, moment


def _levels(x: Real, y: Real, moment: Real) -> Sequence[Real]:
    """Peak and RMS of force and of moment. The RMS keeps any NaN, which XLA's maximum may not."""
    found = []
    for squares in (x * x + y * y, moment * moment):
        mean = squares.mean(axis=1)
        found += [(squares.max(axis=1) + 0 * mean) ** 0.5, mean**0.5]
    return found


class _Kernels(NamedTuple):
    """Compiled functions of the numbers that vary."""

    loads: Callable[..., Sequence[Real]]  #: from [pass, number, design]
    levels: Callable[..., Sequence[Real]]
    #: From [number, design], if that needs little memory beyond its results.
    at_once: Callable[..., Sequence[Real]] | None


@lru_cache(maxsize=32)
def _kernels(
    structure: Any, fixed: tuple[float | None, ...], path_bytes: bytes, samples: int
) -> _Kernels:
    """For a `Batch`, with one more number that varies: a mark, added to every load."""
    path = np.frombuffer(path_bytes).reshape(3, -1, samples)
    count = fixed.count(None)
    checked = _needs_closure_check(Batch.filled(structure, fixed, [1.0] * count))

    def at_one_pose(numbers: Sequence[Real], pose: Any) -> Sequence[Real]:
        design = structure.unflatten(numbers[:-1])
        return [x + numbers[-1] for x in _loads(design, tuple(map(tuple, pose)), checked)]

    fused = fusion.fused(at_one_pose, [*fixed, None], [list(order) for order in path])

    def one_design(values: Real) -> Sequence[Real]:
        numbers = [*jax.tree.leaves(Batch.filled(structure, fixed, values[:-1])), values[-1]]
        return jax.vmap(partial(at_one_pose, numbers), in_axes=-1)(jnp.asarray(path))

    def loads(block: Real) -> Sequence[Real]:
        if fused is None:
            return jax.vmap(one_design, in_axes=1)(block)
        return fused.run(block[..., None], (block.shape[1], samples))

    compiled = partial(jax.jit, compiler_options=fused and fusion.COMPILER_OPTIONS)
    return _Kernels(
        compiled(partial(jax.lax.map, loads)),
        compiled(partial(jax.lax.map, lambda block: _levels(*loads(block)))),
        compiled(loads) if fused and fused.lean else None,
    )


def _gathered(count: int, size: int, chunk: Callable[[slice], Sequence[Real]]) -> Sequence[Real]:
    """The results for all designs, from chunks of ``size`` that may have rows to spare."""
    results: list[Real] = []
    for start in range(0, count, size):
        parts = [np.asarray(part)[: count - start] for part in chunk(slice(start, start + size))]
        if size >= count:
            return parts
        results = results or [np.empty((count, *part.shape[1:])) for part in parts]
        for result, part in zip(results, parts, strict=True):
            result[start : start + size] = part
    return results


def by_geometry(batch: Batch, wanted: Real, path: Real, summary: bool) -> Sequence[Real]:
    """Along a ``path`` of [order, coordinate, sample]. Designs that are not ``wanted`` are NaN."""
    count, samples = batch.count, path.shape[-1]
    kernels = _kernels(batch.structure, batch.fixed, path.tobytes(), samples)
    marked = replace(batch, numbers=np.vstack([batch.numbers, np.where(wanted, 0.0, np.nan)]))
    if (at_once := kernels.at_once) and not summary:
        return _gathered(count, count, lambda rows: at_once(marked.block(rows, padded(count))))
    width = min(max(1, _POSES // samples), padded(count))
    passes = min(_PASSES, padded(-(-count // width)))

    def chunk(rows: slice) -> Sequence[Real]:
        numbers = marked.block(rows, passes * width).reshape(-1, passes, width).swapaxes(0, 1)
        parts = (kernels.levels if summary else kernels.loads)(numbers)
        return [np.asarray(part).reshape(-1, *part.shape[2:]) for part in parts]

    return _gathered(count, passes * width, chunk)


def by_masses(batch: Batch, trajectory: Trajectory, summary: bool) -> Sequence[Real]:
    """One geometry: the loads are a matrix product, with the fixed parameters in one term."""
    count, matrix = batch.count, regressors.load_matrix(trajectory).swapaxes(1, 2)
    parameters = jax.tree.leaves([link.inertial() for link in batch.designs.links])
    varies = np.array([np.ndim(value) > 0 for value in parameters])
    fixed = np.array([0.0 if np.ndim(value) else value for value in parameters]) @ matrix
    matrix = np.concatenate([fixed[:, None], matrix[:, varies]], axis=1)
    factors = np.column_stack([np.ones(count), *(value for value in parameters if np.ndim(value))])
    if not summary:
        return np.hsplit(factors @ np.hstack(list(matrix)), 3)
    size = max(1, 2 * _POSES // len(trajectory.time))
    return _gathered(count, size, lambda rows: _levels(*(factors[rows] @ load for load in matrix)))
