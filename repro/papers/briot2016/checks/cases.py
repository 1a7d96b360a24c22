"""What the simulator checks: the chapter's examples, and a design built to each slip."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers.briot2009 import slider_crank
from repro.papers.briot2009.checks import cases as robots
from repro.papers.briot2009.checks import trials
from repro.papers.briot2009.examples import idler, inputs
from repro.papers.briot2012.checks import cases as six_bars
from repro.papers.briot2012.checks.trials import example_rrr
from repro.papers.briot2016.checks import misprints
from repro.validation.crosscheck import Case
from repro.validation.record import Record


def _section_2(record: Record) -> Iterator[Case]:
    yield from six_bars.shared_cases(record)
    rrr = example_rrr(record)
    for name, design, erratum in (
        ("RRR six-bar, gamma as printed", misprints.with_printed_gamma(rrr), "rrr-gamma"),
        ("RRR six-bar, k5 as printed", misprints.with_printed_k5(rrr), "rrr-k5"),
    ):
        yield six_bars.case(record, name, design.mechanism(), erratum)


def _section_3(record: Record) -> Iterator[Case]:
    yield from robots.shared_cases(record)
    yield replace(
        robots.robots(record)[1],
        name="Idler loop, pistons' counterweights placed as printed",
        mechanism=misprints.with_piston_weight_from_b(idler(inputs(record, "idler"))).mechanism(),
        errata=("idler-piston-anchor",),
    )
    general = misprints.with_rod_weight_at_r1(trials.general_slider_crank())
    special = misprints.with_printed_rod_inertia(trials.scott_russell_linkage())
    for name, linkage, offset, erratum in (
        (
            "Slider-crank, rod's counterweight as printed",
            general,
            trials.OFFSET,
            "slider-anchor",
        ),
        ("Scott-Russell, I2 as printed", special, 0.0, "scott-russell"),
    ):
        built = slider_crank.mechanism(linkage, offset)
        yield Case(name, built, built.without_counterweights(), trials.SWING, 1.0, (erratum,))


def cases(record: Record) -> Iterator[Case]:
    yield from _section_2(record)
    yield from _section_3(record)
