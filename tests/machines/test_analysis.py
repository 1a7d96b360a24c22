from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import repro
from repro import papers
from repro.assembly import assemble
from repro.kinetics import dynamics_along
from repro.kinetics.rates import kinematics_at
from repro.model import ORIGIN
from repro.papers.briot2009 import examples
from repro.validation.tolerance import peak, same
from tests.support.files import four_bar
from tests.support.strategies import machines

COARSE = pytest.mark.filterwarnings("ignore:.* samples miss by")


def test_the_crank_rocker_has_the_loads_of_an_independent_calculation():
    analysis = repro.analyse(repro.loads(repro.example("crank_rocker")), 360)
    first = analysis.force.x[0], analysis.force.y[0], analysis.moment[0]
    assert first == pytest.approx((-17.6, -8.898354, -0.246989), abs=5e-7)
    levels = analysis.summary()
    assert levels["shaking force"].peak == pytest.approx(29.062508, abs=5e-7)
    assert levels["shaking moment"].peak == pytest.approx(2.926701, abs=5e-7)
    assert levels["shaking moment"].rms == pytest.approx(np.linalg.norm(analysis.moment) / 360**0.5)


@COARSE
@given(machine=machines(), samples=st.integers(5, 50))
def test_the_ground_reactions_sum_to_the_shaking_force_and_moment(machine, samples):
    analysis = repro.analyse(machine, samples)
    fixed = [reaction for reaction in analysis.reactions if reaction.on == "ground"]
    assert same(sum((reaction.force for reaction in fixed), ORIGIN), analysis.force).holds
    moment = sum(machine.mechanism.ground[r.name].cross(r.force) for r in fixed)
    assert same(moment + analysis.input_torque[0], analysis.moment).holds


def test_the_reactions_on_a_slider_balance_its_weight_load_and_inertia():
    machine = repro.loads(repro.example("shaper"))
    analysis = repro.analyse(machine)
    pin, guide = (r for r in analysis.reactions if r.link == "ram")
    inertia = analysis.dynamics.trajectory["ram"].acceleration.linear * 6.0
    assert same(pin.force + guide.force + repro.Vec(-100.0, -6 * 9.81), inertia).holds
    assert same(guide.moment - 0.05 * 6 * 9.81 - 0.03 * 100 + 1, 1.0).holds


@COARSE
@pytest.mark.filterwarnings("ignore:these loads are unbounded")
def test_reactions_that_are_unbounded_at_a_change_point_are_left_out_with_a_warning():
    text = four_bar(coupler=0.3, rocker=0.1, start=90).replace(
        "com = [0.15, 0.0]", "com = [0.15, 0.05]"
    )
    with pytest.warns(repro.ReproWarning, match="change point"):
        machine = repro.loads(text)
    with pytest.warns(
        repro.ReproWarning, match=r"no finite value with crank at 180\.0 deg; 2 of 4"
    ):
        analysis = repro.analyse(machine, 4)
    assert np.isnan(analysis.reactions[0].force.x).tolist() == [False, True, False, True]
    assert peak(analysis.force) == pytest.approx(20)
    assert np.isfinite([level.peak for level in analysis.summary().values()]).all()


@COARSE
def test_the_3_rpr_of_the_file_has_the_loads_of_the_papers_model():
    """The file is driven at its base and solved by Newton; the model is placed by its platform."""
    analysis = repro.analyse(repro.loads(repro.example("three_rpr")), 20)
    robot = examples.idler(examples.inputs(papers.record("briot2009"), "idler")).robot.mechanism()
    state = analysis.dynamics.trajectory["platform"]
    orders = [
        (state.pose.origin, state.pose.axis.angle()),
        *((t.linear, t.angular) for t in (state.velocity, state.acceleration)),
    ]
    path = tuple(np.array([linear.x, linear.y, angular]) for linear, angular in orders)
    expected = dynamics_along(robot, kinematics_at(robot, analysis.time, path))
    assert same(analysis.force, expected.force).holds
    assert same(analysis.moment, expected.moment).holds
    angle = assemble(robot, *path[0]).poses["cylinder1"].axis.angle()
    assert same(angle, analysis.dynamics.trajectory.coordinates[0]).holds


@pytest.mark.parametrize("samples", [0, -1, 100_001, 2.5])
def test_a_wrong_number_of_samples_is_refused(samples):
    with pytest.raises(repro.InputError, match="from 1 to 100000"):
        repro.analyse(repro.loads(four_bar()), samples)


def test_a_far_frame_gives_the_right_loads_or_a_warning():
    def peak_torque(away):
        machine = repro.loads(repro.example("crank_rocker"))
        mechanism, shift = machine.mechanism, repro.Vec(away, 0.0)
        for link in mechanism.links:
            points = {name: at + shift for name, at in link.points.items()}
            mechanism = mechanism.with_link(link.name, points=points, com=link.com + shift)
        return abs(repro.analyse(replace(machine, mechanism=mechanism)).input_torque).max()

    assert peak_torque(1700.0) == pytest.approx(peak_torque(0.0), rel=3e-4)
    with pytest.warns(repro.ReproWarning) as warned:
        peak_torque(1900.0)
    assert "link crank lies 1.9e+03 m from the origin of its own frame" in str(warned[0].message)
