"""A mechanism seen from frames that lie on it, wherever its own frames and origin are.

About an origin a kilometre away, a link's inertia is all mass times distance squared, and a moment
is all force times distance. A check that is to tell small from zero must not look from there.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from repro.assembly.poses import Assembly, run_steps
from repro.model import GROUND, ORIGIN, Link, Mechanism, Pose, Slider, Vec
from repro.numerics import Real, pytree

#: A frame keeps its origin if that is within so many of the mechanism's lengths.
_NEAR = 2.0


@pytree
class _Reframe:
    """Places every link as ``geometry`` does, and then moves each frame to its new origin."""

    geometry: Mechanism
    origins: dict[str, Vec]

    def place(self, assembly: Assembly) -> None:
        poses = run_steps(self.geometry, assembly.coordinates).poses
        for name in self.geometry.names:
            origin = poses[name].apply(self.origins[name]) - self.origins[GROUND]
            assembly.put(name, Pose(origin, poses[name].axis.unit()))


@dataclass(frozen=True)
class LocalFrames:
    """New origins for the frames of a mechanism. No axis turns."""

    original: Mechanism
    origins: dict[str, Vec]  #: of the ground and each link, in its original frame
    length: float  #: m, the scale of the links
    rounding: float  #: of the original coordinates, as a share of ``length``

    def parts(self) -> Mechanism:
        """The links, joints and loads in the new frames, without steps."""
        old, origins = self.original, self.origins
        return replace(
            old,
            ground={name: at - origins[GROUND] for name, at in old.ground.items()},
            links=tuple(map(self._link, old.links)),
            steps=(),
            sliders=tuple(map(self._slider, old.sliders)),
            loads=tuple(replace(load, at=load.at - origins[load.link]) for load in old.loads),
        )

    def moving(self) -> Mechanism:
        """The masses in the new frames, for kinematics. Only the original can check the joints."""
        links = tuple(replace(self._link(link), points={}) for link in self.original.links)
        return Mechanism({}, links, (_Reframe(self.original.geometry(), self.origins),))

    def _link(self, link: Link) -> Link:
        origin = self.origins[link.name]
        return replace(
            link,
            points={name: at - origin for name, at in link.points.items()},
            com=link.com - origin if link.mass else ORIGIN,
            counterweights=tuple(replace(w, at=w.at - origin) for w in link.counterweights),
        )

    def _slider(self, slider: Slider) -> Slider:
        """Its travel counts from the point of the guide that is nearest to the new origin."""
        carried = self.origins[slider.link].rotated(slider.direction)
        through, across = (
            slider.through + carried - self.origins[slider.on],
            slider.direction.left(),
        )
        return replace(slider, through=across * across.dot(through))


def _length(mechanism: Mechanism, pins: dict[str, list[Vec]]) -> float:
    """The longest distance between a link's pins; for rotors and blocks, the reach of a mass."""
    spans = [(at - points[0]).norm() for points in pins.values() for at in points]
    reaches = [
        np.sqrt((link.com - pins[link.name][0]).squared() + link.inertia / link.mass)
        for link in mechanism.links
        if link.mass
    ]
    return float(max(spans) or max(reaches, default=0.0) or 1.0)


def local_frames(mechanism: Mechanism, coordinates: Sequence[Real]) -> LocalFrames:
    """A far origin moves to a pin of its link; the world's, amid the links at this pose."""
    shared, poses = mechanism.pins(), run_steps(mechanism, coordinates).poses
    pins = {
        link.name: [at for name, at in link.points.items() if name in shared] or [link.com]
        for link in mechanism.links
    }
    length = _length(mechanism, pins)
    anchors = {name: points[0] for name, points in pins.items()}
    places = [poses[name].apply(at) for name, at in anchors.items()]
    anchors[GROUND] = sum(places, ORIGIN) / len(places)
    origins = {k: at if at.norm() > _NEAR * length else ORIGIN for k, at in anchors.items()}
    farthest = max(length, *(float(at.norm()) for at in (*places, *anchors.values())))
    return LocalFrames(mechanism, origins, length, float(np.finfo(float).eps) * farthest / length)
