"""How the cost grows with the number of dyads, on one core.

The sweeps were tuned on a chain of four-bars, and not on the radial engine.

Usage: python benchmarks/dyads.py [--json]
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from timing import CPU_TIME, first_call, show, use_one_core, warm

import repro

COUNTS, ENGINE_COUNTS = (2, 5, 10, 20), (2, 9)
DESIGNS = 2000
_DRIVE = '[[drives]]\nlink = "crank"\nstart = 0\nspeed = "10 rad/s"\n'


def _link(name: str, near: str, far: str, length: float) -> str:
    points = f"points = {{ {near} = [0, 0], {far} = [{length}, 0] }}"
    return f"[links.{name}]\n{points}\nmass = 1\ncom = [{length / 2}, 0.01]\ngyration = 0.05\n"


def chain(dyads: int) -> repro.Machine:
    """Build a crank and a row of rockers, each pushed by the one before."""
    stages = range(1, dyads + 1)
    text = "[ground]\n" + "".join(f"G{n} = [{0.3 * n}, 0]\n" for n in (0, *stages))
    text += _link("crank", "G0", "B0", 0.05)
    for n in stages:
        text += _link(f"coupler{n}", f"B{n - 1}", f"B{n}", 0.39 if n == 1 else 0.301)
        text += _link(f"rocker{n}", f"G{n}", f"B{n}", 0.25)
    text += _DRIVE
    return repro.loads(text + "[near]\n" + "".join(f"B{n} = [{0.3 * n}, 0.25]\n" for n in stages))


def radial_engine(dyads: int) -> repro.Machine:
    """Build a crank whose pin carries the rods of all the pistons."""
    text = "[ground]\nG0 = [0, 0]\n" + _link("crank", "G0", "B0", 0.05) + _DRIVE
    for n in range(1, dyads + 1):
        text += _link(f"rod{n}", "B0", f"B{n}", 0.2 + 0.001 * n)
        text += f"[links.piston{n}]\npoints = {{ B{n} = [0, 0] }}\nmass = 1\n"
        text += "com = [0, 0]\ngyration = 0.02\n"
        text += f'[[sliders]]\nlink = "piston{n}"\nthrough = [0, 0]\nnear = 0.2\n'
        text += f'angle = "{10 + 340 * n / dyads} deg"\n'
    return repro.loads(text)


def measure(build: Callable[[int], repro.Machine], counts: tuple[int, ...]) -> dict[str, Any]:
    machines = {f"{count} dyads": build(count) for count in counts}
    cranks = repro.Vec(np.linspace(0.05, 0.04, DESIGNS), 0.0)
    singles = {
        k: partial(repro.dynamics, m.mechanism, m.motion, m.time()) for k, m in machines.items()
    }
    sweeps = {
        name: partial(
            repro.sweep_summary, machine, machine.mechanism.with_point("crank", "B0", cranks)
        )
        for name, machine in machines.items()
    }
    first_single, first_sweep = {}, {}
    for name in machines:
        single, first_single[name] = first_call(singles[name], CPU_TIME)
        swept, first_sweep[name] = first_call(sweeps[name], CPU_TIME)
        np.testing.assert_allclose(swept.peak_moment[0], np.abs(single.moment).max(), rtol=1e-9)
    seconds = warm(sweeps, rounds=5, clock=CPU_TIME)
    per_dyad = {name: seconds[name] / count for name, count in zip(machines, counts, strict=True)}
    return {
        "dynamics_seconds": warm(singles, rounds=3, clock=CPU_TIME),
        "dynamics_first_call_seconds": first_single,
        "sweep_seconds": seconds,
        "sweep_first_call_seconds": first_sweep,
        "sweep_cost_per_dyad_against_2": {k: x / per_dyad["2 dyads"] for k, x in per_dyad.items()},
    }


def main() -> None:
    use_one_core()
    results, engine = measure(chain, COUNTS), measure(radial_engine, ENGINE_COUNTS)
    show(results | {f"radial_engine_{k}": x for k, x in engine.items() if k.startswith("sweep")})


if __name__ == "__main__":
    main()
