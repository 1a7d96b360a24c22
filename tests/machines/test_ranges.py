"""The range that a crank can cover, by the law of cosines, from starts that are not zero."""

import re
from dataclasses import replace

import numpy as np
import pytest

import repro
from repro.assembly import assemble
from repro.assembly.continuation.limit_positions import reach
from repro.assembly.planning.initial_pose import Hints
from repro.errors import AssemblyError
from repro.machines.machine import Machine
from repro.machines.variants.origin import opened, origin_of
from repro.model import ConstantSpeed, Quintic
from tests.support import files
from tests.support.mechanisms import four_bar

#: A four-bar whose diagonal can be from 0.2 to 0.4 m, and the crank's angles at those limits.
ROCKER = four_bar(0.2, 0.3, 0.1, 0.3)
LOW, HIGH = np.arccos((0.2**2 + 0.3**2 - np.array([0.2, 0.4]) ** 2) / (2 * 0.2 * 0.3))
START = 1.3


def machine(law, between=None):
    hints = Hints({"B": assemble(ROCKER, START).points["B"]})
    return opened(Machine(replace(ROCKER, steps=()), (law,), 2.0), hints, between)


@pytest.mark.parametrize(("end", "limit"), [(3.0, HIGH), (-3.0, LOW)])
def test_a_motion_stops_at_the_dead_centre_either_way(end, limit):
    law = ConstantSpeed(START, 2.0)
    assert law(reach(ROCKER, law, end).end) == pytest.approx(limit, abs=1e-7)


def test_the_advised_range_is_a_degree_inside_the_dead_centres():
    with pytest.raises(AssemblyError) as refusal:
        machine(ConstantSpeed(START, 2.0))
    pattern = r"crank at (\S+) deg.* cover (\S+) to (\S+) deg.*--range (\S+) (\S+),"
    found = list(map(float, re.search(pattern, str(refusal.value)).groups()))
    low, high = np.degrees([LOW, HIGH])
    assert found == pytest.approx([high, low, high, low + 1, high - 1], abs=0.051)


@pytest.mark.parametrize("law", [ConstantSpeed(START, -2.0), Quintic(START, 9.0, 2.0)])
@pytest.mark.parametrize("between", [(0.8, 1.7), (1.75, 0.9)])
def test_a_range_is_approached_from_the_start_and_keeps_the_speed_or_duration(law, between):
    found = machine(law, between)
    assert found.motion[0](np.array([0.0, found.duration])) == pytest.approx(between)
    assert found.duration == pytest.approx(2.0 if isinstance(law, Quintic) else np.ptp(between) / 2)
    assert found.mechanism.steps == ROCKER.steps
    nominal = origin_of(found.mechanism).nominal
    approach, stage = nominal.own_path().legs
    assert approach.turns == 1
    assert [*approach.scan(1)[0], *stage.scan(1)[0]] == pytest.approx([START, between[0], *between])
    wholes = [nominal.is_whole(found.motion, k * found.duration) for k in (0.5, 1, 2)]
    assert wholes == [False, True, False]


def test_a_range_beyond_a_dead_centre_is_refused_though_the_links_close_there():
    assert assemble(ROCKER, np.array([-1.0, -1.5])).closed().all()
    with pytest.raises(AssemblyError, match=f"crank at {np.degrees(LOW):.1f} deg"):
        machine(ConstantSpeed(START, 2.0), (-1.0, -1.5))


def test_a_singular_pose_is_found_before_a_later_dead_centre():
    """The pin passes through the lever's pivot at 1.4 rad, between two poses of the scan."""
    pivot = 0.2 * np.cos(1.4), 0.2 * np.sin(1.4)
    text = files.four_bar(0.2, 0.3, 0.1, 0.3, start=60)
    text = text.replace("[ground]\n", files.points("ground", P=pivot))
    text += files.link("lever", P=(0, 0))
    text += files.entry("slots", point="A", on="lever", through=[0, 0], angle=0, near=0.07)
    assert np.radians(60) < 1.4 < HIGH
    with pytest.raises(AssemblyError, match=r"crank at 80\.2 deg, .* all but misses"):
        repro.loads(text)


def test_the_approach_to_a_far_range_is_scanned_for_each_of_its_turns():
    machine = repro.loads(files.four_bar(start=700), between=tuple(np.radians([-700, -600])))
    approach, _ = origin_of(machine.mechanism).nominal.own_path().legs
    assert approach.turns == 4
