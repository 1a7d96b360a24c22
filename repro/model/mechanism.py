"""A planar mechanism as data: links, joints, and the steps that put it together."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, Protocol

from repro.errors import InputError
from repro.model.joints import GROUND, Drive, Gear, Rack, Slider, Slot
from repro.model.links import Counterweight, Link
from repro.model.loads import Load, Spring, VaryingLoad
from repro.model.motions.base import Motion
from repro.model.vectors import ORIGIN, Vec, longest_span
from repro.numerics import Real, backend, pytree
from repro.numerics.arrays import as_float64, is_traced, static


class Step(Protocol):
    """Places one or more links from those placed before. A pytree; its arithmetic broadcasts.

    The model only holds steps. They and their ``assembly`` are defined in `repro.assembly`.
    """

    def place(self, assembly: Any) -> None: ...


class Origin(Protocol):
    """Knows which numbers a mechanism's steps were planned for, and how to plan for others."""

    def fit(self, mechanism: Mechanism, motion: Motion, time: Real) -> tuple[Mechanism, Real]:
        """As `Mechanism.fitted`."""


@pytree
class Mechanism:
    """Dimensions and masses, and the ``steps`` that map coordinates q to the links' poses.

    The coordinates need not be the ``drives``: a robot is placed by its platform's (x, y, phi)
    and driven at its legs. Every number is a leaf for ``jit``, ``vmap`` and ``grad``.
    """

    ground: dict[str, Vec]
    links: tuple[Link, ...]
    steps: tuple[Step, ...]
    sliders: tuple[Slider, ...] = ()
    gears: tuple[Gear, ...] = ()
    drives: tuple[Drive, ...] = static(default=())
    gravity: Vec = ORIGIN
    loads: tuple[Load, ...] = ()
    #: What the steps were planned for, if a file gave them: see `repro.machines.variants.origin`.
    origin: Origin | None = None
    slots: tuple[Slot, ...] = ()
    racks: tuple[Rack, ...] = ()
    springs: tuple[Spring, ...] = ()
    varying_loads: tuple[VaryingLoad, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """The links' names, in the order of every per-link array."""
        return tuple(link.name for link in self.links)

    @property
    def total_mass(self) -> Real:
        return sum(link.inertial().mass for link in self.links)

    @property
    def size(self) -> Real:
        """The largest distance (m) within one link or the ground, or 1 if there is none.

        Tolerances on lengths are shares of this. It depends on no frame and on no order of points.
        """
        places = self.ground, *(link.points for link in self.links)
        return _size(places) if is_traced(places) else self._plain_size

    @cached_property
    def _plain_size(self) -> Real:
        """Only plain numbers are kept, because a traced value must not outlive its trace."""
        return _size(as_float64((self.ground, *(link.points for link in self.links))))

    def link(self, name: str) -> Link:
        for link in self.links:
            if link.name == name:
                return link
        raise InputError(f"there is no link {name!r}; the links are {', '.join(self.names)}")

    def points(self, link: str) -> dict[str, Vec]:
        """The named points of a link, or of the ground, in its own frame."""
        return self.ground if link == GROUND else self.link(link).points

    def pins(self) -> dict[str, tuple[str, ...]]:
        """For each shared point name, the links that meet there, the ground first."""
        holders: dict[str, tuple[str, ...]] = {}
        for link in (GROUND, *self.names):
            for point in sorted(self.points(link)):
                holders[point] = (*holders.get(point, ()), link)
        return {point: links for point, links in holders.items() if len(links) > 1}

    def couplings(self) -> list[set[str]]:
        """The links that each joint other than a pin ties together."""
        return [
            *({slider.link, slider.on} for slider in self.sliders),
            *({slot.link, slot.on} for slot in self.slots),
            *({gear.link, gear.driver, gear.carrier} for gear in self.gears),
            *({rack.link, rack.driver, rack.on} for rack in self.racks),
        ]

    @property
    def counted_freedom(self) -> int:
        """Gruebler's count of the degrees of freedom. Each redundant constraint takes one off."""
        pairs = sum(len(links) - 1 for links in self.pins().values()) + len(self.sliders)
        return 3 * len(self.links) - 2 * pairs - len((*self.slots, *self.gears, *self.racks))

    def slider(self, first: str, second: str) -> Slider:
        """The slider between two links, whichever carries the guide."""
        for slider in self.sliders:
            if {slider.link, slider.on} == {first, second}:
                return slider
        raise InputError(f"there is no slider between {first} and {second}")

    def with_link(self, name: str, **changes: Any) -> Mechanism:
        """A copy with fields of one link replaced, as in ``with_link("crank", mass=2.0)``."""
        changed = replace(self.link(name), **changes)
        return replace(self, links=tuple(changed if k.name == name else k for k in self.links))

    def with_point(self, link: str, point: str, at: Vec) -> Mechanism:
        """A copy with one point of a link, or of the ground, moved to ``at`` in its frame."""
        points = self.points(link)
        if point not in points:
            raise InputError(f"{link} has no point {point!r}; its points are {', '.join(points)}")
        if link == GROUND:
            return replace(self, ground=points | {point: at})
        return self.with_link(link, points=points | {point: at})

    def with_counterweight(self, link: str, weight: Counterweight) -> Mechanism:
        """A copy with one more counterweight."""
        return self.with_link(link, counterweights=self.link(link).carrying(weight).counterweights)

    def without_counterweights(self) -> Mechanism:
        return replace(self, links=tuple(replace(k, counterweights=()) for k in self.links))

    def geometry(self) -> Mechanism:
        """Only what decides the poses, so that designs on one topology share compiled code."""
        links = tuple(Link(link.name, link.points) for link in self.links)
        gears = tuple(replace(gear, pressure_angle=None) for gear in self.gears)
        return Mechanism(
            self.ground, links, self.steps, self.sliders, gears, slots=self.slots, racks=self.racks
        )

    def fitted(self, motion: Motion, time: Real) -> tuple[Mechanism, Real]:
        """The `geometry`, with steps that suit its numbers along a motion up to these times.

        A design that cannot follow the motion raises `AssemblyError`. One that is traced comes
        with a flag instead, which is None if there is nothing to check.
        """
        return self.origin.fit(self, motion, time) if self.origin else (self.geometry(), None)


def _size(places: Iterable[dict[str, Vec]]) -> Real:
    span = longest_span(points.values() for points in places)
    return backend(span).where(span > 0, span, 1.0)[()]
