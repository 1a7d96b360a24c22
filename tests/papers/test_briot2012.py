from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from repro import papers
from repro.errors import InertiaError
from repro.kinetics import dynamics
from repro.model import ConstantSpeed
from repro.papers.briot2012 import examples, four_bar, rrp_group, rrr_group, singularities, six_bar
from repro.papers.briot2012.checks import cases, inference, misprints, torques
from repro.papers.briot2012.four_bar import Case, FourBar
from repro.papers.briot2012.six_bar import Radii
from repro.validation.tolerance import same, vanishes
from tests.support.balance import assert_reactionless
from tests.support.strategies import (
    TIME,
    angles,
    bars,
    between,
    buildable,
    crank_rocker_lengths,
    nonzero,
    wobbles,
)

pytestmark = pytest.mark.quick

RECORD = papers.record("briot2012")
steady = st.builds(ConstantSpeed, angles, nonzero(5.0, 30.0))
unsteady = wobbles(angles, 1.0, drift=8.0)
light = between(0.2, 1.0)


@st.composite
def four_bars(draw):
    crank, coupler, rocker, ground = draw(crank_rocker_lengths())
    return FourBar(
        ground,
        draw(bars(crank, mass=light)),
        six_bar.physical_pendulum(draw(bars(coupler, mass=light))),
        draw(bars(rocker, mass=light)),
        draw(angles),
    )


@st.composite
def self_balanced_candidates(draw, case):
    """Only a narrow range of coupler centres is feasible, and it differs by case."""
    first = draw(between(0.1, 0.2))
    other = first * draw(between(0.45, 0.55) if case is Case.I else between(3.0, 5.0))
    centre = {Case.I: (1.9, 2.2), Case.II: (0.4, 0.6), Case.III: (-0.7, -0.4)}[case]
    l1, l2, l3, d = case.lengths(first, other)
    heavy = between(4.0, 8.0)
    crank = draw(bars(l1, mass=heavy, gyration=(0.05, 0.12)))
    coupler = draw(bars(l2, centre, between(0.7, 1.0)))
    return FourBar(d, crank, coupler, draw(bars(l3, mass=heavy)), case=case)


@st.composite
def rrr_designs(draw, case):
    linkage, short, long = draw(four_bars()), draw(between(0.15, 0.25)), draw(between(0.8, 1.2))
    direction, angle, heavy = draw(angles), draw(angles), between(3.0, 6.0)
    if case is Case.I:  # the arm must stay near C P3 for the short links to reach
        angle = (
            direction - np.mean(singularities.rocker_range(linkage)) + draw(between(-0.05, 0.05))
        )
        arm, length = long, 0.55 * long
        assume(np.ptp(singularities.rocker_range(linkage)) < 2.0)
        links = draw(bars(length, (1.8, 2.0), heavy)), draw(bars(length, mass=light))
    elif case is Case.II:
        arm, links = short, (draw(bars(long, (0.4, 0.6), heavy)), draw(bars(short, mass=light)))
    else:
        arm, links = short, (draw(bars(short, (-0.7, -0.4), heavy)), draw(bars(long, mass=light)))
    side = 1 if case is Case.III else -1
    radii = Radii(
        draw(between(-0.2, -0.05)), draw(between(0.05, 0.15)), side * draw(between(0.03, 0.08))
    )
    with buildable():
        design = rrr_group.balance(
            linkage, rrr_group.RRRGroup(angle, arm, *links, direction, case), radii
        )
        design.mechanism().link("link5").check()
    return design


@st.composite
def rrp_designs(draw):
    group = rrp_group.RRPGroup(
        draw(angles), draw(bars(between(0.1, 0.4))), draw(light), draw(angles)
    )
    radii = Radii(draw(between(-0.2, -0.05)), draw(between(0.1, 0.3)), draw(between(-0.2, -0.05)))
    with buildable():
        return rrp_group.balance(draw(four_bars()), group, radii)


SIX_BARS = {f"RRR {case.name}": rrr_designs(case) for case in Case} | {"RRP": rrp_designs()}


@pytest.mark.parametrize("case", Case)
@given(data=st.data(), motion=wobbles(between(-0.2, 0.2), 0.6))
def test_the_three_families_are_reactionless_at_any_speed(case, data, motion):
    candidate = data.draw(self_balanced_candidates(case))
    with buildable():
        design = four_bar.self_balanced(candidate)
    links = four_bar.LINKS
    assert_reactionless(design.mechanism(), candidate.mechanism(), motion, links, links)


@given(linkage=four_bars(), gyration=between(0.02, 0.2), motion=unsteady)
def test_force_balance_leaves_the_moment_of_equation_1(linkage, gyration, motion):
    linkage = replace(
        linkage, rocker_offset=0.0, coupler=replace(linkage.coupler, inertia=gyration**2)
    )
    design = four_bar.force_balanced(linkage)
    result, scale = (dynamics(k.mechanism(), motion, TIME) for k in (design, linkage))
    assert vanishes(result.momentum, scale.momentum).holds
    assert same(
        four_bar.angular_momentum(design, result.trajectory)[0], result.angular_momentum
    ).holds
    heavier = design.mechanism().with_link("link3", mass=1.01 * design.rocker.mass)
    assert not vanishes(dynamics(heavier, motion, TIME).momentum, scale.momentum).holds


