"""Every claim of the paper. Those on its tables are here, and the rest are in ``claims_*``."""

from collections.abc import Callable, Iterator

import numpy as np

from repro.numerics import Real
from repro.papers.briot2012 import examples, six_bar
from repro.papers.briot2012.checks import (
    claims_four_bar,
    claims_rrp,
    claims_rrr,
    claims_torques,
    claims_windows,
)
from repro.validation.claims import Finding, Identity, Number
from repro.validation.probing import Nudge, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, Values, fact, same, worst


def _exact(values: Values, compute: Callable[[Values], Real], *probes: str) -> Trial[Estimate]:
    """A trial of a number that needs no rounded input."""
    return Trial(lambda nudge: Estimate(float(compute(nudge(values)))), *probes)


def _counterweights(record: Record, example: str) -> Iterator[Number]:
    def weights(values: Values) -> six_bar.Counterweights:
        return examples.SIX_BARS[example](values, values["alpha"]).weights

    values = examples.inputs(record, example)
    masses = {
        1: _exact(values, lambda v: weights(v).crank.mass, "m2", "r_cp1"),
        3: _exact(values, lambda v: weights(v).group.mass, "m4", "r_cp3"),
    }
    for index, mass in masses.items():
        statement = f"Counterweight {index} of the {example.upper()} example."
        yield Number(f"{example}-m-cp{index}", statement, mass, "kg")


def _tables(record: Record) -> Iterator[Finding]:
    values = examples.inputs(record, "rrr")

    def gyration(values: Values) -> Real:
        return six_bar.physical_pendulum(examples.four_bar(values).coupler).gyration

    def alpha_effects(nudge: Nudge) -> Check:
        first = examples.rrr(values, 0.0)
        second = examples.rrr(nudge(values), 0.0 if nudge.hits("same alpha") else 2.5)
        before, after = (
            (d.group.coupler.inertia, d.group.rocker.inertia, d.weights.rocker.mass)
            for d in (first, second)
        )
        return worst(
            same(first.weights.crank.mass, second.weights.crank.mass),
            same(first.weights.group.mass, second.weights.group.mass),
            fact(not np.isclose(before, after).any()),
        )

    statement = "k2 makes the coupler a physical pendulum."
    yield Number("coupler-gyration", statement, _exact(values, gyration, "l2"), "m")
    yield Identity(
        "rrr-alpha-effects",
        "Alpha changes k4, k5 and the mass of the rocker's counterweight, but not the other two.",
        Trial(alpha_effects, "r_cp1", "r_cp3", "same alpha"),
        note="It changes that counterweight's direction gamma too.",
    )
    for example in examples.SIX_BARS:
        yield from _counterweights(record, example)


def findings(record: Record) -> Iterator[Finding]:
    for part in (claims_four_bar, claims_rrr, claims_rrp, claims_windows, claims_torques):
        yield from part.findings(record)
    yield from _tables(record)
