"""Building the scene of a mechanism, once for all the poses that it will be shown in."""

from collections.abc import Collection, Iterator, Sequence
from typing import get_args

import numpy as np

from repro.drawing.geometry import hull, shortest_line
from repro.drawing.scene.joints import Setting, shapes_of
from repro.drawing.scene.shapes import Kind, Poses, Scene, Shape
from repro.model import GROUND, ORIGIN, Inertial, Link, Mechanism, Spring
from repro.model.joints.placement import Placement
from repro.model.tolerances import SAME
from repro.numerics import Real


def _corners(link: Link) -> Real:
    return np.array([at.array() for at in link.points.values() or [ORIGIN]], dtype=float)


def _centre(link: Link, outline: Real) -> Iterator[Shape]:
    """The centre of mass hangs on an arm, unless it lies on a straight link."""
    if link.mass > 0:
        centre = link.com.array()
        yield Shape("centre", link.name, centre, for_centre=True)
        detour, length = np.hypot(*(outline - centre).T).sum(), np.hypot(*np.ptp(outline, axis=0))
        if len(outline) != 2 or detour >= (1 + SAME) * length:
            yield Shape("arm", link.name, shortest_line(_corners(link), centre), for_centre=True)


def _counterweights(link: Link, ground: Collection[str]) -> Iterator[Shape]:
    """Each hangs on an arm, which starts at the link's pivot on the ground if it has one."""
    pivots = [at.array() for name, at in link.points.items() if name in ground]
    hubs = np.array(pivots) if pivots else _corners(link)
    for number, weight in enumerate(link.counterweights, 1):
        which = f" {number}" if len(link.counterweights) > 1 else ""
        at, body = weight.at.array(), Inertial.of(weight.mass, weight.at, weight.inertia)
        yield Shape("weight", link.name, at, f"Counterweight{which} on {link.name}", body=body)
        yield Shape("arm", link.name, shortest_line(hubs, at))


def _named_points(mechanism: Mechanism, links: Sequence[str]) -> dict[str, Shape]:
    """A point that several links share is drawn on the first of them."""
    held = mechanism.held_points
    found: dict[str, Shape] = {}
    for link in links:
        for name, at in mechanism.points(link).items():
            kind: Kind = "joint" if name in held else "marker"
            found.setdefault(name, Shape(kind, link, at.array(), name))
    return found


def _ends(mechanism: Mechanism, spring: Spring) -> tuple[Shape, ...]:
    held = zip(spring.links, spring.points, strict=True)
    return tuple(Shape("end", link, mechanism.points(link)[point].array()) for link, point in held)


def scene_of(mechanism: Mechanism, poses: Poses, only: Collection[str] = ()) -> Scene:
    """Return the scene of all links, or of ``only`` these.

    The ``poses`` include the ground's. They are a single pose, or arrays along a motion, and then
    the shapes of the joints are long enough for all of it.
    """
    links = [link for link in mechanism.links if link.name in only or not only]
    shown = (GROUND, *(link.name for link in links))
    outlines = {link.name: hull(_corners(link)) for link in mechanism.links}
    points = _named_points(mechanism, shown[1:] if only else shown)
    shapes = [Shape("body", link.name, outlines[link.name], link.name) for link in links]
    shapes += [shape for link in links for shape in _centre(link, outlines[link.name])]
    shapes += [shape for link in links for shape in _counterweights(link, mechanism.ground)]
    shapes += points.values()

    origins = np.array([poses[name].origin.array() for name in mechanism.names])
    if still := origins.ndim == 2:
        size = np.ptp(Scene(tuple(shapes)).at(poses).extent(), axis=0).max() or 1.0
    else:
        size = max(mechanism.size, np.ptp(origins, axis=-1).max())
    setting = Setting(mechanism, Placement(mechanism, poses), still, outlines, float(size))
    for joint in mechanism.joints:
        if joint.link in shown:
            shapes += [shape for shape in shapes_of(joint, setting) if shape.link in shown]

    springs = [spring for spring in mechanism.springs if set(spring.links) <= set(shown)]
    pins = mechanism.pins()
    pivots = [name for name in mechanism.ground if name in pins and name in points]
    pivots += [k.points[k.links.index(GROUND)] for k in springs if GROUND in k.links]
    shapes += [Shape("pivot", GROUND, mechanism.ground[k].array()) for k in dict.fromkeys(pivots)]
    shapes = [shape for shape in shapes if shape.kind != "body" or len(shape.points) > 1]
    shapes.sort(key=lambda shape: get_args(Kind).index(shape.kind))
    return Scene(tuple(shapes), tuple(_ends(mechanism, k) for k in springs), setting.size)
