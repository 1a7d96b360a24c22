"""The cost of a gradient in every dimension and mass, against that of the value alone.

Usage: python benchmarks/gradient.py [--json]
"""

from functools import partial
from typing import Any

import jax
import numpy as np
from timing import first_call, show, warm

import repro


def mean_squared_load(machine: repro.Machine, mechanism: Any) -> Any:
    result = repro.dynamics(mechanism, machine.motion, machine.time(360))
    return (result.force.squared() + result.moment**2).mean()


def main() -> None:
    results = {}
    for name in ("crank_rocker", "shaper"):
        machine = repro.loads(repro.example(name))
        cost, design = partial(mean_squared_load, machine), jax.device_put(machine.mechanism)
        calls = {
            "value": partial(jax.jit(cost), design),
            "gradient": partial(jax.jit(jax.grad(cost)), design),
        }
        (_, compiling), (gradient, compiling_gradient) = map(first_call, calls.values())

        mass = machine.mechanism.links[1].mass
        above, below = (
            cost(machine.mechanism.with_link(design.names[1], mass=mass + d)) for d in (1e-3, -1e-3)
        )
        np.testing.assert_allclose(gradient.links[1].mass, (above - below) / 2e-3, rtol=1e-8)
        seconds = warm(calls, rounds=300)
        results[name] = {
            "parameters": len(jax.tree.leaves(design)),
            "value seconds": seconds["value"],
            "gradient / value": seconds["gradient"] / seconds["value"],
            "compile value": compiling,
            "compile gradient": compiling_gradient,
            "first gradient / value": compiling_gradient / compiling,
        }
    show(results)


if __name__ == "__main__":
    main()
