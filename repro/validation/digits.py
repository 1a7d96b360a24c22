"""Numbers as text, with no more digits than their tolerance supports."""

import math

from repro.validation.crosscheck import TOLERANCE


def percent(fraction: float | None) -> str:
    """A fraction as a percentage with two significant digits, however small it is."""
    return "" if fraction is None else f"{float(f'{100 * fraction:.2g}'):g} %"


def load_left(fraction: float | None) -> str:
    """A simulated load as text. The simulator cannot tell one under its tolerance from zero."""
    unresolved = fraction is not None and fraction < TOLERANCE
    return f"< {percent(TOLERANCE)}" if unresolved else percent(fraction)


def size_error(printed: float, corrected: float) -> str:
    """How a size that follows the print differs from the right one, such as "14 % too large"."""
    way = "large" if printed > corrected else "small"
    return f"{percent(abs(printed / corrected - 1))} too {way}"


def with_tolerance(value: float, tolerance: float) -> str:
    """``1600 ± 11`` or ``27.1 ± 0.5``: the value ends at the digit where the tolerance does.

    A tolerance has one digit, or two if the first is 1 or 2. A value that is exact has none.
    """
    if tolerance <= 1e-8 * abs(value) or not tolerance:
        return f"{value:.6g}"
    place = math.floor(math.log10(tolerance))
    if round(tolerance / 10**place, 1) < 3:
        place -= 1
    shown = (f"{round(number, -place) + 0.0:.{max(0, -place)}f}" for number in (value, tolerance))
    return " ± ".join(shown)
