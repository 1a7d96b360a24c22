"""What one verification found, and its form in JSON."""

import math
from dataclasses import asdict, dataclass, field, replace
from typing import Any, TypeVar

from repro.validation.claims import Basis, Claim, Status
from repro.validation.crosscheck import TOLERANCE, Case, Comparison
from repro.validation.record import Erratum, Kind, OwnNumbers, Record
from repro.validation.tolerance import IDENTITY

#: The most by which machines differ: in a peak or a root, as a share of the claim's tolerance, and
#: in the simulator, whose Newton steps stop short, as a share of the unbalanced peak.
_CLAIM_NOISE, _SIMULATOR_NOISE = 1e-3, 2e-6

Row = TypeVar("Row", "Claim", "Simulation")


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


def _rounded(value: Any, digits: int, noise: float, earlier: Any) -> Any:
    """``value`` to its digits, and to none under the noise. Where noise could tip the last digit
    either way, it stays as it was ``earlier``."""
    if value is None or not math.isfinite(value):
        return None

    def plain(number: float) -> float:
        return float(f"{number:.{digits}g}") if abs(number) > noise else 0.0

    doubtful = plain(value - noise / 2), plain(value + noise / 2)
    if isinstance(earlier, float) and earlier == plain(earlier):
        return earlier if doubtful[0] <= earlier <= doubtful[1] else plain(value)
    return plain(value)


def _steady(row: Row, earlier: Row | None, **fields: tuple[int, float]) -> Row:
    """``row`` with each of ``fields`` rounded to its (digits, noise)."""
    changes = {
        name: _rounded(getattr(row, name), *precision, getattr(earlier, name, None))
        for name, precision in fields.items()
    }
    return replace(row, **changes)


def _typed(row: dict[str, Any], **types: type) -> dict[str, Any]:
    return row | {name: kind(row[name]) for name, kind in types.items() if row.get(name)}


@dataclass(frozen=True)
class Results:
    claims: list[Claim]
    simulations: list[Simulation]
    errata: list[Erratum] = field(default_factory=list)  #: a repeated one once for each paper

    @property
    def papers(self) -> list[str]:
        return list(dict.fromkeys(claim.paper for claim in self.claims))

    @property
    def distinct(self) -> list[Claim]:
        """The claims that do not merely restate another."""
        return [claim for claim in self.claims if not claim.restates]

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

    def rounded(self, earlier: "Results | None" = None) -> "Results":
        """Without the digits that differ between machines, for files that are committed."""
        earlier = earlier or Results([], [])
        old_claims = {(claim.paper, claim.id): claim for claim in earlier.claims}
        old_runs = {(run.paper, run.mechanism): run for run in earlier.simulations}
        claims = [
            _steady(
                claim,
                old_claims.get((claim.paper, claim.id)),
                computed=(6, _CLAIM_NOISE * claim.tolerance),
                tolerance=(2, _CLAIM_NOISE * claim.tolerance),
                deviation=(2, max(IDENTITY, _CLAIM_NOISE * (claim.deviation or 0.0))),
            )
            for claim in self.claims
        ]
        fractions = dict.fromkeys(
            ("error", "coarse_error", "force_left", "moment_left"), (2, _SIMULATOR_NOISE)
        )
        runs = [
            _steady(run, old_runs.get((run.paper, run.mechanism)), **fractions)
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
