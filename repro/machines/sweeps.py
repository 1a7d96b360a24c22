"""The shaking loads of many designs at once.

A batch of designs is one `Mechanism` in which some numbers are arrays, with one entry per design.
"""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from repro.assembly import Between, ChangePoint, Parallel, ScottRussell
from repro.assembly.poses import run_steps
from repro.errors import InputError, ReproWarning
from repro.kinetics import kinematics, regressors
from repro.kinetics.rates import path_along
from repro.machines.machine import Machine
from repro.model import ORIGIN, Mechanism, Vec
from repro.numerics import Real, fusion
from repro.numerics.arrays import as_float64
from repro.numerics.evaluation import require_float64

#: Poses per pass, which keeps the arrays between two loops in cache, and passes per chunk.
_POSES, _PASSES = 32_000, 32
#: The most poses whose loads `sweep` returns: 4.8 GB.
MOST_POSES = 200_000_000


@dataclass(frozen=True)
class Sweep:
    """Shaking force (N) and moment (N m) as [design, sample]; NaN where a design cannot close."""

    force: Vec
    moment: Real
    feasible: Real  #: [design]: whether it closes at every sample


@dataclass(frozen=True)
class SweepSummary:
    """One value per design, in N or N m; NaN where a design is not ``feasible``."""

    peak_force: Real
    rms_force: Real
    peak_moment: Real
    rms_moment: Real
    feasible: Real


def _needs_closure_check(mechanism: Mechanism) -> bool:
    """Whether a joint could be open unnoticed. A plain dyad with inertia gives NaN by itself."""
    if not all(link.inertial().inertia for link in mechanism.links):
        return True
    pairs = sum(len(links) - 1 for links in mechanism.pins().values()) + len(mechanism.sliders)
    freedom = 3 * len(mechanism.links) - 2 * pairs - len(mechanism.gears)
    special = Between | ChangePoint | Parallel | ScottRussell
    return freedom != len(mechanism.drives) or any(isinstance(s, special) for s in mechanism.steps)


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
    #: From [number, design], if it is one loop and so needs no memory beyond its results.
    at_once: Callable[..., Sequence[Real]] | None


@lru_cache(maxsize=32)
def _kernels(
    structure: Any, fixed: tuple[float | None, ...], path_bytes: bytes, samples: int
) -> _Kernels:
    """``fixed`` holds the mechanism's numbers, with None for those that vary."""
    path = np.frombuffer(path_bytes).reshape(3, -1, samples)
    varying = [index for index, leaf in enumerate(fixed) if leaf is None]

    def leaves(values: Sequence[Any]) -> list[Any]:
        given = dict(zip(varying, values, strict=True))
        return [given.get(index, leaf) for index, leaf in enumerate(fixed)]

    checked = _needs_closure_check(structure.unflatten(leaves([1.0] * len(varying))))

    def at_one_pose(numbers: Sequence[Real], pose: Any) -> Sequence[Real]:
        return _loads(structure.unflatten(numbers), tuple(tuple(order) for order in pose), checked)

    fused = fusion.fused(at_one_pose, list(fixed), [list(order) for order in path])

    def one_design(values: Real) -> Sequence[Real]:
        return jax.vmap(partial(at_one_pose, leaves(values)), in_axes=-1)(jnp.asarray(path))

    def loads(block: Real) -> Sequence[Real]:
        if fused is None:
            return jax.vmap(one_design, in_axes=1)(block)
        return fused.run(block[..., None], (block.shape[1], samples))

    compiled = partial(jax.jit, compiler_options=fused and fusion.COMPILER_OPTIONS)
    return _Kernels(
        compiled(partial(jax.lax.map, loads)),
        compiled(partial(jax.lax.map, lambda block: _levels(*loads(block)))),
        compiled(loads) if fused and fused.one_loop else None,
    )