@pytest.mark.parametrize("group", SIX_BARS)
@given(data=st.data(), motion=steady)
def test_six_bars_are_reactionless_at_constant_speed(group, data, motion):
    design = data.draw(SIX_BARS[group])
    inertias = ["link2", "link3", "link4"] + ["link5"] * (group != "RRP")
    assert_reactionless(design.mechanism(), design.four_bar.mechanism(), motion, inertias)


@pytest.mark.parametrize("group", SIX_BARS)
@given(data=st.data(), motion=unsteady)
def test_at_varying_speed_only_the_cranks_own_moment_remains(group, data, motion):
    design = data.draw(SIX_BARS[group])
    result, bare = (dynamics(d.mechanism(), motion, TIME) for d in (design, design.four_bar))
    inertia = six_bar.crank_inertia(design.four_bar, design.weights.crank)
    residual = inertia * result.trajectory["link1"].acceleration.angular
    assert vanishes(result.force, bare.force).holds
    assert vanishes(result.moment - residual, bare.moment).holds
    assert not vanishes(result.moment, bare.moment).holds


def test_a_group_too_light_to_balance_the_rocker_is_refused_with_the_value():
    with pytest.raises(InertiaError, match=r"squared radius of gyration of link 4 is -0\.\d+"):
        examples.rrr(examples.inputs(RECORD, "rrr") | {"m4": 0.2}, 0.0)


def test_the_windows_end_where_the_rockers_arm_just_touches_the_singular_direction():
    values = examples.inputs(RECORD, "rrp")
    motion = ConstantSpeed(0.0, 1.0)
    for edge in np.ravel(singularities.windows(examples.four_bar(values), np.pi / 2)):
        design = examples.rrp(values, edge)
        slider = dynamics(design.mechanism(), motion, motion.revolution(3000)).trajectory["link5"]
        assert abs(slider.pose.origin.x - values["d"]).min() < 1e-5


def test_the_minimiser_finds_the_lower_of_two_valleys_and_an_edge():
    alpha, cost = torques.minimise(lambda a: np.cos(3 * a) + 0.1 * a, [(2.0, 4.0), (0.0, 1.5)])
    assert 3 * np.sin(3 * alpha) == pytest.approx(0.1, abs=1e-3)
    assert cost < -0.85
    assert torques.minimise(lambda a: a, [(1.0, 2.0)]) == (1.0, 1.0)


def test_the_ground_length_in_use_is_the_one_round_centimetre_that_the_rrp_window_allows():
    least, greatest = inference.ground_range(RECORD)
    assert 0.29 < least < RECORD.values("inferred")["d"] < greatest < 0.31


def test_the_speed_is_as_uncertain_as_the_ground_length_makes_it():
    speed = inference.crank_speed(RECORD)
    slowest, fastest = (inference.fitted_speed(RECORD, d=d) for d in inference.ground_range(RECORD))
    assert (slowest, speed.value, fastest) == pytest.approx((24.7, 25.0, 28.3), abs=0.05)
    assert speed.uncertainty >= fastest - speed.value


def rrp_torque_ratio(build=lambda design: design, **changes):
    values = examples.inputs(RECORD, "rrp") | changes
    designs = (build(examples.rrp(values, np.radians(alpha))) for alpha in (25, 205))
    greatest, least = (torques.peak_torque(design.mechanism(), 1.0) for design in designs)
    return greatest / least


def test_the_rrp_torque_ratio_needs_no_ground_length():
    assert rrp_torque_ratio(d=0.26) == pytest.approx(rrp_torque_ratio(), rel=1e-9)


def test_the_printed_rrp_torques_were_computed_with_the_rods_counterweight():
    assert rrp_torque_ratio() == pytest.approx(1.66, abs=0.005)
    assert rrp_torque_ratio(misprints.with_printed_cp2) == pytest.approx(1.32, abs=0.005)


def test_the_printed_k4_has_no_value_at_an_angle_that_the_paper_uses():
    design = examples.rrr(examples.inputs(RECORD, "rrr"), 0.0)
    assert (
        misprints.with_printed_k4(design).group.coupler.inertia < 0 < design.group.coupler.inertia
    )


def test_no_ground_length_gives_a_window_as_wide_as_the_printed_rrr_range():
    """The direction of P3 turns a window, and leaves its width."""
    values = examples.inputs(RECORD, "rrr")
    for d in np.linspace(0.221, 0.319, 50):
        start, end = singularities.windows(examples.four_bar(values | {"d": d}), 0.0)[0]
        assert np.degrees(end - start) < 74


def test_the_force_balanced_four_bar_is_among_the_simulated_cases():
    """By its name, the test of the simulator asserts that it leaves no force."""
    assert "Four-bar, force balanced" in [case.name for case in cases.cases(RECORD)]


def test_no_reading_gives_the_printed_rrr_torques():
    attempts = list(inference.rrr_attempts(RECORD, step=180))
    assert len(attempts) == 4 * len(inference.READINGS)
    assert min(inference.miss(attempt, RECORD) for attempt in attempts) > 0.05
