"""No symbol hides another, and no two labels read as one. Lengths are in typographic points."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgba

from repro.assembly import Turn
from repro.drawing.schematic.figure import View, schematic
from repro.drawing.schematic.lettering import Lettering, half_size
from repro.drawing.schematic.painter import BLOCK, TOOTH_DEPTH
from repro.drawing.style import BLUE, GREEN, INK, RED, styled
from repro.model import ORIGIN, Link, Mechanism, Vec
from repro.papers import parts
from repro.papers.vanderwijk2020.topology import NUMBERS
from tests.drawing.test_schematics import BAR
from tests.support.papers import built


def star(spokes):
    """Bars that turn together about one pivot, at equal angles."""
    ends = (Vec.polar(2 * np.pi * n / spokes) for n in range(spokes))
    links = tuple(Link(f"bar{n}", {"O": ORIGIN, f"A{n}": end}) for n, end in enumerate(ends))
    return Mechanism({"O": ORIGIN}, links, tuple(Turn(link.name, "O") for link in links))


def drawn(view):
    with styled():
        return schematic([view]).figure.axes[0]


def in_points(axes, places):
    return axes.transData.transform(places) * 72 / axes.figure.dpi


def discs(axes, look):
    """The centre and the radius of each round symbol whose line object ``look`` accepts."""
    return [
        (centre, line.get_markersize() / 2)
        for line in filter(look, axes.lines)
        for centre in in_points(axes, line.get_xydata())
    ]


def wheels(axes):
    return discs(axes, lambda line: line.get_markeredgecolor() == GREEN)


def ground(axes):
    """The thin dark lines, which are those of supports and hatching."""
    dark = (patch for patch in axes.patches if patch.get_edgecolor() == to_rgba(INK))
    return [patch for patch in dark if patch.get_linewidth() == 0.7]


def assert_labels_stand_apart(axes):
    lettering = [artist for artist in axes.artists if isinstance(artist, Lettering)][-1]
    boxes = [(text, in_points(axes, at), half_size(text)) for text, at in lettering.labels]
    for (first, here, half), (second, there, other_half) in combinations(boxes, 2):
        across, up = np.abs(here - there) - half - other_half
        assert max(across, up) > 0, f"{first} covers {second}"
        assert across > 4 or up > -2, f"{first} runs into {second}"


@pytest.mark.parametrize("count", [1, 2])
def test_the_ground_lies_outside_the_wheels_on_its_pivot(count):
    bars = star(count)
    geared = parts.joined(bars, *(parts.counter_rotation(name, "O", 1.0) for name in bars.names))
    axes = drawn(View(geared, [0.6]))
    radii = sorted(radius for _, radius in wheels(axes))
    assert len(radii) == count
    assert (np.diff(radii) > 2 * TOOTH_DEPTH).all()
    (support,) = ground(axes)
    reach = np.hypot(*(in_points(axes, support.get_path().vertices) - wheels(axes)[0][0]).T)
    assert np.sort(reach)[1] > radii[-1] + 2  # only the tip of the stand is inside


@pytest.mark.parametrize(("spokes", "in_front"), [(1, False), (12, True)])
def test_a_support_is_in_front_of_the_links_only_if_it_has_no_free_side(spokes, in_front):
    axes = drawn(View(star(spokes), [0.0]))
    (support,), (lines,) = ground(axes), [k for k in axes.patches if k.get_ec() == to_rgba(BLUE)]
    assert (support.zorder > lines.zorder) == in_front


def test_a_centre_of_mass_on_a_pin_shows_round_it():
    axes = drawn(View(BAR.with_link("bar", mass=1.0), [0.6]))
    pin, centre = sorted(r for _, r in discs(axes, lambda line: line.get_mfc() == "white"))
    assert centre - pin > 2.5


@pytest.mark.parametrize("name", ["fig9", "fig10"])
def test_a_scheme_fits_a_page_and_shows_every_wheel_and_counterweight(name):
    figure = built("briot2009", name).figure
    assert figure.get_figheight() < 10
    for axes in figure.axes:
        assert all(radius - TOOTH_DEPTH > np.hypot(*BLOCK) + 1 for _, radius in wheels(axes))
        weights = discs(axes, lambda line: line.get_mfc() == RED)
        for (here, radius), (there, other) in combinations(weights + wheels(axes), 2):
            assert np.hypot(*(here - there)) > radius + other


def test_the_spatial_linkage_stands_on_its_base_pivot():
    axes = built("vanderwijk2020", "fig15").figure.axes[-1]
    (support,) = ground(axes)
    assert np.hypot(*support.get_path().vertices.T).min() < 1e-4


def test_the_bare_moment_fills_a_panel_of_its_own():
    axes = built("briot2009", "fig8").figure.axes[-1]
    (bare,) = (line for line in axes.lines if line.get_label() == "bare robot")
    assert np.ptp(bare.get_ydata()) > 0.8 * np.ptp(axes.get_ylim())


@pytest.mark.parametrize(
    ("key", "name"),
    [
        *(("briot2009", f"fig{n}") for n in (3, 6)),
        *(("briot2016", f"fig{n}") for n in (11, 14)),
        *(("briot2012", f"fig{n}") for n in (3, 4)),
        *(("poursafar2017", f"fig{n}") for n in (2, 3)),
        *(("vanderwijk2020", f"fig{n}") for n in (1, 9, 13)),
        *(("vanderwijk2020", f"appendix{n:02d}") for n in NUMBERS),
    ],
)
def test_no_two_labels_cover_each_other_or_read_as_one(key, name):
    for axes in built(key, name).figure.axes:
        assert_labels_stand_apart(axes)
