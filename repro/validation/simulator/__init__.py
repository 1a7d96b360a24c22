"""Mechanisms in Exudyn, a multibody simulator that shares no code with this project.

It is given bodies, joints, loads, the starting state and the driven coordinates. It reads our data
classes, and calls none of our kinematics or dynamics.
"""

from importlib import import_module
from importlib.util import find_spec

from repro.errors import InputError


def obstacle() -> str | None:
    """Say why Exudyn cannot run here and how to cure that, or return None if it can."""
    if find_spec("exudyn") is None:
        return 'it is not installed; in a clone of the project, run: pip install ".[simulate]"'
    try:
        import_module("exudyn")
    except (ImportError, OSError) as error:
        if "libGL" in str(error):
            return (
                "it cannot load the system's OpenGL library, libGL.so.1; install the package that"
                " has it, which is libgl1 on Debian and Ubuntu, and mesa-libGL on Fedora"
            )
        return f"it is installed, but does not load: {' '.join(str(error).split())}"
    return None


def require() -> None:
    """Raise `InputError`, with the cause and the cure, if Exudyn cannot run."""
    if reason := obstacle():
        raise InputError(f"simulating needs Exudyn, but {reason}")
