"""The core against laws that it does not use."""

from dataclasses import replace

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from repro.assembly import assemble, mobility
from repro.kinetics import dynamics, motor_efforts, regressors
from repro.kinetics.reactions import joint_reactions
from repro.model import GROUND, Counterweight, Fourier, Load, Pose, Vec
from repro.validation.tolerance import same
from tests.support import mechanisms
from tests.support.strategies import TIME, angles, between, wobbles

pytestmark = pytest.mark.quick

every_mechanism = pytest.mark.parametrize("build", mechanisms.ALL)
motions = st.tuples(*[wobbles(between(-0.2, 0.2), 0.6)] * 3)
STEP = 1e-3


def rate(quantity):
    """A five-point difference, good to about 1e-7 here."""
    return (8 * (quantity(STEP) - quantity(-STEP)) - quantity(2 * STEP) + quantity(-2 * STEP)) / (
        12 * STEP
    )


def loaded(mechanism):
    weighted = mechanism.with_link(
        "crank", counterweights=(Counterweight(0.7, Vec(-0.05, 0.02), 0.001),)
    )
    load = Load(mechanism.names[-1], Vec(3.0, -2.0), Vec(0.05, 0.02), 0.4)
    return replace(weighted, gravity=Vec(1.0, -9.81), loads=(load,))


@every_mechanism
@given(motion=motions)
def test_derivatives_match_finite_differences(build, motion):
    mechanism = build()
    motion = motion[: len(mechanism.drives)]
    at = {n * STEP: dynamics(mechanism, motion, TIME + n * STEP) for n in (-2, -1, 0, 1, 2)}
    now, point = at[0], Vec(0.03, -0.07)
    states = {shift: result.trajectory.states for shift, result in at.items()}
    pairs = [
        (rate(lambda s: states[s].position_of(point)), states[0].velocity_of(point)),
        (rate(lambda s: states[s].velocity_of(point)), states[0].acceleration_of(point)),
        (rate(lambda s: at[s].centre_of_mass) * mechanism.total_mass, now.momentum),
        (rate(lambda s: at[s].momentum), now.force),
        (rate(lambda s: at[s].angular_momentum), now.moment),
        (rate(lambda s: at[s].kinetic_energy), (now.input_torque * now.trajectory.rates).sum(0)),
    ]
    assert max(same(*pair).deviation for pair in pairs) < 1e-5


@every_mechanism
@given(motion=motions)
def test_motor_power_pays_for_energy_and_external_work(build, motion):
    mechanism = loaded(build())
    motion, load = motion[: len(mechanism.drives)], mechanism.loads[0]
    now = dynamics(mechanism, motion, TIME)

    def energy(shift):
        result = dynamics(mechanism, motion, TIME + shift)
        return result.kinetic_energy + result.potential_energy

    state = now.trajectory[load.link]
    external = load.force.dot(state.velocity_of(load.at)) + load.torque * state.velocity.angular
    motors = (now.input_torque * now.trajectory.rates).sum(0)
    assert same(motors + external, rate(energy)).deviation < 1e-5


@every_mechanism
@given(motion=motions)
def test_newton_euler_reactions_agree_with_the_sums(build, motion):
    mechanism = loaded(build())
    result = dynamics(mechanism, motion[: len(mechanism.drives)], TIME)
    assert same(motor_efforts(mechanism, result.trajectory), result.input_torque).deviation < 1e-9

    force = mechanism.gravity * mechanism.total_mass + mechanism.loads[0].force
    for joint in joint_reactions(mechanism, result.trajectory):
        if joint.on == GROUND:
            force += joint.force
    assert same(force, result.force).deviation < 1e-9


@given(motion=motions, turn=angles, x=between(-1, 1), y=between(-1, 1))
def test_a_change_of_frame_turns_the_force_and_shifts_the_moment(motion, turn, x, y):
    mechanism, frame, law = mechanisms.four_bar(), Pose(Vec(x, y), Vec.polar(turn)), motion[0]
    moved = replace(mechanism, ground={k: frame.apply(v) for k, v in mechanism.ground.items()})
    old, new = (
        dynamics(mechanism, law, TIME),
        dynamics(moved, replace(law, mean=law.mean + turn), TIME),
    )
    force = old.force.rotated(frame.axis)
    assert same(new.force, force).holds
    assert same(new.moment, old.moment + frame.origin.cross(force)).holds
    assert same(new.input_torque, old.input_torque).holds


def test_input_torque_is_lagranges_equation_on_the_kinetic_energy():
    mechanism = mechanisms.geared_arm()
    q, speed, acceleration = np.array([[0.3, -0.4, 0.2], [2.0, -3.0, 0.5], [5.0, 7.0, -1.0]])

    def energy(q, speed):
        poses, rates = jax.jvp(lambda at: assemble(mechanism, *at).poses, (q,), (speed,))
        total = 0.0
        for link in mechanism.links:
            pose, change = poses[link.name], rates[link.name]
            total += link.mass * change.apply(link.com).squared()
            total += link.inertia * pose.axis.cross(change.axis) ** 2
        return total / 2

    @jax.jit
    def lagrange(q, speed):
        _, change = jax.jvp(jax.grad(energy, 1), (q, speed), (speed, acceleration))
        return change - jax.grad(energy)(q, speed)

    motion = [
        Fourier(x + a, (-a,), (), 1.0, v) for x, v, a in zip(q, speed, acceleration, strict=True)
    ]
    expected = lagrange(jnp.asarray(q), jnp.asarray(speed))
    assert same(dynamics(mechanism, motion, 0.0).input_torque[:, 0], expected).holds


@every_mechanism
def test_everything_is_linear_in_the_inertial_parameters(build):
    mechanism = replace(loaded(build()), loads=())
    result = dynamics(mechanism, [Fourier(0.1, (0.4,), (0.2,), 5.0)] * len(mechanism.drives), TIME)
    path, vector = result.trajectory, regressors.parameters(mechanism)
    momenta = np.array([result.momentum.x, result.momentum.y, result.angular_momentum])
    assert same(regressors.momentum_matrix(path) @ vector, momenta).holds
    loads = np.array([result.force.x, result.force.y, result.moment])
    assert same(regressors.load_matrix(path) @ vector, loads).holds
    assert same(
        regressors.torque_matrix(path, mechanism.gravity) @ vector, result.input_torque
    ).holds


@every_mechanism
def test_mobility_equals_the_number_of_drives(build):
    mechanism = build()
    found = mobility(mechanism, assemble(mechanism, *[0.3] * len(mechanism.drives)).poses)
    assert (found.freedom, found.redundant) == (len(mechanism.drives), 0)
