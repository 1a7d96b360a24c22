from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from repro.assembly import assemble, mobility
from repro.errors import AssemblyError, BalanceError, InputError
from repro.kinetics import dynamics, dynamics_along
from repro.kinetics.spatial import largest_misfit, spatial_dynamics, spatial_mobility
from repro.model import ConstantSpeed, Fourier
from repro.papers.vanderwijk2020 import appendix, asymmetric, bennett, formulas, topology, twin
from repro.papers.vanderwijk2020.checks import conditions
from repro.papers.vanderwijk2020.checks.measures import centred, mobility_of, rods
from repro.papers.vanderwijk2020.design import balanced, inherently_balanced, uniform_rods
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS, POSE
from repro.validation.tolerance import peak
from tests.support.balance import BALANCED, DETECTED
from tests.support.strategies import TIME, angles, between, buildable, masses, wobbles

pytestmark = pytest.mark.quick

outer_lengths = st.tuples(*(between(0.95 * length, 1.05 * length) for length in LENGTHS))


@st.composite
def motions(draw):
    """The linkage turns freely about S, while link 1 keeps 55 to 75 deg from link 4."""
    whole, opening = draw(wobbles(angles, 2.0)), draw(wobbles(np.radians(65), np.radians(10)))
    first = Fourier(
        whole.mean + opening.mean,
        tuple(np.add(whole.cos, opening.cos[::-1])),
        tuple(np.add(whole.sin, opening.sin)),
        whole.frequency,
    )
    return first, whole


def per_link(shape, strategy):
    return st.tuples(*[strategy] * len(shape.members)).map(np.array)


def assert_rigid_and_pinned(mechanism, poses):
    """From the world positions alone: distances within links stay, and shared points coincide."""
    seen = {"S": mechanism.ground["S"]}
    for link in mechanism.links:
        world = {name: poses[link.name].apply(at) for name, at in link.points.items()}
        for first, second in combinations(world, 2):
            length = (link.points[first] - link.points[second]).norm()
            assert peak((world[first] - world[second]).norm() - length) < 1e-12
        for name, at in world.items():
            assert peak(at - seen.setdefault(name, at)) < 1e-12


def assert_centred(design, motion):
    """The centre of mass stays in S, and leaves it once a link off S is 1 % heavier."""
    mechanism = design.mechanism()
    result = dynamics(mechanism, motion, TIME)
    assert_rigid_and_pinned(mechanism, result.trajectory.poses())
    assert peak(result.centre_of_mass) < BALANCED
    for link in mechanism.links:
        if peak(result.trajectory[link.name].position_of(link.com)) * link.mass > 1e-3:
            heavier = mechanism.with_link(link.name, mass=1.01 * link.mass)
            assert peak(dynamics_along(heavier, result.trajectory).centre_of_mass) > DETECTED
    return result


