"""Sections 2.1 and 3.4: the two numerical applications. ``values`` holds the paper's symbols."""

import numpy as np

from repro import papers
from repro.machines.machine import Machine
from repro.papers import parts
from repro.papers.bars import Bar
from repro.papers.briot2009 import idler_loop, scott_russell
from repro.papers.briot2009.idler_loop import IdlerRobot, Loop
from repro.papers.briot2009.robot import Robot, straight_line
from repro.papers.briot2009.scott_russell import ScottRussellRobot
from repro.papers.example import Example, Inputs, without
from repro.validation.record import Record
from repro.validation.tolerance import Estimate, Values, nominal


def rounded_inputs(record: Record, example: str) -> dict[str, Estimate]:
    """The inputs of ``idler`` or ``scott_russell``, with the fitted ones in place of the print."""
    return record.inputs["common"] | record.inputs[example] | record.inputs[f"{example}_corrected"]


def inputs(record: Record, example: str) -> dict[str, float]:
    return nominal(rounded_inputs(record, example))


def _bar(values: Values, link: int, length: str) -> Bar:
    size = values[length]
    return Bar(size, values[f"m{link}"], values[f"r{link}"] * size, values[f"I{link}"])


def _robot(values: Values, cylinder: Bar, piston: Bar) -> Robot:
    return Robot(values["Rb"], values["Rp"], values["mp"], values["Ip"], cylinder, piston)


def idler(values: Values, elbow: int = 1) -> IdlerRobot:
    robot = _robot(values, _bar(values, 1, "L1"), _bar(values, 2, "L1"))
    loop = Loop(_bar(values, 5, "L5"), _bar(values, 6, "L6"), elbow)
    return idler_loop.balance(robot, loop, tuple(values[f"r_cp{n}"] for n in (1, 2, 5, 6)))


def force_balanced_legs(values: Values, elbow: int = 1) -> ScottRussellRobot:
    """The force-balanced Scott-Russell robot, with the printed I2 and no counter-rotation."""
    robot = _robot(values, _bar(values, 4, "L3"), _bar(values, 3, "L3"))
    coefficients = tuple(values[f"r_cp{n}"] for n in (1, 2, 3, 4))
    crank, rod = _bar(values, 1, "L1"), _bar(values, 2, "L2")
    return scott_russell.force_balanced(robot, crank, rod, coefficients, elbow)


def balanced_legs(values: Values, elbow: int = 1) -> ScottRussellRobot:
    """The fully balanced Scott-Russell robot. I2 and I_cr are computed, not taken as printed."""
    return scott_russell.moment_balanced(force_balanced_legs(values, elbow))


def _machine(design: IdlerRobot | ScottRussellRobot, values: Inputs) -> Machine:
    path = straight_line(values["x0"], values["xf"], values["phi_f"], values["tf"])
    return Machine(parts.on_gantry(design.mechanism()), path, values["tf"])


def _idler_machine(values: Inputs) -> Machine:
    return _machine(idler(values), values)


def _scott_russell_machine(values: Inputs) -> Machine:
    """Build the machine. L2 follows from Eq. (19), Ip from Eq. (29), and I2 from Eq. (30e)."""
    tied = {"L2": values["L1"], "Ip": values["mp"] * values["Rp"] ** 2, "I2": 0.0}
    return _machine(balanced_legs({**values, **tied}), values)


def worked_examples(record: Record) -> dict[str, Example]:
    """Build the examples from the inputs of this paper, or of the chapter that restates it."""

    def in_radians(example: str) -> dict[str, float]:
        values = inputs(record, example)
        return values | {"phi_f": np.radians(values["phi_f"])}

    return {
        "idler": Example(
            "3-RPR robot with an idler loop",
            in_radians("idler"),
            _idler_machine,
            ("Rb", "Rp", "L1", "L5", "L6", "tf"),
        ),
        "scott_russell": Example(
            "3-RPR robot with Scott-Russell legs",
            without(in_radians("scott_russell"), "L2", "Ip", "I2"),
            _scott_russell_machine,
            ("Rb", "Rp", "L1", "L3", "m2", "tf"),
        ),
    }


EXAMPLES = worked_examples(papers.record("briot2009"))
