from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from repro import papers
from repro.kinetics import kinematics
from repro.papers import parts
from repro.papers.briot2009 import examples, idler_loop, scott_russell, slider_crank
from repro.papers.briot2009.checks import inference, schemes, trials
from repro.papers.briot2009.checks.sizing import best_sizes
from repro.papers.briot2009.robot import Robot
from repro.papers.parts import corner
from tests.support.balance import assert_reactionless
from tests.support.strategies import TIME, bars, between, buildable, masses, wobbles

pytestmark = pytest.mark.quick

RECORD = papers.record("briot2009")
behind = between(-1.5, -0.3)
elbows = st.sampled_from([1, -1])


def paths(x=0.0, reach=0.03):
    return st.tuples(wobbles(x, reach), wobbles(0.0, reach), wobbles(between(-0.1, 0.1), 0.3))


@st.composite
def robots(draw):
    radius, mass = draw(between(0.05, 0.12)), draw(masses)
    inertia = mass * radius**2 * draw(between(0.2, 1.0))
    legs = draw(bars(between(0.1, 0.2))), draw(bars(between(0.02, 0.06)))
    return Robot(draw(between(0.33, 0.4)), radius, mass, inertia, *legs)


@given(
    robot=robots(),
    loop=st.builds(idler_loop.Loop, bars(between(0.13, 0.17)), bars(between(0.13, 0.17)), elbows),
    coefficients=st.tuples(behind, between(1.2, 2.0), behind, behind),
    motion=paths(x=-0.12),
)
def test_the_idler_loop_balances_any_motion(robot, loop, coefficients, motion):
    mechanism = idler_loop.balance(robot, loop, coefficients).mechanism()
    assert_reactionless(mechanism, robot.mechanism(), motion, parts.wheels(mechanism))


@given(data=st.data(), length=between(0.1, 0.3), mass=masses, motion=wobbles(0.3, 1.0))
def test_the_scott_russell_mechanism_needs_no_gears(data, length, mass, motion):
    crank, rod = data.draw(bars(length)), data.draw(bars(length))
    linkage = slider_crank.force_balanced(crank, rod, mass, data.draw(behind), data.draw(behind))
    with buildable():
        mechanism = slider_crank.mechanism(slider_crank.moment_balanced(linkage), 0.0)
    assert_reactionless(mechanism, mechanism.without_counterweights(), motion, ["link1", "link2"])


@given(
    data=st.data(),
    robot=robots(),
    length=between(0.22, 0.3),
    coefficients=st.tuples(behind, behind, behind, behind),
    elbow=elbows,
    motion=paths(),
)
def test_scott_russell_legs_balance_any_motion(data, robot, length, coefficients, elbow, motion):
    robot = replace(robot, platform_inertia=scott_russell.equivalent_platform_inertia(robot))
    crank, rod = data.draw(bars(length)), data.draw(bars(length))
    with buildable():
        design = scott_russell.force_balanced(robot, crank, rod, coefficients, elbow)
        mechanism = scott_russell.moment_balanced(design).mechanism()
    tuned = [*parts.wheels(mechanism), "rod1", "rod2", "rod3", "platform"]
    assert_reactionless(mechanism, robot.mechanism(), motion, tuned)


@given(
    crank=bars(between(0.08, 0.12)),
    rod=bars(between(0.25, 0.35)),
    mass=masses,
    coefficients=st.tuples(behind, behind),
    offset=between(-0.05, 0.05),
    motion=wobbles(0.3, 1.0),
)
def test_two_pairs_of_gears_balance_any_slider_crank(
    crank, rod, mass, coefficients, offset, motion
):
    linkage = slider_crank.force_balanced(crank, rod, mass, *coefficients)
    mechanism = slider_crank.with_counter_rotations(linkage, offset)
    assert_reactionless(mechanism, parts.unbalanced(mechanism), motion, parts.wheels(mechanism))


dimensions = st.builds(
    schemes.Dimensions,
    base_radius=between(0.33, 0.36),
    platform_radius=between(0.09, 0.11),
    platform_mass=between(0.5, 2.0),
    link_length=between(0.215, 0.24),
    link_mass=between(0.2, 0.6),
    slider_mass=between(0.1, 0.5),
    reach=between(0.3, 0.6),
)


