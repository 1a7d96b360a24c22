"""Every claim of the paper."""

from collections.abc import Iterator

from repro.papers.vanderwijk2020.checks import (
    claims_appendix,
    claims_architecture,
    claims_asymmetric,
    claims_spatial,
    claims_synthesis,
    claims_twin,
)
from repro.validation.claims import Finding
from repro.validation.record import Record


def findings(record: Record) -> Iterator[Finding]:
    yield from claims_architecture.findings()
    yield from claims_synthesis.findings()
    yield from claims_asymmetric.findings(record)
    yield from claims_twin.findings(record)
    yield from claims_spatial.findings(record)
    yield from claims_appendix.findings()
