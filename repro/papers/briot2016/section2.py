"""Section 2 restates briot2012. Here are the places where its print differs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from repro.mechanics import Vec
from repro.papers.bars import arm_acceleration
from repro.papers.briot2012 import claims, equations, examples, four_bar, misprints, six_bar
from repro.papers.briot2012.equations import bare, tangent_check, turn
from repro.papers.briot2012.four_bar import Case
from repro.papers.briot2012.rrp_group import RRPSixBar
from repro.papers.briot2012.rrr_group import RRRSixBar
from repro.validation.balance import moment_free
from repro.validation.claims import Finding, Identity, amended, mended
from repro.validation.record import Record
from repro.validation.tolerance import Check, same


def with_printed_k5(design: RRRSixBar) -> RRRSixBar:
    """Eq. (34), whose m4 term has the wrong sign."""
    group, radius = design.group, design.weights.group.at.x
    term = group.coupler.far_mass * group.rocker.length * (group.rocker.length - radius)
    rocker = replace(group.rocker, inertia=group.rocker.inertia + 2 * term)
    return replace(design, group=replace(group, rocker=rocker))


def printed_direction(design: RRRSixBar | RRPSixBar, unbalance: Vec, arm_moment: float) -> Check:
    """Eqs. (24) and (48), whose denominators have sin(alpha) for cos(alpha)."""
    alpha = design.group.angle
    slip = arm_moment * (np.sin(alpha) - np.cos(alpha))
    return tangent_check(design, unbalance.x + slip, unbalance.y)


def _changes(record: Record, original: dict[str, Identity]) -> Iterator[Identity]:
    candidate = examples.self_balanced_candidate(Case.II)
    design = four_bar.self_balanced(candidate)
    coupler = four_bar.with_excess_inertia("link 2", design.coupler, design.crank.excess_inertia)
    yield amended(
        original["case-ii-signs"],
        equations.self_balance(candidate, replace(design, coupler=coupler)),
        "The minus is lost: the print has I1 = I2 = I3. The equations that follow are right.",
    )

    rrr, rrp = equations.example_rrr(record), equations.example_rrp(record)
    group = rrr.group
    unbalance = six_bar.rocker_unbalance(rrr.four_bar, group.pin, group.coupler.near_mass)
    yield amended(
        original["rrr-gamma"],
        printed_direction(rrr, unbalance, group.coupler.near_mass * group.arm),
        "The denominator has sin(alpha) for cos(alpha). The effect is the force left in the"
        " example.",
    )
    yield amended(
        original["rrr-k5"],
        moment_free(turn(with_printed_k5(rrr).mechanism()), bare(rrr)),
        "The m4 term has the wrong sign. The effect is the moment left in the example.",
    )
    rod = rrp.group.rod
    arm_moment = (rod.mass + rrp.group.slider_mass) * rod.length
    yield amended(
        original["rrp-gamma"],
        printed_direction(rrp, misprints.printed_rrp_unbalance(rrp), arm_moment),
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
    return list((found | {change.id: change for change in _changes(record, identities)}).values())
