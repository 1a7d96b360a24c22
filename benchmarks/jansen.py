"""A sweep of every bar of Theo Jansen's leg at 360 poses, against pylinkage with numba.

Both run on one core. `repro.sweep` screens each design and returns its shaking force and moment.
pylinkage has no masses, so it is timed for the joints' positions, velocities and accelerations
alone: its compiled solver is called directly, on arrays that are prepared beforehand. The loads
that follow from those are compared with ours outside the timing.

Without pylinkage and numba, only `repro.sweep` is timed.
Usage: python benchmarks/jansen.py [--json]
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np
from timing import CPU_TIME, first_call, show, use_one_core, warm

import repro

DESIGNS, SAMPLES = 10_000, 360
#: pylinkage takes one design at a time, so timing every fifth design is enough to find its rate.
SOME = slice(None, None, 5)
SPEED = 10 * np.pi  # rad/s
#: Points are complex numbers. Jansen's published lengths are taken as millimetres.
GROUND = {"A": 0j, "C": -0.038 - 0.0078j}
BARS = {
    **{"AB": 15.0, "BD": 50.0, "CD": 41.5, "CE": 40.1, "DE": 55.8, "BF": 61.9},
    **{"CF": 39.3, "EG": 39.4, "FG": 36.7, "FH": 49.0, "GH": 65.7},
}
#: Each link is named after its joints; the masses are in kg.
MASSES = {"AB": 0.4, "BD": 0.4, "CDE": 0.6, "BF": 0.4, "CF": 0.4, "EG": 0.4, "FGH": 0.6}
#: Roughly where the joints are (m), with the crank along x.
NEAR = {"D": -0.024 + 0.031j, "F": -0.027 - 0.046j, "G": -0.059 - 0.028j}

Lengths = Mapping[str, Any]


def shape(link: str, lengths: Lengths) -> dict[str, Any]:
    """Return a link's joints in its own frame, the first at 0 and the second on the x axis."""
    base = lengths[link[:2]]
    points = {link[0]: 0j, link[1]: base + 0j}
    for apex in link[2:]:
        near, far = lengths[link[0] + apex], lengths[link[1] + apex]
        points[apex] = near * np.exp(
            1j * np.arccos((base**2 + near**2 - far**2) / (2 * base * near))
        )
    return points


def leg(lengths: Lengths) -> repro.Machine:
    def entries(points: Mapping[str, complex]) -> list[str]:
        return [f"{name} = [{at.real}, {at.imag}]" for name, at in points.items()]

    lines = ["[ground]", *entries(GROUND), "[near]", *entries(NEAR)]
    for link, mass in MASSES.items():
        points = shape(link, lengths)
        lines += [f"[links.{link}]", f"mass = {mass}", f"gyration = {0.3 * lengths[link[:2]]}"]
        lines += entries({"com": sum(points.values()) / len(points)})
        lines += [f"[links.{link}.points]", *entries(points)]
    lines += ["[[drives]]", 'link = "AB"', "start = 0", f'speed = "{SPEED} rad/s"']
    return repro.loads("\n".join(lines))


def by_repro(machine: repro.Machine, lengths: Lengths) -> Any:
    designs = machine.mechanism
    for link in MASSES:
        points = shape(link, lengths)
        designs = designs.with_point(link, link[1], repro.Vec(points[link[1]].real, 0.0))
        for apex in link[2:]:
            designs = designs.with_point(
                link, apex, repro.Vec(points[apex].real, points[apex].imag)
            )
    result = repro.sweep(machine, designs, SAMPLES)
    return result.force.x, result.force.y, result.moment


