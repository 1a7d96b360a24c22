import importlib

import pytest

import repro
from repro.files.reading import describe
from repro.machines.gearing import mesh, warn_of_unbuildable_gears
from repro.model import GROUND, Link, Mechanism, Vec
from repro.model.joints.axles import axles
from repro.papers import KEYS
from tests.support.files import entry, four_bar, link, slider_crank


def geared(pin, driver, ratio=-2, carrier="ground"):
    wheel = link("wheel", com=(0, 0), **{pin: (0, 0)})
    gear = entry("gears", link="wheel", driver=driver, carrier=carrier, ratio=ratio)
    return four_bar() + wheel + gear


def judged(text):
    mechanism = describe(text)[0].mechanism
    return mesh(mechanism, mechanism.gears[0])


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (geared("C", "crank"), "external"),
        (geared("C", "crank", 2), "belt"),
        (geared("O", "crank"), "coaxial"),
        (geared("O", "coupler", carrier="crank"), "external"),
        (geared("A", "ground", carrier="crank"), "external"),
        (geared("O", "coupler", 1), "belt"),
        (geared("O", "coupler", 0), "locked"),
        (geared("O", "coupler"), "floating"),
        (geared("B", "crank"), "floating"),
        (geared("P", "rocker").replace('"A" = [0.1', '"P" = [0, 0], "A" = [0.1'), "external"),
    ],
    ids=range(10),
)
def test_a_gear_is_judged_by_its_axles_and_its_sign(text, kind):
    assert judged(text).kind == kind


def test_the_faster_gear_of_a_pair_is_the_smaller():
    assert judged(geared("C", "crank")).pitch_radii == pytest.approx((0.1, 0.2))


def test_a_ground_wheel_geared_to_a_coupler_opens_with_a_warning():
    with pytest.warns(repro.ReproWarning, match='coupler has no axle.*carrier = "crank"'):
        machine = repro.loads(geared("O", "coupler"))
    assert machine.mechanism.gears[0].driver == "coupler"


def test_every_gear_of_the_examples_can_be_built():
    mechanisms = [describe(repro.example("engine"))[0].mechanism]
    for key in KEYS:
        examples = importlib.import_module(f"repro.papers.{key}").EXAMPLES.values()
        mechanisms += [example.machine().mechanism for example in examples]
    assert sum(len(mechanism.gears) for mechanism in mechanisms) > 6
    for mechanism in mechanisms:
        warn_of_unbuildable_gears(mechanism)


def test_a_gear_on_a_sliding_link_is_pointed_to_racks():
    text = slider_crank() + link("wheel", O=(0, 0))
    with pytest.warns(repro.ReproWarning, match=r"use \[\[racks\]\]"):
        repro.loads(text + entry("gears", link="wheel", driver="piston", ratio=2))


@pytest.mark.parametrize(("second", "held"), [((0.05, 0.02), True), ((-0.05, -0.02), False)])
def test_a_wheel_on_a_shaft_has_the_shafts_axle_wherever_its_frame_is(second, held):
    shaft = Link("shaft", {"O": Vec(0.05, 0.02), "P": Vec(*second)})
    mechanism = Mechanism({"O": Vec(1.0, 2.0)}, (shaft, Link("wheel", {"P": Vec(0.3, 0.1)})), ())
    assert axles(mechanism, GROUND).get("wheel") == (Vec(1.0, 2.0) if held else None)
