"""The errors that bad input raises. The command prints them and exits with status 2."""

from collections.abc import Mapping
from enum import Enum


class ReproError(Exception):
    """Base of every error that names a fault in the input, not in the library."""


class AssemblyError(ReproError):
    """The links cannot be joined, or cannot move, at a requested pose."""


class InertiaError(ReproError):
    """A mass or a squared radius of gyration is negative or not finite."""


class PrecisionError(ReproError):
    """JAX is in single precision, which cannot tell a balanced design from a detuned one."""


class BalanceError(ReproError):
    """No physically possible design meets the request."""


class SimulationError(ReproError):
    """The independent simulator cannot follow the motion."""


class InputError(ReproError):
    """A file, a name or an argument is wrong."""


class ReproWarning(UserWarning):
    """The input can be used, but may not be what was meant."""

    #: The `repro.notices.Notice` that worded this warning, and the values in its text.
    notice: Enum
    details: Mapping[str, object]
