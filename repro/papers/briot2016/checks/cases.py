"""What the simulator checks: the chapter's examples, and a design built to each slip."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers.briot2009 import slider_crank
from repro.papers.briot2009.checks import cases as robots
from repro.papers.briot2009.checks import trials
from repro.papers.briot2009.slider_crank import Linkage
from repro.papers.briot2012.checks import cases as six_bars
from repro.papers.briot2012.checks.misprints import turn_of_rocker_weight
from repro.papers.briot2012.checks.trials import example_rrr
from repro.papers.briot2016.checks import misprints
from repro.validation.crosscheck import Case
from repro.validation.digits import size_error
from repro.validation.record import Record


def _section_2(record: Record) -> Iterator[Case]:
    yield from six_bars.shared_cases(record)
    rrr = example_rrr(record)
    right = six_bars.balanced(record, rrr)
    gamma, k5 = misprints.with_printed_gamma(rrr), misprints.with_printed_k5(rrr)
    yield right.built_to(
        "sin-for-cos",
        "RRR six-bar, gamma as printed",
        gamma.mechanism(),
        "rrr-gamma",
        rests_on=six_bars.EXAMPLE,
        part_error="In the RRR example, that counterweight comes out"
        f" {turn_of_rocker_weight(gamma, rrr):.0f} deg off its place.",
    )
    yield right.built_to(
        "k5-sign",
        "RRR six-bar, k5 as printed",
        k5.mechanism(),
        "rrr-k5",
        rests_on=six_bars.EXAMPLE,
        part_error="In the example, that inertia comes out"
        f" {size_error(k5.group.rocker.inertia, rrr.group.rocker.inertia)}.",
    )


def _own_linkage(name: str, linkage: Linkage, offset: float) -> Case:
    mechanism = slider_crank.mechanism(linkage, offset)
    return Case(name, mechanism, mechanism.without_counterweights(), trials.SWING, 1.0)


def _section_3(record: Record) -> Iterator[Case]:
    """Yield the cases of Section 3. Section 3.2.1 has no numbers, so both its linkages are ours."""
    yield from robots.shared_cases(record)
    general = trials.general_slider_crank()
    # Without counter-rotations, even the corrected slider-crank leaves a moment.
    right = _own_linkage("Slider-crank, force balanced", general, trials.OFFSET)
    right = replace(right, force_only=True)
    yield right
    yield right.built_to(
        "rod-weight-index",
        "Slider-crank, rod's counterweight as printed",
        slider_crank.mechanism(misprints.with_rod_weight_at_r1(general), trials.OFFSET),
        "slider-anchor",
        rests_on="in a slider-crank of our own whose two coefficients differ",
    )
    special = trials.scott_russell_linkage()
    right = _own_linkage("Scott-Russell mechanism, balanced", special, 0.0)
    yield right
    yield right.built_to(
        "rod-weight-index",
        "Scott-Russell, I2 as printed",
        slider_crank.mechanism(misprints.with_printed_rod_inertia(special), 0.0),
        "scott-russell",
        rests_on="in a Scott-Russell mechanism of our own",
    )


def cases(record: Record) -> Iterator[Case]:
    yield from _section_2(record)
    yield from _section_3(record)
