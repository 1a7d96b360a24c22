"""Every section function and example of every paper runs under jit, vmap and grad.

Nothing here names one, so a new paper is covered once it is in ``KEYS``.
"""

import re

import jax
import numpy as np
import pytest

import repro
from repro import papers
from tests.support import sections
from tests.support.staging import staged

#: The relative step of a central difference. Rounding then costs about 1e-10 of a value.
STEP = 1e-6
TOLERANCE = 1e-6
EXAMPLES = [(key, name) for key in papers.KEYS for name in getattr(papers, key).EXAMPLES]
WITH_SECTIONS = [key for key in papers.KEYS if sections.sections(key)]


def is_real(leaf):
    return isinstance(leaf, float) or getattr(leaf, "dtype", np.dtype(int)).kind == "f"


def digest(result):
    """One number that changes with each real number of a result."""
    total, random = 0.0, np.random.default_rng(0)
    for leaf in filter(is_real, jax.tree.leaves(result)):
        weighted = leaf * random.uniform(1, 2, np.shape(leaf))
        total += weighted.sum() if np.ndim(leaf) else weighted
    return total


def size(number):
    """The scale on which to vary a number. One that is zero, but for rounding, is varied too."""
    return largest if (largest := np.abs(number).max()) > 1e-9 else 0.1


def around(numbers, directions):
    """A batch: the numbers, then a step forward along each direction, then a step back."""
    return [
        number + STEP * np.concatenate([0 * along[:1], along, -along])
        for number, along in zip(numbers, directions, strict=True)
    ]


def assert_slopes(name, plain, values, gradients, directions):
    """On a batch from `around`, the value is that of plain numbers, and slopes are differences."""
    assert all(np.isfinite(gradient).all() for gradient in gradients), name
    forward, back = np.split(values[1:], 2)
    differences = (forward - back) / (2 * STEP)
    slopes = sum(
        (along * gradient[0]).reshape(len(along), -1).sum(axis=1)
        for along, gradient in zip(directions, gradients, strict=True)
    )
    limit = TOLERANCE * max(abs(plain), np.abs(differences).max())
    assert values[0] == pytest.approx(plain, abs=limit), name
    assert slopes == pytest.approx(differences, abs=limit), name


class Call:
    """A function of the real ``numbers`` among its arguments, and two random ways to vary them."""

    def __init__(self, function, arguments):
        self.name, self._function = f"{function.__module__}.{function.__qualname__}", function
        self._leaves, self._structure = jax.tree.flatten(arguments)
        self.numbers = list(filter(is_real, self._leaves))
        random = np.random.default_rng(1)
        self.directions = [size(x) * random.normal(size=(2, *np.shape(x))) for x in self.numbers]

    def __call__(self, numbers):
        given = iter(numbers)
        leaves = [next(given) if is_real(leaf) else leaf for leaf in self._leaves]
        return digest(self._function(**self._structure.unflatten(leaves)))


def assert_differentiable(calls):
    def all_at_once(points):
        return [jax.value_and_grad(call)(x) for call, x in zip(calls, points, strict=True)]

    found = staged(jax.vmap(all_at_once), [around(call.numbers, call.directions) for call in calls])
    for call, (values, gradients) in zip(calls, found, strict=True):
        assert_slopes(call.name, call(call.numbers), values, gradients, call.directions)


@pytest.mark.parametrize("key", WITH_SECTIONS)
def test_every_section_function_has_the_gradient_of_its_differences(key):
    calls = [Call(*call) for call in sections.calls(key).items()]
    numerical = [call for call in calls if call.numbers]
    assert numerical
    assert_differentiable(numerical)


@pytest.mark.parametrize(
    "faulty",
    [lambda x: x * jax.lax.stop_gradient(x), lambda x: ((x - 2.0) ** 2) ** 0.5],
    ids=["wrong", "not finite"],
)
def test_a_bad_gradient_is_seen(faulty):
    with pytest.raises(AssertionError, match="lambda"):
        assert_differentiable([Call(faulty, {"x": 2.0})])


def torque(machine):
    """The load that balance leaves, at three odd times."""
    time = machine.duration * np.array([0.13, 0.37, 0.83])
    return digest(repro.dynamics(machine.mechanism, machine.motion, time).input_torque)


@pytest.mark.parametrize(("key", "name"), EXAMPLES)
def test_every_example_has_the_gradient_of_its_differences_in_every_input(key, name):
    example = getattr(papers, key).EXAMPLES[name]
    symbols, numbers = zip(*example.inputs.items(), strict=True)

    def load(numbers):
        machine = example.machine(**dict(zip(symbols, numbers, strict=True)))
        # With the inner jit, a paper that restates another reuses its trace.
        return jax.jit(torque)(machine), digest(machine)

    directions = np.diag([size(number) for number in numbers])
    points = around(numbers, directions)
    (values, machines), gradients = staged(jax.vmap(jax.value_and_grad(load, has_aux=True)), points)
    assert_slopes(name, torque(example.machine()), values, gradients, directions)
    idle = [symbol for n, symbol in enumerate(symbols, 1) if machines[n] == machines[0]]
    assert not idle


@pytest.mark.parametrize("key", papers.KEYS)
def test_the_page_names_all_that_is_public(key):
    public = [name for module in sections.sections(key) for name in module.__all__]
    examples = getattr(papers, key).EXAMPLES
    assert examples
    for name in (*public, *examples):
        assert re.search(rf"`(\w+\.)?{name}\b", sections.page(key)), name
