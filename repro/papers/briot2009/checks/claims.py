"""Every claim of the paper: the equations, the examples' numbers and the sketched schemes."""

from collections.abc import Iterator

from repro.papers.briot2009.checks import (
    claims_idler,
    claims_legs,
    claims_numbers,
    claims_schemes,
    claims_slider,
)
from repro.validation.claims import Finding
from repro.validation.record import Record


def shared_findings(record: Record) -> Iterator[Finding]:
    """Yield the findings on everything that briot2016 restates."""
    yield from claims_idler.findings(record)
    yield from claims_slider.findings()
    yield from claims_legs.findings(record)
    yield from claims_numbers.shared_findings(record)
    yield from claims_schemes.prismatic()


def findings(record: Record) -> Iterator[Finding]:
    yield from shared_findings(record)
    yield from claims_numbers.own_findings(record)
    yield claims_schemes.revolute()
