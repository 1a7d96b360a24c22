"""What a paper prints, and the status last found for each claim, read from ``printed.toml``."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass

from repro.validation.tolerance import Estimate, nominal


@dataclass(frozen=True)
class Entry:
    """One claim's place in the paper, its recorded status and, for a number, its print."""

    where: str
    status: str
    printed: str | float | None = None


@dataclass(frozen=True)
class Record:
    """The contents of a ``printed.toml``. A quoted number is rounded; a bare one is exact."""

    key: str
    reference: str
    equations: int  #: how many numbered equations the paper has
    definitions: dict[str, str]  #: equations that only define a symbol, by their place
    inputs: dict[str, dict[str, Estimate]]  #: by example, then by symbol
    claims: dict[str, Entry]

    @staticmethod
    def parse(key: str, text: str) -> Record:
        data = tomllib.loads(text)
        return Record(
            key=key,
            reference=data["reference"],
            equations=data["equations"],
            definitions=data.get("definitions", {}),
            inputs={
                example: {symbol: Estimate.printed(value) for symbol, value in table.items()}
                for example, table in data["inputs"].items()
            },
            claims={name: Entry(**entry) for name, entry in data["claims"].items()},
        )

    def values(self, example: str) -> dict[str, float]:
        """One example's inputs, without their rounding."""
        return nominal(self.inputs[example])

    def printed(self, claim: str) -> Estimate:
        """A printed result, to judge a claim or to see what building with it would do."""
        value = self.claims[claim].printed
        if value is None:
            raise KeyError(f"claim {claim} of {self.key} has no printed number")
        return Estimate.printed(value)
