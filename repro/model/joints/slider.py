"""A prismatic joint."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Self

from repro.errors import InputError
from repro.model.joints.base import Relation, Residuals, Track
from repro.model.joints.placement import GROUND, Linkage, Placement
from repro.model.keys import Key
from repro.model.vectors import ORIGIN, X_AXIS, Pose, Vec
from repro.numerics import Real, pytree, static


@pytree
class Slider(Track):
    """The origin of ``link`` runs on a guide, with its x axis along it."""

    link: str = static()
    on: str = static(default=GROUND)
    through: Vec = ORIGIN
    direction: Vec = X_AXIS

    noun, fault = "slider", "link {link} is off its guide on {on}"
    keys = (Key("link", "link"), *Track.line_keys)
    equations, has_moment = 2, True

    @property
    def full_title(self) -> str:
        return f"the slider of {self.link} on {self.on}"

    def check(self, mechanism: Linkage) -> None:
        if self.link == self.on:
            raise InputError(f"link {self.link} cannot slide on itself")

    def runner(self, state: Placement) -> Vec:
        return state.poses[self.link].origin

    def is_placed(self, state: Placement) -> bool:
        return self.link in state.poses and self.on in state.poses

    def _tilt(self, state: Placement) -> Vec:
        return state.poses[self.link].axis.unrotated(self.line(state)[1])

    def residuals(self, state: Placement) -> Residuals:
        return Residuals([self.offset(state).y], [self._tilt(state).angle()])

    def gaps(self, state: Placement) -> list[Real]:
        """Return the offset and the sine of the tilt, as a redundant guide may point backwards."""
        return [self.offset(state).y, self._tilt(state).y * state.mechanism.size]

    def travel(self, state: Placement) -> Real:
        """Return the travel along the link's own x axis, even if the guide points backwards."""
        pose = state.poses[self.link]
        return pose.axis.dot(pose.origin - self.line(state)[0])

    def rows(self, state: Placement) -> list[Real]:
        return [self.across(state), state.turning(self.link, self.on)]

    def angle_relation(self, state: Placement) -> Relation:
        return [(self.link, 1.0), (self.on, -1.0)], self.direction.angle()

    def zero_travel(self, state: Placement, link: str) -> tuple[Pose, Vec]:
        """Return the pose of either link at zero travel on the other, and the way it slides."""
        if link == self.link:
            through, along = self.line(state)
            return Pose(through, along), along
        block = state.poses[self.link]
        axis = block.axis.unrotated(self.direction)
        return Pose.pinned(self.through, block.origin, axis), -block.axis

    def old_zero(self, origins: Mapping[str, Vec]) -> Vec:
        """Return the link's new origin at the old zero of travel, along and across the guide."""
        carried = origins[self.link].rotated(self.direction)
        return (self.through + carried - origins[self.on]).unrotated(self.direction)

    def shifted(self, mechanism: Linkage, origins: Mapping[str, Vec]) -> Self:
        """Return the slider with its zero of travel at the guide's point nearest the new origin."""
        return replace(self, through=self.direction.left() * self.old_zero(origins).y)
