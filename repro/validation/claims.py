"""Deciding a claim's status from what was computed.

A paper's code yields findings, which hold no printed result. Only `judge` sets them beside the
print. Whatever makes a claim pass must be a `Trial`, so that `blind_spots` can see it fail.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from repro.validation.probing import Trial, result_of
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, agreement, allowance


class Status(StrEnum):
    REPRODUCED = "reproduced"
    INFERRED = "inferred"
    CORRECTED = "corrected"
    UNDECIDED = "undecided"
    NOT_REPRODUCED = "not-reproduced"


class Basis(StrEnum):
    """How much it proves that a claim agrees, where we had to infer one of its inputs."""

    INDEPENDENT = "independent"  #: the missing input was inferred from something else
    OVERDETERMINED = "overdetermined"  #: it entered a fit with more conditions than unknowns
    FITTED = "fitted"  #: the input was fitted to this very claim, so it is no evidence


Test = Check | Trial[Check]


@dataclass(frozen=True)
class Identity:
    """An equation or a statement, checked as printed and, if need be, as ``corrected``."""

    id: str
    statement: str
    check: Test
    corrected: Test | None = None  #: its probes are the very quantities that are corrected
    note: str = ""
    inferred: Basis | None = None  #: the check needs an input that the paper omits
    function: Callable[..., Any] | None = None  #: where the equation lives in code
    undecided: bool = False  #: if it fails, our copy or an unseen figure may be the reason


@dataclass(frozen=True)
class Number:
    """The first-principles value of a printed number.

    If they differ, one of three corrections may explain it. The printed inputs are wrong, and
    taken as they stand give ``literal``. The print is under the label of ``swapped_with``. Or the
    printed value is wrong, and ``corrected`` shows that ours, and no other, does what it should.
    """

    id: str
    statement: str
    computed: Estimate | Trial[Estimate]
    unit: str = ""
    note: str = ""
    inferred: Basis | None = None
    literal: Estimate | None = None
    swapped_with: str | None = None
    corrected: Test | None = None
    undecided: bool = False
    premise: Check | None = None  #: an agreement counts only if this check holds too


Finding = Identity | Number


def amended(original: Identity, as_printed: Check, note: str) -> Identity:
    """The finding for another text that prints the same equation wrongly."""
    return replace(
        original, check=as_printed, corrected=original.corrected or original.check, note=note
    )


def mended(original: Identity) -> Identity:
    """The finding for another text that prints the corrected form."""
    return replace(original, check=original.corrected or original.check, corrected=None, note="")


@dataclass(frozen=True)
class Claim:
    """A finding beside the print.

    ``tolerance`` is in ``unit`` for a number and relative for an identity. ``deviation`` is always
    relative, and is that of the claim as printed, in this check and on its test motion. An
    erratum's effect is measured in the simulator instead. The deviation is None where a statement
    has no size, or a formula cannot be evaluated as printed.
    """

    paper: str
    id: str
    where: str
    statement: str
    printed: float | None
    computed: float | None
    unit: str
    tolerance: float
    deviation: float | None
    status: Status
    recorded: str
    note: str
    function: str | None
    cause: str | None = None  #: for a corrected claim, the id of the slip behind it
    other_causes: list[str] = field(default_factory=list)  #: where several slips meet in it
    restates: str | None = None  #: "KEY/id" of the claim that this repeats unchanged
    basis: Basis | None = None  #: for an inferred claim


@dataclass(frozen=True)
class _Reading:
    """One way for a claim to hold: what was computed, and how that is set beside the print."""

    found: Any
    compare: Callable[[Any], Check] = lambda check: check

    @property
    def check(self) -> Check:
        return self.compare(result_of(self.found))


def _readings(finding: Finding, record: Record) -> tuple[_Reading, _Reading | None]:
    """The claim as printed, and as corrected if it has a correction."""
    corrected = None if finding.corrected is None else _Reading(finding.corrected)
    if isinstance(finding, Identity):
        return _Reading(finding.check), corrected

    def against(claim: str) -> Callable[[Estimate], Check]:
        return lambda computed: agreement(record.printed(claim), computed)

    if finding.literal or finding.swapped_with:
        corrected = _Reading(finding.computed, against(finding.swapped_with or finding.id))
    if finding.premise and not finding.premise.holds:
        return _Reading(replace(finding.premise, sized=False)), corrected
    return _Reading(finding.literal or finding.computed, against(finding.id)), corrected


def _status(finding: Finding, as_printed: _Reading, corrected: _Reading | None) -> Status:
    if as_printed.check.holds:
        return Status.INFERRED if finding.inferred else Status.REPRODUCED
    if finding.undecided:
        return Status.UNDECIDED
    return Status.CORRECTED if corrected and corrected.check.holds else Status.NOT_REPRODUCED


def judge(finding: Finding, record: Record) -> Claim:
    """Compute the status of one finding."""
    as_printed, corrected = _readings(finding, record)
    check, status = as_printed.check, _status(finding, as_printed, corrected)
    printed_value = computed_value = function = None
    if isinstance(finding, Identity):
        tolerance, unit = check.tolerance, ""
        if finding.function:
            function = f"{finding.function.__module__}.{finding.function.__qualname__}"
    else:
        printed, computed = record.printed(finding.id), result_of(finding.computed)
        printed_value, computed_value = printed.value, float(computed.value)
        tolerance, unit = allowance(printed, computed), finding.unit
    entry, erratum = record.claims[finding.id], status is Status.CORRECTED
    causes = [cause.id for cause in record.causes(finding.id)] if erratum else []
    return Claim(
        paper=record.key,
        id=finding.id,
        where=entry.where,
        statement=finding.statement,
        printed=printed_value,
        computed=computed_value,
        unit=unit,
        tolerance=tolerance,
        deviation=check.deviation if check.sized else None,
        status=status,
        recorded=entry.status,
        note=finding.note,
        function=function,
        cause=causes[0] if causes else None,
        other_causes=causes[1:],
        restates=entry.restates,
        basis=finding.inferred if status is Status.INFERRED else None,
    )


def blind_spots(finding: Finding, record: Record) -> list[str]:
    """The probes that the claim, or its correction, fails to notice. There should be none."""
    passing = next((r for r in _readings(finding, record) if r and r.check.holds), None)
    if passing is None:
        return []
    if not (isinstance(passing.found, Trial) and passing.found.probes):
        return ["anything, as nothing is probed"]
    return passing.found.unnoticed(lambda found: passing.compare(found).holds)
