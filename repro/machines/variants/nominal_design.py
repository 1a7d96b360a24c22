"""What a file asked for, kept so that other designs can be loaded as that file would load them."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import ceil, prod
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from repro.assembly.continuation.follow import guessed_steps
from repro.assembly.continuation.generic_steps import (
    may_not_fit,
    uncounted,
    with_plain_dyads,
    with_turns_counted,
)
from repro.assembly.continuation.limit_positions import geared_turns
from repro.assembly.continuation.scan_path import Coordinates, Leg, ScanPath
from repro.assembly.planning.branches import UndecidedError
from repro.assembly.planning.initial_pose import Hints
from repro.assembly.poses import run_steps
from repro.assembly.steps.base import GuessedStep
from repro.assembly.steps.newton import Newton
from repro.machines.build import commission_as_meant
from repro.machines.machine import Machine
from repro.model import ConstantSpeed, Gear, Mechanism, Motion
from repro.model.motions.base import coordinates, laws
from repro.model.motions.time_grid import stages, turns_per_stage
from repro.model.tolerances import SAME_TIME
from repro.notices import collecting
from repro.numerics import Real, is_traced


def fingerprint(tree: Any) -> tuple[Any, bytes]:
    """Return a key that is equal for trees of equal scalars."""
    leaves, structure = jax.tree.flatten(tree)
    return structure, np.array(leaves, dtype=float).tobytes()


def _shape(mechanism: Mechanism) -> tuple[Any, ...]:
    """Return the links, joints and steps, without their numbers and first guesses."""
    steps = [type(step) if isinstance(step, GuessedStep) else step for step in mechanism.steps]
    joints = jax.tree.structure(mechanism.geometry().joints)
    return mechanism.names, mechanism.pins(), mechanism.drives, joints, steps


def _leads(mechanism: Mechanism, wheel: str) -> bool:
    """Say whether a wheel has a joint besides its axle and the gear or rack that turns it."""
    pinned = sum(wheel in links for links in mechanism.pins().values())
    return pinned > 1 or sum(wheel in joint.members for joint in mechanism.joints) > 1


def leading_gears(mechanism: Mechanism) -> list[Gear]:
    """Return the gears whose link has a joint besides its axle, and so moves others."""
    return [gear for gear in mechanism.gears if _leads(mechanism, gear.link)]


def needs_newton(mechanism: Mechanism) -> bool:
    return any(isinstance(step, Newton) for step in mechanism.steps)


def _pinned_to(mechanism: Mechanism, q: Coordinates, hints: Hints) -> Hints | None:
    """Return hints that choose the branch of the mechanism's steps, if they close at ``q``."""
    assembly = run_steps(mechanism, q)
    if not assembly.closed():
        return None
    return replace(hints, points=assembly.points, travels=assembly.travels())


