from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from repro import papers
from repro.assembly import assemble, mobility
from repro.kinetics import dynamics
from repro.model import Gear
from repro.papers import parts
from repro.papers.poursafar2017 import examples, moment
from repro.papers.poursafar2017.checks import misprints, trials
from repro.papers.poursafar2017.checks.trials import swinging
from repro.papers.poursafar2017.manipulator import Leg, on_point_masses
from repro.validation.tolerance import same
from tests.support.balance import assert_reactionless
from tests.support.papers import claims
from tests.support.strategies import TIME, angles, bars, between, masses, wobbles

pytestmark = pytest.mark.quick

RECORD = papers.record("poursafar2017")
VALUES = RECORD.values("example")

paths = st.tuples(wobbles(0.0, 0.05), wobbles(0.0, 0.05), wobbles(angles, 1.0))


@st.composite
def legs(draw):
    first, second = draw(between(0.2, 0.25)), draw(between(0.18, 0.25))
    links = tuple(draw(bars(length)) for length in (first, second, first, draw(between(0.27, 0.3))))
    leg = moment.balance(Leg(links, draw(masses)), draw(st.tuples(*[between(0.05, 0.3)] * 3)))
    assume(leg.weights[0].mass > 0.01)  # a long link 4 can leave nothing for it to cancel
    return leg


@given(leg=legs(), motion=st.tuples(wobbles(angles, 2.0), wobbles(angles, 2.0)))
def test_a_leg_is_reactionless_through_any_angles(leg, motion):
    mechanism = leg.mechanism()
    assert_reactionless(mechanism, parts.unbalanced(mechanism), motion, parts.wheels(mechanism))


@given(leg=legs(), radius=between(0.02, 0.05), motion=paths)
def test_the_manipulator_is_reactionless_in_all_three_freedoms(leg, radius, motion):
    mechanism = on_point_masses(leg, 0.3, radius).mechanism()
    assert_reactionless(mechanism, parts.unbalanced(mechanism), motion, parts.wheels(mechanism))


@given(leg=legs(), share=between(0.1, 0.9), motion=paths)
def test_any_other_platform_inertia_leaves_exactly_its_difference(leg, share, motion):
    design = on_point_masses(leg, 0.3, 0.05)
    other = replace(design, platform_inertia=share * design.platform_inertia)
    result = dynamics(other.mechanism(), motion, TIME)
    spin = result.trajectory["platform"].velocity.angular
    assert (
        same((share - 1) * design.platform_inertia * spin, result.angular_momentum).deviation < 1e-9
    )


# What the notes and the errata say, beyond the claims' own checks.


def test_a_platform_fixed_to_one_leg_has_two_freedoms():
    pinned = examples.manipulator(VALUES).mechanism()
    poses = assemble(pinned, 0.01, 0.02, 0.1).poses
    fixed = replace(pinned, gears=(*pinned.gears, Gear("platform", "link41", ratio=1.0)))
    assert [mobility(each, poses).freedom for each in (pinned, fixed)] == [3, 2]


@pytest.mark.parametrize(("index", "claim"), [(0, "l1"), (1, "l2")])
def test_the_authors_sized_their_wheels_with_the_printed_coefficients(index, claim):
    leg, printed = examples.leg(VALUES), RECORD.printed(claim)
    assert abs(misprints.printed_coefficients(leg)[index] - printed.value) <= printed.uncertainty


def test_the_printed_coefficients_balance_a_leg_only_at_equal_joint_rates():
    leg = examples.leg(VALUES)
    printed = replace(leg, wheels=misprints.printed_coefficients(leg)[:2])
    theta1 = trials.SWING[0]
    assert swinging(leg, (theta1, replace(theta1, mean=1.6))).reactionless(printed).holds
    assert not swinging(leg).moment_free(printed).holds


def test_the_minus_in_equation_6_would_not_give_the_printed_mass():
    _, second, _ = misprints.with_printed_m_a2(examples.leg(VALUES)).weights
    (note,) = (claim.note for claim in claims("poursafar2017") if claim.id == "first-condition-e2")
    assert f"the minus gives {second.mass:.2f} kg" in note
