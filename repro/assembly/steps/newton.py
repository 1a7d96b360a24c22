"""Assembly steps that need a first guess: Newton's method for what no dyad closes, and turn counts.

The guess comes from a table of `Guesses` that is part of the mechanism. So the branch stays an
input, and no result depends on which other samples were asked for.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np

from repro.assembly.poses import Assembly
from repro.assembly.steps.base import GuessedStep
from repro.assembly.steps.first_guesses import Guesses
from repro.model import ORIGIN, Drive, Mechanism, Pose, Vec
from repro.model.joints.base import Joint, Winding
from repro.model.joints.pin import Pin
from repro.model.joints.placement import Placement
from repro.numerics import Real, backend, elimination, is_traced, pytree, static

_ITERATIONS = 12
_DIFFERENCE = 1e-7
#: A root further than this from its guess (in rad, and in units of size) is on another branch.
_TRUST = 0.5

Residual = Callable[[Real], Real]


def slopes(residual: Residual, x: Real) -> tuple[Real, Real]:
    """The residual [..., row] and its Jacobian [..., row, unknown] by differences.

    These only steer the iteration: neither the root nor its derivatives depend on them.
    """
    count = x.shape[-1]
    nudges = _DIFFERENCE * np.eye(count + 1, count, -1).reshape(-1, *[1] * (x.ndim - 1), count)
    values = residual(x + nudges)
    return values[0], backend(values).moveaxis(values[1:] - values[0], 0, -1) / _DIFFERENCE


def _step(residual: Residual, x: Real) -> Real:
    value, jacobian = slopes(residual, x)
    xp = backend(value)
    # The shift keeps an exactly singular matrix from raising; the clip tames a poor guess.
    shifted = jacobian + 1e-13 * np.eye(x.shape[-1])
    solve = elimination.eliminate if is_traced(value) else xp.linalg.solve
    return xp.clip(-solve(shifted, value[..., None])[..., 0], -1.0, 1.0)


def iterate(residual: Residual, x: Real, most: int = _ITERATIONS) -> Real:
    """Newton's method on plain numbers. The caller must check that it has converged."""
    for _ in range(most):
        change = _step(residual, x)
        x = x + change
        if not (np.abs(change) > 1e-10).any():
            break
    return x


def implicit_root(residual: Residual, guess: Real) -> Real:
    """Find a root under JAX, which is differentiated by the implicit function theorem."""

    def solve(_traced: Residual, start: Real) -> Real:
        # The traced copy of the residual takes one shape only, and `slopes` adds an axis.
        return jax.lax.fori_loop(0, _ITERATIONS, lambda _, x: x + _step(residual, x), start)

    def tangent_solve(linear: Residual, right: Real) -> Real:
        columns = jax.vmap(lambda unit: linear(jnp.broadcast_to(unit, right.shape)), out_axes=-1)
        return elimination.solve(columns(jnp.eye(right.shape[-1])), right)

    return jax.lax.custom_root(residual, jnp.asarray(guess), solve, tangent_solve)


