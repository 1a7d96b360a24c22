"""What a paper's package provides: its record, findings, figures, tables and simulation cases."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from repro.drawing.sheet import Drawing, Table
from repro.validation.claims import Claim, Finding, judge
from repro.validation.crosscheck import Case
from repro.validation.record import Record


@dataclass(frozen=True)
class Item:
    """A figure or a table: ``fig5``, ``table2``, ``appendix07``, or a name of our own."""

    name: str
    caption: str
    build: Callable[[], Drawing | Table | bytes]  #: bytes are an animated GIF

    @property
    def stem(self) -> str:
        """The file name without its ending, with figure numbers padded so that they sort."""
        number = self.name.removeprefix("fig")
        return f"fig{int(number):02d}" if number.isdigit() else self.name


@dataclass(frozen=True)
class Paper:
    record: Record
    findings: Callable[[Record], Iterable[Finding]]
    items: Callable[[Record], Iterable[Item]]
    cases: Callable[[Record], Iterable[Case]]

    def verify(self) -> list[Claim]:
        """Every claim with its status computed afresh, in the order of the record."""
        findings = list(self.findings(self.record))
        ids, recorded = sorted(finding.id for finding in findings), sorted(self.record.claims)
        if ids != recorded:
            odd = sorted(
                {name for name in ids + recorded if ids.count(name) != recorded.count(name)}
            )
            raise LookupError(f"{self.record.key}: findings and printed.toml differ in {odd}")
        claims = {finding.id: judge(finding, self.record) for finding in findings}
        return [claims[name] for name in self.record.claims]
