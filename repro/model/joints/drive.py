"""A motor between two links."""

from dataclasses import dataclass
from typing import Literal

from repro.model.joints.base import Constraint, Residuals, names_in
from repro.model.joints.placement import GROUND, Placement
from repro.model.vectors import Vec
from repro.numerics import Real


@dataclass(frozen=True)
class Drive(Constraint):
    """A motor between ``link`` and ``on``: it sets their angle, or their slider's travel."""

    link: str
    on: str = GROUND
    kind: Literal["angle", "travel"] = "angle"

    members = names_in("link", "on")

    def residuals(self, state: Placement, position: Real, whole_turns: bool) -> Residuals:
        """Return how far the drive is from ``position``, counting ``whole_turns`` if asked."""
        if self.kind == "travel":
            slider = state.mechanism.slider(self.link, self.on)
            return Residuals([slider.offset(state).x - position])
        if whole_turns:
            return Residuals(angles=[state.angle(self.link) - state.angle(self.on) - position])
        short = state.turned(self.link, self.on).unrotated(Vec.polar(position))
        return Residuals(angles=[short.angle()])

    def rows(self, state: Placement) -> list[Real]:
        """Return the one row of the Jacobian that gives the rate of its angle or travel."""
        if self.kind == "angle":
            return [state.turning(self.link, self.on)]
        slider = state.mechanism.slider(self.link, self.on)
        pose = state.poses[slider.link]
        return [state.sliding(slider.link, slider.on, pose.origin, pose.axis)]
