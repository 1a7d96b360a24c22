"""The general drawing code, on mechanisms whose lengths and angles are known."""

import re
from dataclasses import replace

import jax
import numpy as np
import pytest
from matplotlib.colors import to_rgba

from repro.assembly import Turn
from repro.drawing.schematic.figure import View, schematic
from repro.drawing.schematic.lettering import Lettering, half_size
from repro.drawing.schematic.quantities import Angle, Length, Y
from repro.drawing.style import INK, SLATE, styled
from repro.model import ORIGIN, Link, Mechanism, Vec, on_axis
from repro.papers.vanderwijk2020.design import uniform_rods
from repro.papers.vanderwijk2020.topology import linkage
from tests.support.mechanisms import four_bar

BAR = Mechanism(
    {"O": ORIGIN}, (Link("bar", {"O": ORIGIN, "A": on_axis(0.5)}),), (Turn("bar", "O"),)
)


def draw(view):
    with styled():
        return schematic([view])


def svg(view):
    with styled():
        return schematic([view]).render("svg").decode()


def lines(drawing, colour):
    """Every polyline of this colour, in metres."""
    patches = [p for p in drawing.figure.axes[0].patches if p.get_edgecolor() == to_rgba(colour)]
    paths = [patch.get_path() for patch in patches]
    return [k for p in paths for k in np.split(p.vertices, np.flatnonzero(p.codes == p.MOVETO)[1:])]


def test_a_schematic_is_to_scale_and_its_data_are_the_models_points():
    drawing = draw(View(four_bar(), [np.pi / 2]))
    origin, right, up = drawing.figure.axes[0].transData.transform([(0, 0), (1, 0), (0, 1)])
    assert np.isclose((right - origin)[0], (up - origin)[1])
    assert ("a", "joint", "A", 0.0, 0.1, None) in drawing.data.rows


@pytest.mark.parametrize("angle", [0.6, 2.5, -1.0])
def test_a_dimension_line_spans_what_it_names(angle):
    drawing = draw(View(BAR, [angle], quantities=[Length("$l$", "O", "A")]))
    before, after = lines(drawing, SLATE)
    way = Vec.polar(angle).array()
    assert before[0] @ way == pytest.approx(0, abs=1e-4)
    assert after[-1] - before[0] == pytest.approx(0.5 * way, abs=1e-4)
    assert drawing.data.rows[-1] == ("a", "length", "l", 0.0, 0.0, 0.5)


def test_a_component_is_drawn_along_its_own_direction():
    pieces = lines(draw(View(BAR, [0.6], quantities=[Length("$h$", "O", "A", along=Y)])), SLATE)
    assert pieces[-1][-1] - pieces[0][0] == pytest.approx([0, 0.5 * np.sin(0.6)], abs=1e-4)


@pytest.mark.parametrize(("angle", "reference"), [(0.6, 0.0), (-1.0, 0.0), (2.9, Y), (-2.9, Y)])
def test_an_arc_runs_the_short_way_from_its_reference_to_its_link(angle, reference):
    drawing = draw(View(BAR, [angle], quantities=[Angle("$t$", "O", "A", reference)]))
    (arc,) = lines(drawing, SLATE)
    points, expected = arc @ [1, 1j], np.angle(np.exp(1j * (angle - reference)))
    assert np.abs(points) == pytest.approx(abs(points[0]), rel=1e-3)
    assert np.angle(points[0]) == pytest.approx(reference, abs=1e-3)
    assert np.angle(points[1:] / points[:-1]).sum() == pytest.approx(expected, abs=1e-3)
    assert drawing.data.rows[-1][-1] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("kind", [Length, Angle])
def test_a_quantity_between_coinciding_points_is_refused(kind):
    with pytest.raises(ValueError, match=r"no length|coincide"):
        draw(View(BAR, [0.6], quantities=[kind("$q$", "A", ("bar", on_axis(0.5)))]))


def test_labels_at_one_point_do_not_cover_each_other():
    axes = draw(View(BAR, [0.6], notes={f"$m_{n}$": "A" for n in range(4)})).figure.axes[0]
    labels = [k for artist in axes.artists if isinstance(artist, Lettering) for k in artist.labels]
    centres = axes.transData.transform([at for _, at in labels]) * 72 / axes.figure.dpi
    halves = np.array([half_size(text) for text, _ in labels])
    overlap = (np.abs(centres - centres[:, None]) < halves + halves[:, None]).all(axis=2)
    assert (overlap == np.eye(6)).all()


@pytest.mark.parametrize(("angle", "side"), [(np.pi / 2, -1), (-np.pi / 2, 1)])
def test_a_support_turns_away_from_its_link(angle, side):
    heights = np.vstack(lines(draw(View(BAR, [angle])), INK))[:, 1]
    assert (side * heights >= 0).all()


def test_no_path_is_a_lone_point_which_some_viewers_show_as_a_square():
    paths = re.findall(r' d="([^"]*)"', svg(View(four_bar(), [1.0])))
    assert paths
    assert not [path for path in paths if re.search(r"M [^A-Za-z]*(M|$)", path)]


def test_an_svg_holds_each_glyph_once():
    def outlines(copies):
        return svg(View(BAR, [0.6], notes={"$" + "m" * copies + "$": "A"})).count("<path")

    assert outlines(1) == outlines(5)


def test_the_copies_of_a_glyph_name_their_colour_once():
    text = svg(View(BAR, [0.6], notes={"$mmmmm$": "A"}))
    assert re.search(
        rf'<g style="fill: {INK}">\n(<use xlink:href="#n\d+" x="\S+" y="\S+"/>\n){{5}}', text
    )


def symmetric_views():
    """Symmetry and round numbers make ties, which noise would break."""
    quantities = [Length("$l$", "O", "A"), Angle("$t$", "O", "A")]
    yield View(BAR.with_link("bar", mass=1.0), [np.pi / 2], quantities=quantities)
    points = {"O": ORIGIN, "A": Vec(1.0, -1.0), "B": Vec(1.0, 0.0), "C": Vec(1.0, 1.0)}
    plate = Link("bar", points, 1.0, Vec(2.0, 0.5))
    yield View(replace(BAR, links=(plate,)), [0.0], quantities=quantities)
    square = uniform_rods(linkage(13), np.ones(4)).mechanism()
    yield View(square, [np.pi / 2, 0.0], numbers={name: name[4:] for name in square.names})


@pytest.mark.parametrize("view", list(symmetric_views()), ids=["bar", "plate", "square"])
def test_rounding_noise_changes_neither_the_picture_nor_its_data(view):
    random = np.random.default_rng(0)

    def files(noise):
        mechanism, coordinates = jax.tree.map(
            lambda value: value + random.uniform(-noise, noise), (view.mechanism, view.coordinates)
        )
        with styled():
            drawing = schematic([replace(view, mechanism=mechanism, coordinates=coordinates)])
            return drawing.render("svg"), drawing.data.csv()

    exact = files(0.0)
    assert all(files(1e-12) == exact for _ in range(3))
