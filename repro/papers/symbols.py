"""What the papers' proofs share."""

from collections.abc import Callable
from typing import Any

from repro.numerics import Real
from repro.papers.bars import Bar
from repro.validation.proofs.algebra import Algebra
from repro.validation.proofs.theorems import Misprint


def any_bar(algebra: Algebra, index: int, length: Real) -> Bar:
    """A link of any mass m, centre r (m) and inertia J about that centre."""
    return Bar(length, *algebra.symbols(f"m{index} r{index} J{index}"))


def misbuilt(name: str, form: str, slip: Callable[[Any], Any]) -> Misprint:
    """A misprint that changes a design. ``slip`` makes the printed design from the right one."""
    return Misprint(name, form, lambda design, _: slip(design).mechanism())
