"""The five dyads (two links, three joints, no mobility), each solved in closed form.

R is a pin and P a slider. ``branch`` is +1 or -1 and picks one of two solutions. It is part of
the mechanism, so no result depends on the previous sample. A dyad that must pass through a pose
where its branches meet is in `repro.assembly.steps.change_points`.
"""

from repro.assembly.poses import Assembly, Miss
from repro.assembly.steps.base import BranchingStep
from repro.model import ORIGIN, X_AXIS, Pose, Step, Vec
from repro.numerics import Real, backend, pytree, sqrt, static


def crossing(first: Vec, first_way: Vec, second: Vec, second_way: Vec) -> Vec:
    """Where two lines meet, each given by a point and a direction."""
    return first + first_way * ((second - first).cross(second_way) / first_way.cross(second_way))


def apex(start: Vec, end: Vec, near_squared: Real, far_squared: Real, height: Real) -> Vec:
    """The point at these squared distances from ``start`` and ``end``.

    ``height`` is four times the triangle's signed area, positive to the left of start -> end.
    """
    base = end - start
    along = near_squared - far_squared + base.squared()
    return start + base.rotated(Vec(along, height) / (2 * base.squared()))


def reach_line(
    assembly: Assembly, rod: str, ends: tuple[str, str], line: tuple[Vec, Vec], branch: int
) -> Real:
    """Place a rod from its located first end to a line, and return the room (m) that it has.

    The line is a point and a direction. Branch +1 puts the second end further along it.
    """
    (anchor, joint), (through, along) = ends, line
    start = (assembly.points[anchor] - through).unrotated(along)
    length = assembly.span(rod, anchor, joint).squared()
    assembly.points[joint] = through + along * (start.x + branch * sqrt(length - start.y**2))
    assembly.put_between(rod, anchor, joint)
    return sqrt(length) - abs(start.y)


def aim_line(chord: Vec, offset: Real, branch: int) -> tuple[Vec, Real]:
    """Aim a line so that ``chord`` ends ``offset`` to its left. Give its direction and room (m).

    On branch +1 the chord also leads forwards.
    """
    ahead = branch * sqrt(chord.squared() - offset**2)
    return chord.unrotated(Vec(ahead, offset)) / chord.squared(), chord.norm() - abs(offset)


def crossing_room(assembly: Assembly, first_way: Vec, second_way: Vec) -> Real:
    """Return a length (m) that is zero where two lines are parallel, and so do not cross."""
    return abs(first_way.cross(second_way)) * assembly.mechanism.size


@pytree
class RRR(BranchingStep):
    """Two ``links`` on located ``anchors``, pinned together at ``joint``.

    Branch +1 puts the joint to the left of the line from the first anchor to the second.
    """

    links: tuple[str, str] = static()
    anchors: tuple[str, str] = static()
    joint: str = static()
    branch: int = static()

    def place(self, assembly: Assembly) -> None:
        sides = list(zip(self.links, self.anchors, strict=True))
        start, end = (assembly.points[anchor] for anchor in self.anchors)
        near, far = (assembly.span(link, anchor, self.joint).squared() for link, anchor in sides)
        base = (end - start).squared()
        height = self.branch * sqrt(4 * near * base - (near - far + base) ** 2)
        assembly.points[self.joint] = apex(start, end, near, far, height)
        for link, anchor in sides:
            assembly.put_between(link, anchor, self.joint)

        a, b, distance = sqrt(near), sqrt(far), sqrt(base)
        room = backend(a, b, distance).minimum(a + b - distance, distance - abs(a - b))
        assembly.margins[Miss.LINKS(*self.links, self.joint)] = room


@pytree
class RRP(BranchingStep):
    """A ``rod`` on the located ``anchor``, pinned at ``joint`` to a ``block`` that slides ``on``.

    Branch +1 is the solution with the larger travel.
    """

    rod: str = static()
    anchor: str = static()
    joint: str = static()
    block: str = static()
    on: str = static()
    branch: int = static()

    def place(self, assembly: Assembly) -> None:
        start, along = assembly.zero_travel(self.block, self.on)
        line = start.apply(assembly.local(self.block, self.joint)), along
        room = reach_line(assembly, self.rod, (self.anchor, self.joint), line, self.branch)
        assembly.put_at(self.block, self.joint, start.axis)
        assembly.margins[Miss.ROD_AND_GUIDE(self.rod, self.block)] = room


@pytree
class RPR(BranchingStep):
    """Two ``links`` on located ``anchors``, with a slider between them.

    On branch +1 the guide's direction leads from the first anchor towards the second.
    """

    links: tuple[str, str] = static()
    anchors: tuple[str, str] = static()
    branch: int = static(default=1)

    def place(self, assembly: Assembly) -> None:
        slider = assembly.mechanism.slider(*self.links)
        # The guide as each link sees it: a point on it and its direction.
        seen = {slider.link: (ORIGIN, X_AXIS), slider.on: (slider.through, slider.direction)}
        sides = list(zip(self.links, self.anchors, strict=True))
        first, second = (
            seen[link][1].cross(assembly.local(link, anchor) - seen[link][0])
            for link, anchor in sides
        )
        chord = assembly.points[self.anchors[1]] - assembly.points[self.anchors[0]]
        along, room = aim_line(chord, second - first, self.branch)
        for link, anchor in sides:
            assembly.put_at(link, anchor, along.unrotated(seen[link][1]))
        assembly.margins[Miss.GUIDE_AND_PINS(*self.links)] = room


@pytree
class PRP(Step):
    """Two ``links``, each sliding on the placed link in ``on``, pinned together at ``joint``."""

    links: tuple[str, str] = static()
    on: tuple[str, str] = static()
    joint: str = static()

    def place(self, assembly: Assembly) -> None:
        first, second = self.links
        start, way = assembly.zero_travel(first, self.on[0])
        other_start, other_way = assembly.zero_travel(second, self.on[1])
        pin = start.apply(assembly.local(first, self.joint))
        other_pin = other_start.apply(assembly.local(second, self.joint))
        assembly.points[self.joint] = crossing(pin, way, other_pin, other_way)
        assembly.put_at(first, self.joint, start.axis)
        assembly.put_at(second, self.joint, other_start.axis)
        assembly.margins[Miss.GUIDES(first, second)] = crossing_room(assembly, way, other_way)


@pytree
class RPP(Step):
    """A ``block`` on the located ``anchor`` slides in a ``yoke``, which slides ``on`` a link."""

    block: str = static()
    anchor: str = static()
    yoke: str = static()
    on: str = static()

    def place(self, assembly: Assembly) -> None:
        yoke, yoke_way = assembly.zero_travel(self.yoke, self.on)
        assembly.poses[self.yoke] = yoke  # at zero travel, to see where the block's guide lies
        block, block_way = assembly.zero_travel(self.block, self.yoke)
        pin = block.apply(assembly.local(self.block, self.anchor))
        shift = crossing(pin, yoke_way, assembly.points[self.anchor], block_way) - pin
        assembly.put(self.yoke, Pose(yoke.origin + shift, yoke.axis))
        assembly.put_at(self.block, self.anchor, block.axis)
