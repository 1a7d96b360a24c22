"""Steps through a rack, in either direction. ``rack`` indexes the mechanism's racks."""

from repro.assembly.poses import Assembly
from repro.model import Mechanism, Pose, Rack, Step, Vec
from repro.numerics import Real, pytree, static


def motor_of(mechanism: Mechanism, rack: Rack) -> int | None:
    """The number of the drive, if any, that turns the rack's driver on either of its links."""
    for index, drive in enumerate(mechanism.drives):
        if drive.kind == "angle" and drive.link == rack.driver and drive.on in (rack.link, rack.on):
            return index
    return None


@pytree
class Racked(Step):
    """The driver's angle moves one of the rack's two links, ``link``, on the other.

    That angle comes from the drive with this ``coordinate``, so the driver may ride on ``link``.
    Without one, the driver is placed, and its whole turns and those of the rack's ``on`` are known.
    """

    rack: int = static()
    link: str = static()
    coordinate: int | None = static(default=None)
    #: The link that this drive is mounted on.
    mount: str | None = static(default=None)

    def _angle(self, assembly: Assembly, rack: Rack) -> Real:
        if self.coordinate is None:
            return assembly.angles[rack.driver] - assembly.angles[rack.on]
        angle = assembly.coordinate(self.coordinate)
        if self.mount == rack.on:
            return angle
        slider = rack.slider(assembly.mechanism)
        return angle + (1 if slider.link == rack.link else -1) * slider.direction.angle()

    def place(self, assembly: Assembly) -> None:
        rack = assembly.mechanism.racks[self.rack]
        placed = rack.on if self.link == rack.link else rack.link
        start, along = assembly.zero_travel(self.link, placed)
        distance = rack.offset + rack.radius * self._angle(assembly, rack)
        assembly.put(self.link, Pose(start.origin + along * distance, start.axis))


@pytree
class Pinion(Step):
    """The placed rack turns its driver about the located ``pin``."""

    rack: int = static()
    pin: str = static()

    def place(self, assembly: Assembly) -> None:
        rack = assembly.mechanism.racks[self.rack]
        turned = rack.rolled(assembly)
        if rack.on in assembly.angles:
            assembly.angles[rack.driver] = assembly.angles[rack.on] + turned
        axis = Vec.polar(turned).rotated(assembly.poses[rack.on].axis)
        assembly.put_at(rack.driver, self.pin, axis)
