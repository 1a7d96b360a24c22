"""What the sections' checks share: the designs under test, each on its motion."""

from dataclasses import replace
from functools import partial

import numpy as np

from repro.kinetics import Dynamics, dynamics
from repro.model import Fourier, Mechanism, Motion
from repro.papers.bench import Bench
from repro.papers.poursafar2017 import examples
from repro.papers.poursafar2017.manipulator import Leg, Manipulator
from repro.validation.balance import follow, seconds
from repro.validation.probing import Trial
from repro.validation.tolerance import Check, Values

#: The platform's motion (x, y, phi) over ten seconds. It is our own, as the paper gives none.
MOTION = (
    Fourier(0.0, (0.0, 0.02), (0.06,), 1.9),
    Fourier(0.0, (0.05,), (0.0, 0.0, 0.01), 2.5),
    Fourier(0.0, (), (0.3,), 3.1),
)
TIME = np.linspace(0.0, 10.0, 501)
#: The motion (theta1, theta2) of a leg alone.
SWING = (Fourier(0.2, (0.4,), (0.2,), 7.0), Fourier(1.6, (0.3,), (0.1, 0.2), 11.0))

#: Changes to the example, whose links 1 to 3 are alike and would hide a wrong subscript.
UNEQUAL = {"L2": 0.15, "m2": 0.12, "m3": 0.25, "K2": 0.04, "K3": 0.07, "a1": 0.1, "a2": 0.13}

#: The probes of a design's balance: all that Sections 3 and 4 size.
BALANCING = ("weights.0.mass", "weights.1.mass", "weights.2.mass", "wheels.0", "wheels.1")


def run(mechanism: Mechanism) -> Dynamics:
    """Compute the dynamics of the manipulator, at any stage of balance, over the ten seconds."""
    return dynamics(mechanism, MOTION, TIME)


#: A leg on a motion, alone or as the three legs of a manipulator.
Rig = Bench[Leg]


def swinging(leg: Leg, motion: Motion = SWING) -> Rig:
    """A rig of one leg alone, which moves for one second."""
    return Bench(leg, partial(follow, motion=motion, time=seconds(1.0)))


def under_platform(design: Manipulator, motion: Motion = MOTION) -> Rig:
    """A rig of a manipulator's three legs, which moves for the ten seconds."""
    moved = partial(follow, motion=motion, time=TIME)
    return Bench(design.leg, moved, build=lambda leg: replace(design, leg=leg).mechanism())


def balance(rig: Rig) -> Trial[Check]:
    """A trial of whether the design as it stands is reactionless."""
    return rig.trial(rig.reactionless, *BALANCING)


def _detuned(leg: Leg) -> Leg:
    weights = tuple(
        replace(weight, mass=factor * weight.mass)
        for weight, factor in zip(leg.weights, (2, 0.7, 0.5), strict=True)
    )
    return replace(leg, weights=weights, wheels=(0.0, 0.0))


class Rigs:
    def __init__(self, values: Values) -> None:
        general = examples.leg({**values, **UNEQUAL})
        self.example = swinging(examples.leg(values))  #: the example's leg, balanced
        self.general = swinging(general)  #: a leg of unequal links, balanced
        #: That leg unbalanced and without wheels, so that no term of a formula is 0.
        self.detuned = swinging(_detuned(general))
        #: The example's manipulator, balanced.
        self.manipulator = under_platform(examples.manipulator(values))
