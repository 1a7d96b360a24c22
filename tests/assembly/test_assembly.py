import numpy as np
import pytest

from repro.assembly import assemble
from repro.errors import AssemblyError, InertiaError, InputError
from repro.kinetics import dynamics, kinematics
from repro.model import ConstantSpeed, Counterweight, Quintic, Vec, gyration_radius
from tests.support import mechanisms
from tests.support.mechanisms import four_bar

CHANGE_POINTS = {
    "parallelogram": (0.1, 0.3, 0.1, 0.3),
    "antiparallelogram": (0.1, 0.3, 0.1, 0.3),
    "kite": (0.1, 0.1, 0.3, 0.3),
    "folding kite": (0.1, 0.3, 0.3, 0.1),
    "folded": (0.1, 0.4, 0.2, 0.3),
    "stretched": (0.1, 0.25, 0.15, 0.3),
}


@pytest.mark.parametrize("branch", [1, -1])
def test_the_branch_is_the_one_asked_for(branch):
    turn = np.linspace(0, 2 * np.pi, 7)
    at = assemble(four_bar(branch=branch), turn).points
    assert (np.sign((at["C"] - at["A"]).cross(at["B"] - at["A"])) == branch).all()
    at = assemble(mechanisms.slider_crank(branch), turn).points
    assert (np.sign((at["B"] - at["A"]).dot(Vec.polar(0.3))) == branch).all()
    lever = assemble(mechanisms.quick_return(branch), turn)
    chord = lever.points["A"] - lever.points["C"]
    assert (np.sign(chord.dot(lever.poses["block"].axis)) == branch).all()


@pytest.mark.parametrize("branch", [1, -1])
@pytest.mark.parametrize("form", CHANGE_POINTS)
def test_change_points_are_passed_smoothly_even_when_hit_exactly(form, branch):
    step = np.pi / 720
    time = np.arange(-10, 2891) * step
    mechanism = four_bar(*CHANGE_POINTS[form], branch, form)
    rocker = kinematics(mechanism, ConstantSpeed(0.0, 1.0), time)["rocker"]
    angle = np.unwrap(rocker.pose.axis.angle())
    second = np.diff(angle, 2) / step**2
    assert np.abs(second - rocker.acceleration.angular[1:-1]).max() < 1e-4


def test_a_change_point_form_refuses_other_lengths():
    with pytest.raises(AssemblyError, match=r"link coupler is stretched by 0\.0"):
        assemble(four_bar(form="parallelogram"), 1.0)


def test_an_unassemblable_pose_names_the_links_the_pose_and_the_gap():
    message = r"q = \(3\.14159\): links coupler and rocker miss each other at B by 0\.15 m"
    with pytest.raises(AssemblyError, match=message):
        dynamics(four_bar(0.2, 0.15, 0.2, 0.3), ConstantSpeed(0.0, np.pi), [0.0, 1.0])


def test_a_rod_that_misses_its_guide_is_named():
    short = mechanisms.slider_crank().with_link("rod", points={"A": Vec(0, 0), "B": Vec(0.01, 0)})
    with pytest.raises(AssemblyError, match="link rod misses the guide of piston by"):
        assemble(short, 4.5)


def test_a_locked_pose_is_refused_instead_of_giving_nan():
    with pytest.raises(AssemblyError, match="no finite acceleration at t = 0 s"):
        dynamics(four_bar(1.0, 1.0, 2.0, 4.0), ConstantSpeed(0.0, 1.0), 0.0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mass": -2.0}, "mass of link rocker is -2 kg"),
        ({"mass": np.nan}, "mass of link rocker is nan kg"),
        ({"inertia": -0.5}, r"inertia of link rocker is -0\.5 kg m\^2"),
        (
            {"counterweights": (Counterweight(-1.0, Vec(0, 0)),)},
            "counterweight on link rocker is -1",
        ),
    ],
)
def test_impossible_masses_are_named(change, message):
    with pytest.raises(InertiaError, match=message):
        dynamics(four_bar().with_link("rocker", **change), ConstantSpeed(0.0, 1.0), 0.0)


def test_a_negative_squared_radius_of_gyration_is_named():
    with pytest.raises(InertiaError, match=r"gyration of link 4 is -0\.01 m\^2"):
        gyration_radius("link 4", -0.01)


def test_wrong_arguments_are_named():
    with pytest.raises(InputError, match="needs at least 2 coordinates; 1 given"):
        assemble(mechanisms.geared_arm(), 0.0)
    with pytest.raises(InputError, match="no link 'rokker'"):
        four_bar().link("rokker")
    with pytest.raises(InputError, match="time must be"):
        kinematics(four_bar(), ConstantSpeed(0.0, 1.0), [])


def test_a_quintic_starts_and_ends_at_rest_and_then_stays():
    crank = kinematics(four_bar(), Quintic(0.5, 1.5, 2.0), [0, 1, 2, 3])["crank"]
    assert crank.pose.axis.angle() == pytest.approx([0.5, 1.0, 1.5, 1.5])
    assert crank.velocity.angular == pytest.approx([0, 15 / 16, 0, 0])
    assert crank.acceleration.angular == pytest.approx([0, 0, 0, 0], abs=1e-12)


def test_a_geared_wheel_keeps_its_phase_and_ratio_on_a_moving_carrier():
    wheel = assemble(mechanisms.geared_arm(), 0.3, 0.4, 0.0).poses["wheel"]
    assert wheel.axis.angle() == pytest.approx(0.3 + 0.2 - 1.5 * 0.4)


def test_a_revolution_is_one_whole_turn_whichever_way_the_crank_goes():
    motion = ConstantSpeed(1.0, -4.0)
    np.testing.assert_allclose(motion(motion.revolution(4)), 1.0 - np.pi / 2 * np.arange(4))
