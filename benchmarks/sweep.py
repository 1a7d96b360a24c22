"""Shaking force and moment of 10,000 four-bars at 360 poses, against hand-written NumPy.

Both run on one core.
Usage: python benchmarks/sweep.py [--json]
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from timing import CPU_TIME, crank_rocker, first_call, show, use_one_core, warm

import repro

DESIGNS, SAMPLES = 10_000, 360
CHUNK = 32  # designs at a time. NumPy is fastest so, as its arrays then fit the second-level cache


def random_lengths(count: int) -> Any:
    """Return crank, coupler, rocker and ground as [length, design], within 5 % of the file's."""
    return [[0.1], [0.27], [0.25], [0.3]] * np.random.default_rng(0).uniform(0.95, 1.05, (4, count))


def with_lengths(machine: repro.Machine, lengths: Any) -> Any:
    designs = machine.mechanism
    ends = (("crank", "A"), ("coupler", "B"), ("rocker", "B"), ("ground", "C"))
    for (link, point), length in zip(ends, lengths, strict=True):
        designs = designs.with_point(link, point, repro.Vec(length, 0.0))
    return designs


def by_repro(machine: repro.Machine, lengths: Any) -> Any:
    result = repro.sweep(machine, with_lengths(machine, lengths), SAMPLES)
    return result.force.x, result.force.y, result.moment


def by_numpy(machine: repro.Machine, lengths: Any) -> Any:
    """Solve the loop's velocities and accelerations in closed form, without trigonometry."""
    crank, coupler, rocker = machine.mechanism.links
    speed = 2 * np.pi / machine.duration
    cos, sin = np.cos(speed * machine.time(SAMPLES)), np.sin(speed * machine.time(SAMPLES))
    unbalance = -crank.mass * crank.com.x * speed**2
    rocker_inertia = rocker.inertia + rocker.mass * rocker.com.x**2
    loads = np.empty((3, lengths.shape[1], SAMPLES))
    for start in range(0, lengths.shape[1], CHUNK):
        rows = slice(start, start + CHUNK)
        l1, l2, l3, d = lengths[:, rows, None]
        ax, ay = l1 * cos, l1 * sin
        dx = d - ax
        squared = dx * dx + ay * ay
        along = (l2 * l2 - l3 * l3 + squared) / (2 * squared)
        across = np.sqrt(l2 * l2 / squared - along * along)
        ux, uy = along * dx + across * ay, across * dx - along * ay  # from A to B
        vx, vy = ux - dx, uy + ay  # from C to B
        inverse = 1 / (uy * vx - ux * vy)
        rate = speed * inverse
        w2, w3 = ((ax * vy - ay * vx) * rate) ** 2, ((ax * uy - ay * ux) * rate) ** 2
        bx, by = -(speed**2) * ax - w2 * ux, -(speed**2) * ay - w2 * uy
        rx, ry = bx + w3 * vx, by + w3 * vy
        a2, a3 = (rx * vx + ry * vy) * inverse, (rx * ux + ry * uy) * inverse
        k2, k3 = coupler.com.x / l2, rocker.mass * rocker.com.x / l3
        cx, cy = ax + k2 * ux, ay + k2 * uy
        gx = coupler.mass * (k2 * (bx - a2 * uy) + (k2 - 1) * speed**2 * ax)
        gy = coupler.mass * (k2 * (by + a2 * ux) + (k2 - 1) * speed**2 * ay)
        hy = k3 * (a3 * vx - w3 * vy)
        loads[0, rows] = gx - k3 * (a3 * vy + w3 * vx) + unbalance * cos
        loads[1, rows] = gy + hy + unbalance * sin
        loads[2, rows] = cx * gy - cy * gx + d * hy + coupler.inertia * a2 + rocker_inertia * a3
    return loads


def main() -> None:
    use_one_core()
    machine, lengths = crank_rocker(), random_lengths(DESIGNS)
    calls: dict[str, Callable[[], Any]] = {
        "repro": lambda: by_repro(machine, lengths),
        "numpy": lambda: by_numpy(machine, lengths),
    }
    firsts = {name: first_call(call, CPU_TIME) for name, call in calls.items()}
    np.testing.assert_allclose(firsts["repro"][0], firsts["numpy"][0], rtol=0, atol=1e-9)
    seconds = warm(calls, clock=CPU_TIME)
    show(
        {
            "poses_per_second": {name: DESIGNS * SAMPLES / seconds[name] for name in calls},
            "compile_seconds": {name: max(0.0, firsts[name][1] - seconds[name]) for name in calls},
            "speed_up_on_one_core": {"repro / numpy": seconds["numpy"] / seconds["repro"]},
        }
    )


if __name__ == "__main__":
    main()
