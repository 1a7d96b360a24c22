"""Proofs that the leg and the manipulator balance, for all dimensions and masses."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from repro.papers.parts import LEGS
from repro.papers.poursafar2017 import manipulator, moment
from repro.papers.poursafar2017.checks import misprints
from repro.papers.poursafar2017.manipulator import Leg
from repro.papers.symbols import any_bar, misbuilt
from repro.validation.proofs.algebra import Algebra, Angle
from repro.validation.proofs.chains import Chain
from repro.validation.proofs.theorems import Formula, Misprint, Model, Theorem

UNPROVED = (
    "That the counterweights' masses are positive. That depends on the design.",
    "The closed forms of the first moment and of the angular momentum. Claims check those on"
    " sample motions.",
    "The manipulator's number of freedoms. The proof holds for every motion of its platform.",
)

_LEG = "L3 = L1, and the parallelogram is open. Counter-rotations have inertia and no mass."


def _balanced(algebra: Algebra) -> Leg:
    first, second, third, fourth = (
        any_bar(algebra, n, length) for n, length in enumerate(algebra.symbols("L1 L2 L1 L4"), 1)
    )
    bare = Leg((first, second, third, fourth), algebra["Mp"] / 3)
    return moment.balance(bare, (algebra["a1"], algebra["a2"], algebra["a3"]))


def _parallel(algebra: Algebra, leg: int | str = "") -> dict[str, Angle]:
    first, second = (algebra.angle(f"link{n}{leg}", moving=True) for n in (1, 2))
    return {f"link{n}{leg}": angle for n, angle in enumerate((first, second) * 2, 1)}


def leg(algebra: Algebra) -> Model:
    design = _balanced(algebra)
    return Model(design, design.mechanism(), _parallel(algebra))


def whole(algebra: Algebra) -> Model:
    design = manipulator.on_point_masses(_balanced(algebra), algebra["Rb"], algebra["Rp"])
    angles = {link: angle for n in LEGS for link, angle in _parallel(algebra, n).items()}
    return Model(design, design.mechanism(), angles, pivots=("A2", "A3"))


def _with_printed_wheels(design: Leg) -> Leg:
    return replace(design, wheels=misprints.printed_coefficients(design)[:2])


def _with_printed_first_wheel(design: Leg) -> Leg:
    return replace(design, wheels=(misprints.printed_first_wheel(design), design.wheels[1]))


def _printed_tip(design: Leg, algebra: Algebra) -> Formula:
    states: Any = Chain(algebra, design.mechanism(), _parallel(algebra)).states
    slip = misprints.printed_tip(design, states) - manipulator.tip(design, states)
    along = slip.dot(states["link2"].pose.axis)
    return Formula(along, along)


_MISPRINTS = (
    misbuilt("offset-lengths", "m_a3 from the printed C", misprints.with_printed_m_a3),
    misbuilt(
        "exchanged-arms",
        "l1 and l2 from the printed A and B, which have offset-lengths too",
        _with_printed_wheels,
    ),
    misbuilt(
        "first-condition-e2", "m_a2 as our copy has it (undecided)", misprints.with_printed_m_a2
    ),
    Misprint("tip", "r_p along e2, as our copy has it (undecided)", _printed_tip),
    misbuilt("first-wheel", "l1 as our copy has it (undecided)", _with_printed_first_wheel),
)


def theorems() -> Iterator[Theorem]:
    conditions = "first-condition-e1", "first-condition-e2"
    yield Theorem(
        "leg",
        [*conditions, "coefficient-a", "coefficient-b", "coefficient-c", "leg-balanced"],
        "P = 0 and H = 0 in any motion, with the counterweights at any distances.",
        f"{_LEG} The tip carries a point mass Mp / 3.",
        leg,
        _MISPRINTS,
    )
    yield Theorem(
        "manipulator",
        ["point-masses", "manipulator-balanced"],
        "P = 0 and H = 0 in any motion.",
        f"The legs are alike, and their pivots may lie anywhere. {_LEG} The platform is"
        " equilateral, with the centre and inertia of Mp / 3 at each corner.",
        whole,
    )
