"""A revolute joint. A file has no table of these: links that share a point name are pinned."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from repro.model.joints.base import Joint, Residuals, names_in
from repro.model.joints.placement import Linkage, Placement
from repro.model.keys import Key
from repro.model.vectors import X_AXIS, Vec
from repro.numerics import Real


@dataclass(frozen=True)
class Pin(Joint):
    """``link`` turns on ``on`` about their shared ``point``."""

    point: str
    link: str
    on: str

    noun, fault, equations = "pin", "pin {point} is open on link {link}", 2
    keys = (Key("point", "point"),)
    members = names_in("link", "on")

    @property
    def title(self) -> str:
        return f"pin {self.point} of link {self.link}"

    def residuals(self, state: Placement) -> Residuals:
        gap = state.at(self.link, self.point) - state.at(self.on, self.point)
        return Residuals([gap.x, gap.y])

    def rows(self, state: Placement) -> list[Real]:
        at = state.at(self.link, self.point)
        return [state.sliding(self.link, self.on, at, way) for way in (X_AXIS, X_AXIS.left())]

    def shifted(self, mechanism: Linkage, origins: Mapping[str, Vec]) -> Self:
        return self
