"""Placing the links of a linkage: each stays parallel to its side of the outer four-bar."""

from typing import NamedTuple

from repro.assembly import Assembly
from repro.assembly.poses import Miss
from repro.assembly.steps.dyads import apex
from repro.model import GROUND, Drive, Step, Vec
from repro.numerics import Real, pytree, sqrt, static
from repro.papers.vanderwijk2020.topology import Topology

__all__: list[str] = []

Lengths = tuple[Real, ...]


class Hung(NamedTuple):
    """A link, the pin that it hangs on, and the side (0 to 3) that it is parallel to."""

    link: str
    pin: str
    side: int


def hanging_order(shape: Topology) -> tuple[Hung, ...]:
    """The links from S outwards, each on a pin of an earlier one."""
    located, order = {"S"}, []
    waiting = dict(zip(shape.names, shape.members, strict=True))
    while waiting:
        name, pin = next((n, p) for n, m in waiting.items() for p in m.points if p in located)
        member = waiting.pop(name)
        order.append(Hung(name, pin, member.side))
        located.update(member.points)
    return tuple(order)


def seen_from(corner: int, lengths: Lengths) -> Lengths:
    """Rotate the list of sides so that it starts with the one that leaves this corner."""
    return (*lengths[corner:], *lengths[:corner])


def elbow(first: Vec, second: Vec, near: Real, far: Real) -> Vec:
    """The joint on the left, at these distances from the two points."""
    base = (second - first).squared()
    height = sqrt(4 * near**2 * base - (near**2 - far**2 + base) ** 2)
    return apex(first, second, near**2, far**2, height)


def side_axes(lengths: Lengths, corner: int, to_next: Vec, to_previous: Vec) -> tuple[Vec, ...]:
    """The directions of the four sides, from those towards the neighbours of one ``corner``."""
    a, b, c, d = seen_from(corner, lengths)
    after, before = to_next * a, to_previous * d
    far = elbow(after, before, b, c)
    return seen_from(-corner, (to_next, (far - after) / b, (before - far) / c, -to_previous))


def _note_margin(assembly: Assembly, lengths: Lengths, corner: int, cosine: Real) -> None:
    """Note the room that the two sides opposite a ``corner`` have, from the cosine of its angle."""
    a, b, c, d = seen_from(corner, lengths)
    diagonal = sqrt(a**2 + d**2 - 2 * a * d * cosine)
    longest, shortest = b + c, abs(b - c)
    near, far = (corner + 1) % 4, (corner + 2) % 4
    room = (longest - shortest) / 2 - abs(diagonal - (longest + shortest) / 2)
    assembly.margins[Miss.LINKS(near + 1, far + 1, f"A{far}")] = room


@pytree
class Similar(Step):
    """Hangs each link on a pin, parallel to its side of an outer four-bar of these ``lengths``.

    The coordinates are the directions of A0 A1 and of A0 A3. The pins that no link hangs on close
    only if the dimensions are right, and the assembly checks that they do.
    """

    lengths: Lengths
    order: tuple[Hung, ...] = static()

    def place(self, assembly: Assembly) -> None:
        to_a1, to_a3 = (Vec.polar(assembly.coordinate(index)) for index in (0, 1))
        axes = side_axes(self.lengths, 0, to_a1, to_a3)
        for link, pin, side in self.order:
            assembly.put_at(link, pin, axes[side])
        _note_margin(assembly, self.lengths, 0, to_a1.dot(to_a3))


def nearest_drives(order: tuple[Hung, ...]) -> tuple[Drive, Drive]:
    """Choose the drives for `Similar`: one in S, and the other there too or at the next pin."""
    first, *others = order
    second = min((o for o in others if o.side != first.side), key=lambda o: o.pin != "S")
    return Drive(first.link), Drive(second.link, GROUND if second.pin == "S" else first.link)


class Motors(NamedTuple):
    """One motor in S, and one that sets the angle at a ``corner`` of the outer four-bar."""

    drives: tuple[Drive, Drive]
    side: int  #: the side that the first motor's link is parallel to
    corner: int
    #: +1 if the second motor's link is parallel to the side that leaves the corner, else -1.
    sense: int

    @property
    def on_base(self) -> bool:
        return self.drives[1].on == GROUND


def motors_of(shape: Topology) -> Motors:
    """Choose two motors, both on the base if two links in S are parallel to neighbouring sides.

    Else the second is on the nearest pin between two such links. Opposite sides would not do:
    their directions leave the other two sides undetermined whenever those are parallel.
    """
    order = hanging_order(shape)
    points = {name: member.points for name, member in zip(shape.names, shape.members, strict=True)}
    pairs = [
        (host, hung)
        for count, hung in enumerate(order)
        for host in order[:count]
        if (hung.side - host.side) % 2 and set(points[host.link]) & set(points[hung.link])
    ]
    in_s = [
        (host, hung) for host, hung in pairs if all("S" in points[k.link] for k in (host, hung))
    ]
    host, hung = (in_s or pairs)[0]
    first = host if in_s else order[0]
    drives = Drive(first.link), Drive(hung.link, GROUND if in_s else host.link)
    if (hung.side - host.side) % 4 == 1:
        return Motors(drives, first.side, hung.side, 1)
    return Motors(drives, first.side, host.side, -1)


@pytree
class Driven(Step):
    """Places the links like `Similar`, but from the angles of the ``motors`` as coordinates."""

    lengths: Lengths
    order: tuple[Hung, ...] = static()
    motors: Motors = static()

    def place(self, assembly: Assembly) -> None:
        motors, first, second = self.motors, assembly.coordinate(0), assembly.coordinate(1)
        bend = Vec.polar(motors.sense * (second - first if motors.on_base else second))
        axes = side_axes(self.lengths, motors.corner, bend, Vec(-1.0, 0.0))
        turn = Vec.polar(first).unrotated(axes[motors.side])
        axes = tuple(axis.rotated(turn) for axis in axes)
        for link, pin, side in self.order:
            assembly.put_at(link, pin, axes[side])
        _note_margin(assembly, self.lengths, motors.corner, -bend.x)
