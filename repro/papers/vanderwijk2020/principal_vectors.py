"""Section 2: the principal vectors, and the linkage of Fig. 1 that they form."""

import numpy as np

from repro.model import Vec
from repro.numerics import Real
from repro.numerics.formulas import Symbols

__all__ = ["balance_conditions", "principal_points"]

#: The lengths l1 to l4 (m) of Tables 1 and 2, used for every drawing, and a pose in which no
#: parallelogram lies flat.
LENGTHS = np.array([0.70, 0.65, 0.55, 1.00])
POSE = (np.radians(67), 0.0)


def principal_points(s: Symbols, first: Vec, second: Vec, third: Vec) -> tuple[Vec, Vec, Vec]:
    """The points P1, P2, P3 from S (m): Eq. (1), for the directions of A0 A1, A1 A2 and A3 A2.

    ``s`` holds the symbols of appendix linkage 1, whose a2 is a21.
    """
    a21, a23 = s["a2"], s["l2"] - s["a2"]
    return (
        third * s["a3"] - second * a21,
        first * s["a1"] + third * s["a3"],
        first * s["a1"] + second * a23,
    )


def balance_conditions(s: Symbols) -> tuple[Real, Real, Real]:
    """Right side less left side (kg m) of Eq. (2). Its m11 to m33 are m5 to m10 of linkage 1."""
    m1, m2, m3, m4, m11, m12, m13, m31, m32, m33 = (s[f"m{n}"] for n in range(1, 11))
    p1, p2, p3, e4, p11, p12, p13, p31, p32, p33 = (s[f"p{n}"] for n in range(1, 11))
    a1, a21, a23, a3, near = s["a1"], s["a2"], s["l2"] - s["a2"], s["a3"], e4 / s["l4"]
    return (
        (m2 + m3 + m4 + m31 + m32) * a1 - m4 * near * s["l1"] + m12 * p12 + m13 * p13 - m1 * p1,
        (m1 + m4 * near) * a21 - (m3 + m4 * (1 - near)) * a23 + m11 * p11 - m31 * p31 - m2 * p2,
        (m1 + m2 + m4 + m11 + m12) * a3
        - m4 * (1 - near) * s["l3"]
        + m32 * p32
        + m33 * p33
        - m3 * p3,
    )