@dataclass(frozen=True, eq=False)
class NominalDesign:
    """A file's machine as it was ``described``, and as it was ``loaded`` from that."""

    described: Machine
    hints: Hints
    between: tuple[float, float] | None
    loaded: Machine

    @cached_property
    def _identity(self) -> tuple[Any, ...]:
        """Everything that traced code reads from this object, which decides what is equal.

        Files that differ only in ordinary dimensions are equal, so that their mechanisms can be
        stacked, and share compiled code.
        """
        base, machine = self.loaded.mechanism, self.loaded
        peculiar = may_not_fit(base) or guessed_steps(base) or uncounted(base, self.own_path())
        ratios = [gear.ratio for gear in leading_gears(base)]
        numbers = (self.described.motion, machine.motion, machine.duration, self.hints.tolerance)
        geometry = base.geometry() if peculiar else ()
        return machine.cyclic, self._pinion_turns, fingerprint((numbers, ratios, geometry))

    @cached_property
    def _pinion_turns(self) -> int:
        """How often a pinion that moves other links turns in one turn of the drives, or 0."""
        machine, base = self.loaded, self.loaded.mechanism
        if not any(_leads(base, winding.wheel) for winding in base.windings):
            return 0
        return max(1, ceil(geared_turns(base, machine.motion, machine.duration) / machine.turns))

    def _gearing(self, geared: Mechanism) -> int:
        """Return how many times as fast as the drives a crank of these designs may turn."""
        ratios = [gear.ratio for gear in leading_gears(geared)]
        if self._pinion_turns:
            for own, known in zip(geared.windings, self.loaded.mechanism.windings, strict=True):
                ratios.append(known.radius / np.where(own.radius, own.radius, np.nan))
        return (self._pinion_turns or 1) * prod(
            ceil(np.nanmax(np.abs(ratio), initial=1.0)) for ratio in ratios
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NominalDesign) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        return "NominalDesign(...)"

    def hints_for(self, designs: Mechanism) -> Hints:
        """Return the file's hints, with the rough positions that these designs carry."""
        assert designs.origin is not None
        return replace(self.hints, points=designs.origin.points, travels=designs.origin.travels)

    def covers(self, designs: Mechanism) -> bool:
        """Say whether only numbers were changed. Copies with new links or steps go unchecked."""
        return _shape(designs) == self._own_shape

    @cached_property
    def _own_shape(self) -> tuple[Any, ...]:
        return _shape(self.loaded.mechanism)

    def _is_own(self, motion: Motion) -> bool:
        return fingerprint(laws(motion)) == fingerprint(self.loaded.laws)

    def is_whole(self, motion: Motion, end: float) -> bool:
        """Say whether this is the file's own motion, from start to end."""
        beyond = end / self.loaded.duration - 1
        ends_alike = beyond > -SAME_TIME and (self.loaded.cyclic or beyond < SAME_TIME)
        return ends_alike and self._is_own(motion)

    def _approach(self) -> tuple[Leg, ...]:
        """Return the move from the file's start to the range that was asked for."""
        start, first = (machine.motion[0](0.0) for machine in (self.described, self.loaded))
        if first == start:
            return ()
        turns = ceil(abs(first - start) / (2 * np.pi))
        return (Leg((ConstantSpeed(start, first - start),), 0.0, 1.0, turns),)

    def path(self, motion: Motion, end: Real, geared: Mechanism) -> ScanPath:
        """Return the path of a motion up to ``end``, fine enough for the ratios of ``geared``.

        A traced motion is assumed to start where the file's does, and to make as many turns.
        """
        gearing = self._gearing(geared)
        if is_traced(motion, end):
            finishes = (law.finish for law in laws(motion))
            rests = [jnp.minimum(k, end) for k in finishes if is_traced(k) or k < np.inf]
            bounds = [0.0, *jnp.sort(jnp.array(rests)), end]
            turns, hinted = self.loaded.turns, True
        else:
            bounds = stages(motion, float(end))
            turns = Machine(self.loaded.mechanism, laws(motion), abs(end)).turns
            turns = turns_per_stage(motion, float(end), turns)
            hinted = coordinates(motion, 0.0) == coordinates(self.loaded.motion, 0.0)
        legs = tuple(Leg(motion, *span, turns * gearing) for span in pairwise(bounds))
        return ScanPath(self._approach() if hinted else (), legs, hinted)

    def own_path(self) -> ScanPath:
        return self.path(self.loaded.motion, self.loaded.duration, self.loaded.mechanism)

    def general(self, designs: Mechanism, path: ScanPath) -> Mechanism:
        """Return the file's design, with steps that hold for ``designs`` too if any can."""
        base = replace(self.loaded.mechanism, steps=designs.steps)
        changed = [
            gear.link
            for gear, known in zip(designs.gears, base.gears, strict=True)
            if is_traced(gear.ratio) or np.any(gear.ratio != known.ratio)
        ]
        base = with_turns_counted(base, self.own_path(), changed) if changed else base
        known = self.own_path() if is_traced(path) else path
        return with_plain_dyads(base, known, everywhere=False)

    def load(self, design: Mechanism, motion: Motion, end: float) -> Machine:
        """Return, or raise, what loading the file would with this design and this motion.

        Where the hints cannot decide, the design's own dyads keep their sides.
        """
        machine, between, hints = self.described, self.between, self.hints_for(design)
        if not self.is_whole(motion, end):
            machine, between = Machine(design, laws(motion), end), None
        start = coordinates(machine.motion, 0.0)
        if start != coordinates(self.described.motion, 0.0):
            hints = _pinned_to(self.loaded.mechanism, start, hints) or hints
        machine = replace(machine, mechanism=replace(design, steps=(), origin=None))
        with collecting():
            try:
                return commission_as_meant(machine, hints, between)
            except UndecidedError:
                plain = replace(self.loaded.mechanism, steps=design.steps)
                plain = with_plain_dyads(plain, self.path(motion, end, plain), everywhere=True)
                sides = _pinned_to(replace(design, steps=plain.steps), start, hints)
                if sides is None or needs_newton(design):
                    raise
                return commission_as_meant(machine, sides, between)
