"""What the simulator checks: the examples, and a design built to each slip."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from repro.model import Mechanism
from repro.papers.briot2012 import examples, four_bar
from repro.papers.briot2012.checks import misprints, trials
from repro.papers.briot2012.checks.trials import STEADY
from repro.validation.crosscheck import Case
from repro.validation.record import Record


def case(record: Record, name: str, mechanism: Mechanism, *errata: str) -> Case:
    """One turn at constant speed, on the scale of the bare four-bar."""
    bare = examples.four_bar(examples.inputs(record, "rrr")).mechanism()
    return Case(name, mechanism, bare, STEADY, 2 * np.pi / STEADY.speed, errata)


def shared_cases(record: Record) -> Iterator[Case]:
    """Those that briot2016 has too."""
    rrr, rrp = trials.example_rrr(record), trials.example_rrp(record)
    yield replace(case(record, "Four-bar, unbalanced", rrr.four_bar.mechanism()), plotted=True)
    for name, mechanism in (("RRR", rrr.mechanism()), ("RRP", rrp.mechanism())):
        yield replace(case(record, f"{name} six-bar, balanced", mechanism), plotted=True)
    printed = misprints.with_printed_k4(rrr).mechanism()
    yield case(record, "RRR six-bar, k4 as printed", printed, "rrr-k4")
    printed = misprints.with_printed_cp2(rrp).mechanism()
    yield case(record, "RRP six-bar, rocker's counterweight as printed", printed, "rrp-cp2")


def cases(record: Record) -> Iterator[Case]:
    yield from shared_cases(record)
    rrr, rrp = trials.example_rrr(record), trials.example_rrp(record)
    yield case(
        record, "Four-bar, force balanced", four_bar.force_balanced(rrr.four_bar).mechanism()
    )
    for name, mechanism in (("RRR", rrr.mechanism()), ("RRP", rrp.mechanism())):
        yield case(record, f"{name} six-bar, unbalanced", mechanism.without_counterweights())