def _padded(count: int) -> int:
    """Rounded up to four binary digits, so that similar counts share compiled code."""
    step = 2 ** max(0, count.bit_length() - 4)
    return -(-count // step) * step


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


def _by_geometry(
    machine: Machine, designs: Mechanism, time: Real, count: int, summary: bool
) -> Sequence[Real]:
    leaves, structure = jax.tree.flatten(designs)
    fixed = tuple(None if leaf.ndim else float(leaf) for leaf in leaves)
    path = np.array(path_along(machine.motion, time))
    kernels = _kernels(structure, fixed, path.tobytes(), len(time))

    def block(rows: slice, size: int) -> Real:
        numbers = np.array([leaf[rows] for leaf in leaves if leaf.ndim])
        return np.pad(numbers, ((0, 0), (0, size - numbers.shape[1])), "edge")

    if (at_once := kernels.at_once) and not summary:
        return _gathered(count, count, lambda rows: at_once(block(rows, _padded(count))))
    width = min(max(1, _POSES // len(time)), _padded(count))
    passes = min(_PASSES, _padded(-(-count // width)))

    def chunk(rows: slice) -> Sequence[Real]:
        numbers = block(rows, passes * width).reshape(-1, passes, width).swapaxes(0, 1)
        parts = (kernels.levels if summary else kernels.loads)(numbers)
        return [np.asarray(part).reshape(-1, *part.shape[2:]) for part in parts]

    return _gathered(count, passes * width, chunk)


def _by_masses(
    machine: Machine, designs: Mechanism, time: Real, count: int, summary: bool
) -> Sequence[Real]:
    """One geometry: the loads are a matrix product, with the fixed parameters in one term."""
    matrix = regressors.load_matrix(kinematics(designs, machine.motion, time)).swapaxes(1, 2)
    parameters = jax.tree.leaves([link.inertial() for link in designs.links])
    varies = np.array([np.ndim(value) > 0 for value in parameters])
    fixed = np.array([0.0 if np.ndim(value) else value for value in parameters]) @ matrix
    matrix = np.concatenate([fixed[:, None], matrix[:, varies]], axis=1)
    factors = np.column_stack([np.ones(count), *(value for value in parameters if np.ndim(value))])
    if not summary:
        return np.hsplit(factors @ np.hstack(list(matrix)), 3)
    size = max(1, _POSES // 2 // len(time))
    return _gathered(count, size, lambda rows: _levels(*(factors[rows] @ load for load in matrix)))


def _count(machine: Machine, designs: Mechanism) -> int:
    if designs.drives != machine.mechanism.drives:
        raise InputError("the designs must be made from the machine's own mechanism")
    shapes = {leaf.shape for leaf in jax.tree.leaves(designs)} - {()}
    if len(shapes) != 1 or len(shape := min(shapes)) != 1 or not shape[0]:
        raise InputError(
            "what varies between designs must be arrays of one length, one entry per design;"
            f" the shapes are {sorted(shapes) or 'all scalar'}"
        )
    for link in designs.links:
        link.check()
    return int(shape[0])


def _swept(machine: Machine, designs: Mechanism, samples: int, summary: bool) -> tuple[Real, ...]:
    """Fx, Fy and M, or their `_levels`; then which designs close."""
    require_float64()
    time, designs = machine.time(samples), as_float64(designs)
    count = _count(machine, designs)
    if count * samples > MOST_POSES and not summary:
        raise InputError(f"sweep returns at most {MOST_POSES:,} poses; use sweep_summary")
    reshaped = any(np.ndim(leaf) for leaf in jax.tree.leaves(designs.geometry()))
    results = (_by_geometry if reshaped else _by_masses)(machine, designs, time, count, summary)
    feasible = np.isfinite(results[-1].reshape(count, -1).sum(axis=1))
    if not feasible.all():
        message = f"{np.sum(~feasible)} of {count} designs cannot be assembled at every sample"
        warnings.warn(f"{message}; see `feasible`", ReproWarning, stacklevel=3)
    return *results, feasible


def sweep(machine: Machine, designs: Mechanism, samples: int = 360) -> Sweep:
    """The shaking force and moment of every design, along the machine's motion and on its branch.

    ``designs`` is ``machine.mechanism`` with arrays in place of the numbers that vary.
    """
    x, y, moment, feasible = _swept(machine, designs, samples, summary=False)
    return Sweep(Vec(x, y), moment, feasible)


def sweep_summary(machine: Machine, designs: Mechanism, samples: int = 360) -> SweepSummary:
    """`sweep` reduced to peak and RMS chunk by chunk, so that it needs little memory."""
    return SweepSummary(*_swept(machine, designs, samples, summary=True))
