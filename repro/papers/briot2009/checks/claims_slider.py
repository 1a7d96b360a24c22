"""Section 3.1: each equation of the slider-crank against the sum over bodies.

Statements here name no equation number, as briot2016 restates them under its own.
"""

from collections.abc import Iterator

from repro.papers import parts
from repro.papers.bench import Bench
from repro.papers.briot2009 import slider_crank
from repro.papers.briot2009.checks import trials
from repro.papers.briot2009.checks.trials import OFFSET, swing
from repro.validation.balance import reactionless
from repro.validation.claims import Identity
from repro.validation.probing import Nudge, Trial
from repro.validation.tolerance import Check, same

_WEIGHTS = "crank_weight.mass", "rod_weight.mass"


def _general() -> Iterator[Identity]:
    linkage, centre = trials.general_slider_crank(), 0.02
    bench = Bench(linkage, swing, build=lambda each: slider_crank.mechanism(each, OFFSET, centre))
    whole, motion, unweighted = bench.result, bench.motion, bench.unbalanced
    omitted = linkage.sliding_mass * motion["link2"].acceleration.linear
    printed = slider_crank.shaking_force(linkage, motion) - omitted
    yield Identity(
        "slider-force",
        "The slider-crank's shaking force, in closed form.",
        same(printed, unweighted.force),
        corrected=Trial(
            lambda nudge: same(printed + nudge.of("m3", omitted), unweighted.force), "m3"
        ),
        note="The counterweight masses that follow have m3.",
        function=slider_crank.shaking_force,
    )
    added = whole.force - unweighted.force
    yield Identity(
        "slider-counterweight-force",
        "The force that its two counterweights add.",
        bench.closed_form(slider_crank.counterweight_force, added, *_WEIGHTS),
        function=slider_crank.counterweight_force,
    )
    yield Identity(
        "slider-counterweights",
        "These masses cancel its shaking force.",
        bench.trial(bench.force_free, *_WEIGHTS, "rod_weight.at"),
        function=slider_crank.force_balanced,
    )
    momentum, rate = whole.angular_momentum, motion["link2"].velocity.angular
    yield Identity(
        "slider-momentum",
        "Its angular momentum after force balance.",
        bench.closed_form(
            slider_crank.angular_momentum, momentum, "crank_weight.at", "rod_weight.at"
        ),
        function=slider_crank.angular_momentum,
    )
    yield Identity(
        "slider-rod-rate",
        "The angular velocity of its rod.",
        Trial(
            lambda nudge: same(slider_crank.rod_rate(linkage, nudge.of("a", OFFSET), motion), rate),
            "a",
        ),
        function=slider_crank.rod_rate,
    )


def _geared() -> Identity:
    geared = slider_crank.with_counter_rotations(trials.general_slider_crank(), OFFSET)
    bench, wheels = Bench(geared, swing), parts.wheels(geared)
    return Identity(
        "slider-counter-rotations",
        "Two counterweights and two counter-rotations balance a general slider-crank.",
        bench.trial(bench.reactionless, *(f"links.{wheel}.inertia" for wheel in wheels)),
        note="Each counter-rotation is a pair of gears.",
        function=slider_crank.with_counter_rotations,
    )


def _scott_russell() -> Identity:
    linkage = trials.scott_russell_linkage()
    before = swing(slider_crank.mechanism(linkage, 0.0).without_counterweights())

    def balanced(nudge: Nudge) -> Check:
        built = slider_crank.mechanism(nudge(linkage), nudge.of("a", 0.0))
        return reactionless(swing(built), before)

    return Identity(
        "scott-russell",
        "With a = 0, L1 = L2 and equal inertia terms it is reactionless without gears.",
        Trial(balanced, "a", "rod.length", "rod.inertia"),
        function=slider_crank.moment_balanced,
    )


def findings() -> Iterator[Identity]:
    yield from _general()
    yield _geared()
    yield _scott_russell()
