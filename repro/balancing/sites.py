"""Where on a link a counterweight may go."""

from dataclasses import dataclass
from typing import NamedTuple

from repro.balancing.steel_disc import disc_inertia
from repro.model import ORIGIN, Mechanism, Vec


class Place(NamedTuple):
    """The link and the plane of a disc. A design has at most one disc in each place."""

    link: str
    z: float | None = None  #: None for the link's own plane


@dataclass(frozen=True)
class Site:
    """Where a link's counterweight may be: its centre within ``radius`` of ``hub``."""

    link: str
    hub: Vec
    radius: float
    thickness: float  #: the most that the disc may have
    pin: Vec  #: the link's ground pin, or else its first point
    length: float  #: of the link, from its pin
    z: float | None = None  #: the disc's plane, if not its link's

    @staticmethod
    def on(
        mechanism: Mechanism,
        link: str,
        radius: float | None,
        thickness: float | None,
        from_pin: bool = False,
    ) -> "Site":
        """A given radius counts from the link's origin, unless ``from_pin``. With none given, the
        radius is the link's own length, from its pin."""
        points = mechanism.link(link).points
        names = sorted(points, key=lambda name: name not in mechanism.ground)
        pin = points[names[0]] if names else ORIGIN
        length = max((float((at - pin).norm()) for at in points.values()), default=0.0)
        length = length or mechanism.size / 2
        hub = pin if from_pin or radius is None else ORIGIN
        return Site(link, hub, radius or length, thickness or radius or length, pin, length)

    @property
    def place(self) -> Place:
        return Place(self.link, self.z)

    @property
    def offset(self) -> float:
        """The distance (m) from the hub to the pin."""
        return float((self.pin - self.hub).norm())

    @property
    def anchor(self) -> Vec:
        """The allowed place that is nearest to the pin."""
        if self.offset <= self.radius:
            return self.pin
        return self.hub + (self.pin - self.hub) * (self.radius / self.offset)

    @property
    def compactness(self) -> float:
        """The factor k (m^2/kg) such that a disc that is thin enough has an inertia over k m^2."""
        return disc_inertia(1.0, self.thickness)
