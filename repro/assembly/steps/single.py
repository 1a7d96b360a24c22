"""Assembly steps that place one link: from a coordinate, from a gear, or from other links."""

from repro.assembly.planning.initial_pose import Track
from repro.assembly.poses import Assembly
from repro.model import GROUND, X_AXIS, Mechanism, Pose, Vec
from repro.numerics import Real, pytree
from repro.numerics.arrays import static


def guide(assembly: Assembly, link: str, placed: str) -> tuple[Pose, Vec]:
    """The pose of ``link`` at zero travel on its slider with ``placed``, and the way it slides."""
    slider, host = assembly.mechanism.slider(link, placed), assembly.poses[placed]
    if slider.link == link:
        along = slider.direction.rotated(host.axis)
        return Pose(host.apply(slider.through), along), along
    axis = host.axis.unrotated(slider.direction)
    return Pose.pinned(slider.through, host.origin, axis), -host.axis


def tracks(mechanism: Mechanism) -> list[Track]:
    """The sliders, then the slots."""
    sliders: list[Track] = [(slider.link, slider.on) for slider in mechanism.sliders]
    return sliders + [(slot.link, slot.on, slot.point) for slot in mechanism.slots]


def has_travel(assembly: Assembly, link: str, on: str, point: str | None = None) -> bool:
    """Whether enough is placed for `travel`."""
    located = link in assembly.poses if point is None else point in assembly.points
    return located and on in assembly.poses


def travel(assembly: Assembly, link: str, on: str, point: str | None = None) -> Real:
    """How far (m) the slider between two links, or a ``point`` in a slot, is from ``through``."""
    if point is not None:
        slot = next(k for k in assembly.mechanism.slots if (k.point, k.on) == (point, on))
        through, along = assembly.line(slot)
        return along.dot(assembly.points[point] - through)
    slider = assembly.mechanism.slider(link, on)
    pose, host = assembly.poses[slider.link], assembly.poses[slider.on]
    return pose.axis.dot(pose.origin - host.apply(slider.through))


@pytree
class Turn:
    """``link`` turns about the located ``pin``; the coordinate is its angle from ``on``."""

    link: str = static()
    pin: str = static()
    coordinate: int = static(default=0)
    on: str = static(default=GROUND)

    def place(self, assembly: Assembly) -> None:
        angle = assembly.coordinate(self.coordinate)
        axis = Vec.polar(angle)
        if self.on != GROUND:
            axis = axis.rotated(assembly.poses[self.on].axis)
        if self.on in assembly.angles:
            assembly.angles[self.link] = assembly.angles[self.on] + angle
        assembly.put_at(self.link, self.pin, axis)


@pytree
class Slide:
    """``link`` moves on its slider with the placed link ``on``; the coordinate is the travel."""

    link: str = static()
    coordinate: int = static(default=0)
    on: str = static(default=GROUND)

    def place(self, assembly: Assembly) -> None:
        start, along = guide(assembly, self.link, self.on)
        travel = assembly.coordinate(self.coordinate)
        assembly.put(self.link, Pose(start.origin + along * travel, start.axis))


@pytree
class Free:
    """Three coordinates are the (x, y, angle) of ``link``, as for a robot's platform."""

    link: str = static()
    coordinates: tuple[int, int, int] = static(default=(0, 1, 2))

    def place(self, assembly: Assembly) -> None:
        x, y, angle = (assembly.coordinate(index) for index in self.coordinates)
        assembly.angles[self.link] = angle
        assembly.put(self.link, Pose(Vec(x, y), Vec.polar(angle)))


@pytree
class Between:
    """``link`` joins two located points."""

    link: str = static()
    ends: tuple[str, str] = static()

    def place(self, assembly: Assembly) -> None:
        assembly.put_between(self.link, *self.ends)


@pytree
class Guided:
    """``link`` hangs on the located ``pin``, and its slider with ``on`` gives its direction."""

    link: str = static()
    pin: str = static()
    on: str = static()

    def place(self, assembly: Assembly) -> None:
        assembly.put_at(self.link, self.pin, guide(assembly, self.link, self.on)[0].axis)


@pytree
class Parallel:
    """``link`` hangs on the located ``pin``, its x axis turned by ``offset`` from that of ``to``.

    This is a side of a parallelogram, and stays one when the parallelogram goes flat.
    """

    link: str = static()
    pin: str = static()
    to: str = static()
    offset: Vec = X_AXIS

    def place(self, assembly: Assembly) -> None:
        assembly.put_at(self.link, self.pin, assembly.poses[self.to].axis.rotated(self.offset))


@pytree
class Geared:
    """``link`` turns about the located ``pin`` as its `Gear` dictates.

    With a ratio that is not whole, the driver's and carrier's whole turns matter. Where they are
    unknown (see `Assembly.angle`) the link's speed is still right but its angle may jump.
    """

    link: str = static()
    pin: str = static()

    def place(self, assembly: Assembly) -> None:
        gear = next(gear for gear in assembly.mechanism.gears if gear.link == self.link)
        carrier = assembly.angle(gear.carrier)
        angle = carrier + gear.phase + gear.ratio * (assembly.angle(gear.driver) - carrier)
        if gear.carrier in assembly.angles and gear.driver in assembly.angles:
            assembly.angles[self.link] = angle
        assembly.put_at(self.link, self.pin, Vec.polar(angle))
