"""The balance conditions of a geometry, as the row space of its momentum.

Momentum is linear in each link's m, mx = m cx, my = m cy and J, the inertia about its origin.
Sampled over poses and speeds it gives a matrix, and a design is balanced if and only if that
matrix maps its parameters to zero. Row reduction makes the independent rows readable.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from repro.assembly.poses import run_steps
from repro.balancing.cones import ConeProgram
from repro.kinetics import Trajectory, regressors
from repro.kinetics.rates import kinematics_at
from repro.machines.machine import Machine
from repro.model import ConstantSpeed, Mechanism
from repro.model.mechanism import size_of
from repro.model.motions import coordinates
from repro.numerics import Real
from repro.numerics.linear import independent_columns, row_space

SYMBOLS = ("m", "mx", "my", "J")
_UNITS = ("kg", "kg m", "kg m", "kg m^2")
#: With rows of unit length, rounding leaves about 1e-13; anything under this is taken for it.
_NOISE = 1e-9


@dataclass(frozen=True)
class Condition:
    """sum(factor x parameter) = 0 in SI units, with ``terms`` by (symbol, link)."""

    terms: Mapping[tuple[str, str], float]
    residual: float  #: the left side for the design, counterweights included
    unit: str
    holds: bool

    def __str__(self) -> str:
        text = ""
        for (symbol, link), factor in self.terms.items():
            size = f"{abs(factor):.6g} "
            text += f" {'-' if factor < 0 else '+'} {'' if size == '1 ' else size}{symbol}({link})"
        return f"{text.removeprefix(' + ').strip()} = 0"

    def row(self, mechanism: Mechanism) -> Real:
        """As factors of `regressors.parameters`."""
        return np.array([self.terms.get((s, k), 0.0) for k in mechanism.names for s in SYMBOLS])


@dataclass(frozen=True)
class ConditionSet:
    """The conditions of one kind of balance."""

    conditions: tuple[Condition, ...]
    #: Whether any real links, each with some mass and some inertia, can meet them.
    possible: bool
    #: Whether this design does. For a moment, both include the force conditions.
    holds: bool


@dataclass(frozen=True)
class Conditions:
    """What makes a machine balanced. The moment conditions come on top of those for the force."""

    force: ConditionSet
    moment: ConditionSet  #: for any motion
    #: Weaker, for a single drive at constant speed; None for other machines.
    moment_at_constant_speed: ConditionSet | None


def _poses(machine: Machine, random: np.random.Generator) -> Real:
    """Coordinates on and around the motion, wherever the branch closes: [coordinate, sample]."""
    mechanism = machine.mechanism
    count = 300 + 12 * len(mechanism.links)
    q = np.array(coordinates(machine.motion, random.uniform(0, machine.duration, 2 * count)))
    units = [[1.0 if drive.kind == "angle" else size_of(mechanism)] for drive in mechanism.drives]
    q += random.normal(size=q.shape) * units * random.choice([0.0, 0.03, 0.3, 2.0], 2 * count)
    return q[:, run_steps(mechanism, tuple(q)).closed() & np.isfinite(q[0])][:, :count]


def _scales(mechanism: Mechanism) -> Real:
    """The size of each parameter, per unit mass."""
    return np.tile(size_of(mechanism) ** np.array([0, 1, 1, 2]), len(mechanism.links))


def _rows(matrix: Real, mechanism: Mechanism) -> tuple[Real, Real]:
    """The linear and the angular rows of a regressor, in scaled parameters and of like size."""
    scaled = matrix * _scales(mechanism) / [[[1.0]], [[1.0]], [[size_of(mechanism)]]]
    lengths = np.linalg.norm(scaled, axis=(0, 2))
    scaled /= np.where(lengths, lengths, 1.0)[:, None]
    return np.vstack(scaled[:2]), scaled[2]


def _reduced(
    rows: Real, mechanism: Mechanism, symbols: tuple[tuple[int, ...], ...]
) -> tuple[Real, list[int]]:
    """Reduced echelon form. Pivots go to the earlier ``symbols``, and to links on the ground."""
    grounded = [bool(link.points.keys() & mechanism.ground.keys()) for link in mechanism.links]
    links = sorted(range(len(grounded)), key=lambda n: not grounded[n])
    order = [4 * link + symbol for group in symbols for link in links for symbol in group]
    basis = row_space(rows, _NOISE)
    pivots = independent_columns(basis, order, 1e-4)
    return np.linalg.solve(basis[:, pivots], basis), pivots


def _possible(rows: Real) -> bool:
    """Maximise the least margin by which any link is a real body: m J > mx^2 + my^2."""
    program = ConeProgram(rows.shape[1] + 1)
    parameters, margin = np.array(program.x[:-1]), program.x[-1]
    program.zero([*rows @ parameters, sum(parameters[0::4] + parameters[3::4]) - program.one])
    for mass, x, y, inertia in parameters.reshape(len(parameters) // 4, 4, -1):
        program.product_above(mass - margin, inertia - margin, x, y)
    solution = program.minimise(-margin)
    return solution is not None and bool(margin @ solution > 1e-7)


def _set(mechanism: Mechanism, rows: Real, pivots: list[int], earlier: Real) -> ConditionSet:
    scales, names = _scales(mechanism), mechanism.names
    design = regressors.parameters(mechanism) / scales

    def holds(row: Real) -> bool:
        return bool(abs(row @ design) <= _NOISE * np.abs(row).max() * np.abs(design).max())

    found = []
    for row, pivot in zip(rows, pivots, strict=True):
        columns = [
            pivot,
            *(int(n) for n in np.flatnonzero(np.abs(row) > 10 * _NOISE) if n != pivot),
        ]
        terms = {
            (SYMBOLS[n % 4], names[n // 4]): float(row[n] * scales[pivot] / scales[n])
            for n in columns
        }
        residual = float(row @ design * scales[pivot])
        found.append(Condition(terms, residual, _UNITS[pivot % 4], holds(row)))
    everything = np.vstack([earlier, rows])
    return ConditionSet(tuple(found), _possible(everything), all(map(holds, everything)))


def conditions(machine: Machine) -> Conditions:
    """Derive the force and moment balance conditions of a machine's geometry."""
    mechanism, random = machine.mechanism, np.random.default_rng(0)
    q = _poses(machine, random)
    units = [[1.0 if drive.kind == "angle" else size_of(mechanism)] for drive in mechanism.drives]
    rates = random.normal(size=q.shape) * units
    moving: Trajectory = kinematics_at(mechanism, np.zeros(q.shape[1]), (q, rates, 0 * q))

    linear, angular = _rows(regressors.momentum_matrix(moving), mechanism)
    force, pivots = _reduced(linear, mechanism, ((1, 2), (0,), (3,)))

    def moment(rows: Real) -> ConditionSet:
        rest = _reduced(rows - rows[:, pivots] @ force, mechanism, ((3,), (1, 2), (0,)))
        return _set(mechanism, *rest, earlier=force)

    steady = None
    if len(q) == 1 and isinstance(machine.motion[0], ConstantSpeed):
        steady = moment(_rows(regressors.load_matrix(moving), mechanism)[1])
    return Conditions(_set(mechanism, force, pivots, force[:0]), moment(angular), steady)