@pytest.mark.parametrize("scheme", schemes.SCHEMES)
@given(size=dimensions, motion=paths(reach=0.02))
def test_a_scheme_sized_on_one_motion_balances_any_other(scheme, size, motion):
    mechanism, _ = schemes.sized(schemes.SCHEMES[scheme](size))
    assert_reactionless(
        mechanism, parts.unbalanced(mechanism), motion, schemes.flywheels(mechanism)
    )


@pytest.mark.parametrize(
    ("build", "linkages"),
    [(schemes.prp_one_leg_modified, ()), (schemes.prp_scott_russells, (1, 2))],
)
def test_a_prp_slider_without_its_own_linkage_cannot_be_balanced(build, linkages):
    scheme = build(schemes.Dimensions(), linkages)
    assert schemes.sized(scheme)[1] > 0.01


def test_the_closed_forms_are_what_linear_algebra_finds_unaided():
    closed = examples.idler(examples.inputs(RECORD, "idler")).mechanism()
    blank = parts.without_counter_rotations(closed)
    found, _ = best_sizes(blank, kinematics(blank, trials.WANDER, TIME), parts.wheels(blank))
    for ours, theirs in zip(found.links, closed.links, strict=True):
        assert ours.inertial().mass == pytest.approx(theirs.inertial().mass)
        assert ours.inertia == pytest.approx(theirs.inertia)


@pytest.mark.parametrize(
    ("prefix", "index"),
    [("idler", n) for n in (1, 2, 5, 6)] + [("legs", n) for n in (1, 2, 3, 4)],
)
def test_each_coefficient_in_use_is_the_one_that_its_printed_mass_implies(prefix, index):
    implied = inference.coefficient(RECORD, prefix, index)
    used = examples.inputs(RECORD, inference.EXAMPLES[prefix])[f"r_cp{index}"]
    assert abs(implied.value - used) <= implied.uncertainty < 0.05 * abs(used)


@pytest.mark.parametrize("claim", ["legs-i2", "legs-i-cr"])
def test_each_printed_inertia_implies_the_fitted_length_and_not_the_printed(claim):
    implied = inference.link_length(RECORD, claim)
    fitted, printed = examples.inputs(RECORD, "scott_russell"), RECORD.values("scott_russell")
    assert abs(implied.value - fitted["L1"]) < implied.uncertainty
    assert abs(implied.value - printed["L1"]) > 10 * implied.uncertainty


def test_the_printed_first_wheel_blames_the_coefficients_and_not_the_masses():
    """Keeping -0.5 on the legs and changing their masses would balance too, with another I_cr1."""
    values = examples.inputs(RECORD, "idler")
    printed = RECORD.printed("idler-i-cr1").value
    assert examples.idler(values).wheels.leg == pytest.approx(printed, rel=0.002)
    for name in ("r_cp1", "r_cp2"):
        assert examples.idler(values | {name: -0.5}).wheels.leg < 0.97 * printed


def test_the_counter_rotation_implies_the_fitted_length_whatever_the_cranks_mass():
    """The crank drops out of I_cr - 2 I2, so this is a second test of that length."""
    printed = RECORD.printed("legs-i-cr").value - 2 * RECORD.printed("legs-i2").value
    for mass in (1.09, 2.0):
        design = examples.balanced_legs(examples.inputs(RECORD, "scott_russell") | {"m1": mass})
        rest = design.wheel - 2 * design.linkage.rod.inertia
        assert rest == pytest.approx(printed, rel=0.01)


def test_only_at_the_printed_length_is_the_crank_a_bar_like_the_others():
    """Each has the inertia of a uniform rod that is 35 to 40 mm longer than itself."""
    idler, legs = RECORD.values("idler"), RECORD.values("scott_russell")

    def excess(values, link, length):
        return round(1000 * (np.sqrt(12 * values[f"I{link}"] / values[f"m{link}"]) - length))

    lengths = {1: 2 * idler["r1"] * idler["L1"], 2: idler["L1"], 5: idler["L5"], 6: idler["L6"]}
    assert all(35 <= excess(idler, link, length) <= 40 for link, length in lengths.items())
    assert [excess(legs, 1, length) for length in (0.25, 0.30)] == [35, -15]


def test_the_legs_are_numbered_anticlockwise_from_the_lower_left():
    angles = [np.degrees(corner(leg, 2.0).angle()) % 360 for leg in (1, 2, 3)]
    assert angles == pytest.approx([210, 330, 90])
