"""Drawings of the schemes that the paper only sketches: Figs. 1, 9 and 10."""

import re
from collections.abc import Sequence
from dataclasses import replace

from repro.drawing.schematic.figure import View, panels
from repro.drawing.schematic.lettering import symbol
from repro.drawing.sheet import Drawing
from repro.drawing.style import ORANGE
from repro.model import Mechanism
from repro.papers.briot2009.checks import schemes

_SCHEME_SIZE = schemes.Dimensions(
    base_radius=0.44, platform_radius=0.15, link_length=0.24, reach=0.42
)
#: In a small panel, this reach keeps each counterweight off the wheel on its pin.
_LONG_REACH = 0.6
#: The pose (x, y, phi) for each kind of robot, chosen so that no link hides another.
_SCHEME_POSES = {
    "3-RRR": (0.0, 0.01, 0.15),
    "3-RPR": (0.0, 0.0, 0.2),
    "3-PRR": (0.0, 0.0, -0.3),
    "3-PRP": (0.0, 0.08, 0.1),
}
#: The poses, by title, of the schemes whose added parts need another one.
_OWN_POSES = {
    "3-RPR, one Scott-Russell": (0.0, -0.05, 0.9),
    "3-PRR, one Scott-Russell": (-0.04, 0.04, -0.6),
    "3-PRP, three Scott-Russells": (-0.09, 0.08, 0.0),
}


def robot_view(mechanism: Mechanism, pose: Sequence[float], title: str = "") -> View:
    """A view of a robot, in which the links that are there only for balance are orange."""
    added = [
        name for name in mechanism.names if re.search("link[56]|crank|rod|coupler|rocker", name)
    ]
    colours = dict.fromkeys(added, ORANGE)
    return View(mechanism, pose, title, colours, label=lambda n: "" if " " in n else symbol(n))


def _scheme_views(selection: slice, size: schemes.Dimensions = _SCHEME_SIZE) -> list[View]:
    views = []
    for title, build in list(schemes.SCHEMES.items())[selection]:
        mechanism, _ = schemes.sized(build(size))
        pose = _OWN_POSES.get(title, _SCHEME_POSES[title[:5]])
        views.append(replace(robot_view(mechanism, pose, title), masses=False))
    return views


def selected(selection: slice) -> Drawing:
    """Draw three schemes. The last has the most parts, and gets a row to itself."""
    *pair, last = _scheme_views(selection, replace(_SCHEME_SIZE, reach=_LONG_REACH))
    return panels([(3.9, pair), (4.7, [last])])


def revolute_robots() -> Drawing:
    geared, looped = _scheme_views(slice(2))
    bare = replace(looped, mechanism=looped.mechanism.without_counterweights())
    details = [
        replace(looped, title=title, only=[link, f"{link} coupler", f"{link} rocker", *carrier])
        for title, link, carrier in (
            ("The four-bar of $B_2C_2$", "upper2", ["lower2"]),
            ("The four-bar of $A_2B_2$", "lower2", []),
        )
    ]
    return panels([(4.2, [geared]), (6.2, [bare]), (3.2, details)])
