"""From what was computed to a claim's status.

A paper's code yields findings, which hold no printed result. Only `judge` sets them beside the
print.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, agreement, allowance


class Status(StrEnum):
    REPRODUCED = "reproduced"
    INFERRED = "inferred"
    CORRECTED = "corrected"
    NOT_REPRODUCED = "not-reproduced"


@dataclass(frozen=True)
class Identity:
    """An equation or a statement, checked as printed and, if need be, as ``corrected``."""

    id: str
    statement: str
    check: Check
    corrected: Check | None = None
    note: str = ""
    inferred: bool = False  #: the check needs an input that the paper omits
    function: Callable[..., Any] | None = None  #: where the equation lives in code


@dataclass(frozen=True)
class Number:
    """The first-principles value of a printed number.

    If they differ, one of three corrections may explain it. The printed inputs are wrong, and
    taken as they stand give ``literal``. The print is under the label of ``swapped_with``. Or the
    printed value is wrong, and ``corrected`` shows that ours does what it should.
    """

    id: str
    statement: str
    computed: Estimate
    unit: str = ""
    note: str = ""
    inferred: bool = False
    literal: Estimate | None = None
    swapped_with: str | None = None
    corrected: Check | None = None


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
    relative, and is that of the claim as printed: for an erratum, the size of its effect. It is
    None where a statement has no size, or a formula cannot be evaluated as printed.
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


def _status(as_printed: Check, corrected: Check | None, inferred: bool) -> Status:
    if as_printed.holds:
        return Status.INFERRED if inferred else Status.REPRODUCED
    return Status.CORRECTED if corrected and corrected.holds else Status.NOT_REPRODUCED


def judge(finding: Finding, record: Record) -> Claim:
    """Compute the status of one finding."""
    corrected = finding.corrected
    printed_value = computed_value = function = None
    if isinstance(finding, Identity):
        as_printed, tolerance, unit = finding.check, finding.check.tolerance, ""
        if finding.function:
            function = f"{finding.function.__module__}.{finding.function.__qualname__}"
    else:
        printed, computed, unit = record.printed(finding.id), finding.computed, finding.unit
        printed_value, computed_value = printed.value, computed.value
        as_printed = agreement(printed, finding.literal or computed)
        tolerance = allowance(printed, computed)
        if finding.literal or finding.swapped_with:
            corrected = agreement(record.printed(finding.swapped_with or finding.id), computed)
    entry = record.claims[finding.id]
    return Claim(
        paper=record.key,
        id=finding.id,
        where=entry.where,
        statement=finding.statement,
        printed=printed_value,
        computed=computed_value,
        unit=unit,
        tolerance=tolerance,
        deviation=as_printed.deviation if as_printed.sized else None,
        status=_status(as_printed, corrected, finding.inferred),
        recorded=entry.status,
        note=finding.note,
        function=function,
    )
