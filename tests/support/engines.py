"""Engines and a rotor with planes along the shaft, and the numbers that they are made from."""

from dataclasses import replace
from functools import cache

import numpy as np

import repro
from repro.model import Counterweight, Vec

CRANK, ROD, PISTON, SPEED, PITCH = 0.04, 0.15, 0.5, 300.0, 0.1
#: A rotor's masses (kg), with their radii (m), angles (deg) and planes (m).
UNBALANCES = ((1.2, 0.11, 113.0, 0.08), (1.8, 0.08, 49.0, 0.17), (2.4, 0.10, 251.0, 0.24))
_DRIVE = f'[[drives]]\nlink = "crank"\nstart = 0\nspeed = "{SPEED} rad/s"\n'


@cache
def _flat(throws, banks):
    pins = [Vec.polar(np.radians(throw)) * CRANK for throw in throws]
    points = "".join(f", A{n} = [{pin.x}, {pin.y}]" for n, pin in enumerate(pins))
    text = f"[ground]\nO = [0, 0]\n{_DRIVE}[links.crank]\npoints = {{ O = [0, 0]{points} }}\n"
    text += "mass = 5\ncom = [0, 0]\ninertia = 0.01\n"
    near = "[near]\n"
    for n, bank in enumerate(banks):
        text += (
            f"[links.rod{n}]\npoints = {{ A{n} = [0, 0], B{n} = [{ROD}, 0] }}\n"
            "mass = 0\ncom = [0, 0]\ninertia = 0\n"
            f"[links.piston{n}]\npoints = {{ B{n} = [0, 0] }}\n"
            f"mass = {PISTON}\ncom = [0, 0]\ninertia = 0\n"
            f'[[sliders]]\nlink = "piston{n}"\non = "ground"\nthrough = [0, 0]\nangle = {bank}\n'
        )
        near += f"B{n} = {(Vec.polar(np.radians(bank)) * ROD).array().tolist()}\n"
    return repro.loads('[units]\nlength = "m"\nmass = "kg"\n' + text + near)


def engine(throws, banks=None, *, piston=PISTON, rotating=0.0, middle=0.0):
    """Cylinders along x unless ``banks`` says, `PITCH` apart about the plane ``middle``.

    Each has a mass that slides, and one that turns at its crank pin.
    """
    machine = _flat(throws, banks or (0,) * len(throws))
    mechanism = machine.mechanism
    for n in range(len(throws)):
        z = middle + PITCH * (n - (len(throws) - 1) / 2)
        mechanism = mechanism.with_link(f"piston{n}", mass=piston, z=z)
        mechanism = mechanism.with_link(f"rod{n}", mass=rotating, z=z)
    return replace(machine, mechanism=mechanism)


ROTOR = (
    '[units]\nlength = "m"\nmass = "kg"\n[ground]\nO = [0, 0]\n'
    f"[links.crank]\npoints = {{ O = [0, 0] }}\nmass = 5\ncom = [0, 0]\ninertia = 0.01\n{_DRIVE}"
)


def rotor(unbalances=UNBALANCES):
    machine = repro.loads(ROTOR)
    mechanism = machine.mechanism
    for mass, radius, angle, z in unbalances:
        weight = Counterweight(mass, Vec.polar(np.radians(angle)) * radius, z=z)
        mechanism = mechanism.with_counterweight("crank", weight)
    return replace(machine, mechanism=mechanism)
