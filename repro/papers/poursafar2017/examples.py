"""Section 5: the numerical example. ``values`` holds the paper's symbols."""

import numpy as np

from repro.kinetics import Dynamics, dynamics
from repro.model import Fourier, Mechanism
from repro.papers.bars import Bar
from repro.papers.poursafar2017 import moment
from repro.papers.poursafar2017.manipulator import Leg, Manipulator, on_point_masses
from repro.validation.tolerance import Values

#: Our own, as the paper gives neither: the base's radius (m), and (x, y, phi) over ten seconds.
BASE_RADIUS = 0.33
MOTION = (
    Fourier(0.0, (0.0, 0.02), (0.06,), 1.9),
    Fourier(0.0, (0.05,), (0.0, 0.0, 0.01), 2.5),
    Fourier(0.0, (), (0.3,), 3.1),
)
TIME = np.linspace(0.0, 10.0, 501)
#: (theta1, theta2) of a leg alone.
SWING = (Fourier(0.2, (0.4,), (0.2,), 7.0), Fourier(1.6, (0.3,), (0.1, 0.2), 11.0))


def leg(values: Values) -> Leg:
    """Table 2, balanced, with the centres of mass at mid-length."""
    one, two, three, four = (
        Bar(
            values[f"L{n}"],
            values[f"m{n}"],
            values[f"L{n}"] / 2,
            values[f"m{n}"] * values[f"K{n}"] ** 2,
        )
        for n in (1, 2, 3, 4)
    )
    bare = Leg((one, two, three, four), values["Mp"] / 3)
    return moment.balance(bare, (values["a1"], values["a2"], values["a3"]))


def manipulator(values: Values) -> Manipulator:
    """Fig. 1, with the legs' tips on an equilateral triangle of the printed area."""
    radius = np.sqrt(4 * values["area"] / (3 * np.sqrt(3)))
    return on_point_masses(leg(values), BASE_RADIUS, radius)


def run(mechanism: Mechanism) -> Dynamics:
    """The manipulator, at any stage of balance, over the ten seconds."""
    return dynamics(mechanism, MOTION, TIME)
