"""Which side a branch means, and the gaps that an assembly reports, against geometry by hand."""

from dataclasses import replace

import numpy as np
import pytest

from repro.assembly import RRP, RRR, ScottRussell, Turn, assemble
from repro.assembly.continuation.generic_steps import may_not_fit, with_plain_dyads
from repro.assembly.continuation.scan_path import Leg, ScanPath
from repro.assembly.planning.branches import Branch, BranchSearch
from repro.assembly.planning.initial_pose import Hints, LengthUnit
from repro.assembly.poses import fault_of, poses_around, run_steps
from repro.errors import AssemblyError
from repro.model import GROUND, ConstantSpeed, Drive, Mechanism, Pose, Slider, Vec
from tests.support import mechanisms
from tests.support.joints import travel
from tests.support.mechanisms import body, four_bar, quick_return, slider_crank, tangent_slider

ANGLES = np.linspace(0.2, 2.9, 7)
#: Crank, coupler, rocker and ground.
FORMS = {
    "folding kite": (0.2, 0.35, 0.35, 0.2),
    "folded": (0.1, 0.45, 0.25, 0.3),
    "stretched": (0.1, 0.22, 0.18, 0.3),
}


def place(at):
    return at.x + 1j * at.y


def left_of_anchors(assembly):
    a, b, c = (place(assembly.points[name]) for name in "ABC")
    return ((b - a) / (c - a)).imag * abs(c - a)


def turned_frames(mechanism):
    """The same four-bar away from the origin, with its ground and crank askew in their frames."""
    turn, shift = Vec.polar(0.7), Vec(0.3, -0.2)
    for link in (GROUND, "crank"):
        for name, at in mechanism.points(link).items():
            mechanism = mechanism.with_point(link, name, at.rotated(turn) + shift)
    return mechanism


def scott_russell():
    links = (
        body("crank", O=(0, 0), A=(0.1, 0)),
        body("rod", A=(0, 0), B=(0.1, 0)),
        body("block", B=(0, 0)),
    )
    steps = Turn("crank", "O"), ScottRussell("rod", "A", "B", "block", GROUND, "O")
    guide = Slider("block", GROUND, Vec(0.5, 0.2))
    return Mechanism({"O": Vec(0.3, 0.2)}, links, steps, (guide,), drives=(Drive("crank"),))


def path(first, last):
    return ScanPath((), (Leg(ConstantSpeed(first, last - first), 0.0, 1.0, 1),), True)


@pytest.mark.parametrize("branch", [1, -1])
@pytest.mark.parametrize("form", FORMS)
def test_a_form_starts_on_the_side_of_the_plain_dyad_and_changes_it_each_turn(form, branch):
    mechanism = turned_frames(four_bar(*FORMS[form], branch, form))
    first, second = (assemble(mechanism, ANGLES + turn) for turn in (0, 2 * np.pi))
    assert (branch * left_of_anchors(first) > 0).all()
    assert np.allclose(left_of_anchors(second), -left_of_anchors(first))
    rocker = FORMS[form][2]
    bend = np.angle(place(first.poses["rocker"].axis) / place(first.poses["coupler"].axis))
    assert np.allclose(mechanism.steps[1].clearance(first)[1], rocker * abs(np.sin(bend)))


@pytest.mark.parametrize("form", FORMS)
def test_a_form_needs_no_count_of_turns_near_its_change_point(form):
    mechanism = turned_frames(four_bar(*FORMS[form], 1, form))
    counted = assemble(mechanism, np.linspace(-1, 1, 6) + np.pi * (form == "stretched"))
    expected = place(counted.points["B"])
    del counted.angles["crank"]
    mechanism.steps[1].place(counted)
    assert np.allclose(place(counted.points["B"]), expected)


@pytest.mark.parametrize("branch", [1, -1])
@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_way_to_its_plain_dyad_only_clear_of_change_points(form, branch):
    mechanism = turned_frames(four_bar(*FORMS[form], branch, form))
    plain = with_plain_dyads(mechanism, path(0.5, 2.5), everywhere=False)
    assert plain.steps[1] == RRR(("coupler", "rocker"), ("A", "C"), "B", branch)
    assert with_plain_dyads(mechanism, path(0.5, 6.7), everywhere=False).steps == mechanism.steps
    assert may_not_fit(mechanism)


@pytest.mark.parametrize(("start", "branch"), [(1.1, 1), (1.8, -1)])
def test_a_scott_russell_block_runs_at_twice_the_cranks_projection(start, branch):
    mechanism = scott_russell()
    assembly = assemble(mechanism, ANGLES)
    assert np.allclose(travel(assembly, "block", GROUND), 0.2 * np.cos(ANGLES) - 0.2)
    assert np.allclose(mechanism.steps[1].clearance(assembly)[1], 0.2 * abs(np.cos(ANGLES)))
    plain = with_plain_dyads(mechanism, path(start, start + 0.3), everywhere=False)
    assert plain.steps[1] == RRP("rod", "A", "B", "block", GROUND, branch)


@pytest.mark.parametrize("build", mechanisms.ALL)
def test_an_ordinary_mechanism_fits_whatever_its_lengths(build):
    mechanism = build()
    assert not may_not_fit(mechanism)
    assembly = assemble(mechanism, *[0.3] * len(mechanism.drives))
    assert np.allclose([gap for _, gaps in assembly.gaps() for gap in gaps], 0, atol=1e-14)


