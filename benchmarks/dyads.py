"""How the cost grows with the number of dyads, on a chain of four-bars.

Usage: python benchmarks/dyads.py [--json]
"""

from functools import partial

import numpy as np
from timing import first_call, show, warm

import repro

COUNTS = (2, 5, 10, 20)
DESIGNS = 2000


def _link(name: str, near: str, far: str, length: float) -> str:
    points = f"points = {{ {near} = [0, 0], {far} = [{length}, 0] }}"
    return f"[links.{name}]\n{points}\nmass = 1\ncom = [{length / 2}, 0.01]\ngyration = 0.05\n"


def chain(dyads: int) -> repro.Machine:
    """A crank, then a row of rockers, each pushed by the one before."""
    stages = range(1, dyads + 1)
    text = "[ground]\n" + "".join(f"G{n} = [{0.3 * n}, 0]\n" for n in (0, *stages))
    text += _link("crank", "G0", "B0", 0.05)
    for n in stages:
        text += _link(f"coupler{n}", f"B{n - 1}", f"B{n}", 0.39 if n == 1 else 0.301)
        text += _link(f"rocker{n}", f"G{n}", f"B{n}", 0.25)
    text += '[[drives]]\nlink = "crank"\nstart = 0\nspeed = "10 rad/s"\n'
    return repro.loads(text + "[near]\n" + "".join(f"B{n} = [{0.3 * n}, 0.25]\n" for n in stages))


def main() -> None:
    machines = {f"{count} dyads": chain(count) for count in COUNTS}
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
        single, first_single[name] = first_call(singles[name])
        swept, first_sweep[name] = first_call(sweeps[name])
        np.testing.assert_allclose(swept.peak_moment[0], np.abs(single.moment).max(), rtol=1e-9)
    show(
        {
            "dynamics_seconds": warm(singles),
            "dynamics_first_call_seconds": first_single,
            "sweep_seconds": warm(sweeps, rounds=5),
            "sweep_first_call_seconds": first_sweep,
        }
    )


if __name__ == "__main__":
    main()