@pytree
class Newton(GuessedStep):
    """Places ``links`` together. The unknowns are each centre's x / size, y / size and angle.

    Joints tie them to each other and to placed links, and each drive comes with its coordinate.
    """

    links: tuple[str, ...] = static()
    pins: tuple[Pin, ...] = static()
    #: Each other joint as its field of the mechanism, its number there, and the link it acts on.
    joints: tuple[tuple[str, int, str], ...] = static()
    drives: tuple[tuple[int, Drive], ...] = static()
    size: float = static()
    guesses: Guesses = static()
    #: The equations to solve, if some are redundant. The assembly checks the others.
    rows: tuple[int, ...] | None = static(default=None)
    #: For each link, the point whose world x and y are the unknowns. By default it is the origin.
    centres: tuple[Vec, ...] = static(default=())

    def joints_in(self, mechanism: Mechanism) -> list[Joint]:
        """Return the step's ``joints``, with the dimensions that they have in this mechanism."""
        return [replace(getattr(mechanism, field)[n], link=link) for field, n, link in self.joints]

    def windings(self, mechanism: Mechanism) -> list[Winding]:
        return [joint.winding for joint in self.joints_in(mechanism) if joint.winding]

    def winding_drives(self, mechanism: Mechanism) -> list[Drive]:
        """The drives that turn a pinion, so that their whole turns count."""
        wheels = {winding.wheel for winding in self.windings(mechanism)}
        return [k for _, k in self.drives if k.kind == "angle" and k.link in wheels]

    def _centres(self) -> dict[str, Vec]:
        return dict(zip(self.links, self.centres or (ORIGIN,) * len(self.links), strict=True))

    def _poses(self, x: Real) -> dict[str, Pose]:
        unknowns = jnp.unstack(x, axis=-1) if is_traced(x) else np.moveaxis(x, -1, 0)
        poses = {}
        for n, (link, centre) in enumerate(self._centres().items()):
            at, axis = Vec(*unknowns[3 * n : 3 * n + 2]) * self.size, Vec.polar(unknowns[3 * n + 2])
            poses[link] = Pose.pinned(centre, at, axis) if self.centres else Pose(at, axis)
        return poses

    def residual(self, assembly: Assembly, x: Real) -> Real:
        """Return how far each joint is from closed, as [..., row]."""
        mechanism, winding = assembly.mechanism, self.winding_drives(assembly.mechanism)
        angles = {link: x[..., 3 * n + 2] for n, link in enumerate(self.links)}
        state = Placement(mechanism, assembly.poses | self._poses(x), assembly.angles | angles)
        equations = [joint.residuals(state) for joint in (*self.pins, *self.joints_in(mechanism))]
        for index, drive in self.drives:
            equations.append(drive.residuals(state, assembly.coordinate(index), drive in winding))
        found = []
        for each in equations:
            found += [*(length / self.size for length in each.lengths), *each.angles]
        xp = backend(found)
        chosen = found if self.rows is None else [found[row] for row in self.rows]
        return xp.stack(xp.broadcast_arrays(x[..., 0], *chosen)[1:], axis=-1)

    def place(self, assembly: Assembly) -> None:
        residual = partial(self.residual, assembly)
        guess = self.guesses.nearest(assembly.coordinates)
        first = residual(guess)
        xp = backend(first)
        guess = xp.broadcast_to(guess, first.shape)
        x = implicit_root(residual, guess) if is_traced(first) else iterate(residual, guess)
        trusted = (abs(residual(x)).max(axis=-1) < 1e-11) & (abs(x - guess).max(axis=-1) < _TRUST)
        self.put(assembly, x + xp.where(trusted, 0.0, np.nan)[..., None])

    def put(self, assembly: Assembly, x: Real) -> None:
        """Place the links at the solution ``x``."""
        for n, (link, pose) in enumerate(self._poses(x).items()):
            assembly.angles[link] = x[..., 3 * n + 2]
            assembly.put(link, pose)

    def solution(self, assembly: Assembly) -> Real:
        places = [assembly.poses[k].apply(at) / self.size for k, at in self._centres().items()]
        angles = [assembly.angles[link] for link in self.links]
        unknowns = [x for at, a in zip(places, angles, strict=True) for x in (at.x, at.y, a)]
        return np.stack(unknowns, axis=-1)

    def orientation(self, assembly: Assembly) -> Real:
        """Return the sign of the Jacobian's determinant."""
        jacobian = slopes(partial(self.residual, assembly), self.solution(assembly))[1]
        with np.errstate(invalid="ignore"):
            return np.linalg.slogdet(jacobian).sign


@pytree
class CountTurns(GuessedStep):
    """Gives a placed ``link`` an angle that counts whole turns, as a gear or a half angle needs."""

    link: str = static()
    guesses: Guesses = static()

    @property
    def links(self) -> tuple[str, ...]:  # type: ignore[override]
        return (self.link,)

    def place(self, assembly: Assembly) -> None:
        self.put(assembly, self.guesses.nearest(assembly.coordinates)[..., 0])

    def put(self, assembly: Assembly, guess: Real) -> None:
        """Take the angle that is within half a turn of ``guess``."""
        rest = assembly.poses[self.link].axis.unrotated(Vec.polar(guess)).angle()
        assembly.angles[self.link] = guess + rest

    def solution(self, assembly: Assembly) -> Real:
        return np.asarray(assembly.angles[self.link])[..., None]
