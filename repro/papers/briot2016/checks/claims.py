"""Every claim of the chapter, computed from its own printed inputs."""

from repro.papers.briot2016.checks import section2, section3
from repro.validation.claims import Finding
from repro.validation.record import Record


def findings(record: Record) -> list[Finding]:
    return section2.findings(record) + section3.findings(record)
