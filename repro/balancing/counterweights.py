"""Choosing counterweights: to cancel the shaking force exactly, or to leave the least load.

Loads are linear in the counterweights' inertial parameters, so both are second-order cone
programs, and their optimum is global.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from repro.balancing.conditions import conditions
from repro.balancing.discs import INSIDE, Discs, Site
from repro.errors import BalanceError, InputError
from repro.kinetics import regressors
from repro.machines.analysis import Analysis, analyse
from repro.machines.machine import Machine
from repro.model import Counterweight
from repro.numerics import Real
from repro.numerics.linear import row_space

#: Each sample is a cone; more than this many would be slow and change nothing.
MOST_SAMPLES = 5000


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What the counterweights may do, in SI units. None is no limit, or the default named."""

    on: Sequence[str] | None = None  #: the links that may carry one; by default all
    max_added_mass: float | None = None
    #: Of a disc's centre from its link's origin. By default each link's length, from its pivot.
    max_radius: float | None = None
    max_thickness: float | None = None  #: of a disc; by default the radius above
    max_force: float | None = None
    max_moment: float | None = None
    max_torque: float | None = None  #: of every drive

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name != "on" and value is not None and not 1e-9 <= value <= 1e12:
                raise InputError(
                    f"{name.replace('_', '-')} must be positive and finite, not {value}"
                )
        if isinstance(self.on, str) or (self.on is not None and not self.on):
            raise InputError(f"on must be a list of one or more links, not {self.on!r}")

    def sites(self, machine: Machine) -> list[Site]:
        links = dict.fromkeys(self.on or machine.mechanism.names)
        return [Site.on(machine.mechanism, k, self.max_radius, self.max_thickness) for k in links]

    def loads(self) -> dict[str, float]:
        given = {"force": self.max_force, "moment": self.max_moment, "torque": self.max_torque}
        return {name: value for name, value in given.items() if value is not None}


@dataclass(frozen=True)
class Balanced:
    """New counterweights by link, and the machine's loads without and with them."""

    counterweights: Mapping[str, Counterweight]
    before: Analysis
    after: Analysis

    @property
    def machine(self) -> Machine:
        """With the counterweights."""
        return self.after.machine

    @property
    def added_mass(self) -> float:
        return float(sum(weight.mass for weight in self.counterweights.values()))


def _load(before: Analysis, discs: Discs, name: str) -> Real:
    """A load with the discs, as expressions: [sample, component, term]."""
    trajectory, gravity = before.dynamics.trajectory, before.machine.mechanism.gravity
    if name == "torque":
        matrix, now = regressors.torque_matrix(trajectory, gravity), before.input_torque
    else:
        rows = slice(0, 2) if name == "force" else slice(2, 3)
        matrix = regressors.load_matrix(trajectory)[rows]
        now = np.array([before.force.x, before.force.y, before.moment])[rows]
    expressions = (matrix @ discs.parameters + now[..., None] * discs.program.one).swapaxes(0, 1)
    return expressions.reshape(-1, 1, len(discs.level)) if name == "torque" else expressions


def _discs(before: Analysis, limits: Limits, minimised: str) -> Discs:
    """The discs within all the limits."""
    inertia = bool({minimised, *limits.loads()} - {"force"})
    if inertia and limits.max_added_mass is None:
        raise InputError("a limit on moment or torque needs a limit on the added mass too")
    discs = Discs(
        before.machine.mechanism, limits.sites(before.machine), limits.max_added_mass, inertia
    )
    for name, limit in limits.loads().items():
        discs.program.norms_below(INSIDE * discs.program.one, _load(before, discs, name) / limit)
    return discs


def _before(machine: Machine, samples: int) -> Analysis:
    if samples > MOST_SAMPLES:
        raise InputError(f"balancing takes at most {MOST_SAMPLES} samples, not {samples}")
    return analyse(machine, samples)


def _result(before: Analysis, weights: Mapping[str, Counterweight]) -> Balanced:
    mechanism = before.machine.mechanism
    for link, weight in weights.items():
        mechanism = mechanism.with_counterweight(link, weight)
    after = analyse(replace(before.machine, mechanism=mechanism), len(before.time))
    return Balanced(weights, before, after)


