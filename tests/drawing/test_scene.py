"""One scene serves the schematic, the animation and the page."""

import re
from dataclasses import replace
from importlib.resources import files
from typing import get_args

import numpy as np
import pytest
from numpy.testing import assert_allclose

import repro
from repro.drawing.scene.build import scene_of
from repro.drawing.scene.joints import shapes_of
from repro.drawing.scene.shapes import Kind, Shape
from repro.drawing.schematic.animation import animate
from repro.drawing.schematic.figure import View, schematic
from repro.drawing.style import styled
from repro.model.joints.base import Joint, Residuals
from repro.model.keys import Key
from repro.model.mechanism import JOINT_KINDS
from repro.numerics import pytree
from repro.numerics.arrays import static
from repro.viewing import MovingPanel, Variant, view_data
from tests.support.yokes import yoke


def with_a_cam(draw=None):
    """A yoke with one more joint, of a new kind that constrains nothing."""

    @pytree
    class Cam(Joint):
        link: str = static()

        noun, keys, equations = "cam", (Key("link", "link"),), 0
        members = property(lambda self: (self.link, "ground"))

        def residuals(self, state):
            return Residuals()

        def rows(self, state):
            return []

        def shifted(self, mechanism, origins):
            return self

    if draw:
        shapes_of.register(Cam, draw)
    machine = repro.loads(yoke())
    mechanism = replace(machine.mechanism, racks=(Cam("crank"),), origin=None)
    return replace(machine, mechanism=mechanism)


def still(machine):
    with styled():
        return schematic([View(machine.mechanism, [0.3])]).render("svg")


def animation(machine):
    result = repro.dynamics(machine.mechanism, machine.motion, machine.time(2))
    with styled():
        return animate(machine.mechanism, result, size=(2, 1.5))


def page(machine):
    return view_data([Variant("", [MovingPanel(machine.mechanism, machine.motion, 1.0)])], frames=2)


@pytest.mark.parametrize("output", [still, animation, page])
def test_a_kind_of_joint_with_no_shape_is_refused_by_name(output):
    with pytest.raises(repro.InputError, match="the cam of crank cannot be drawn"):
        output(with_a_cam())


@pytest.mark.parametrize("output", [still, animation, page])
def test_one_function_puts_a_new_kind_of_joint_in_every_output(output):
    def disc(cam, setting):
        yield Shape("circle", cam.link, (0.01, 0), radius=0.03)

    bare = output(repro.loads(yoke()))
    assert output(with_a_cam(lambda cam, setting: ())) == bare != output(with_a_cam(disc))


def test_every_kind_of_joint_has_a_shape():
    assert set(JOINT_KINDS.values()) <= shapes_of.registry.keys()


def test_the_page_can_draw_every_kind_of_shape():
    script = (files("repro.viewing") / "view.js").read_text("utf-8")
    table = re.search(r"const OUTLINES = \{(.*?)\n  \};", script, re.DOTALL)[1]
    # A body and a spring are drawn from all their points, and need no entry in the table.
    assert {*re.findall(r"(?m)^    (\w+):", table), "body", "end"} == set(get_args(Kind))


def test_a_guide_on_the_ground_stays_still_and_covers_the_whole_travel():
    machine = repro.loads(yoke())
    poses = repro.dynamics(machine.mechanism, machine.motion, machine.time(4)).trajectory.poses
    scene = scene_of(machine.mechanism, poses())
    for sample in range(4):
        guide, block = scene.at(poses(sample)).of("guide", "block")
        assert_allclose(guide.points, scene.of("guide")[0].points)
        assert np.prod(guide.points[:, 0] - block.place[0]) < 0
