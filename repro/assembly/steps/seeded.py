"""Guessed steps that are handed their solutions, as further coordinates.

A table of guesses is part of a mechanism's structure, so each new one is traced anew. With the
solutions found beforehand, all designs of one topology share the code for their derivatives.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from repro.assembly.continuation.follow import guessed_steps
from repro.assembly.poses import Assembly, assemble
from repro.assembly.steps.base import GuessedStep
from repro.assembly.steps.first_guesses import Guesses
from repro.assembly.steps.newton import CountTurns, Newton
from repro.model import Mechanism, Step
from repro.numerics import Real, pytree, static
from repro.numerics.elimination import times

#: This many poses are assembled at a time, which bounds the memory of Newton's method.
_BLOCK = 2048
_BLANK = Guesses.constant(np.zeros(0))


@jax.jit
def _residual(step: Newton, placed: tuple[Any, ...], x: Real) -> Real:
    """Call `Newton.residual` with explicit arguments, so that one trace serves all its uses."""
    mechanism, coordinates, poses, angles = placed
    assembly = Assembly(mechanism, coordinates)
    assembly.poses, assembly.angles = poses, angles
    return step.residual(assembly, x)


def _inverses(matrices: Real) -> Real:
    """Invert matrices [pose, row, column] on NumPy. Each that is singular gives NaN."""
    matrices = np.asarray(matrices)
    try:
        return np.linalg.inv(matrices)
    except np.linalg.LinAlgError:
        singular = (np.linalg.slogdet(matrices).sign == 0)[:, None, None]
        regular = np.where(singular, np.eye(matrices.shape[-1]), matrices)
        return np.where(singular, np.nan, np.linalg.inv(regular))


def _with_derivatives(step: Newton, assembly: Assembly, root: Real) -> Real:
    """Return the same ``root`` [pose, unknown], with its first two derivatives.

    Newton's method starts at the root and keeps the Jacobian there. It moves nothing, but each
    iteration makes one more order of derivatives exact, and all share one inverse.
    """
    placed = (assembly.mechanism, assembly.coordinates, assembly.poses, assembly.angles)
    at_rest = partial(_residual, step, jax.lax.stop_gradient(placed))

    def column(unit: Real) -> Real:
        return jax.jvp(at_rest, (root,), (jnp.broadcast_to(unit, root.shape),))[1]

    jacobian = jax.vmap(column, out_axes=-1)(np.eye(root.shape[-1]))
    like = jax.ShapeDtypeStruct(jacobian.shape, jacobian.dtype)
    inverse, x = jax.pure_callback(_inverses, like, jacobian), root
    for _order in (1, 2):
        miss = _residual(step, placed, x)
        x = x - times(inverse, miss - jax.lax.stop_gradient(miss))
    return x


@pytree
class Seeded(Step):
    """A guessed ``step`` whose solution is in the coordinates, from the ``first`` on.

    Only its first and second derivatives are right.
    """

    step: GuessedStep
    first: int = static()

    def place(self, assembly: Assembly) -> None:
        step, seeds = self.step, assembly.coordinates[self.first :]
        if isinstance(step, CountTurns):
            step.put(assembly, seeds[0])
        elif isinstance(step, Newton):
            root = jnp.stack(seeds[: 3 * len(step.links)], axis=-1)
            step.put(assembly, _with_derivatives(step, assembly, root))


def _shared(step: GuessedStep) -> GuessedStep:
    """Drop what differs between designs. Size and centres only help the search for a root."""
    step = step.guessing(_BLANK)
    return replace(step, size=1.0, centres=()) if isinstance(step, Newton) else step


def seeded(mechanism: Mechanism, q: Real) -> tuple[Mechanism, list[Real]]:
    """Assemble at ``q`` [coordinate, pose]. Return `Seeded` steps, and their coordinates."""
    shared = [_shared(step) for step in guessed_steps(mechanism)]
    blocks = []
    for block in np.hsplit(q, range(_BLOCK, q.shape[1], _BLOCK)):
        assembly = assemble(mechanism, *block)
        solutions = (step.solution(assembly) for step in shared)
        blocks.append([np.broadcast_to(x, (block.shape[1], x.shape[-1])) for x in solutions])
    steps, seeds = list(mechanism.steps), list[Real]()
    for guessed, step, *parts in zip(guessed_steps(mechanism), shared, *blocks, strict=True):
        steps[steps.index(guessed)] = Seeded(step, len(q) + len(seeds))
        seeds += list(np.concatenate(parts).T)
    return replace(mechanism, steps=tuple(steps)), seeds
