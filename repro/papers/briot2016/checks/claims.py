"""Every claim of the chapter, computed from its own printed inputs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from repro.papers.bench import Bench
from repro.papers.briot2009 import examples, slider_crank
from repro.papers.briot2009.checks import claims as robot_claims
from repro.papers.briot2009.checks import inference, trials
from repro.papers.briot2009.checks.trials import swing, wander
from repro.papers.briot2012.checks import claims as six_bar_claims
from repro.papers.briot2012.checks import claims_rrp
from repro.papers.briot2012.checks import trials as six_bars
from repro.papers.briot2016.checks import misprints
from repro.validation.claims import Basis, Finding, Identity, Number, amended, mended
from repro.validation.probing import Trial
from repro.validation.record import Record
from repro.validation.tolerance import Estimate, same


def _section_2(record: Record, original: dict[str, Identity]) -> Iterator[Identity]:
    """Section 2 restates briot2012. Here are the places where its print differs."""
    yield amended(
        replace(original["case-ii-signs"], undecided=True),
        six_bars.case_ii_moment((1, 1, 1)),
        "Our copy has I1 = I2 = I3, and it lacks other minus signs too. The equations that follow"
        " have the sign, and so has briot2012.",
    )

    rrr = six_bars.on_bench(six_bars.example_rrr(record))
    rrp = six_bars.on_bench(six_bars.example_rrp(record))
    yield amended(
        original["rrr-gamma"],
        rrr.force_free(misprints.with_printed_gamma(rrr.design)),
        "The deviation is the force left in the example.",
    )
    yield amended(
        original["rrr-k5"],
        rrr.moment_free(misprints.with_printed_k5(rrr.design)),
        "The deviation is the moment left in the example.",
    )
    yield amended(
        original["rrp-gamma"],
        rrp.force_free(misprints.with_printed_gamma(rrp.design)),
        original["rrp-gamma"].note,
    )
    motion = six_bars.turn(six_bars.general_rrp(record).mechanism()).trajectory
    yield amended(
        original["rrp-rod-acceleration"],
        claims_rrp.rod_acceleration(motion, record.values("rrp")["l5"], "link4"),
        "The chapter mends the angle, and keeps the length. Its example has l5 = l4; the"
        " deviation is for l4 = 0.8 l5.",
    )
    for name in ("rrr-i3", "rrp-i3", "rrr-moment-sum"):
        yield mended(original[name])


def _section_3(record: Record, original: dict[str, Identity]) -> Iterator[Identity]:
    """Section 3 restates briot2009. Here are the places where its print differs."""
    design = examples.idler(examples.inputs(record, "idler"))
    idler = Bench(design, wander, bare=design.robot.mechanism())
    yield amended(
        replace(
            original["idler-piston-anchor"],
            statement="Where the piston's counterweight lies.",
            undecided=True,
        ),
        idler.force_free(misprints.with_piston_weight_from_b(design)),
        "One letter measures it from B in our copy. Eqs. (65) and (69), and the printed first"
        " counter-rotation, measure it from C.",
    )

    linkage = trials.general_slider_crank()
    general = Bench(linkage, swing, build=partial(slider_crank.mechanism, offset=trials.OFFSET))
    slip = misprints.rod_slip(linkage) * general.motion["link2"].velocity.angular
    printed = slider_crank.angular_momentum(linkage, general.motion) + slip
    yield amended(
        original["slider-momentum"],
        same(printed, general.result.angular_momentum),
        "The deviation is measured on a linkage of our own.",
    )
    balanced = original["slider-counterweights"].check
    assert isinstance(balanced, Trial)
    yield Identity(
        "slider-anchor",
        "Where the rod's counterweight lies.",
        general.force_free(misprints.with_rod_weight_at_r1(linkage)),
        corrected=balanced.probing("rod_weight.at"),
        note="The deviation is the force left in a linkage of our own.",
    )
    linkage = trials.scott_russell_linkage()
    special = Bench(linkage, swing, build=partial(slider_crank.mechanism, offset=0.0))
    yield amended(
        original["scott-russell"],
        special.moment_free(misprints.with_printed_rod_inertia(linkage)),
        "The deviation is the moment left in a linkage of our own.",
    )
    for name in ("leg-rod-acceleration", "leg-anchors"):
        yield mended(original[name])


def _factor(record: Record, finding: Finding) -> Number:
    """Add the chapter's literal factor to a ``finding`` that has its minus signs restored."""
    assert isinstance(finding, Number)
    values = examples.inputs(record, "idler") | record.values("without_minus")
    literal = trials.moment_factor(examples.idler(values), values)
    return replace(
        finding,
        literal=Estimate(literal),
        undecided=True,
        note=f"Our copy has x from 0.05 to 0.2 m, which gives {literal:.0f}. It lacks other minus"
        " signs too, so we take x from -0.05 to -0.2 m, as in briot2009.",
    )


def _loop_coefficient(record: Record, index: int) -> Number:
    """Check a coefficient of the loop, which has the minus sign here that briot2009 lacks."""
    return Number(
        f"idler-r-cp{index}",
        f"The coefficient that places counterweight {index}.",
        Trial(
            lambda nudge: inference.coefficient(nudge(record), "idler", index), "inputs.common.mp"
        ),
        note="Ours is where the printed mass, under its right label, balances its link.",
        inferred=Basis.FITTED,
    )


def findings(record: Record) -> list[Finding]:
    restated = *six_bar_claims.findings(record), *robot_claims.shared_findings(record)
    found = {finding.id: finding for finding in restated}
    identities = {name: finding for name, finding in found.items() if isinstance(finding, Identity)}
    for section in (_section_2, _section_3):
        found |= {change.id: change for change in section(record, identities)}
    note = (
        "Our copy lacks other minus signs too. briot2012 has -60 deg, and the chapter itself quotes"
        " a torque at 0 deg. The limit turns with P3, whose place only Fig. 3 gives."
    )
    found["rrr-alpha-from"] = replace(found["rrr-alpha-from"], note=note)
    found["idler-factor"] = _factor(record, found["idler-factor"])
    return [*found.values(), *(_loop_coefficient(record, index) for index in (5, 6))]
