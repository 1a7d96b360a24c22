"""Optimise a four-bar's geometry and counterweights together, with JAX's gradients.

The rocker must keep its swing, and the counterweights may weigh 1 kg at 0.1 m. The cost is the
RMS shaking force plus the RMS moment, each against that of the bare design.
"""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from scipy.optimize import minimize

import repro

jax.config.update("jax_enable_x64", True)

machine = repro.loads(repro.example("crank_rocker"))
time = machine.time(72)
LENGTHS = np.array([0.1, 0.27, 0.25])  # crank, coupler, rocker (m)
ADDED_MASS, RADIUS = 1.0, 0.1


def design(x: Any) -> Any:
    """x: three factors on the lengths, the crank's share of the mass, and two weights' angles."""
    mechanism = machine.mechanism
    for link, point, length, factor in zip(mechanism.links, "ABB", LENGTHS, x[:3], strict=True):
        mechanism = mechanism.with_point(link.name, point, repro.Vec(factor * length, 0.0))
        # A longer link is heavier in proportion.
        mechanism = mechanism.with_link(
            link.name,
            mass=link.mass * factor,
            com=link.com * factor,
            inertia=link.inertia * factor**3,
        )
    for name, share, angle in (("crank", x[3], x[4]), ("rocker", 1 - x[3], x[5])):
        weight = repro.Counterweight(ADDED_MASS * share, repro.Vec.polar(angle) * RADIUS)
        mechanism = mechanism.with_counterweight(name, weight)
    return mechanism


def measures(mechanism: Any) -> Any:
    """RMS force (N), RMS moment (N m), and the rocker's swing (rad)."""
    result = repro.dynamics(mechanism, machine.motion, time)
    swing = jnp.ptp(result.trajectory["rocker"].pose.axis.angle())
    return jnp.array(
        [result.force.squared().mean() ** 0.5, (result.moment**2).mean() ** 0.5, swing]
    )


bare = measures(machine.mechanism)


def cost(x: Any) -> Any:
    force, moment, swing = measures(design(x)) / bare
    return force + moment + 1000 * (swing - 1) ** 2


def optimum(freedom: float) -> Any:
    """The best design whose lengths change by at most this fraction."""
    bounds = [(1 - freedom, 1 + freedom)] * 3 + [(0, 1), (None, None), (None, None)]
    return minimize(
        with_gradient, [1, 1, 1, 0.5, 3, 3], jac=True, bounds=bounds, method="L-BFGS-B"
    ).x


with_gradient = jax.jit(jax.value_and_grad(cost))
designs = {"bare": machine.mechanism, "weights alone": design(optimum(0.0))}
designs["weights and lengths"] = design(best := optimum(0.15))
for title, mechanism in designs.items():
    force, moment, swing = measures(mechanism)
    print(f"{title:20} {force:5.1f} N {moment:5.2f} N m, swing {np.degrees(swing):.0f} deg")
print("lengths (m):", (best[:3] * LENGTHS).round(3))
