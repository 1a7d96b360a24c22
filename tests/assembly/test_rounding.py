"""Rounded geometry is named with its amount, and `tolerance` makes it exact."""

import re
import warnings

import numpy as np
import pytest

import repro
from repro.assembly.snapping.change_point_lengths import PARALLELOGRAM, loops
from repro.files.reading import describe
from tests.support.differences import shaking
from tests.support.files import bar, drive, four_bar, link, points, slider, slider_crank, triad
from tests.support.rewriting import rewritten
from tests.support.simulator import skip_without_simulator

MM = '[units]\nlength = "mm"\n'
SPEED = {"speed": "300 rpm"}


def from_cad(ground, links, turn=20.0, digits=3, guides=()):
    """Every link in world coordinates (mm), turned, moved and rounded as a CAD export is."""

    def at(z):
        z = z * np.exp(1j * np.radians(turn)) + (1234.5 - 678.9j)
        return round(z.real, digits), round(z.imag, digits)

    places = {name: z for held in links.values() for name, z in held.items()}
    text = MM + points("ground", **{name: at(z) for name, z in ground.items()})
    for name, held in links.items():
        centre = at(np.mean(list(held.values())))
        text += link(name, 0.4, centre, 20, **{point: at(z) for point, z in held.items()})
    for name, pin, through, angle in guides:
        text += link(name, 0.4, (0, 0), 20, **{pin: (0, 0)})
        text += slider(name, through=[float(x) for x in at(through)], angle=angle + turn)
    return text + drive(**SPEED) + points("near", **{k: at(z) for k, z in places.items()})


def cranks(*pivots, **rounding):
    """A plate on equal cranks."""
    ground = {f"O{n}": z for n, z in enumerate(pivots)}
    tips = {f"A{n}": z + 50 * np.exp(0.9j) for n, z in enumerate(pivots)}
    links = {
        f"crank{n or ''}": {k: (ground | tips)[k] for k in (f"O{n}", f"A{n}")}
        for n in range(len(pivots))
    }
    return from_cad(ground, links | {"plate": tips}, **rounding)


def trammel(**rounding):
    """A rod on two sliders needs no crank at its middle, but has one."""
    middle = 50 * np.exp(0.7j)
    rod = {"M": middle, "P": 2 * middle.real, "Q": 2j * middle.imag}
    links = {"crank": {"O": 0, "M": middle}, "rod": rod}
    guides = ("first", "P", 70, 0), ("second", "Q", 30j, 90)
    return from_cad({"O": 0}, links, guides=guides, **rounding)


def doubled(error):
    return MM + four_bar(100, 270, 250, 300) + bar("twin", "A", "B", 270 + error)


def second_guide(error):
    """The shoe is listed before the rod, so that its guide and the piston's are met first."""
    text = slider_crank(40, 160)
    rod = bar("rod", "A", "B", 160)
    ram = link("piston", 1, (0, 0), 5, B=(0, 0), X=(30, 10)) + link("shoe", 1, (0, 0), 5, X=(0, 0))
    text = text.replace(rod, "").replace(link("piston", com=(0, 0), B=(0, 0)), ram + rod)
    return MM + text + slider("shoe", through=(0, 10 + error))


def parallelogram(error):
    return (
        MM
        + points("ground", O=(0, 0), C=(200, 0))
        + bar("crank", "O", "A", 50, mass=0.3)
        + bar("coupler", "A", "B", 200, mass=0.5)
        + bar("rocker", "C", "B", 50 + error, mass=0.3)
        + drive(start=50.5, **SPEED)
        + points("near", B=(232, 38))
    )


def bars(*lengths, side=1):
    def build(error):
        crank, coupler, rocker, ground = lengths
        return MM + four_bar(crank, coupler, rocker + error, ground, start=30, side=side)

    return build


def cad(build, *arguments):
    return lambda error: build(*arguments, digits=3 if error else 13)


#: What the message must say, and the file with an error of about this size (mm).
NEAR_MISSES = {
    "parallelogram": ("coupler and rocker are 0.001 mm from a parallelogram", parallelogram),
    "crossed": ("0.001 mm from a .*antiparallelogram", bars(100, 300, 100, 300, side=-1)),
    "kite": ("0.001 mm from a kite", bars(100, 100, 300, 300)),
    "folding kite": ("0.001 mm from a kite", bars(100, 300, 300, 100)),
    "stretched": ("0.001 mm from a four-bar with a change point", bars(100, 250, 150, 300)),
    "folded": ("0.001 mm from a four-bar with a change point", bars(100, 350, 150, 300)),
    "long rod": ("0.001 mm from a Scott-Russell", lambda e: MM + slider_crank(50, 50 + e, 0, 30)),
    "offset guide": ("0.001 mm from a Scott-Russell", lambda e: MM + slider_crank(50, 50, e, 30)),
    "CAD parallelogram": (r"0.000\d+ mm from a parallelogram", cad(cranks, 0, 200)),
    "three cranks": ("0.00094 mm from a parallelogram", cad(cranks, 100j, -86.6 - 50j, 86.6 - 50j)),
    "cranks in line": ("is redundant, and 0.00", cad(cranks, 0, 170, 400)),
    "doubled link": ("is redundant, and 0.001 mm from fitting", doubled),
    "second guide": ("slider of shoe is redundant, and 0.001 mm", second_guide),
    "trammel": ("Scott-Russell|redundant", cad(trammel)),
}


