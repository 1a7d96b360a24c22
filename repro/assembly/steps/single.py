"""Assembly steps that place one link: from a coordinate, from a gear, or from other links."""

from repro.assembly.poses import Assembly
from repro.model import GROUND, X_AXIS, Drive, Pose, Step, Vec
from repro.numerics import pytree, static


@pytree
class Turn(Step):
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

    def driven(self) -> dict[int, Drive]:
        return {self.coordinate: Drive(self.link, self.on)}


@pytree
class Slide(Step):
    """``link`` moves on its slider with the placed link ``on``; the coordinate is the travel."""

    link: str = static()
    coordinate: int = static(default=0)
    on: str = static(default=GROUND)

    def place(self, assembly: Assembly) -> None:
        start, along = assembly.zero_travel(self.link, self.on)
        travel = assembly.coordinate(self.coordinate)
        assembly.put(self.link, Pose(start.origin + along * travel, start.axis))

    def driven(self) -> dict[int, Drive]:
        return {self.coordinate: Drive(self.link, self.on, "travel")}


@pytree
class Free(Step):
    """Three coordinates are the (x, y, angle) of ``link``, as for a robot's platform."""

    link: str = static()
    coordinates: tuple[int, int, int] = static(default=(0, 1, 2))

    def place(self, assembly: Assembly) -> None:
        x, y, angle = (assembly.coordinate(index) for index in self.coordinates)
        assembly.angles[self.link] = angle
        assembly.put(self.link, Pose(Vec(x, y), Vec.polar(angle)))

    def driven(self) -> dict[int, Drive]:
        travel = Drive(self.link, GROUND, "travel")
        return dict(zip(self.coordinates, (travel, travel, Drive(self.link)), strict=True))


@pytree
class Between(Step):
    """``link`` joins two located points."""

    link: str = static()
    ends: tuple[str, str] = static()

    may_leave_open = True

    def place(self, assembly: Assembly) -> None:
        assembly.put_between(self.link, *self.ends)


@pytree
class Guided(Step):
    """``link`` hangs on the located ``pin``, and its slider with ``on`` gives its direction."""

    link: str = static()
    pin: str = static()
    on: str = static()

    def place(self, assembly: Assembly) -> None:
        assembly.put_at(self.link, self.pin, assembly.zero_travel(self.link, self.on)[0].axis)


@pytree
class Parallel(Step):
    """``link`` hangs on the located ``pin``, its x axis turned by ``offset`` from that of ``to``.

    This is a side of a parallelogram, and stays one when the parallelogram goes flat.
    """

    link: str = static()
    pin: str = static()
    to: str = static()
    offset: Vec = X_AXIS

    may_leave_open = True

    def place(self, assembly: Assembly) -> None:
        assembly.put_at(self.link, self.pin, assembly.poses[self.to].axis.rotated(self.offset))


@pytree
class Geared(Step):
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
