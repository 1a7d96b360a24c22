"""Lower the peak input torque of briot2012's balanced RRR six-bar, with JAX's gradients.

The paper chooses one parameter of the added group, its angle alpha. Here all ten, of the group and
the counterweights, are chosen together. The four-bar and its speed are the user's task, and stay as
they are. Every design is balanced anew by the paper's equations, so balance needs no constraint.
"""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from scipy.optimize import minimize, minimize_scalar

import repro
from repro.papers.briot2012 import EXAMPLES

jax.config.update("jax_enable_x64", True)

EXAMPLE = EXAMPLES["rrr"]
#: In m, kg and rad. No link or counterweight arm is longer than in the paper, or under half as
#: long, and no link is under half as heavy.
BOUNDS = {
    "alpha": (-np.pi / 2, 3 * np.pi / 2),
    "l4": (0.4, 0.8),
    "l5": (0.125, 0.25),
    "m4": (0.75, 3.0),
    "m5": (0.5, 2.0),
    "r4": (0.0, 0.8),
    "r5": (0.0, 0.25),
    "r_cp1": (-0.1, -0.05),
    "r_cp2": (0.125, 0.25),
    "r_cp3": (-0.125, -0.0625),
}
MOST_MASS = 11.0  # kg, of all that moves
LEAST_TRANSMISSION = np.radians(10)  # between links 4 and 5; at 0 the group lies flat
CENTRES = (0.2, 0.8)  # of links 4 and 5, as a share of the length
GYRATIONS = (0.2, 1.0)  # likewise; a uniform rod has 0.29, and the paper's link 5 has 0.58
SAMPLES = 720
TORQUE_SCALE = 1000.0  # N m
BROKEN = 1000.0  # worse than any scaled torque

LOW, HIGH = np.transpose(list(BOUNDS.values()))
PAPER = (np.array([EXAMPLE.inputs[symbol] for symbol in BOUNDS]) - LOW) / (HIGH - LOW)


def inputs(x: Any) -> dict[str, Any]:
    """x has each parameter as a share of the way between its bounds."""
    return dict(zip(BOUNDS, LOW + x * (HIGH - LOW), strict=True))


def largest(values: Any) -> Any:
    """Picked by index: the slope of a compiled `max` is NaN if XLA rounds two copies apart."""
    return values[values.argmax()]


def measures(x: Any) -> tuple[Any, Any]:
    """The scaled torque over a turn, and margins that are negative where a limit is broken."""
    values = inputs(x)
    machine = EXAMPLE.machine(**values)
    result = repro.dynamics(machine.mechanism, machine.motion, machine.time(SAMPLES))
    fourth, fifth = (result.trajectory[link].pose.axis for link in ("link4", "link5"))
    alignment = largest(jnp.abs(fourth.x * fifth.x + fourth.y * fifth.y))
    links = machine.mechanism.links
    mass = sum(part.mass for link in links for part in (link, *link.counterweights))
    margins = [1 - mass / MOST_MASS, jnp.arccos(alignment) - LEAST_TRANSMISSION]
    for n in (4, 5):
        link, length = machine.mechanism.link(f"link{n}"), values[f"l{n}"]
        centre, gyration = link.com.x / length, (link.inertia / link.mass) ** 0.5 / length
        for share, (least, most) in ((centre, CENTRES), (gyration, GYRATIONS)):
            margins += [share - least, most - share]
    return result.input_torque[0] / TORQUE_SCALE, jnp.array(margins)


@jax.jit
def linearised(x: Any) -> Any:
    """The slopes and the values of the peak in each twelfth of a turn, and of the margins."""

    def both(x: Any) -> Any:
        torque, margins = measures(x)
        values = jax.vmap(largest)(jnp.abs(torque).reshape(12, -1)), margins
        return values, values

    return jax.jacfwd(both, has_aux=True)(x)


def peak(x: Any) -> float:
    """The scaled peak torque over the samples; `BROKEN` for a design that breaks a limit."""
    peaks, margins = map(np.asarray, linearised(x)[1])
    return float(peaks.max()) if (margins > -1e-5).all() else BROKEN


def best_alpha() -> Any:
    """Singular poses cut the circle of alpha into windows, so a scan comes before the search."""

    def cost(share: float) -> float:
        return peak(np.append(share, PAPER[1:]))

    scan, step = np.linspace(0, 1, 72, endpoint=False, retstep=True)
    best = min(scan, key=cost)
    return np.append(minimize_scalar(cost, bounds=(best - step, best + step)).x, PAPER[1:])


def best_of_all(start: Any) -> Any:
    """A local optimum. A peak has corners, so this lowers a ceiling on the torque instead."""

    def slack(z: Any) -> Any:
        """z is x, and then the ceiling."""
        peaks, margins = map(np.asarray, linearised(z[:-1])[1])
        # A design with no real radius of gyration is NaN, and the search must step back from it.
        return np.nan_to_num(np.append(z[-1] - peaks, margins), nan=-BROKEN)

    def slopes(z: Any) -> Any:
        peaks, margins = map(np.asarray, linearised(z[:-1])[0])
        by_ceiling = np.append(np.ones(len(peaks)), np.zeros(len(margins)))
        return np.column_stack([np.vstack([-peaks, margins]), by_ceiling])

    found = minimize(
        lambda z: z[-1],
        np.append(start, peak(start)),
        jac=lambda z: np.eye(len(z))[-1],
        bounds=[(0, 1)] * len(start) + [(0, None)],
        constraints={"type": "ineq", "fun": slack, "jac": slopes},
        method="SLSQP",
    )
    if not found.success:
        raise RuntimeError(f"the search failed: {found.message}")
    return found.x[:-1]


def main() -> dict[str, Any]:
    """Prints the three designs with their true peaks, and returns them."""
    alpha_alone = best_alpha()
    designs = {"paper": PAPER, "alpha alone": alpha_alone, "all": best_of_all(alpha_alone)}
    machines = [EXAMPLE.machine(**inputs(x)) for x in designs.values()]
    summaries = [repro.analyse(machine).summary() for machine in machines]

    print(f"{'':20}", *(f"{title:>12}" for title in designs))
    for symbol in BOUNDS:
        print(f"{symbol:20}", *(f"{inputs(x)[symbol]:12.4f}" for x in designs.values()))
    for load in ("input torque", "shaking force", "shaking moment"):
        title = f"{load} ({summaries[0][load].unit})"
        print(f"{title:20}", *(f"{summary[load].peak:12.4g}" for summary in summaries))

    check = repro.simulate(machines[-1])
    verdict = "confirms" if check.agrees else "CONTRADICTS"
    print(f"The simulator {verdict} the last torque, force and moment: error {check.error:.1e}.")
    return designs


if __name__ == "__main__":
    main()
