"""What a design must do and what it costs, and the best sizes for a given set of parts."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from repro.balancing.conditions import Equations
from repro.balancing.convex.cones import StalledError
from repro.balancing.convex.load_envelope import LoadEnvelope
from repro.balancing.limits import Limits
from repro.balancing.wheels.candidates import Candidates, Weight, Wheel, pairs
from repro.balancing.wheels.effects import Columns, Effects
from repro.balancing.wheels.program import USABLE, Body, Program, Units
from repro.machines.machine import Machine
from repro.model import GROUND
from repro.numerics import Real

#: Prices, as shares of a part's mass: of a wheel that moves, of one that needs a belt, and of
#: inertia, so that none is added where it changes nothing.
_MOVING, _BELTED, _INERTIA = 0.25, 0.25, 1e-3
#: The least weight of mass against effort, and the weight of both against a minimised load.
_TIE_BREAK = 2e-3
#: Peaks on the grid keep to this share of a limit, as one between two times may be higher.
_BETWEEN_TIMES = 0.998
_MOST_EXCHANGES = 12


@dataclass(frozen=True)
class Goal:
    """A load to minimise."""

    load: str
    measure: str


@dataclass(frozen=True)
class Design:
    bodies: dict[Weight | Wheel, Body]  #: in the order of the candidates
    cost: float
    effort: float  #: RMS of the motors' torques together, N m
    missed: Real = field(repr=False)  #: of each equation, kg

    @property
    def mass(self) -> float:
        return float(sum(body.mass for body in self.bodies.values()))

    @property
    def weights(self) -> dict[Weight, Body]:
        return {part: body for part, body in self.bodies.items() if isinstance(part, Weight)}

    @property
    def wheels(self) -> dict[Wheel, Body]:
        return {part: body for part, body in self.bodies.items() if isinstance(part, Wheel)}

    def without(self, *parts: Weight | Wheel) -> Candidates:
        return [part for part in self.bodies if part not in parts]

    def replacing(self, old: Wheel, new: Wheel) -> Candidates:
        return [new if part is old else part for part in self.bodies]


class Task:
    """The task is to meet the ``equations``, or with a ``goal`` to leave the least of that load."""

    def __init__(
        self,
        machine: Machine,
        equations: Equations,
        limits: Limits,
        samples: int | None,
        goal: Goal | None = None,
    ) -> None:
        self.machine, self._samples = machine, samples
        self.mechanism = mechanism = machine.mechanism
        self.equations, self.limits, self.goal = equations, limits, goal
        mass = float(mechanism.total_mass) / len(mechanism.links)
        self.units = Units(mass or 1.0, equations.frames.length)
        self.columns = Columns(mechanism.names, [pair[:2] for pair in pairs(mechanism, limits)])
        self._rows = self.columns.of_momentum(equations.rows, equations.residuals)
        self.weigh_mass_alone()

    @cached_property
    def effects(self) -> Effects:
        envelope = LoadEnvelope(self.machine, self.limits, set(), self._samples)
        return Effects(envelope, self.columns, self.units.length)

    def weigh_mass_alone(self) -> None:
        self._mass_price = 1 / (self.limits.max_added_mass if self.goal else self.units.mass)
        self._effort_price, self._usual_effort = 0.0, 1.0

    def weigh_against(self, lightest: Design) -> None:
        """Price mass and effort as shares of those of the lightest design."""
        weight = self.limits.effort_share
        usual = self.limits.max_added_mass if self.goal else lightest.mass or self.units.mass
        self._mass_price = max(1 - weight, _TIE_BREAK) / usual
        if lightest.effort > 1e-9 * self._size_of(self.effects.rms["force"]) * self.units.length:
            self._effort_price, self._usual_effort = weight, lightest.effort

    def _size_of(self, terms: Real) -> float:
        """Return the bare machine's load as a scale, or a floor if it is balanced already."""
        first_moments = terms[..., 1 : 4 * len(self.mechanism.links) : 4]
        effect = abs(first_moments).max() * self.units.mass * self.units.length
        return float(max(np.linalg.norm(terms[..., -1], axis=1).max(), 1e-3 * effect)) or 1.0

    def _minimised(self, goal: Goal) -> Real:
        rms = goal.measure == "rms"
        return self.effects.rms[goal.load] if rms else self.effects.peaks(goal.load)

    def _misses(self, program: Program) -> Real:
        return self._rows @ program.vector(self.columns, self.equations.frames.origins)

    def _priced_mass(self, program: Program) -> Real:
        total = np.zeros_like(program.cones.one)
        for part, body in program.bodies.items():
            total += body.mass + _INERTIA * (body.transport + body.own) / self.units.length**2
            if isinstance(part, Wheel):
                total += _MOVING * (part.carrier != GROUND) * body.mass
                total += _BELTED * body.belted / (part.max_ratio * part.radius**2 / 2)
        return total

    def _program(self, candidates: Candidates) -> Program:
        """Start a program for these parts, with the limit on the added mass."""
        program = Program(candidates, self.units)
        if budget := self.limits.max_added_mass:
            mass = sum(body.mass for body in program.bodies.values())
            spare = USABLE * budget * program.cones.one - mass
            program.cones.not_negative(spare / max(budget, self.units.mass))
        return program

    def _optimum(self, candidates: Candidates) -> tuple[Program, Real, Real | None]:
        program = self._program(candidates)
        cones, vector = program.cones, program.vector(self.columns)
        for load, limit in self.limits.loads().items():
            if self.goal or load == "torque":
                peaks = self.effects.peaks(load)
                unit = max(limit, self._size_of(peaks))
                cones.norms_below(_BETWEEN_TIMES * limit / unit * cones.one, peaks @ vector / unit)
        cost = self._mass_price * self._priced_mass(program) + self._effort_price * program.effort
        if self._effort_price:
            efforts = self.effects.rms["torque"] @ vector
            cones.norms_below(program.effort, efforts / self._usual_effort)
        else:
            program.zero(program.effort)
        if self.goal:
            terms = self._minimised(self.goal)
            cones.norms_below(program.level, terms @ vector / self._size_of(terms))
            cost = program.level + _TIE_BREAK * cost
        else:
            misses = self._misses(program) / self.units.mass
            # A row that no part touches is rounding, if it holds at all.
            touched = abs(misses).max(axis=1, initial=0.0) > 10 * self.equations.noise
            program.zero(program.level, *misses[touched])
        return program, cost, cones.minimise(cost)

    def solve(self, candidates: Candidates, polish: bool = False) -> Design | None:
        """The best design of these parts, or None if the solver finds none."""
        for _ in range(_MOST_EXCHANGES):
            try:
                program, cost, solution = self._optimum(candidates)
            except StalledError:
                return None
            if solution is None:
                return None
            vector = program.vector(self.columns) @ solution
            if not self.effects.exchange(vector, self._bounds(vector)):
                final = program.polished(solution) if polish else solution
                return self._design(program, cost, final)
        return None

    def _bounds(self, vector: Real) -> dict[str, float]:
        """Return the peaks to which the times that are not in the program must keep."""
        loads = self.limits.loads()
        bounds = {load: _BETWEEN_TIMES**0.5 * limit for load, limit in loads.items()}
        if self.goal and self.goal.measure == "peak":
            terms = self._minimised(self.goal)
            peak = np.linalg.norm(terms @ vector, axis=1).max() + 1e-6 * self._size_of(terms)
            bounds[self.goal.load] = min(peak / _BETWEEN_TIMES, bounds.get(self.goal.load, np.inf))
        return bounds

    def _design(self, program: Program, cost: Real, solution: Real) -> Design:
        bodies = {k: Body(*(np.array(b) @ solution).tolist()) for k, b in program.bodies.items()}
        efforts = self.effects.rms["torque"] @ program.vector(self.columns) @ solution
        effort, missed = float(np.linalg.norm(efforts)), self._misses(program) @ solution
        return Design(bodies, float(cost @ solution), effort, missed)

    def beyond_reach(self, candidates: Candidates) -> Real:
        """Return what parts of any size and sign leave of each equation (kg), by least squares."""
        columns = self.columns
        links = {part.site.link for part in candidates} - {GROUND}
        used = [n for link in sorted(links) for n in range(len(columns))[columns.link(link)]]
        scales = [self.units.length ** (0, 1, 1, 2)[n % 4] for n in used]
        used += [columns.spin(part.pair) for part in candidates if isinstance(part, Wheel)]
        scales += [self.units.length**2] * (len(used) - len(scales))
        ways, strengths, _ = np.linalg.svd(self._rows[:, used] * scales, full_matrices=False)
        ways, needed = ways[:, strengths > 10 * self.equations.noise], self._rows[:, -1]
        return needed - ways @ (ways.T @ needed)

    def nearest_miss(self, candidates: Candidates) -> Real | None:
        """Return the least that real parts leave of each equation (kg), with no limit on loads."""
        program = self._program(candidates)
        misses = self._misses(program)
        program.zero(program.effort)
        program.cones.norms_below(program.level, misses[None] / self.units.mass)
        cost = program.level + 1e-6 * self._priced_mass(program) / self.units.mass
        try:
            solution = program.cones.minimise(cost)
        except StalledError:
            return None
        return None if solution is None else misses @ solution
