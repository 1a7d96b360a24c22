"""What one verification found, and its form in JSON."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from repro.validation.claims import Basis, Claim, Status
from repro.validation.crosscheck import TOLERANCE, Case, Comparison
from repro.validation.record import Erratum, Kind, OwnNumbers, Record
from repro.validation.tolerance import IDENTITY


@dataclass(frozen=True)
class Simulation:
    """One mechanism in the simulator. All figures are fractions of the unbalanced peak."""

    paper: str
    mechanism: str
    error: float  #: the largest difference from our force, moment or motor effort
    steps: int
    coarse_error: float  #: the same with fewer, longer steps
    coarse_steps: int
    force_left: float  #: the simulator's own peak
    moment_left: float | None  #: None where the design does not aim at it
    errata: list[str]  #: the claims whose misprint the mechanism is built to
    causes: list[str] = field(default_factory=list)  #: the ids of the slips that it is built with

    @staticmethod
    def of(record: Record, case: Case, found: Comparison) -> "Simulation":
        (coarse_steps, coarse_error), *_, (steps, error) = found.errors.items()
        moment = None if case.force_only else found.left("moment")
        figures = error, steps, coarse_error, coarse_steps, found.left("force"), moment
        slips = [record.errata[name] for name in case.causes] or [
            slip for claim in case.errata for slip in record.causes(claim)
        ]
        causes = list(dict.fromkeys(slip.id for slip in slips))
        return Simulation(record.key, case.name, *figures, list(case.errata), causes)

    @property
    def effect(self) -> float:
        return max(self.force_left, self.moment_left or 0.0)


def _digits(value: float | None, digits: int, noise: float = 0.0) -> Any:
    return value and (float(f"{value:.{digits}g}") if abs(value) > noise else 0.0)


def _typed(row: dict[str, Any], **types: type) -> dict[str, Any]:
    return row | {name: kind(row[name]) for name, kind in types.items() if row.get(name)}


@dataclass(frozen=True)
class Results:
    claims: list[Claim]
    simulations: list[Simulation]
    errata: list[Erratum] = field(default_factory=list)  #: a repeated one once for each paper

    def surprises(self) -> list[str]:
        """Each status that differs from the recorded one, and each simulation that disagrees."""
        found = [
            f"{claim.paper} {claim.id} is {claim.status}, but recorded as {claim.recorded}"
            for claim in self.claims
            if claim.status != claim.recorded
        ]
        return found + [
            f"{run.paper} {run.mechanism} differs from the simulator by {run.error:.2g}"
            for run in self.simulations
            if not run.error <= TOLERANCE
        ]

    def of_paper(self, key: str) -> "Results":
        return Results(
            [claim for claim in self.claims if claim.paper == key],
            [run for run in self.simulations if run.paper == key],
            [erratum for erratum in self.errata if erratum.paper == key],
        )

    def rounded(self) -> "Results":
        """Without the digits that differ between machines, for files that are committed."""
        claims = [
            replace(
                claim,
                computed=_digits(claim.computed, 6),
                tolerance=_digits(claim.tolerance, 2),
                deviation=_digits(claim.deviation, 2, IDENTITY),
            )
            for claim in self.claims
        ]
        runs = [
            replace(
                run,
                error=_digits(run.error, 2),
                coarse_error=_digits(run.coarse_error, 2),
                force_left=_digits(run.force_left, 2, TOLERANCE),
                moment_left=_digits(run.moment_left, 2, TOLERANCE),
            )
            for run in self.simulations
        ]
        return Results(claims, runs, self.errata)

    def data(self) -> dict[str, Any]:
        """For JSON. ``simulations`` is there only if some were run."""
        return {name: rows for name, rows in asdict(self).items() if rows}

    @staticmethod
    def from_data(data: dict[str, Any]) -> "Results":
        return Results(
            [Claim(**_typed(row, status=Status, basis=Basis)) for row in data["claims"]],
            [Simulation(**row) for row in data.get("simulations", [])],
            [
                Erratum(**_typed(row, kind=Kind, own_numbers=OwnNumbers))
                for row in data.get("errata", [])
            ],
        )
