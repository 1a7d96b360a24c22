"""Section 5: the numerical example. ``values`` holds the paper's symbols."""

from dataclasses import replace

import numpy as np

from repro.mechanics import Dynamics, Fourier, Mechanism
from repro.papers.bars import Bar
from repro.papers.poursafar2017 import moment
from repro.papers.poursafar2017.manipulator import Leg, Manipulator, on_point_masses
from repro.validation.balance import follow, seconds
from repro.validation.record import Record
from repro.validation.tolerance import Values

#: Our own, as the paper gives neither: the base's radius (m), and (x, y, phi) over ten seconds.
BASE_RADIUS = 0.33
MOTION = (
    Fourier(0.0, (0.0, 0.02), (0.06,), 1.9),
    Fourier(0.0, (0.05,), (0.0, 0.0, 0.01), 2.5),
    Fourier(0.0, (), (0.3,), 3.1),
)
DURATION = 10.0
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
    """The platform is an equilateral triangle of the printed area."""
    radius = np.sqrt(4 * values["area"] / (3 * np.sqrt(3)))
    return on_point_masses(leg(values), BASE_RADIUS, radius)


def with_printed_wheels(record: Record) -> Manipulator:
    design = manipulator(record.values("example"))
    wheels = record.printed("l1").value, record.printed("l2").value
    return replace(design, leg=replace(design.leg, wheels=wheels))


def with_uniform_plate(design: Manipulator) -> Manipulator:
    """A uniform triangle has a quarter of the inertia of three masses at its corners."""
    return replace(design, platform_inertia=design.platform_inertia / 4)


def run(mechanism: Mechanism) -> Dynamics:
    return follow(mechanism, MOTION, seconds(DURATION, 501))
