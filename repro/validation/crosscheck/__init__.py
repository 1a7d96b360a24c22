"""Our shaking loads and motor efforts beside those of the simulator."""

from repro.validation.crosscheck.cases import Case, compare, pair
from repro.validation.crosscheck.comparison import TOLERANCE, Comparison
from repro.validation.crosscheck.figure import comparison_plot
from repro.validation.crosscheck.machines import simulate

__all__ = ["TOLERANCE", "Case", "Comparison", "compare", "comparison_plot", "pair", "simulate"]
