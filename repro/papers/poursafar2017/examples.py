"""Section 5: the numerical example. ``values`` holds the paper's symbols."""

import numpy as np

from repro import papers
from repro.machines.machine import Machine
from repro.model import Fourier
from repro.numerics import sqrt
from repro.papers import parts
from repro.papers.bars import Bar
from repro.papers.example import Example, Inputs, without
from repro.papers.poursafar2017 import moment
from repro.papers.poursafar2017.manipulator import Leg, Manipulator, on_point_masses
from repro.validation.tolerance import Values

#: The base's radius (m): our own, as the paper gives none.
BASE_RADIUS = 0.33
#: The time (s) that Figs. 5 and 6 cover. The paper gives no motion, so those below are our own.
DURATION = 10.0


def leg(values: Values) -> Leg:
    """The leg of Table 2, balanced. A centre of mass that is not given is at mid-length."""
    one, two, three, four = (
        Bar(
            values[f"L{n}"],
            values[f"m{n}"],
            values.get(f"r{n}", values[f"L{n}"] / 2),
            values[f"m{n}"] * values[f"K{n}"] ** 2,
        )
        for n in (1, 2, 3, 4)
    )
    bare = Leg((one, two, three, four), values["Mp"] / 3)
    return moment.balance(bare, (values["a1"], values["a2"], values["a3"]))


def manipulator(values: Values) -> Manipulator:
    """The manipulator of Fig. 1, its legs' tips on an equilateral triangle of the printed area."""
    radius = sqrt(4 * values["area"] / (3 * np.sqrt(3)))
    return on_point_masses(leg(values), values.get("Rb", BASE_RADIUS), radius)


def _sine(mean: float, amplitude: float, periods: int) -> Fourier:
    """A sine that makes this many ``periods`` in the `DURATION`."""
    return Fourier(mean, (), (amplitude,), 2 * np.pi * periods / DURATION)


def _with_parallelogram(values: Inputs) -> Inputs:
    return {**values, "L3": values["L1"]}


def _leg_machine(values: Inputs) -> Machine:
    angles = _sine(0.2, 0.4, 3), _sine(1.6, 0.3, 4)
    return Machine(leg(_with_parallelogram(values)).mechanism(), angles, DURATION)


def _manipulator_machine(values: Inputs) -> Machine:
    mechanism = parts.on_gantry(manipulator(_with_parallelogram(values)).mechanism())
    path = _sine(0.0, 0.06, 3), _sine(0.0, 0.05, 4), _sine(0.0, 0.3, 5)
    return Machine(mechanism, path, DURATION)


def _worked_examples() -> dict[str, Example]:
    printed = papers.record("poursafar2017").values("example")
    centres = {f"r{n}": printed[f"L{n}"] / 2 for n in (1, 2, 3, 4)}
    free = without(printed, "L3") | centres
    positive = ("L1", "L2", "L4", "m4")
    return {
        "leg": Example(
            "Parallelogram leg with a third of the platform",
            without(free, "area"),
            _leg_machine,
            positive,
        ),
        "manipulator": Example(
            "Manipulator on three parallelogram legs",
            free | {"Rb": BASE_RADIUS},
            _manipulator_machine,
            (*positive, "area", "Rb"),
        ),
    }


EXAMPLES = _worked_examples()
