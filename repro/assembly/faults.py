"""The ways in which a step can fail to close, as data with their wording."""

from dataclasses import dataclass
from enum import Enum


class Miss(Enum):
    """The kinds of failure. Each text has a field for each name, and one for a near miss."""

    LINKS = "links {} and {} {nearly}miss each other at {}"
    GUIDES = "the guides of {} and {} {nearly}miss each other"
    ROD_AND_GUIDE = "link {} {nearly}misses the guide of {}"
    GUIDE_AND_PINS = "the guide between {} and {} {nearly}misses its pins"
    ROD_AND_SLOT = "link {} {nearly}misses the slot of point {} in {}"
    SLOT_AND_POINT = "the slot of {} {nearly}misses point {}"
    POINT_AND_SLOT = "point {} of {} {nearly}misses its slot in {}"

    def __call__(self, *names: object) -> "Fault":
        return Fault(self, names)


@dataclass(frozen=True)
class Fault:
    """One place where a mechanism can come apart."""

    kind: Miss
    names: tuple[object, ...]

    def text(self, *, nearly: bool = False) -> str:
        return self.kind.value.format(*self.names, nearly="all but " * nearly)