def pylinkage_solvers(lengths: Lengths) -> Iterator[Callable[[], Any]]:
    """Yield for each design a call that gives the motion of joints A, C, B, D, E, F, G and H."""
    from pylinkage import actuators, components, dyads, simulation
    from pylinkage.bridge import linkage_to_solver_data
    from pylinkage.solver.simulation import simulate_with_kinematics

    step = 2 * np.pi / SAMPLES
    for row in zip(*lengths.values(), strict=True):
        bar = dict(zip(lengths, row, strict=True))
        a, c = (components.Ground(at.real, at.imag) for at in GROUND.values())
        b = actuators.Crank(a, bar["AB"], angular_velocity=step, initial_angle=-step)
        near = {name: (at.real, at.imag) for name, at in NEAR.items()}
        d = dyads.RRRDyad(b.output, c, bar["BD"], bar["CD"], *near["D"])
        e = dyads.FixedDyad(c, d, bar["CE"], np.angle(shape("CDE", bar)["E"]))
        f = dyads.RRRDyad(b.output, c, bar["BF"], bar["CF"], *near["F"])
        g = dyads.RRRDyad(e, f, bar["EG"], bar["FG"], *near["G"])
        h = dyads.FixedDyad(f, g, bar["FH"], np.angle(shape("FGH", bar)["H"]))
        data = linkage_to_solver_data(simulation.Linkage([a, c, b, d, e, f, g, h]))
        state = data.positions, np.zeros((8, 2)), np.zeros((8, 2))  # a whole turn restores it
        joints = data.joint_types, data.parent_indices, data.constraint_offsets, data.solve_order
        crank = np.array([SPEED]), np.zeros(1), np.array([2], dtype=np.int32)
        yield partial(
            simulate_with_kinematics, *state, data.constraints, *joints, *crank, SAMPLES, 1.0
        )


def loads_from_joints(machine: repro.Machine, motion: Any) -> Any:
    """Return Fx, Fy and M of one design, from the positions and accelerations of its joints."""
    at, _, acceleration = (dict(zip("ACBDEFGH", x.view(complex).T[0], strict=True)) for x in motion)
    force = moment = 0j
    for link in machine.mechanism.links:
        near, far = link.name[:2]
        span, swing = at[far] - at[near], acceleration[far] - acceleration[near]
        share = complex(link.com.x, link.com.y) / abs(span)
        own = link.mass * (acceleration[near] + share * swing)
        force += own
        moment += (at[near] + share * span).conj() * own + link.inertia * swing / span
    return force.real, force.imag, moment.imag


def main() -> None:
    use_one_core()
    published = {bar: length / 1000 for bar, length in BARS.items()}
    machine, random = leg(published), np.random.default_rng(0)
    lengths = {bar: x * random.uniform(0.995, 1.005, DESIGNS) for bar, x in published.items()}
    calls: dict[str, Callable[[], Any]] = {"repro": partial(by_repro, machine, lengths)}
    counts = {"repro": DESIGNS}
    ours, first = first_call(calls["repro"], CPU_TIME)
    if find_spec("pylinkage") and find_spec("numba"):
        solvers = list(pylinkage_solvers({bar: x[SOME] for bar, x in lengths.items()}))
        counts["pylinkage"] = len(solvers)
        theirs = np.stack([loads_from_joints(machine, solve()) for solve in solvers], axis=1)
        for found, expected in zip(ours, theirs, strict=True):
            scale = np.abs(expected).max()
            np.testing.assert_allclose(
                found[SOME], expected, rtol=0, atol=1e-9 * scale, equal_nan=False
            )

        def by_pylinkage() -> None:
            for solve in solvers:
                solve()

        calls["pylinkage"] = by_pylinkage
    seconds = warm(calls, rounds=5, clock=CPU_TIME)
    rates = {name: counts[name] * SAMPLES / seconds[name] for name in calls}
    results = {
        "poses_per_second": rates,
        "compile_seconds": {"repro": first - seconds["repro"]},
    }
    if "pylinkage" in calls:
        results["speed_up_on_one_core"] = {"repro / pylinkage": rates["repro"] / rates["pylinkage"]}
    show(results)


if __name__ == "__main__":
    main()
