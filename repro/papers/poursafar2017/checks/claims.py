"""Every claim of the paper, section by section, against the sum over bodies."""

from collections.abc import Iterator

from repro.papers.poursafar2017.checks import (
    claims_example,
    claims_force,
    claims_manipulator,
    claims_moment,
)
from repro.papers.poursafar2017.checks.trials import Rigs
from repro.validation.claims import Finding
from repro.validation.record import Record


def findings(record: Record) -> Iterator[Finding]:
    values = record.values("example")
    rigs = Rigs(values)
    yield from claims_manipulator.findings(values, rigs)
    yield from claims_force.findings(values, rigs)
    yield from claims_moment.findings(rigs)
    yield from claims_example.findings(record, rigs)
