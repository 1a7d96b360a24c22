"""What a file says about putting its mechanism together, beyond its links and joints."""

from dataclasses import dataclass, field
from math import floor, log10

from repro.model import Vec

#: The `Track.address` of a slider or a slot.
Address = tuple[str, ...]


@dataclass(frozen=True)
class LengthUnit:
    """The unit in which a message gives lengths, so that they can be copied into the file."""

    name: str = "m"
    metres: float = 1.0

    def text(self, length: float) -> str:
        """Write a length (m) in this unit, followed by the unit's name."""
        return f"{length / self.metres:.4g} {self.name}"

    def number(self, position: float, size: float) -> str:
        """Write a position (m) in this unit, rounded at the fourth digit of ``size`` (m)."""
        decimals = 3 - floor(log10(size / self.metres))
        return f"{round(float(position) / self.metres, decimals) + 0.0:.12g}"


@dataclass(frozen=True)
class Hints:
    """The rough positions at the start that choose a branch. All lengths are in m."""

    points: dict[str, Vec] = field(default_factory=dict)  #: world positions, by name
    #: The rough travel of each track that has one.
    travels: dict[Address, float] = field(default_factory=dict)
    tolerance: float = 0.0  #: lengths this close to a special geometry are meant to have it
    unit: LengthUnit = field(default_factory=LengthUnit)
