"""Derivatives in the dimensions of a mechanism that closes only for special ones.

A parallelogram that passes a change point has no derivative in the length of its coupler, as its
neighbours jam or turn crossed. Its steps would give a number all the same, so this makes it NaN.
"""

from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp

from repro.assembly.continuation.scan_path import Coordinates
from repro.assembly.poses import run_steps
from repro.assembly.slip import slips
from repro.model import Mechanism
from repro.model.tolerances import SAME
from repro.numerics import Real, is_traced

#: A number is tied to others if this change, as a fraction of the size, opens a joint.
_NUDGE = 1e-2
#: A direction keeps the joints closed if they open at less than this fraction of its rate.
_TANGENT = 1e-7


def _guard(gaps: Callable[[Real], Real], size: float) -> Callable[[Real], Real]:
    """Return an identity function whose derivative is NaN where ``gaps`` would not stay zero."""

    @jax.custom_jvp
    def guarded(numbers: Real) -> Real:
        return numbers

    @guarded.defjvp
    def derivative(primals: tuple[Real], tangents: tuple[Real]) -> tuple[Real, Real]:
        at = jax.lax.stop_gradient(primals[0])
        nudged = jax.vmap(gaps)(at + _NUDGE * size * jnp.eye(len(at)))
        tied = (abs(nudged) > 10 * SAME * size).any(axis=1)

        def forwards(_: Any, direction: Real) -> Real:
            rates = jax.jvp(gaps, (at,), (direction,))[1]
            opens = (abs(rates) > _TANGENT * abs(direction).max()).any()
            return jnp.where(opens, jnp.nan, direction)

        def backwards(_: Any, gradient: Real) -> Real:
            return jnp.where(tied, jnp.nan, gradient)

        # Solving with the identity matrix is JAX's way to give each mode a rule of its own.
        passed = jax.lax.custom_linear_solve(lambda x: x, tangents[0], forwards, backwards)
        return guarded(primals[0]), passed

    return guarded


def along_special_geometry(geometry: Mechanism, poses: Coordinates, size: float) -> Mechanism:
    """Return ``geometry``, differentiable only in ways that keep it closed at these ``poses``.

    Forward mode tests the direction that it is given. Reverse mode has none, so it tests each
    traced variable alone. A variable that is used for several dimensions moves them together.
    """
    structure: Any
    leaves, structure = jax.tree.flatten(geometry)
    variables = {id(leaf): leaf for leaf in leaves if is_traced(leaf)}
    if not variables:
        return geometry
    order = {key: index for index, key in enumerate(variables)}
    places = [order.get(id(leaf)) for leaf in leaves]
    constants = [None if is_traced(leaf) else leaf for leaf in leaves]

    def built(numbers: Real) -> Mechanism:
        pairs = zip(places, constants, strict=True)
        mechanism: Mechanism = structure.unflatten(
            constant if place is None else numbers[place] for place, constant in pairs
        )
        return mechanism

    def gaps(numbers: Real) -> Real:
        design = built(numbers)
        found = [gap for _, gaps in run_steps(design, poses).gaps() for gap in gaps]
        found += [slip * size for _, slip in slips(design, poses)]
        return jnp.concatenate([jnp.ravel(gap) for gap in found])

    return built(_guard(jax.jit(gaps), size)(jnp.array(list(variables.values()), dtype=float)))
