"""Slots, racks and springs in a scene, and the plots of instants, crank angles and orders."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import repro
from repro.drawing.charts.loads import loads_figure
from repro.drawing.charts.orders import orders_figure
from repro.drawing.scene.build import scene_of
from repro.drawing.schematic.animation import animate
from repro.model import Instant
from tests.support.yokes import MASS, RADIUS, SPEED, rack, sprung_yoke, yoke


def scenes(text):
    machine = repro.loads(text)
    result = repro.dynamics(machine.mechanism, machine.motion, machine.time(4))
    poses = result.trajectory.poses
    assert animate(machine.mechanism, result, size=(2, 1.5)).startswith(b"GIF")
    scene = scene_of(machine.mechanism, poses())
    return [scene.at(poses(n)) for n in range(4)]


def test_a_slot_keeps_its_length_and_holds_its_pin_and_a_spring_joins_its_points():
    for scene in scenes(sprung_yoke(50.0)):
        (groove,), (_, support) = scene.of("groove"), scene.of("pivot")
        low, high = groove.points
        pins, markers = ({k.name: k.place for k in scene.of(kind)} for kind in ("joint", "marker"))
        assert_allclose([low[0], high[0]], pins["A"][0], atol=1e-12)
        assert -low[1] == pytest.approx(high[1])
        assert high[1] > RADIUS
        assert_allclose([end.place for end in scene.springs[0]], [markers["Y"], support.place])


@pytest.mark.parametrize("radius", [RADIUS, -RADIUS])
def test_a_rack_touches_its_pinion_on_the_side_that_moves_with_it(radius):
    for scene in scenes(rack(radius)):
        teeth, pinion = scene.of("teeth", "circle")
        assert_allclose(teeth.points[:, 1], 0, atol=1e-12)
        assert np.prod(teeth.points[:, 0] - pinion.place[0]) < 0


def test_a_clockwise_crank_is_plotted_against_its_falling_angle():
    axes = loads_figure(repro.analyse(repro.loads(yoke(start=90, speed="-1 rad/s")))).axes[0]
    assert axes.get_xlabel() == "Angle of crank (deg)"
    assert axes.get_xlim() == pytest.approx((90, -270))


def test_the_bars_of_an_instant_and_of_the_orders_are_the_loads():
    machine, shake = repro.loads(yoke()), MASS * RADIUS * SPEED**2
    bars = orders_figure(repro.spectrum(machine)).axes[0].patches
    assert [bar.get_height() for bar in bars] == pytest.approx([shake, 0, 0, 0])
    instant = replace(machine, motion=(Instant(0.0, SPEED, 0.0),), cyclic=False)
    bars = loads_figure(repro.analyse(instant)).axes[0].patches
    assert [bar.get_width() for bar in bars] == pytest.approx([-shake, 0])