def opened(text):
    """The machine, or None; and all that was said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return repro.loads(text), "\n".join(str(warning.message) for warning in caught)
        except repro.ReproError as error:
            return None, str(error)


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_is_named_and_the_advised_tolerance_makes_it_exact(name):
    words, build = NEAR_MISSES[name]
    text = build(0.001)
    _, said = opened(text)
    assert re.search(words, said), said
    tolerance = float(re.search(r"tolerance = (\S+)", said)[1])
    assert tolerance <= 0.003

    machine, said = opened(f"tolerance = {tolerance}\n{text}")
    exact, said_of_exact = opened(build(0.0))
    assert "tolerance" not in said + said_of_exact
    expected = shaking(exact)
    np.testing.assert_allclose(shaking(machine), expected, atol=1e-3 * np.abs(expected).max())
    written = describe(text)[0].mechanism
    for owner in ("ground", *written.names):
        for point, at in written.points(owner).items():
            assert (machine.mechanism.points(owner)[point] - at).norm() <= tolerance / 1000

    assert "tolerance = " in opened(f"tolerance = 1e-5\n{text}")[1]


@pytest.mark.filterwarnings("ignore::repro.ReproWarning")
def test_a_near_parallelogram_opens_as_it_stands_and_with_a_tolerance_as_meant():
    text = parallelogram(0.001)
    as_written, as_meant = (
        repro.analyse(repro.loads(head + text), 360).force.norm().max()
        for head in ("", "tolerance = 0.001\n")
    )
    assert as_written == pytest.approx(725, abs=0.5)
    assert as_meant == pytest.approx((0.3 * 0.05 + 0.5 * 0.05) * (10 * np.pi) ** 2, rel=2e-5)


@pytest.mark.filterwarnings("ignore::repro.ReproWarning")
def test_the_simulator_agrees_on_a_machine_made_exact():
    skip_without_simulator()
    assert repro.simulate(repro.loads("tolerance = 0.01\n" + cranks(0, 170, 90 + 150j))).agrees


@pytest.mark.parametrize("name", ["kite", "three cranks", "trammel"])
def test_what_a_tolerance_makes_depends_on_no_order_name_unit_or_frame(name):
    text = "tolerance = 0.01\n" + NEAR_MISSES[name][1](0.001)
    found, expected = (shaking(opened(version)[0]) for version in (rewritten(text, 1), text))
    np.testing.assert_allclose(found, expected, atol=1e-4 * np.abs(expected).max())


def test_a_link_doubled_in_a_group_with_no_dyad_is_made_to_fit():
    twin = bar("twin", "A", "P", 0.270002, mass=0)
    machine = repro.loads("tolerance = 1e-5\n" + triad() + twin)
    np.testing.assert_allclose(shaking(machine), shaking(repro.loads(triad())), atol=1e-3)


def test_a_tolerance_changes_nothing_that_is_far_from_special():
    with_it, without = (repro.loads(head + four_bar()) for head in ("tolerance = 0.001\n", ""))
    assert with_it.mechanism.links == without.mechanism.links
    _, said = opened("tolerance = 0.001\n" + four_bar(start=90) + bar("brace", "A", "C", 0.1**0.5))
    assert said.startswith("the mechanism has 0 degrees of freedom")


def test_a_refusal_names_coarser_rounding_too_if_that_is_its_cause():
    assert "are 1 mm from a parallelogram" in opened(parallelogram(-1.0))[1]
    assert "tolerance" not in opened(parallelogram(1.0))[1]
    assert opened(parallelogram(0.001).split("[near]")[0])[1].startswith("[near] must give")


def test_a_tolerance_in_the_wrong_unit_is_questioned():
    _, said = opened("tolerance = 0.01\n" + four_bar(0.1, 0.3, 0.108, 0.3, start=30))
    assert "0.008 m from a parallelogram" in said
    assert "more than rounding" in said


def test_one_call_tells_how_far_each_of_many_designs_is_from_a_form():
    mechanism = describe(parallelogram(0.0))[0].mechanism
    designs = mechanism.with_point("rocker", "B", repro.Vec(np.array([0.049, 0.05, 0.053]), 0.0))
    (loop,) = loops(designs)
    np.testing.assert_allclose(
        PARALLELOGRAM.miss(loop.lengths(designs)), [1e-3, 0, 3e-3], atol=1e-16
    )