def test_each_dyad_reports_its_room_in_metres():
    def room(mechanism):
        assembly = run_steps(mechanism, (ANGLES,))
        (margin,) = assembly.margins.values()
        return margin, place(assembly.points["A"])

    found, a = room(four_bar(0.2, 0.3, 0.1, 0.3))
    assert np.allclose(found, np.minimum(0.4 - abs(a - 0.3), abs(a - 0.3) - 0.2))
    found, a = room(slider_crank())
    across = ((a - (0.01 + 0.03j)) * np.exp(-0.3j)).imag - 0.02
    assert np.allclose(found, abs(0.28 + 0.1j) - abs(across))
    found, a = room(quick_return())
    offset = -0.01 - (-0.03j * np.exp(-0.5j)).imag
    assert np.allclose(found, abs(a + 0.3j) - abs(offset))
    found, _ = room(tangent_slider())
    assert np.allclose(found, tangent_slider().size * abs(np.sin(ANGLES + 0.1 - 1.6)))


def open_parts(assembly):
    found = {fault_of(part): gaps for part, gaps in assembly.gaps()}
    return {fault: gaps for fault, gaps in found.items() if np.abs(gaps).max() > 1e-12}


def test_a_displaced_link_opens_its_joints_by_as_much():
    assembly = assemble(slider_crank(), 0.4)
    pose, shift = assembly.poses["piston"], Vec(0.003, -0.004)
    assembly.poses["piston"] = Pose(pose.origin + shift, pose.axis)
    across = (place(shift) * np.exp(-0.3j)).imag
    assert open_parts(assembly) == {
        "pin B is open on link piston": pytest.approx([0.003, -0.004]),
        "link piston is off its guide on ground": pytest.approx([across, 0]),
    }
    assert assembly.misfit() == pytest.approx(0.007 + abs(across))

    assembly.poses["piston"] = Pose(pose.origin + shift, pose.axis.rotated(Vec.polar(0.1)))
    off = open_parts(assembly)["link piston is off its guide on ground"]
    assert off == pytest.approx([across, np.sin(0.1) * assembly.mechanism.size])


def test_a_link_that_is_too_short_is_stretched_by_what_it_lacks():
    mechanism = four_bar(0.1, 0.3, 0.1, 0.3, form="parallelogram")
    mechanism = mechanism.with_link("coupler", points={"A": Vec(0.1, 0), "B": Vec(0.1, 0.29999)})
    assembly = run_steps(mechanism, (1.0,))
    assert open_parts(assembly) == {"link coupler is stretched": pytest.approx([1e-5])}


def test_branches_are_told_apart_by_what_differs():
    def branch(build, sign):
        return Branch((), run_steps(build(branch=sign), (0.4,)))

    search = BranchSearch(slider_crank(), Hints(), thorough=True)
    one, other = branch(slider_crank, 1), branch(slider_crank, -1)
    assert (search.moved(one, other), one.turned(other)) == (["B"], ["rod"])
    assert search.slid(one, other) == [("piston", GROUND)]
    assert search.moved(one, one) == one.turned(one) == search.slid(one, one) == []
    assert one.is_finite()
    for pose in Pose(Vec(np.nan, 0.0), Vec(1.0, 0.0)), Pose(Vec(0.0, 0.0), Vec(np.nan, 0.0)):
        one.assembly.poses["rod"] = pose
        assert not one.is_finite()


def test_poses_around_a_start_lie_on_both_sides_and_scale_only_travels():
    mechanism = replace(mechanisms.geared_arm(), steps=())
    start = np.array([5.0, -7.0, 0.2])
    small, large = (np.array(poses_around(mechanism, start, k)).T - start for k in (1.0, 10.0))
    assert np.allclose(large, small * [1, 1, 10])
    assert not small[0].any()
    assert ((small.min(axis=0) < -1) & (small.max(axis=0) > 1)).all()
    assert abs(small).max() < np.pi


def test_lengths_in_a_message_are_in_the_files_unit():
    millimetres = LengthUnit("mm", 1e-3)
    assert millimetres.text(0.0123456) == "12.35 mm"
    assert millimetres.number(12.3456789, size=0.3) == "12345.7"
    assert millimetres.number(-1e-9, size=0.3) == "0"


@pytest.mark.parametrize(("away", "closed"), [(0.0, False), (100.0, True)])
def test_a_far_frame_allows_for_the_digits_that_its_coordinates_lose(away, closed):
    mechanism = four_bar(0.1, 0.3, 0.1, 0.3, form="parallelogram")
    points = {"A": Vec(away, 0), "B": Vec(away + 0.3 + 1e-7, 0)}
    assert run_steps(mechanism.with_link("coupler", points=points), (1.0,)).closed() == closed


def test_a_pose_that_is_only_just_open_is_blamed_on_its_link():
    mechanism = four_bar(0.1, 0.3, 0.1, 0.3, form="parallelogram")
    mechanism = mechanism.with_link("coupler", points={"A": Vec(0, 0), "B": Vec(0.3 + 5e-9, 0)})
    with pytest.raises(AssemblyError, match="link coupler is stretched by 5e-09 m"):
        assemble(mechanism, 1.0)
