"""What is left of a balance when no part has quite the mass that it should."""

from dataclasses import dataclass
from numbers import Real as Number

import numpy as np

from repro.errors import InputError
from repro.kinetics import regressors
from repro.machines.analysis.loads import Analysis
from repro.model import Counterweight, Inertial, Mechanism
from repro.numerics import Real

PERCENTILE = 95
_BUILDS, _SEED = 1000, 0
#: Beyond this, a normal scatter would make masses negative.
_MOST_PERCENT = 20.0
#: The loads of all builds are held in memory for this many samples at a time.
_BLOCK = 1000


@dataclass(frozen=True)
class Scatter:
    """The peak loads that 95 % of builds stay under."""

    percent: float  #: the standard deviation of every mass
    force: float  #: N
    moment: float  #: N m


def require_percent(percent: float) -> None:
    if not isinstance(percent, Number) or not 0 <= percent <= _MOST_PERCENT:
        raise InputError(f"scatter must be from 0 to {_MOST_PERCENT:g} percent, not {percent}")


def column(mechanism: Mechanism, link: str, body: Inertial) -> Real:
    """The parameter vector of ``body`` alone, fixed to one link."""
    vector = np.zeros((len(mechanism.links), 4))
    vector[mechanism.names.index(link)] = (body.mass, *body.first_moment.array(), body.inertia)
    return vector.ravel()


def _bodies(mechanism: Mechanism) -> Real:
    """Return the parameters of each link and each counterweight alone, as [parameter, body]."""
    bodies = [(k.name, Counterweight(k.mass, k.com, k.inertia)) for k in mechanism.links]
    bodies += [(k.name, weight) for k in mechanism.links for weight in k.counterweights]
    return np.transpose(
        [column(mechanism, link, Inertial.of(k.mass, k.at, k.inertia)) for link, k in bodies]
    )


def scatter(analysis: Analysis, percent: float) -> Scatter:
    """Find the peaks over the analysis's samples, with each body's mass off at random.

    The errors are normal and independent. A body keeps its centre and its radius of gyration.
    """
    require_percent(percent)
    bodies = _bodies(analysis.machine.mechanism)
    loads = np.asarray(regressors.load_matrix(analysis.dynamics.trajectory)) @ bodies
    factors = np.random.default_rng(_SEED).normal(1.0, percent / 100, (bodies.shape[1], _BUILDS))
    peaks = np.zeros((2, _BUILDS))
    for first in range(0, loads.shape[1], _BLOCK):
        x, y, moment = loads[:, first : first + _BLOCK] @ factors
        peaks = np.maximum(peaks, [np.hypot(x, y).max(axis=0), abs(moment).max(axis=0)])
    return Scatter(float(percent), *np.percentile(peaks, PERCENTILE, axis=1).tolist())
