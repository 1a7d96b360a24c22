"""Our shaking loads and motor efforts beside those of the simulator."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase

import jax
import numpy as np

from repro.assembly import assemble, mobility
from repro.drawing.plots import Panel, plot
from repro.drawing.sheet import Drawing
from repro.errors import SimulationError
from repro.kinetics import kinematics, motor_efforts
from repro.kinetics.momentum import constraint_loads
from repro.kinetics.spatial import SpatialMechanism, spatial_dynamics
from repro.machines.machine import Machine
from repro.model import Mechanism, Motion
from repro.model.motions import coordinates, laws
from repro.numerics import Real
from repro.validation import simulator

#: The agreement that is required, as a fraction of the unbalanced peak.
TOLERANCE = 1e-4
#: The number of steps starts here and grows, as far as this, until the error is this far inside
#: the tolerance.
_FEWEST, _MOST, _MARGIN = 256, 131_072, 0.8
#: Times at which the two are compared: all are steps of every run.
_SAMPLES = 128
#: The integrator rings after the start and after a jump in jerk. These steps are left out.
_SETTLING = 40

AnyMechanism = Mechanism | SpatialMechanism


@dataclass(frozen=True)
class Case:
    """A mechanism to simulate. ``unbalanced`` sets the scale of the error."""

    name: str
    mechanism: AnyMechanism
    unbalanced: AnyMechanism
    motion: Motion
    duration: float
    #: The claims whose misprint this mechanism shows, by being built to the print.
    errata: tuple[str, ...] = ()
    plotted: bool = False
    force_only: bool = False  #: the design is not meant to cancel the moment
    #: The names of the slips that it is built with, if not all of those behind ``errata``.
    causes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Comparison:
    """``ours`` and ``simulated`` hold ``force``, ``moment`` and ``effort`` as [row, sample].

    Force and moment are what the base applies: the shaking loads, less gravity and external loads.
    """

    name: str
    errors: dict[int, float]  #: by number of steps; the last is the result
    time: Real
    ours: Mapping[str, Real]
    simulated: Mapping[str, Real]
    scales: Mapping[str, float]

    @property
    def error(self) -> float:
        return list(self.errors.values())[-1]

    @property
    def agrees(self) -> bool:
        return self.error <= TOLERANCE

    def verdict(self) -> str:
        found = (
            f"it differs by {self.error:.1e} of the unbalanced peak, with {max(self.errors)} steps."
        )
        if self.agrees:
            return f"Exudyn agrees: {found}"
        return f"Exudyn DISAGREES: {found} The simulator itself loses accuracy at a change point."

    def left(self, quantity: str) -> float:
        """The simulator's peak as a fraction of the unbalanced peak."""
        return _peak(self.simulated[quantity]) / self.scales[quantity]


def _peak(rows: Real) -> float:
    return float(np.linalg.norm(rows, axis=0).max())


def _per_link(mechanism: AnyMechanism, motion: Motion, time: Real) -> dict[str, Real]:
    """Our force, moment and effort as [row, link, sample]; a sum may stand for the links."""
    if isinstance(mechanism, SpatialMechanism):
        result = spatial_dynamics(mechanism, motion, time)
        efforts = result.input_torque[: len(mechanism.drives)]
        found = {"force": result.force, "moment": result.moment, "effort": efforts}
        return {name: rows[:, None] for name, rows in found.items()}
    trajectory = kinematics(mechanism, motion, time)
    loads = constraint_loads(mechanism, trajectory.states).about_world_origin(
        trajectory.states.pose
    )
    return {
        "force": loads.linear.array(),
        "moment": loads.angular[None],
        "effort": motor_efforts(mechanism, trajectory)[:, None],
    }


def _scale(per_link: Real) -> float:
    """The peak of the sum; for a mechanism that is balanced as it is, a share of one link's."""
    return max(_peak(per_link.sum(axis=1)), 0.05 * _peak(per_link))


def _driven(mechanism: Mechanism, motion: Motion, time: Real) -> Real:
    """Each motor's angle or travel. For a robot this is our inverse kinematics."""
    poses, rows = assemble(mechanism, *coordinates(motion, time)).poses, []
    for drive in mechanism.drives:
        if drive.kind == "angle":
            angle = poses[drive.link].axis.unrotated(poses[drive.on].axis).angle()
            rows.append(np.unwrap(angle + 0 * time))
        else:
            slider = mechanism.slider(drive.link, drive.on)
            pose = poses[slider.link]
            rows.append(pose.axis.dot(pose.origin - poses[slider.on].apply(slider.through)))
    return np.array(rows)


