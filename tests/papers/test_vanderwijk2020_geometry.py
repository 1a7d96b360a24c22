"""The outer four-bar's poses and the range in which it rocks, against trying every angle."""

import numpy as np
import pytest

from repro.assembly.jacobian import jacobian
from repro.assembly.poses import Assembly, Miss, assemble
from repro.model import GROUND, ORIGIN, X_AXIS, Drive, Mechanism, Vec
from repro.papers.vanderwijk2020 import rocking, topology, twin
from repro.papers.vanderwijk2020.design import uniform_rods
from repro.papers.vanderwijk2020.family import matching, rigidity, stock
from repro.papers.vanderwijk2020.placing import Motors, Similar, side_axes
from repro.papers.vanderwijk2020.regular import regular_range

LENGTHS = [
    tuple(sides)
    for sides in np.random.default_rng(0).uniform(0.2, 1.0, (25, 4))
    if 2 * sides.max() < 0.95 * sides.sum()
]
ANGLES = np.linspace(0, np.pi, 2001)[1:-1]


def directions(lengths, corner, angle):
    with np.errstate(invalid="ignore"):
        axes = side_axes(lengths, corner, Vec.polar(angle), X_AXIS)
    return np.array(np.broadcast_arrays(*(axis.x + 1j * axis.y for axis in axes)))


@pytest.mark.parametrize("corner", range(4))
def test_the_clear_range_is_the_longest_run_of_convex_poses_with_no_sides_parallel(corner):
    for lengths in LENGTHS:
        sides = directions(lengths, corner, ANGLES)
        convex = ((np.roll(sides, -1, axis=0) * sides.conj()).imag < 0).all(axis=0)
        assert np.allclose(abs(sides[:, convex]), 1)
        assert np.allclose(np.dot(lengths, sides[:, convex]), 0)
        tapers = (sides[:2] * sides[2:].conj()).imag > 0
        kinds = np.where(convex, 2 * tapers[0] + tapers[1], -1)
        longest = ANGLES[kinds == np.bincount(kinds[convex]).argmax()]
        assert rocking.clear_range(lengths, corner) == pytest.approx(longest[[0, -1]], abs=2e-3)


@pytest.mark.parametrize("on", [GROUND, "first"])
@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("corner", range(4))
def test_the_motors_start_level_and_rock_their_corner_through_half_its_range(corner, sense, on):
    lengths, side = (0.5, 0.7, 0.6, 0.9), (corner + sense) % 4
    least, most = rocking.clear_range(lengths, corner)
    motors = Motors((Drive("first"), Drive("second", on)), side, corner, sense)
    time = rocking.PERIOD * np.array([0.0, 0.25, 0.75, 1.0])
    first, second = (law(time) for law in rocking.motion(lengths, motors, (least, most)))
    angle = np.pi + sense * (second - first * (on == GROUND))
    assert angle == pytest.approx(least + (most - least) * np.array([0.5, 0.75, 0.25, 0.5]))
    sides = directions(lengths, corner, angle[0])
    assert np.exp(1j * first[0]) == pytest.approx(sides[side] / -sides[3])


def test_the_far_sides_miss_each_other_by_what_the_diagonal_exceeds():
    assembly = Assembly(Mechanism({}, (), ()), (ANGLES + 0.3, 0.3))
    with np.errstate(invalid="ignore"):
        Similar((0.5, 0.7, 0.3, 0.8), ()).place(assembly)
    diagonal = abs(0.5 * np.exp(1j * ANGLES) - 0.8)
    found = -assembly.margins[Miss.LINKS(2, 3, "A2")]
    assert np.allclose(found, np.maximum(diagonal - 1.0, 0.4 - diagonal))


@pytest.mark.parametrize("number", topology.NUMBERS[::4])
def test_a_linkage_is_as_rigid_turned_or_mirrored_and_loose_without_a_link(number):
    inner = matching.inner_links(number)
    assert rigidity.freedom(inner) == 0
    for image in stock.images(inner):
        assert rigidity.is_isostatic(image)
        assert matching.numbers()[stock.canonical(image)] == number
        assert not rigidity.is_isostatic(image[1:])


@pytest.mark.parametrize(
    "inner",
    [
        "B1-S-B6 B2-S-B5 P11-B1 P33-B5 P12-B6 P21-B2",
        "B1-S B4-S-B7 B1-C2 P21-B1 P41-B4-C2 P13-B7",
        "B1-S B3-S-B8 P11-D1-B1-C2 D1-B8 P41-C2 P32-B3",
    ],
)
def test_the_regular_range_is_the_longest_in_which_the_joints_and_motors_hold_every_link(inner):
    lengths = 1.0, 0.4, 0.5, 0.6
    design = uniform_rods(tuple(tuple(link.split("-")) for link in inner.split()), lengths)
    mechanism = design.machine().mechanism
    motors = mechanism.steps[0].motors
    clear = rocking.clear_range(lengths, motors.corner)
    angles = np.linspace(*clear, 130)[1:-1]
    poses = assemble(mechanism, 0 * angles, motors.sense * (angles - np.pi)).poses
    matrix = jacobian(mechanism, poses, driven=True)
    runs = np.split(angles, np.flatnonzero(np.diff(np.linalg.slogdet(matrix).sign)) + 1)
    assert len(runs) > 1
    found = regular_range(design.topology, design.weights, lengths, motors, clear)
    assert found == pytest.approx(max(runs, key=len)[[0, -1]], abs=np.ptp(clear) / 32)


def test_link_6_of_the_twin_has_its_frame_at_s_as_the_double_bennett_needs():
    mechanism = uniform_rods(twin.NUMBER, (0.5, 0.7, 0.5, 0.7)).mechanism()
    assert mechanism.points("link6")["S"] == ORIGIN
