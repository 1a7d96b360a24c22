"""Section 3 restates briot2009. Here are the places where its print differs."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers.briot2009 import examples, slider_crank
from repro.papers.briot2009.checks import claims, inference, runs, trials
from repro.papers.briot2009.checks.trials import swing, wander
from repro.papers.briot2016.checks import misprints
from repro.validation.balance import force_free, moment_free
from repro.validation.claims import Basis, Finding, Identity, Number, amended, mended
from repro.validation.probing import Trial
from repro.validation.record import Record
from repro.validation.tolerance import Estimate, same


def _changes(record: Record, original: dict[str, Identity]) -> Iterator[Identity]:
    design = examples.idler(examples.inputs(record, "idler"))
    misplaced = misprints.with_piston_weight_from_b(design).mechanism()
    yield amended(
        replace(
            original["idler-piston-anchor"],
            statement="Where the piston's counterweight lies.",
            undecided=True,
        ),
        force_free(wander(misplaced), wander(design.robot.mechanism())),
        "One letter measures it from B in our copy. Eqs. (65) and (69), and the printed first"
        " counter-rotation, measure it from C.",
    )

    linkage = trials.general_slider_crank()
    mechanism = slider_crank.mechanism(linkage, trials.OFFSET)
    result = swing(mechanism)
    slip = misprints.rod_slip(linkage) * result.trajectory["link2"].velocity.angular
    yield amended(
        original["slider-momentum"],
        same(
            slider_crank.angular_momentum(linkage, result.trajectory) + slip,
            result.angular_momentum,
        ),
        "The deviation is measured on a linkage of our own.",
    )
    wrong, balanced = (
        misprints.with_rod_weight_at_r1(linkage),
        original["slider-counterweights"].check,
    )
    assert isinstance(balanced, Trial)
    yield Identity(
        "slider-anchor",
        "Where the rod's counterweight lies.",
        force_free(
            swing(slider_crank.mechanism(wrong, trials.OFFSET)),
            swing(mechanism.without_counterweights()),
        ),
        corrected=balanced.probing("rod_weight.at"),
        note="The deviation is the force left in a linkage of our own.",
    )
    special = trials.scott_russell_linkage()
    printed = slider_crank.mechanism(misprints.with_printed_rod_inertia(special), 0.0)
    reference = swing(slider_crank.mechanism(special, 0.0).without_counterweights())
    yield amended(
        original["scott-russell"],
        moment_free(swing(printed), reference),
        "The deviation is the moment left in a linkage of our own.",
    )
    for name in ("leg-rod-acceleration", "leg-anchors"):
        yield mended(original[name])


def _factor(record: Record, finding: Finding) -> Number:
    """Add the chapter's literal factor to a ``finding`` that has its minus signs restored."""
    assert isinstance(finding, Number)
    values = examples.inputs(record, "idler") | record.values("without_minus")
    literal = runs.moment_factor(examples.idler(values), values)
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
    found = {finding.id: finding for finding in claims.shared_findings(record)}
    identities = {name: finding for name, finding in found.items() if isinstance(finding, Identity)}
    found |= {change.id: change for change in _changes(record, identities)}
    found["idler-factor"] = _factor(record, found["idler-factor"])
    return [*found.values(), *(_loop_coefficient(record, index) for index in (5, 6))]