def _runner(case: Case) -> Callable[[Real], Real]:
    """From the times of the steps to the simulator's readings."""
    from repro.validation.simulator import planar, spatial

    mechanism, motion, duration = case.mechanism, case.motion, case.duration

    def since_start(rows: Real) -> Real:
        return rows - rows[:, :1]

    if isinstance(mechanism, SpatialMechanism):
        first = jax.tree.map(lambda a: a[..., 0], spatial_dynamics(mechanism, motion, np.zeros(1)))
        start = spatial.Start(first.rotations, first.origins, first.velocities, first.spins)
        driven = laws(motion)[: len(mechanism.drives)]
        return lambda time: spatial.simulate(
            mechanism, start, since_start(np.array(coordinates(driven, time))), duration
        )

    trajectory, starts = kinematics(mechanism, motion, 0.0), {}
    for name in mechanism.names:
        state = jax.tree.map(lambda leaf: float(leaf[0]), trajectory[name])
        pose, velocity = state.pose, state.velocity
        starts[name] = planar.Start(
            complex(*pose.origin.array()),
            float(pose.axis.angle()),
            complex(*velocity.linear.array()),
            velocity.angular,
        )
    redundant = mobility(mechanism, trajectory.poses(0)).redundant > 0
    return lambda time: planar.simulate(
        mechanism, starts, since_start(_driven(mechanism, motion, time)), duration, redundant
    )


def compare(case: Case) -> Comparison:
    """Simulate with ever shorter steps. The error is the largest of force, moment and effort."""
    simulator.require()
    # Odd samples only: the round fractions of a turn are where singular poses tend to lie.
    fractions = (2 * np.arange(_SAMPLES) + 1) / (2 * _SAMPLES)
    time = fractions * case.duration
    loads, bare = (_per_link(m, case.motion, time) for m in (case.mechanism, case.unbalanced))
    ours = {name: rows.sum(axis=1) for name, rows in loads.items()}
    scales = {name: _scale(bare[name]) or _scale(loads[name]) or 1.0 for name in ours}
    # A motor's effort is not meant to vanish, so it is its own scale, unless it happens to.
    scales["effort"] = max(_peak(ours["effort"]), 0.1 * scales["moment"])
    jolts = np.array([0.0, *(getattr(law, "duration", 0.0) for law in laws(case.motion))])
    since = time[:, None] - jolts

    run = _runner(case)
    errors: dict[int, float] = {}
    steps = _FEWEST
    while True:
        try:
            readings = run(np.linspace(0.0, case.duration, steps + 1))
        except SimulationError:
            if errors or steps >= 16 * _FEWEST:
                raise
            steps *= 2  # the step may merely be too long
            continue
        step = case.duration / steps
        kept = ~((since > -step) & (since < _SETTLING * step)).any(axis=1)
        rows = np.rint(fractions[kept] * steps).astype(int)
        found = {"force": readings.force, "moment": readings.moment, "effort": readings.efforts}
        simulated = {name: values[:, rows] for name, values in found.items()}
        expected = {name: values[:, kept] for name, values in ours.items()}
        errors[steps] = max(_peak(simulated[n] - expected[n]) / scales[n] for n in ours)
        error, earlier = errors[steps], list(errors.values())[:-1]
        finished = error < _MARGIN * TOLERANCE or error > min(earlier, default=np.inf) / 1.5
        if (earlier and finished) or steps == _MOST:
            return Comparison(case.name, errors, time[kept], expected, simulated, scales)
        # The method is of second order, which says how many steps will do.
        growth = np.ceil(np.sqrt(1.1 * error / (_MARGIN * TOLERANCE)))
        steps = min(_MOST, steps * int(np.clip(growth, 2, 16)))


def simulate(machine: Machine) -> Comparison:
    """Check a machine's loads against the simulator, on the scale of it without counterweights."""
    mechanism = machine.mechanism
    bare = mechanism.without_counterweights()
    return compare(Case("machine", mechanism, bare, machine.motion, machine.duration))


def pair(
    name: str, balanced: AnyMechanism, unbalanced: AnyMechanism, motion: Motion, duration: float
) -> tuple[Case, Case]:
    """The cases of one mechanism before and after balancing."""
    before = Case(f"{name}, unbalanced", unbalanced, unbalanced, motion, duration)
    return before, replace(before, name=f"{name}, balanced", mechanism=balanced)


def comparison_plot(comparisons: Sequence[Comparison]) -> Drawing:
    """One row per mechanism: our curves, and the simulator's points on them."""
    quantities = (
        ("force", 0, "$F_x$ (N)"),
        ("moment", -1, "$M_z$ (N m)"),
        ("effort", 0, "First motor (N m)"),
    )
    panels = []
    for found in comparisons:
        for name, row, label in quantities:
            ours, marks = found.ours[name][row], found.simulated[name][row]
            panel = Panel("Time (s)", label, found.time, {"computed": ours})
            # A load that is zero is shown on the scale of the unbalanced one, not of its noise.
            cancelled = np.abs(ours).max() < 1e-3 * found.scales[name]
            panels.append(
                replace(
                    panel,
                    marks={"Exudyn": (found.time[2::5], marks[2::5])},
                    y_limits=(-found.scales[name], found.scales[name]) if cancelled else None,
                    errors=(panel.errors[0], TOLERANCE),
                )
            )
    drawing = plot(panels, columns=3, height=1.7)
    for index, axes in enumerate(drawing.figure.axes):
        letters = f"({ascii_lowercase[index]}-{ascii_lowercase[index + 2]})"
        axes.set_title("" if index % 3 else f"{letters} {comparisons[index // 3].name}")
    return drawing
