"""Mechanisms in Exudyn, a multibody simulator that shares no code with this project.

It is given bodies, joints, loads, the starting state and the driven coordinates. It reads our data
classes, and calls none of our kinematics or dynamics.
"""

from importlib.util import find_spec

from repro.errors import InputError

HOW_TO_INSTALL = 'in a clone of the project, run: pip install ".[simulate]"'


def available() -> bool:
    return find_spec("exudyn") is not None


def require() -> None:
    """Raise `InputError`, saying how to install it, if Exudyn is missing."""
    if not available():
        raise InputError(f"simulating needs Exudyn; {HOW_TO_INSTALL}")
