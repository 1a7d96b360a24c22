"""Mechanism files with slots and racks, from short descriptions. Lengths are in mm."""

import numpy as np

import repro
from repro.kinetics.reactions import joint_reactions

SAMPLES = 24
TURNING = 'start = 20\nspeed = "300 rpm"'
SWINGING = "start = 400\namplitude = 500\nperiod = 0.5"


def ground(points):
    return f'gravity = [0, -9.81]\n[units]\nlength = "mm"\n[ground]\n{points}\n'


def link(name, points, com="[12, 5]"):
    return f"[links.{name}]\npoints = {{ {points} }}\nmass = 0.8\ncom = {com}\ngyration = 30\n"


def entry(table, *lines, **keys):
    pairs = (f"{key} = {value!r}" for key, value in keys.items())
    return "\n".join([f"[[{table}]]", *pairs, *lines, ""])


def slider(link, on="ground", through=(0, 0), angle=0, **keys):
    return entry("sliders", link=link, on=on, through=list(through), angle=angle, **keys)


def slot(point, on="ground", through=(0, 0), angle=0, **keys):
    return entry("slots", point=point, on=on, through=list(through), angle=angle, **keys)


def block(point, on="ground", *line, **keys):
    """What stands in for a `slot` in pins and sliders."""
    massless = f"[links.block_{point}]\npoints = {{ {point} = [0, 0] }}\nmass = 0\n"
    return massless + slider(f"block_{point}", on, *line, **keys)


def drive(link, motion=TURNING, **keys):
    return entry("drives", motion, link=link, **keys)


def crank(fixed=""):
    return (
        ground(f"O = [0, 0]\n{fixed}") + link("crank", "O = [0, 0], A = [40, 0]") + drive("crank")
    )


def travel(assembly, link, on):
    return assembly.mechanism.slider(link, on).travel(assembly)


def sampled(machine):
    return repro.dynamics(machine.mechanism, machine.motion, machine.time(SAMPLES))


def assert_same_loads(first, second):
    a, b = sampled(first), sampled(second)
    np.testing.assert_allclose(a.force.array(), b.force.array(), atol=1e-8)
    np.testing.assert_allclose(a.moment, b.moment, atol=1e-8)
    np.testing.assert_allclose(a.input_torque, b.input_torque, atol=1e-8)


def forces(machine):
    """The force of each joint as [x or y, sample], by its kind and name."""
    found = joint_reactions(machine.mechanism, sampled(machine).trajectory)
    return {(joint.kind, joint.name): joint.force.array() for joint in found}
