"""What the papers' proofs share."""

from repro.numerics import Real
from repro.papers.bars import Bar
from repro.validation.proofs.algebra import Algebra


def any_bar(algebra: Algebra, index: int, length: Real) -> Bar:
    """A link of any mass m, centre r (m) and inertia J about that centre."""
    return Bar(length, *algebra.symbols(f"m{index} r{index} J{index}"))
