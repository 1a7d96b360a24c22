"""Exact numbers agree with floats, know zero when they see it, and let no rounding in."""

import random

import numpy as np
import pytest

from repro.model import Vec
from repro.numerics import backend
from repro.numerics.arrays import is_traced, sqrt

exact = pytest.importorskip("repro.validation.proofs.algebra")


@pytest.fixture
def algebra():
    return exact.Algebra()


@pytest.mark.parametrize("seed", range(20))
def test_random_arithmetic_agrees_with_floats(algebra, seed):
    x, y, angle = algebra["x"], algebra["y"], algebra.angle("t")
    pool = [x, y, angle.cosine, angle.sine, sqrt(x + y**2), algebra.number(1.5)]
    floats = [0.7, -1.3, np.cos(0.4), np.sin(0.4), np.sqrt(0.7 + 1.3**2), 1.5]
    point = dict(zip(("x", "y", "cos(t)", "sin(t)", "R_1"), floats, strict=False))
    draw = random.Random(seed)
    for _ in range(7):
        method = draw.choice(["__add__", "__sub__", "__mul__", "__truediv__"])
        first, second = draw.sample(range(len(pool)), 2)
        if not pool[second].is_zero:
            for values in (pool, floats):
                values.append(getattr(values[first], method)(values[second]))
    value = algebra.expression(sum(pool))
    found = value.xreplace({symbol: point[symbol.name] for symbol in value.free_symbols})
    assert float(found) == pytest.approx(sum(floats), rel=1e-9)


def test_zero_is_seen_through_sines_roots_and_quotients(algebra):
    x, y, way = algebra["x"], algebra["y"], Vec.polar(algebra.angle("t"))
    assert (way.y / (1 + way.x) - (1 - way.x) / way.y).is_zero
    assert (Vec(x, y).unit().rotated(way).squared() - 1).is_zero
    assert (Vec.polar(algebra.degrees(210)).y + 0.5).is_zero
    assert not (sqrt(x**2) - x).is_zero


def test_a_rounded_float_is_refused(algebra):
    with pytest.raises(ValueError, match="rounded"):
        algebra["x"] * (1 / 3)


def test_a_symbol_has_no_value_to_test(algebra):
    values = np.array([1.0, algebra["x"]])
    assert is_traced(values)
    assert backend(2.0, values) is algebra.backend
    with pytest.raises(TypeError, match="no value"):
        bool(algebra["x"])


def test_equations_are_solved_only_for_their_unknowns(algebra):
    x, y, a = algebra.symbols("x y a")
    solution = exact.Solution()
    assert solution.impose([a * x + y - 1, x - y, 2 * y - 2 * x], [x, y])
    assert solution(x * (a + 1) - 1).is_zero
    assert not solution.impose([x - 1], [x, y])
