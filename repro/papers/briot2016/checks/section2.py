"""Section 2 restates briot2012. Here are the places where its print differs."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers.bars import arm_acceleration
from repro.papers.briot2012 import examples, four_bar
from repro.papers.briot2012.checks import claims, trials
from repro.papers.briot2012.checks.trials import bare, turn
from repro.papers.briot2012.four_bar import Case
from repro.papers.briot2016.checks import misprints
from repro.validation.balance import force_free, moment_free
from repro.validation.claims import Finding, Identity, amended, mended
from repro.validation.record import Record
from repro.validation.tolerance import same


def _changes(record: Record, original: dict[str, Identity]) -> Iterator[Identity]:
    candidate = examples.self_balanced_candidate(Case.II)
    design = four_bar.self_balanced(candidate)
    yield amended(
        original["case-ii-signs"],
        trials.self_balance(candidate, misprints.with_equal_inertias(design)),
        "The minus is lost: the print has I1 = I2 = I3. The equations that follow are right.",
    )

    rrr, rrp = trials.example_rrr(record), trials.example_rrp(record)
    yield amended(
        original["rrr-gamma"],
        force_free(turn(misprints.with_printed_gamma(rrr).mechanism()), bare(rrr)),
        "The denominator has sin(alpha) for cos(alpha). The effect is the force left in the"
        " example.",
    )
    yield amended(
        original["rrr-k5"],
        moment_free(turn(misprints.with_printed_k5(rrr).mechanism()), bare(rrr)),
        "The m4 term has the wrong sign. The effect is the moment left in the example.",
    )
    yield amended(
        original["rrp-gamma"],
        force_free(turn(misprints.with_printed_gamma(rrp).mechanism()), bare(rrp)),
        "The rod's counterweight is missing beside m4 + m5, and the denominator has sin(alpha) for"
        " cos(alpha). The effect is the force left in the example by the direction alone.",
    )
    motion = turn(rrp.mechanism()).trajectory
    printed = arm_acceleration(record.values("rrp")["l5"], motion["link4"])
    yield replace(
        original["rrp-rod-acceleration"],
        check=same(
            printed, motion["link5"].acceleration.linear - motion["link4"].acceleration.linear
        ),
        corrected=None,
        note="The length reads l5 where l4 is meant; the chapter gives them the same value.",
    )
    for name in ("rrr-i3", "rrp-i3", "rrr-moment-sum"):
        yield mended(original[name])


def findings(record: Record) -> list[Finding]:
    found = {finding.id: finding for finding in claims.findings(record)}
    identities = {name: finding for name, finding in found.items() if isinstance(finding, Identity)}
    note = "briot2012 has -60 deg, so a minus sign seems lost. Needs d, and P3 on the x axis."
    found["rrr-alpha-from"] = replace(found["rrr-alpha-from"], note=note)
    return list((found | {change.id: change for change in _changes(record, identities)}).values())
