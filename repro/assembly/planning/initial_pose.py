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
        """A length (m) with the unit's name."""
        return f"{length / self.metres:.4g} {self.name}"

    def number(self, position: float, size: float) -> str:
        """A position (m) to four digits of the mechanism's ``size``, however far out it lies."""
        decimals = 3 - floor(log10(size / self.metres))
        return f"{round(float(position) / self.metres, decimals) + 0.0:.12g}"


@dataclass(frozen=True)
class Hints:
    """Lengths are in m. Positions are rough, and hold at the start."""

    points: dict[str, Vec] = field(default_factory=dict)  #: world positions, by name
    #: The rough travel of each track that has one.
    travels: dict[Address, float] = field(default_factory=dict)
    tolerance: float = 0.0  #: lengths this close to a special geometry are meant to have it
    unit: LengthUnit = field(default_factory=LengthUnit)
