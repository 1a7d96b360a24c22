"""Guided steps that are handed their solutions, as further coordinates.

A guide is part of a mechanism's structure, so each new one is traced and compiled anew. With the
solutions found beforehand, all designs of one topology share the code for their derivatives.
"""

from dataclasses import replace
from functools import partial

import jax.numpy as jnp
import numpy as np

from repro.assembly.following import guided_steps
from repro.assembly.guides import Guide
from repro.assembly.newton import CountTurns, Newton, implicit_root
from repro.assembly.poses import Assembly, assemble
from repro.model import Mechanism
from repro.numerics import Real, pytree
from repro.numerics.arrays import static

#: Poses assembled at a time, which bounds the memory of Newton's method.
_BLOCK = 2048
_BLANK = Guide.constant(np.zeros(0))


@pytree
class Seeded:
    """A guided ``step`` whose solution is in the coordinates, from the ``first`` on."""

    step: Newton | CountTurns
    first: int = static()

    def place(self, assembly: Assembly) -> None:
        step, seeds = self.step, assembly.coordinates[self.first :]
        if isinstance(step, CountTurns):
            step.put(assembly, seeds[0])
        else:
            root = jnp.stack(seeds[: 3 * len(step.links)], axis=-1)
            step.put(assembly, implicit_root(partial(step.residual, assembly), root, iterations=0))


def _shared(step: Newton | CountTurns) -> Newton | CountTurns:
    """Without what differs between designs. Size and centres only help the search for a root."""
    if isinstance(step, CountTurns):
        return replace(step, guide=_BLANK)
    return replace(step, guide=_BLANK, size=1.0, centres=())


def seeded(mechanism: Mechanism, q: Real) -> tuple[Mechanism, list[Real]]:
    """Assemble at [coordinate, pose], or raise. Gives `Seeded` steps, and their coordinates."""
    shared = [_shared(step) for step in guided_steps(mechanism)]
    blocks = []
    for block in np.hsplit(q, range(_BLOCK, q.shape[1], _BLOCK)):
        assembly = assemble(mechanism, *block)
        solutions = (step.solution(assembly) for step in shared)
        blocks.append([np.broadcast_to(x, (block.shape[1], x.shape[-1])) for x in solutions])
    steps, seeds = list(mechanism.steps), list[Real]()
    for guided, step, *parts in zip(guided_steps(mechanism), shared, *blocks, strict=True):
        steps[steps.index(guided)] = Seeded(step, len(q) + len(seeds))
        seeds += list(np.concatenate(parts).T)
    return replace(mechanism, steps=tuple(steps)), seeds
