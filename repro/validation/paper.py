"""What a paper's package provides: its record, findings, figures, tables and simulation cases."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from repro.drawing.sheet import Drawing, Table
from repro.validation.claims import Claim, Finding, blind_spots, judge
from repro.validation.crosscheck import Case
from repro.validation.equations.values import SYMBOLS, Calculation, example_values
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
    figures: Callable[[Record], Iterable[Item]]
    cases: Callable[[Record], Iterable[Case]]
    calculations: Callable[[Record], Mapping[str, Calculation]]  #: by method

    def items(self, record: Record) -> Iterator[Item]:
        """The paper's figures and tables, and then the values of its symbols."""
        yield from self.figures(record)
        yield Item(
            SYMBOLS,
            "The value of each symbol of the balance conditions in the examples.",
            lambda: example_values(record.methods.values(), self.calculations(record)),
        )

    @cached_property
    def _found(self) -> list[Finding]:
        """The findings, in the order of the record's claims."""
        findings = list(self.findings(self.record))
        ids, recorded = Counter(each.id for each in findings), Counter(self.record.claims.keys())
        if odd := sorted((ids - recorded) + (recorded - ids)):
            raise LookupError(f"{self.record.key}: findings and printed.toml differ in {odd}")
        by_id = {finding.id: finding for finding in findings}
        return [by_id[name] for name in self.record.claims]

    def verify(self) -> list[Claim]:
        """Every claim, with its status computed."""
        return [judge(finding, self.record) for finding in self._found]

    def blind_spots(self) -> dict[str, list[str]]:
        """For each claim that passes with an input or a term made wrong, the probes it misses."""
        spots = {finding.id: blind_spots(finding, self.record) for finding in self._found}
        return {name: probes for name, probes in spots.items() if probes}