@pytest.mark.parametrize("number", topology.NUMBERS)
@settings(max_examples=settings().max_examples // 2)
@given(lengths=outer_lengths, motion=motions(), data=st.data())
def test_each_linkage_keeps_its_centre_of_mass_in_s(number, lengths, motion, data):
    shape = topology.linkage(number)
    weights, centres = (data.draw(per_link(shape, s)) for s in (masses, between(0.2, 0.8)))
    with buildable():  # linkage 31 can need a link of negative length
        design = inherently_balanced(number, lengths, weights, centres)
    assert_centred(design, motion)
    assert peak(design.unbalance()) < 1e-12
    values = appendix.symbols(number, design)
    for condition in topology.entry(number)["conditions"]:
        if "like" not in topology.entry(number):
            assert abs(formulas.evaluate(condition, values)) < 1e-12


@pytest.mark.parametrize("number", [n for n in topology.NUMBERS if n not in (21, 23)])
def test_the_three_conditions_of_a_linkage_are_independent(number):
    texts = topology.entry(number)["conditions"]

    def holds(chosen):
        trial = conditions.mass_conditions(
            number, lambda s: [formulas.evaluate(t, s) for t in chosen]
        )
        return trial.result.holds

    assert holds(texts)
    assert not holds([texts[0], *texts[:2]])


@pytest.mark.parametrize("number", topology.NUMBERS)
def test_the_kinematic_conditions_hold_and_fix_every_dependent_length(number):
    relations = topology.entry(number)["relations"]
    assert conditions.kinematic_conditions(number, relations).result.holds
    if relations:
        for too_little in (["l1 = l1"], ["a1 = a1"], []):
            assert not conditions.kinematic_conditions(number, too_little).result.holds


def test_relations_that_hold_but_leave_a_length_free_are_not_enough():
    all_but_last = topology.entry(28)["relations"][:-1]
    assert conditions.kinematic_conditions(28, all_but_last, complete=False).result.holds
    assert not conditions.kinematic_conditions(28, all_but_last).result.holds


def test_linkage_30_is_normally_constrained_once_its_long_link_is_split_at_d1():
    links = [link for link in topology.entry(30)["links"] if link != "D1>C4 P23"]
    design = rods(topology.Topology.of([*links, "D1>P23", "D1>C4"]))
    count = mobility_of(design)
    assert (len(design.masses), count.freedom, count.redundant) == (10, 2, 0)
    assert centred(design.mechanism()).holds


@pytest.mark.parametrize("number", topology.NUMBERS)
def test_each_linkage_has_two_freedoms_and_only_30_is_overconstrained(number):
    mechanism = uniform_rods(topology.linkage(number), LENGTHS).mechanism()
    count = mobility(mechanism, assemble(mechanism, *POSE).poses)
    assert (count.freedom, count.redundant) == (2, number == 30)


def test_a_pin_one_percent_out_of_place_does_not_close():
    mechanism = uniform_rods(topology.linkage(12), LENGTHS).mechanism()
    points = mechanism.points("link7")
    with pytest.raises(AssemblyError, match="is open"):
        assemble(
            mechanism.with_link("link7", points={k: v * 1.01 for k, v in points.items()}), *POSE
        )


@given(lengths=outer_lengths, motion=motions(), data=st.data())
def test_the_grand_architecture_is_force_balanced_only(lengths, motion, data):
    shape = topology.architecture()
    result = assert_centred(balanced(shape, lengths, data.draw(per_link(shape, masses))), motion)
    assert np.ptp(result.angular_momentum) > 0.1


@pytest.mark.parametrize("figure", asymmetric.LINKAGES)
@given(lengths=outer_lengths, motion=motions(), data=st.data())
def test_mass_asymmetric_linkages_are_balanced(figure, lengths, motion, data):
    shape = asymmetric.LINKAGES[figure]
    weights, along, across = (
        data.draw(per_link(shape, s)) for s in (masses, between(0.3, 0.7), between(-0.25, 0.25))
    )
    assert_centred(balanced(shape, lengths, weights, along + 1j * across), motion)


@given(lengths=outer_lengths, scale=between(0.1, 0.25), motion=motions(), data=st.data())
def test_both_design_routes_balance_the_twin_4b(lengths, scale, motion, data):
    rods = uniform_rods(topology.linkage(twin.NUMBER), lengths, 10.0)
    factors = data.draw(per_link(rods.topology, between(0.8, 1.25)))
    given_values = appendix.symbols(twin.NUMBER, replace(rods, masses=rods.masses * factors))
    first = twin.from_scale(given_values, scale)
    assert_centred(twin.design_of(first), motion)
    assert_centred(twin.design_of(twin.from_centres(given_values)), motion)
    assert twin.from_centres(first)["a4"] == pytest.approx(scale * lengths[3])


@given(
    sides=st.tuples(between(0.5, 0.7), between(0.8, 1.0)),
    share=between(0.1, 0.95),
    obtuse=st.booleans(),
    motion=st.tuples(wobbles(between(1.0, 2.0), 0.8), *[wobbles(angles, 1.0)] * 3),
    weights=st.tuples(*[masses] * 8),
)
def test_the_double_bennett_has_no_linear_momentum(sides, share, obtuse, motion, weights):
    design = balanced(topology.linkage(twin.NUMBER), sides * 2, weights)
    assume(design.weights.min() > 0.02)
    alpha = share * np.arcsin(sides[0] / sides[1])
    beta = bennett.second_twist(alpha, *sides, obtuse)
    mechanism = bennett.twisted(design, alpha, beta)
    result = spatial_dynamics(mechanism, motion, TIME)
    for sample in (0, 17, 40):
        pose = result.rotations[..., sample], result.origins[..., sample]
        assert largest_misfit(mechanism, *pose) < 1e-12
        bodies = zip(mechanism.bodies, *pose, strict=True)
        centre = sum(body.mass * (origin + turn @ body.com) for body, turn, origin in bodies)
        assert peak(centre) < BALANCED * sum(weights)  # it lies in S, the base's joint
    assert spatial_mobility(mechanism, result.rotations[..., 0]).freedom == 1
    scale = peak(result.velocities) * sum(weights)
    assert peak(result.momentum) < BALANCED * scale
    assert np.ptp(result.angular_momentum, axis=1).max() > 1e-3 * scale

    heavier = replace(design, masses=design.masses * [1, 1.01, 1, 1, 1, 1, 1, 1])
    detuned = spatial_dynamics(bennett.twisted(heavier, alpha, beta), motion, TIME)
    assert peak(detuned.momentum) > DETECTED * scale


def test_a_twist_that_no_bennett_linkage_has_is_refused():
    with pytest.raises(AssemblyError, match=r"the most is 51\.06 deg"):
        bennett.second_twist(np.radians(60), 0.7, 0.9)


@pytest.mark.parametrize(
    ("arguments", "error", "reason"),
    [
        ((33, LENGTHS, [1] * 8), InputError, "numbered 1 to 32"),
        ((25, LENGTHS, [1] * 7), InputError, "has 8 links"),
        ((25, LENGTHS, [-1] + [1] * 7), InputError, "not negative"),
        ((25, [1, 1, 1, np.nan], [1] * 8), InputError, "four positive"),
        ((25, [1, 1, 1, 4], [1] * 8), BalanceError, "l4 is as long"),
        ((25, LENGTHS, [1] + [0] * 7), BalanceError, "zero or negative length"),
        ((25, LENGTHS, [1] * 8, 4.0), BalanceError, "linkage 25"),
    ],
)
def test_a_request_without_a_solution_gets_its_reason(arguments, error, reason):
    with pytest.raises(error, match=reason):
        inherently_balanced(*arguments)


@pytest.mark.parametrize("obtuse", [False, True])
def test_the_double_bennett_from_two_lengths_closes_and_has_no_linear_momentum(obtuse):
    linkage = bennett.double_bennett([0.7, 0.9], [7, 6, 5, 10, 2, 1, 1, 4], 0.7, obtuse=obtuse)
    turning = [ConstantSpeed(start, speed) for start, speed in ((1.9, 3), (0, 1), (0.2, 2), (1, 1))]
    result = spatial_dynamics(linkage, turning, TIME)
    assert largest_misfit(linkage, result.rotations[..., 5], result.origins[..., 5]) < 1e-12
    assert peak(result.momentum) < BALANCED * peak(result.angular_momentum)
