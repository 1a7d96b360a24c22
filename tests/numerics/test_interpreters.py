"""The code that interprets jaxprs gives what plain `jax.jit` gives."""

from functools import cache
from unittest import mock

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from repro.assembly.poses import run_steps
from repro.model.motions.base import derivatives
from repro.numerics.jaxpr import fusion
from repro.numerics.jaxpr.replay import on_numpy
from tests.support import mechanisms
from tests.support.strategies import between

FEW = settings(max_examples=settings().max_examples // 7)  # each compiles a program of its own
SAMPLES = np.array([0.1, 0.35, 0.6])


def assert_close(ours, reference):
    for found, expected in zip(jax.tree.leaves(ours), jax.tree.leaves(reference), strict=True):
        scale = max(1.0, np.abs(expected).max())
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-10 * scale, equal_nan=False)


def replayed(function, *arguments):
    return on_numpy(jax.make_jaxpr(function)(*arguments))(*jax.tree.leaves(arguments))


def compiled(program, unknowns, shape):
    run = jax.jit(lambda x: program.run(x, shape), compiler_options=fusion.COMPILER_OPTIONS)
    return run([jnp.full(shape, value) for value in unknowns])


@cache
def topology(build):
    """A mechanism's numbers; its poses and their derivatives from any numbers; that under jit."""
    numbers, structure = jax.tree.flatten(build().geometry())
    count = len(build().drives)

    def motion(numbers, time):
        def poses(t):
            return run_steps(structure.unflatten(numbers), [t + t * t / 2] * count).poses

        return [leaf + jnp.zeros_like(time) for leaf in jax.tree.leaves(derivatives(poses, time))]

    program = on_numpy(jax.make_jaxpr(motion)([1.0] * len(numbers), SAMPLES))
    plain = jax.jit(motion, compiler_options={"xla_backend_optimization_level": 0})
    return np.array(numbers, dtype=float), motion, program, plain


@st.composite
def designs(draw, build):
    """Every number near the builder's, or at it: its zeros and ones are what gets folded."""
    numbers = topology(build)[0]
    shifts = st.one_of(st.just(0.0), between(-0.008, 0.008))
    return [float(number + draw(shifts)) for number in numbers]


@pytest.mark.parametrize("build", mechanisms.ALL)
@given(data=st.data())
def test_the_replay_of_a_random_mechanism(build, data):
    _, _, program, plain = topology(build)
    numbers = data.draw(designs(build))
    assert_close(program(*map(np.float64, numbers), SAMPLES), plain(numbers, SAMPLES))


@pytest.mark.parametrize("build", [mechanisms.four_bar, mechanisms.quick_return])
@FEW
@given(data=st.data(), loop=st.sampled_from([400, 60]))
def test_a_random_mechanism_specialised_to_any_of_its_numbers(build, data, loop):
    _, motion, _, plain = topology(build)
    numbers = data.draw(designs(build))
    varied = sorted(data.draw(st.sets(st.sampled_from(range(len(numbers))), min_size=3)))
    known = [None if index in varied else number for index, number in enumerate(numbers)]
    with mock.patch.object(fusion, "_LOOP", loop):
        program = fusion.fused(motion, known, SAMPLES)
        found = compiled(program, [numbers[index] for index in varied], SAMPLES.shape)
    assert_close(found, plain(numbers, SAMPLES))


#: Each rule of the simplifier, and each primitive that acts element by element.
OPERATIONS = [
    *(jnp.add, jnp.subtract, jnp.multiply, jnp.maximum, jnp.minimum),
    lambda a, b: a / (1.5 + jnp.abs(b)),
    lambda a, b: -a * b,
    lambda a, b: -a + b,
    lambda a, b: -(-a) - jnp.square(b),  # noqa: B002
    lambda a, b: (2 + jnp.cos(a)) ** -2 + jnp.sin(b) ** 3,
    lambda a, b: jnp.arctan2(a, 2 + jnp.sqrt(1 + b * b)),
    lambda a, b: jax.jit(jnp.multiply)(a, jnp.sign(b)),
]


def every_operation(x, y, samples):
    """On every pair of two unknowns, a negated one, and known numbers that are special or not."""
    operands = [x, y, -x, 0.0 * samples, 1.0 + 0.0 * samples, -1.0 + 0.0 * samples, samples]
    return [
        sum((1 + n / 7) * operation(a, b) for n, b in enumerate(operands))
        for operation in OPERATIONS
        for a in operands
    ]


@cache
def every_operation_fused():
    program = fusion.fused(every_operation, None, None, SAMPLES)
    return jax.jit(lambda x: program.run(x, (3,)), compiler_options=fusion.COMPILER_OPTIONS)


@cache
def every_operation_replayed():
    return on_numpy(jax.make_jaxpr(every_operation)(1.0, 1.0, SAMPLES))


@given(x=between(-2, 2), y=between(-2, 2))
def test_every_rule_on_every_kind_of_operand(x, y):
    assume(x != y)
    reference = jax.jit(every_operation)(x, y, SAMPLES)
    assert_close(every_operation_fused()([jnp.full(3, x), jnp.full(3, y)]), reference)
    assert_close(every_operation_replayed()(np.float64(x), np.float64(y), SAMPLES), reference)


def test_the_replay_of_shapes_comparisons_and_choices():
    def function(table):
        first, second = table
        tests = [first < second, first <= 0.4, first > second, first >= 0.4, first == second]
        tests += [(first != second) & ~tests[1] | ~jnp.isfinite(first)]
        picked = [jnp.where(test, first, -second) for test in tests]
        joined = jnp.concatenate([table.T[1:, :], jnp.stack(picked, axis=1)[:, 1:5:2]], axis=0)
        return joined, table[:, None, :] * table[None, :1], tests[0] * 1.0 + tests[1]

    table = np.array([[0.1, 0.4, 0.7], [0.3, 0.4, 0.2]])
    assert_close(replayed(function, table), jax.jit(function)(table))


def test_what_an_interpreter_cannot_do_exactly_is_left_to_jax():
    assert on_numpy(jax.make_jaxpr(lambda n: jax.lax.div(n, 2))(7)) is None
    assert fusion.fused(lambda x: [jnp.exp(x)], None) is None
    assert fusion.fused(lambda x: [x.astype(int) * 1.0], None) is None
    assert fusion.fused(lambda x, y: [x * y.astype(int)], None, 2.5).run([3.0], ())[0] == 6


def test_a_long_program_is_cut_where_few_values_are_in_use():
    def chain(x, samples):
        """Its sum is traced last, as a mechanism's loads are after all its poses."""
        roots = [x + samples]
        for _ in range(30):
            roots.append(jnp.sqrt(1 + roots[-1] * samples))
        return [sum(root * root for root in roots)]

    with (
        mock.patch.object(fusion, "_LOOP", 60),
        mock.patch.object(fusion, "_together", wraps=fusion._together) as loops,
    ):
        found = compiled(fusion.fused(chain, None, SAMPLES), [2.0], SAMPLES.shape)
    assert_close(found, jax.jit(chain)(2.0, SAMPLES))
    results = [len(call.args[0]) for call in loops.call_args_list]
    assert len(results) > 2
    assert max(results) == 2  # the latest root and the sum so far
