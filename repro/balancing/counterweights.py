"""Choosing counterweights: to cancel the shaking force exactly, or to leave the least load.

Loads are linear in the counterweights' inertial parameters, so both are second-order cone
programs, and their optimum is global.
"""

import warnings
from dataclasses import replace
from typing import Literal

import numpy as np

from repro.balancing.complete.designer import least_with_wheels
from repro.balancing.complete.task import Goal
from repro.balancing.conditions import conditions
from repro.balancing.demands import Affine, Weights, demands_of
from repro.balancing.discs import Site
from repro.balancing.limits import Limits
from repro.balancing.optimum import Problem
from repro.balancing.result import Balanced, balanced
from repro.errors import BalanceError, InputError, ReproWarning
from repro.machines.machine import Machine
from repro.model.additions import Additions
from repro.numerics import Real

#: Wheels are left out unless they remove this share more of the load.
_NO_GAIN = 1e-3


def _far_origins(sites: list[Site]) -> str:
    """A remark on radii that count from far outside their links, as in CAD coordinates."""
    far = [site for site in sites if site.offset > 1.001 * site.length]
    if not far:
        return ""
    return (
        f"max-radius counts from each link's origin, and that of {far[0].link} is"
        f" {far[0].offset:.4g} m from its pin; to count from the pins, add --radius-from pin"
        ' (radius_from="pin" in Limits)'
    )


def _sites(machine: Machine, limits: Limits) -> list[Site]:
    """A default for the largest thickness gives way to a least thickness."""
    least = 0.0 if limits.max_thickness else 2 * (limits.min_thickness or 0.0)
    sites = limits.sites(machine.mechanism)
    return [replace(site, thickness=max(site.thickness, least)) for site in sites]


def _refusal(reason: str, sites: list[Site]) -> BalanceError:
    return BalanceError(". Note that ".join(filter(None, [reason, _far_origins(sites)])))


def _warn_of_far_origins(sites: list[Site]) -> None:
    if remark := _far_origins([site for site in sites if site.offset > site.radius]):
        warnings.warn(remark, ReproWarning, stacklevel=3)


def _result(machine: Machine, weights: Weights, samples: int | None) -> Balanced:
    return balanced(machine, Additions(counterweights=tuple(weights.items())), samples=samples)


def balance_force(
    machine: Machine, limits: Limits | None = None, *, samples: int | None = None
) -> Balanced:
    """The lightest counterweights that cancel the shaking force, for any motion.

    Raises `BalanceError`, with the reason, if there are none within the limits.
    """
    limits, mechanism = limits or Limits(), machine.mechanism
    demands, sites = demands_of(machine, limits, set(), samples), _sites(machine, limits)
    needed = conditions(machine).force
    if needed.holds and not limits.loads():
        return _result(machine, {}, samples)
    if not needed.possible:
        raise BalanceError(
            "no choice of masses cancels this mechanism's shaking force; minimise it instead"
        )
    links = [site.link for site in sites]
    for condition in needed.conditions:
        involved = list(dict.fromkeys(link for _, link in condition.terms))
        if not condition.holds and not set(involved) & set(links):
            raise BalanceError(f"{condition} needs a counterweight on {' or '.join(involved)} too")

    rows = [[*c.row(mechanism), 0.0 if needed.holds else c.residual] for c in needed.conditions]
    goal = Affine(mechanism, np.reshape(rows, (1, len(rows), 4 * len(mechanism.links) + 1)))
    others = {name: limit for name, limit in limits.loads().items() if name != "force"}
    design = Problem(demands, sites, others, goal, limits.min_thickness, exact=True).solve(
        limits.max_added_mass
    )
    if design is None:
        raise _refusal(
            f"no counterweights on {', '.join(links)} cancel the shaking force within these limits;"
            " allow other links, more mass or a larger radius",
            sites,
        )
    _warn_of_far_origins(sites)
    return _result(machine, design.weights, samples)


def _problem(
    machine: Machine, load: str, limits: Limits, measure: str, samples: int | None
) -> Problem:
    if load not in ("force", "moment") or measure not in ("peak", "rms"):
        raise InputError(
            f"minimise the peak or rms of force or moment, not the {measure} of {load}"
        )
    demands = demands_of(machine, limits, {load}, samples)
    goal = load if measure == "peak" else demands.rms(load)
    return Problem(demands, _sites(machine, limits), limits.loads(), goal, limits.min_thickness)


def minimise(
    machine: Machine,
    load: Literal["force", "moment"],
    limits: Limits,
    *,
    measure: Literal["peak", "rms"] = "peak",
    samples: int | None = None,
    wheels: bool = False,
) -> Balanced:
    """The counterweights that leave the least shaking force or moment.

    That is over the whole motion, or over ``samples`` equal steps of it. ``limits`` must bound the
    added mass. Raises `BalanceError` if no design meets them all. With ``wheels``, geared wheels
    are added where they help; that design is a good one, but not a proven optimum.
    """
    if limits.max_added_mass is None:
        raise InputError("minimising a load needs a limit on the added mass")
    problem = _problem(machine, load, limits, measure, samples)
    design = problem.solve(limits.max_added_mass)
    if wheels and (geared := least_with_wheels(machine, Goal(load, measure), limits, samples)):
        level = getattr(geared.after.summary()[f"shaking {load}"], measure)
        if design is None or level < design.level - _NO_GAIN * problem.bare_level:
            _warn_of_far_origins(problem.sites)
            return geared
    if design is None:
        raise _refusal(
            f"no counterweights keep the {' and '.join(limits.loads())} within the limits given",
            problem.sites,
        )
    _warn_of_far_origins(problem.sites)
    return _result(machine, design.weights, samples)


def trade_off(
    machine: Machine,
    load: Literal["force", "moment"],
    limits: Limits,
    *,
    measure: Literal["peak", "rms"] = "peak",
    samples: int | None = None,
) -> tuple[Real, Real]:
    """Mass budgets (kg) up to that of ``limits``, and the least load (N or N m) that each leaves.

    Budgets with which the other limits cannot be met are left out.
    """
    if limits.max_added_mass is None:
        raise InputError("a trade-off needs a limit on the added mass")
    problem, points = _problem(machine, load, limits, measure, samples), []
    _warn_of_far_origins(problem.sites)
    for budget in np.linspace(0, limits.max_added_mass, 13).tolist():
        if design := problem.solve(budget):
            points.append((budget, design.level))
    budgets, levels = np.reshape(points, (-1, 2)).T
    return budgets, levels