def balance_force(
    machine: Machine, limits: Limits | None = None, *, samples: int = 360
) -> Balanced:
    """The lightest counterweights that cancel the shaking force, for any motion.

    Raises `BalanceError`, with the reason, if there are none within the limits.
    """
    limits, before, mechanism = limits or Limits(), _before(machine, samples), machine.mechanism
    discs, needed = _discs(before, limits, "force"), conditions(machine).force
    if needed.holds and not limits.loads():
        return _result(before, {})
    if not needed.possible:
        raise BalanceError(
            "no choice of masses cancels this mechanism's shaking force; minimise it instead"
        )
    links = [site.link for site in discs.sites]
    for condition in needed.conditions:
        involved = list(dict.fromkeys(link for _, link in condition.terms))
        if not condition.holds and not set(involved) & set(links):
            raise BalanceError(f"{condition} needs a counterweight on {' or '.join(involved)} too")

    rows = np.zeros((0, len(discs.level)))
    for condition in needed.conditions:
        row = condition.row(mechanism) @ discs.parameters + condition.residual * discs.program.one
        rows = np.vstack([rows, row / (discs.mass * max(site.radius for site in discs.sites))])
    rows = row_space(rows, 1e-9)
    discs.program.zero([*rows, discs.level])
    solution = discs.program.minimise(discs.added_mass)
    if solution is None:
        raise BalanceError(
            f"no counterweights on {', '.join(links)} cancel the shaking force within these limits;"
            " allow other links, more mass or a larger radius"
        )
    # The optimiser meets the conditions to 1e-8; one projection meets them to rounding.
    used = discs.used(solution)
    free = discs.unknowns[used, :3].reshape(-1, len(solution))
    solution -= solution * discs.unknowns[~used].sum(axis=(0, 1))
    solution -= np.linalg.lstsq(rows @ free.T, rows @ solution, rcond=1e-9)[0] @ free
    return _result(before, discs.counterweights(solution))


def _optimum(
    before: Analysis, load: str, limits: Limits, measure: str
) -> dict[str, Counterweight] | None:
    if load not in ("force", "moment") or measure not in ("peak", "rms"):
        raise InputError(
            f"minimise the peak or rms of force or moment, not the {measure} of {load}"
        )
    if limits.max_added_mass is None:
        raise InputError("minimising a load needs a limit on the added mass")
    discs = _discs(before, limits, load)
    program, residual = discs.program, _load(before, discs, load)
    residual = residual / (np.abs(residual).max() or 1.0)
    if measure == "rms":  # one cone, on the triangular factor of all samples
        residual = np.linalg.qr(np.vstack(residual) / np.sqrt(len(residual))).R[None]
    program.norms_below(discs.level, residual)

    solution = program.minimise(discs.level)
    if solution is not None:  # of equally good designs, take the lightest
        program.not_negative((discs.level @ solution + 1e-7) * program.one - discs.level)
        lightest = program.minimise(discs.added_mass)
        solution = solution if lightest is None else lightest
    return None if solution is None else discs.counterweights(solution)


def minimise(
    machine: Machine,
    load: Literal["force", "moment"],
    limits: Limits,
    *,
    measure: Literal["peak", "rms"] = "peak",
    samples: int = 360,
) -> Balanced:
    """The counterweights that leave the least shaking force or moment over the samples.

    ``limits`` must bound the added mass. Raises `BalanceError` if no design meets them all.
    """
    before = _before(machine, samples)
    weights = _optimum(before, load, limits, measure)
    if weights is None:
        raise BalanceError(
            f"no counterweights keep the {' and '.join(limits.loads())} within the limits given"
        )
    return _result(before, weights)


def trade_off(
    machine: Machine,
    load: Literal["force", "moment"],
    limits: Limits,
    *,
    measure: Literal["peak", "rms"] = "peak",
    samples: int = 360,
) -> tuple[Real, Real]:
    """Mass budgets (kg) up to that of ``limits``, and the least load (N or N m) that each leaves.

    Budgets with which the other limits cannot be met are left out.
    """
    before, points = _before(machine, samples), []
    if limits.max_added_mass is None:
        raise InputError("a trade-off needs a limit on the added mass")
    for budget in np.linspace(0, limits.max_added_mass, 13):
        weights = _optimum(before, load, replace(limits, max_added_mass=max(budget, 1e-9)), measure)
        if weights is not None:
            level = _result(before, weights).after.summary()[f"shaking {load}"]
            points.append((budget, getattr(level, measure)))
    budgets, levels = np.reshape(points, (-1, 2)).T
    return budgets, levels
