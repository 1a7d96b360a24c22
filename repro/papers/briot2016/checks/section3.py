"""Section 3 restates briot2009. Here are the places where its print differs."""

from collections.abc import Iterator
from dataclasses import replace

from repro import papers
from repro.papers.briot2009 import examples, slider_crank
from repro.papers.briot2009.checks import claims, trials
from repro.papers.briot2009.checks.trials import swing, wander
from repro.papers.briot2016.checks import misprints
from repro.validation.balance import force_free, moment_free
from repro.validation.claims import Finding, Identity, Number, amended, mended
from repro.validation.record import Record
from repro.validation.tolerance import Estimate, agreement, same


def _changes(record: Record, original: dict[str, Identity]) -> Iterator[Identity]:
    design = examples.idler(examples.inputs(record, "idler"))
    misplaced = misprints.with_piston_weight_from_b(design).mechanism()
    yield amended(
        replace(
            original["idler-piston-anchor"], statement="Where the piston's counterweight lies."
        ),
        force_free(wander(misplaced), wander(design.robot.mechanism())),
        "(r_cw2 - 1) l is its distance from C, not from B.",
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
        "Link 2's bracket has the crank's counterweight cw1 for cw2.",
    )
    wrong = misprints.with_rod_weight_at_r1(linkage)
    yield Identity(
        "slider-anchor",
        "Where the rod's counterweight lies.",
        force_free(
            swing(slider_crank.mechanism(wrong, trials.OFFSET)),
            swing(mechanism.without_counterweights()),
        ),
        corrected=original["slider-counterweights"].check,
        note="Its coefficient reads r_cw1 for r_cw2.",
    )
    special = trials.scott_russell_linkage()
    printed = slider_crank.mechanism(misprints.with_printed_rod_inertia(special), 0.0)
    reference = swing(slider_crank.mechanism(special, 0.0).without_counterweights())
    yield amended(
        original["scott-russell"],
        moment_free(swing(printed), reference),
        "Link 2's bracket has cw1 for cw2. The effect is the moment left in a linkage of our own.",
    )
    for name in ("leg-rod-acceleration", "leg-anchors"):
        yield mended(original[name])


def _factor(record: Record, finding: Finding) -> Number:
    assert isinstance(finding, Number)
    values = examples.inputs(record, "idler") | papers.record("briot2009").values("common")
    earlier = examples.moment_factor(examples.idler(values), values)
    return replace(
        finding,
        corrected=agreement(record.printed(finding.id), Estimate(earlier)),
        note=f"The trajectory has lost its minus signs: from x = -0.05 to -0.2 m, as in briot2009,"
        f" the factor is {earlier:.1f}.",
    )


def findings(record: Record) -> list[Finding]:
    found = {finding.id: finding for finding in claims.shared_findings(record)}
    identities = {name: finding for name, finding in found.items() if isinstance(finding, Identity)}
    found |= {change.id: change for change in _changes(record, identities)}
    found["idler-factor"] = _factor(record, found["idler-factor"])
    return list(found.values())
