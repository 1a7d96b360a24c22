"""A pin in a straight slot."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Self

from repro.errors import InputError
from repro.model.joints.base import Residuals, Track, names_in
from repro.model.joints.placement import GROUND, Linkage, Placement
from repro.model.keys import Key
from repro.model.vectors import ORIGIN, X_AXIS, Vec
from repro.numerics import Real, pytree, static


@pytree
class Slot(Track):
    """The ``point`` of ``link`` runs in a straight slot, and the link is free to turn."""

    point: str = static()
    link: str = static()
    on: str = static(default=GROUND)
    through: Vec = ORIGIN
    direction: Vec = X_AXIS

    noun, fault = "slot", "point {point} is off its slot in {on}"
    keys = (
        Key("point", "point"),
        # A pin that joins several links belongs to the first of them, unless the file names one.
        Key("link", "body", lambda entry: entry.mechanism.holders(entry["point"])[0]),
        *Track.line_keys,
    )
    identity, oriented = names_in("point", "on"), names_in("on")

    @property
    def full_title(self) -> str:
        return f"the slot of point {self.point} in {self.on}"

    def check(self, mechanism: Linkage) -> None:
        if self.point in mechanism.points(self.on):
            raise InputError(
                f"{self.title}: {self.point} is fixed in {self.on}, so it cannot run in a slot"
                " there"
            )
        if self.point not in mechanism.points(self.link):
            raise InputError(f"{self.title}: {self.link} has no point {self.point}")

    def runner(self, state: Placement) -> Vec:
        return state.at(self.link, self.point)

    def is_placed(self, state: Placement) -> bool:
        return self.point in state.points and self.on in state.poses

    def residuals(self, state: Placement) -> Residuals:
        return Residuals([self.offset(state).y])

    def rows(self, state: Placement) -> list[Real]:
        return [self.across(state)]

    def shifted(self, mechanism: Linkage, origins: Mapping[str, Vec]) -> Self:
        across = self.direction.left()
        return replace(self, through=across * across.dot(self.through - origins[self.on]))
