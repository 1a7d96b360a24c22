from dataclasses import replace

from hypothesis import assume, given
from hypothesis import strategies as st

from repro.mechanics import dynamics
from repro.papers import parts
from repro.papers.poursafar2017 import moment
from repro.papers.poursafar2017.manipulator import Leg, on_point_masses
from repro.validation.tolerance import same
from tests.support.balance import assert_reactionless
from tests.support.strategies import TIME, angles, bars, between, masses, wobbles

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
