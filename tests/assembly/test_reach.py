"""When a motion meets change points and singular poses, which lie at known angles."""

from dataclasses import replace

import numpy as np
import pytest

from repro.assembly.continuation.follow import follow
from repro.assembly.continuation.generic_steps import with_turns_counted
from repro.assembly.continuation.limit_positions import reach
from repro.assembly.continuation.scan_path import Leg, ScanPath
from repro.assembly.planning.branches import Branch
from repro.assembly.planning.newton_groups import group
from repro.assembly.planning.partial_assembly import PartialAssembly
from repro.assembly.poses import Assembly, assemble
from repro.assembly.steps.single import Geared
from repro.model import ConstantSpeed, Gear
from tests.support.mechanisms import body, four_bar


@pytest.mark.parametrize("speed", [1.7, -1.7])
def test_a_parallelogram_passes_a_change_point_every_half_turn(speed):
    law = ConstantSpeed(0.4, speed)
    found = reach(four_bar(0.1, 0.3, 0.1, 0.3, form="parallelogram"), law, 6.0, turns=2)
    angles = law(np.array(found.change_points["coupler", "rocker"]))
    assert (found.end, found.obstacle) == (6.0, None)
    assert angles / np.pi == pytest.approx([1, 2, 3] if speed > 0 else [0, -1, -2, -3], abs=1e-8)


@pytest.mark.parametrize("end", [9.0, -9.0])
@pytest.mark.parametrize(("room", "stops"), [(1e-11, True), (1e-8, False)])
def test_a_plain_dyad_stops_where_it_all_but_stretches_straight(room, stops, end):
    law = ConstantSpeed(0.4, 1.0)
    found = reach(four_bar(0.1, 0.22 + room, 0.18, 0.3), law, end, turns=2)
    assert bool(found.obstacle) == stops
    assert law(found.end) == pytest.approx(np.copysign(np.pi, end) if stops else law(end))


def test_newtons_method_follows_a_rocker_up_to_its_dead_centre():
    mechanism = four_bar(0.2, 0.3, 0.1, 0.3)
    crank = Branch((), Assembly(mechanism, (1.3,))).extended(mechanism.steps[:1])
    ((way, _),) = group(PartialAssembly(crank.assembly), {})
    law = ConstantSpeed(1.3, 2.0)
    found = follow(replace(mechanism, steps=crank.steps + way), law, 1.0, 1)
    assert "coupler, rocker reach" in found.obstacle
    assert law(found.end) == pytest.approx(np.arccos(-0.25), abs=1e-5)


def test_turns_are_counted_through_the_approach_and_beyond_the_cycle():
    drag_link = four_bar(0.3, 0.27, 0.25, 0.1)
    mechanism = replace(
        drag_link,
        links=(*drag_link.links, body("wheel", O=(0, 0))),
        steps=(*drag_link.steps, Geared("wheel", "O")),
        gears=(Gear("wheel", "rocker", ratio=0.3),),
    )
    approach = Leg(ConstantSpeed(0.4, 9.0), 0.0, 1.0, 2)
    cycle = Leg(ConstantSpeed(9.4, 1.0), 0.0, 2 * np.pi, 1)
    counted = with_turns_counted(mechanism, ScanPath((approach,), (cycle,), True), ["wheel"])
    assembly = assemble(counted, np.linspace(0.4, 40, 300))
    rocker = np.unwrap(assembly.poses["rocker"].axis.angle())
    assert np.allclose(assembly.angles["wheel"], 0.3 * rocker)
