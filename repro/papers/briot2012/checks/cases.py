"""What the simulator checks: the examples, and a design built to each slip."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from repro.model import Mechanism
from repro.papers.briot2012 import examples, four_bar
from repro.papers.briot2012.checks import misprints, trials
from repro.papers.briot2012.checks.trials import STEADY
from repro.papers.briot2012.rrp_group import RRPSixBar
from repro.papers.briot2012.rrr_group import RRRSixBar
from repro.validation.crosscheck import Case
from repro.validation.digits import size_error
from repro.validation.record import Record

#: The loads depend on the ground length and the group's place, which the paper omits.
EXAMPLE = "in the example with our fitted ground length and our placing of the group"


def case(record: Record, name: str, mechanism: Mechanism) -> Case:
    """A case of one turn at constant speed, judged on the scale of the bare four-bar."""
    bare = examples.four_bar(examples.inputs(record, "rrr")).mechanism()
    return Case(name, mechanism, bare, STEADY, 2 * np.pi / STEADY.speed)


def balanced(record: Record, design: RRRSixBar | RRPSixBar) -> Case:
    group = "RRR" if isinstance(design, RRRSixBar) else "RRP"
    return replace(case(record, f"{group} six-bar, balanced", design.mechanism()), plotted=True)


def shared_cases(record: Record) -> Iterator[Case]:
    """Yield the cases that briot2016 shares with this paper."""
    rrr, rrp = trials.example_rrr(record), trials.example_rrp(record)
    yield replace(case(record, "Four-bar, unbalanced", rrr.four_bar.mechanism()), plotted=True)
    yield from (balanced(record, rrr), balanced(record, rrp))
    k4 = misprints.with_printed_k4(rrr)
    yield balanced(record, rrr).built_to(
        "k4-bracket",
        "RRR six-bar, k4 as printed",
        k4.mechanism(),
        "rrr-k4",
        rests_on=EXAMPLE,
        part_error="In the example, the inertia of link 4 comes out"
        f" {size_error(k4.group.coupler.inertia, rrr.group.coupler.inertia)}.",
    )
    cp2 = misprints.with_printed_cp2(rrp)
    yield balanced(record, rrp).built_to(
        "cp3-left-out",
        "RRP six-bar, rocker's counterweight as printed",
        cp2.mechanism(),
        "rrp-cp2",
        rests_on=EXAMPLE,
        part_error="In the example, the rocker's counterweight comes out"
        f" {size_error(cp2.weights.rocker.mass, rrp.weights.rocker.mass)}, and"
        f" {misprints.turn_of_rocker_weight(cp2, rrp):.0f} deg off its place.",
    )


def cases(record: Record) -> Iterator[Case]:
    yield from shared_cases(record)
    rrr, rrp = trials.example_rrr(record), trials.example_rrp(record)
    yield case(
        record, "Four-bar, force balanced", four_bar.force_balanced(rrr.four_bar).mechanism()
    )
    for name, mechanism in (("RRR", rrr.mechanism()), ("RRP", rrp.mechanism())):
        yield case(record, f"{name} six-bar, unbalanced", mechanism.without_counterweights())
