"""The best discs within limits of any size, each answer checked against the machine's true loads.

One cone program cannot hold a gram at a kilometre beside a tonne at a millimetre. So the search
starts near the machine's own mass and size, and widens towards the limits while that helps. The
problem is convex: a design that a wider search does not beat is the global optimum.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from repro.balancing.convex.cones import INSIDE, StalledError
from repro.balancing.convex.load_envelope import Affine, Demands, Weights
from repro.balancing.counterweights.program import Discs, Search
from repro.balancing.sites import Site
from repro.balancing.steel_disc import disc_size
from repro.files.fields import LARGEST
from repro.machines.analysis.peak_rms import PEAK_ERROR
from repro.notices import Notice, warn
from repro.numerics import Real
from repro.numerics.linear import row_space

_FIRST_WIDTH, _WIDENING = 10.0, 30.0
_MOST_EXCHANGES, _MOST_TANGENTS = 40, 12
#: Loads that differ by less than this part of the bare machine's are equally good.
_TIE = 2e-7
#: A true peak may exceed the program's by this part of itself.
_GAP = 1e-5


@dataclass(frozen=True)
class Design:
    weights: Weights
    level: float  #: of the minimised load, N or N m

    @property
    def mass(self) -> float:
        return sum(weight.mass for weight in self.weights.values())


@dataclass
class Problem:
    """The discs that leave the least of a load, and of those the lightest."""

    demands: Demands
    sites: list[Site]
    limits: Mapping[str, float]  #: on peaks, by load
    #: A load's name for its peak; or one vector, such as `Demands.rms`.
    goal: str | Affine
    min_thickness: float | None = None  #: of a disc, m
    exact: bool = False  #: whether the goal must be zero
    kept: Affine | None = None  #: a load that the discs must not change

    def __post_init__(self) -> None:
        self.mechanism = self.demands.machine.mechanism
        masses = [float(link.inertial().mass) for link in self.mechanism.links]
        self.usual_mass = float(np.exp(np.mean(np.log([m for m in masses if m] or [1.0]))))
        self.bare = self.demands.check({}, dict.fromkeys(self.demands.peaks, np.inf))
        self.bare_level = self.bare[self.goal] if isinstance(self.goal, str) else self._level({})
        loads = [self._goal(), *self.demands.peaks.values()]
        self.swinging = {link for load in loads for link in self._swinging(load)}
        self.scale = self._scale(self._goal(), self.bare_level)
        self.scales = {k: self._scale(self.demands.peaks[k], self.bare[k]) for k in self.limits}

    def _goal(self) -> Affine:
        return self.demands.peaks[self.goal] if isinstance(self.goal, str) else self.goal

    def _level(self, weights: Weights) -> float:
        return self._goal().largest(weights)

    def _effects(self, load: Affine, site: Site) -> Real:
        """What a unit mass at the link's length can add, through each of its four parameters."""
        factors = abs(load.factors(site.place)).max(axis=(0, 1), initial=0.0)
        return factors * site.length ** np.array([0, 1, 1, 2])

    def _swinging(self, load: Affine) -> list[str]:
        """The links on which a disc's inertia changes the load."""
        effects = np.array([self._effects(load, site) for site in self.sites])
        matters = effects[:, 3] > 1e-12 * effects.max()
        return [site.link for site, does in zip(self.sites, matters, strict=True) if does]

    def _scale(self, load: Affine, bare: float) -> float:
        """The size of a load: that of the bare machine, unless it is balanced already."""
        return max(bare, 1e-4 * self._usual_effect(load)) or 1.0

    def _usual_effect(self, load: Affine) -> float:
        """Return the most that a disc of the usual mass can add to the load."""
        return self.usual_mass * float(max(self._effects(load, k)[1:].max() for k in self.sites))

    def _searches(self, budget: float) -> Iterator[Search]:
        """Ever wider, up to the limits."""
        farthest = max((site.radius + site.offset) / site.length for site in self.sites)
        width = _FIRST_WIDTH
        while True:
            mass = min(budget, width * self.usual_mass)
            yield Search(mass, width, mass / _FIRST_WIDTH if mass < budget else mass, {})
            if mass == budget and width >= farthest:
                return
            width *= _WIDENING

    def _discs(self, search: Search, margin: float, relaxed: bool = False) -> Discs:
        """Within the limits on loads, or if ``relaxed`` within ``level`` of them."""
        discs = Discs(self.mechanism, self.sites, search, self.swinging, self.min_thickness)
        one = discs.program.one
        for name, limit in self.limits.items():
            bound = max(INSIDE * limit - margin * self.scales[name], 0.0)
            unit = max(bound, self.scales[name])
            vectors = self.demands.peaks[name].expressions(discs.parameters, one)
            discs.program.norms_below(bound / unit * one + relaxed * discs.level, vectors / unit)
        if len(changes := self._changes(discs)):
            discs.program.zero(changes)
        return discs

    def _residual(self, discs: Discs) -> Real:
        return self._goal().expressions(discs.parameters, discs.program.one) / self.scale

    def _changes(self, discs: Discs) -> Real:
        """Independent expressions that are zero if the discs leave ``kept`` alone."""
        if self.kept is None:
            return np.zeros((0, len(discs.program.one)))
        change = self.kept.change().expressions(discs.parameters, discs.program.one)[0]
        return row_space(change, 1e-9 * abs(change).max())

    def _keeps(self, weights: Weights) -> bool:
        """Whether they leave ``kept`` alone, but for the solver's rounding."""
        kept = self.kept
        return not kept or kept.change().largest(weights) <= _TIE * self._usual_effect(kept)

    def _excess(self, search: Search) -> float:
        """By how much the nearest design misses the limits, as a part of the loads.

        This program always has a solution, so it also decides where the solver stalls on a proof.
        """
        search = replace(search, usual_mass=self.usual_mass)
        discs = self._discs(search, 0.0, relaxed=True)
        discs.program.not_negative(discs.level)
        if self.exact:
            discs.program.norms_below(discs.level, self._residual(discs))
        solution = discs.program.minimise(discs.level)
        return np.inf if solution is None else float(discs.level @ solution)

    def _needed(self, weights: Weights) -> Weights:
        """Without the discs that are only the solver's rounding, however light the others are."""
        allowed = self._level(weights) + _TIE * self.scale
        for place in sorted(weights, key=lambda place: weights[place].mass):
            rest = {other: weight for other, weight in weights.items() if other != place}
            within = (
                self.demands.peaks[name].largest(rest) <= INSIDE**0.5 * limit
                for name, limit in self.limits.items()
            )
            if self._level(rest) <= allowed and all(within) and self._keeps(rest):
                weights = rest
        return weights

    def _projected(self, discs: Discs, solution: Real, rows: Real) -> Weights:
        """The needed discs. The optimiser makes ``rows`` zero to 1e-8, and this to rounding."""
        needed = self._needed(discs.counterweights(solution))
        used = np.array([site.place in needed for site in self.sites])
        free = discs.unknowns[used, :3].reshape(-1, len(solution))
        solution = solution - solution * discs.unknowns[~used].sum(axis=(0, 1))
        solution -= np.linalg.lstsq(rows @ free.T, rows @ solution, rcond=1e-9)[0] @ free
        return discs.counterweights(solution)

    def _cancelling(self, search: Search, margin: float) -> Weights | None:
        discs = self._discs(search, margin)
        rows = row_space(self._residual(discs)[0], 1e-9)
        discs.program.zero([*rows, discs.level])
        solution = discs.program.minimise(discs.added_mass)
        if solution is None:
            return None
        weights = self._projected(discs, solution, rows)
        if self._level(weights) > 1e-8 * self.scale:
            raise StalledError("the optimiser cannot meet the conditions; try less extreme limits")
        return weights

    def _least(self, search: Search, margin: float) -> Weights | None:
        def program() -> Discs:
            discs = self._discs(search, margin)
            discs.program.norms_below(discs.level, self._residual(discs))
            return discs

        discs = program()
        solution = discs.program.minimise(discs.level)
        if solution is None:
            return None
        least = discs.level @ solution
        for slack in _TIE / 2, 10 * _TIE:  # of equally good designs, take the lightest
            discs = program()
            discs.program.not_negative((least + slack) * discs.program.one - discs.level)
            with suppress(StalledError):
                if (lightest := discs.program.minimise(discs.added_mass)) is not None:
                    solution = lightest
                    break
        best = discs.counterweights(solution)
        if self._level(best) > (least + 100 * _TIE) * self.scale:
            raise StalledError("the optimiser lost its accuracy; try less extreme limits")
        if self.kept:
            return self._projected(discs, solution, self._changes(discs))
        return self._needed(best)

    def _within(self, search: Search) -> Design | None:
        """The optimum of one search. The worst times join the program until none is violated."""
        margin, solve = 0.0, self._cancelling if self.exact else self._least
        safe = {name: limit * (1 - PEAK_ERROR) for name, limit in self.limits.items()}
        for _ in range(_MOST_EXCHANGES):
            try:
                weights = solve(search, margin)
            except StalledError:
                if self._excess(search) > 1e-8:
                    return None
                raise
            if weights is None:
                return None
            if any(self.demands.peaks[name].largest(weights) > safe[name] for name in safe):
                if margin > 1e-5:
                    break
                margin = 10 * margin or 1e-8  # the solver's rounding crossed a limit
                continue
            level, bounds = self._level(weights), dict(safe)
            if isinstance(self.goal, str):
                allowed = (1 + _GAP) * level + _TIE * self.scale
                bounds[self.goal] = min(allowed, safe.get(self.goal, np.inf))
            peaks = self.demands.check(weights, bounds)
            if all(peaks[name] <= bound for name, bound in bounds.items()):
                return Design(weights, peaks[self.goal] if isinstance(self.goal, str) else level)
        raise StalledError("the optimiser cannot settle on a design; try less extreme limits")

    def _is_better(self, new: Design, old: Design) -> bool:
        tie = 20 * _TIE * self.scale + _GAP * old.level
        lighter = new.mass < old.mass - 1e-5 * min(self.usual_mass, 1e3 * old.mass)
        return new.level < old.level - tie or (new.level <= old.level + tie and lighter)

    def _foils(self, design: Design) -> Weights:
        least = self.min_thickness or 0.0
        return {k: w for k, w in design.weights.items() if disc_size(w)[1] < least * (1 - 1e-12)}

    def _thickened(self, search: Search, design: Design) -> Design | None:
        """A design with no disc under the least thickness.

        That limit is not convex. Each disc that broke it is held near its last shape by a tangent
        to the limit, which moves while the design improves. The optimum is then only a local one.
        """
        best, near = None, dict(self._foils(design))
        if not near:
            return design
        for _ in range(_MOST_TANGENTS):
            found = self._within(replace(search, near=near))
            if found is None:
                break
            if not (foils := self._foils(found)):
                if best and not self._is_better(found, best):
                    break
                best = found
            near = near | {k: w for k, w in found.weights.items() if k in near or k in foils}
        return best

    def solve(self, budget: float | None) -> Design | None:
        """The optimum within a budget of mass (kg), or None if no design meets the limits."""
        best, stall, excess = None, None, np.inf
        if not self.exact or self.bare_level <= 1e-9 * self.scale:
            within = all(self.bare[name] <= limit for name, limit in self.limits.items())
            best = Design({}, self.bare_level) if within else None
        if budget == 0 or (best and best.level <= _TIE * self.scale):
            return best
        for index, search in enumerate(self._searches(budget or LARGEST)):
            if best:
                usual = min(self.usual_mass, search.mass)
                search = replace(search, usual_mass=usual, guess=best.weights)
            try:
                found, stall = self._within(search), None
                found = found and self._thickened(search, found)
                if not (found or best):
                    earlier, excess = excess, self._excess(search)
                    if excess > (1 - 1e-6) * earlier:
                        break
            except StalledError as error:
                stall = error
                continue
            if found and (best is None or self._is_better(found, best)):
                best = found
            elif best and index:
                break
        if stall and not (best and best.weights):
            raise stall
        if stall:
            warn(Notice.STALLED_SOLVER(reason=str(stall)))
        return best
