"""Section 4: the ranges of alpha in which a group meets no singular pose."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from repro.papers.briot2012 import examples, singularities
from repro.papers.briot2012.checks.inference import rrp_bounds
from repro.validation.claims import Basis, Finding, Identity, Number
from repro.validation.probing import Nudge, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, Values, fact


def _widest_window(values: Values) -> float:
    """The widest window of alpha (deg) over every ground length that gives a crank-rocker."""
    crank, coupler, rocker = (values[f"l{n}"] for n in (1, 2, 3))
    grounds = np.linspace(abs(coupler - rocker) + crank, coupler + rocker - crank, 1001)[1:-1]
    (start, end), _ = singularities.windows(replace(examples.four_bar(values), ground=grounds), 0.0)
    return float(np.degrees(end - start).max())


def _rrr(record: Record) -> Iterator[Finding]:
    values = examples.inputs(record, "rrr")
    windows = singularities.windows(examples.four_bar(values), 0.0)
    (low, gap_from), (gap_to, high) = np.degrees(windows)
    start, end = (record.values("rrr")[name] for name in ("alpha_from", "alpha_to"))
    singular = max(0.0, min(end, gap_to) - max(start, gap_from))
    yield Identity(
        "rrr-range",
        "Between the printed bounds of alpha the RRR group meets no singular pose.",
        Check(singular / (end - start)),
        note=f"For any ground length and any place of P3, a window without a flat pose is under"
        f" {np.ceil(_widest_window(values)):.0f} deg wide, and the printed range is"
        f" {end - start:.0f} deg. With P3 on the x axis, the group passes a flat pose from about"
        f" {gap_from:.0f} to {gap_to:.0f} deg. So the range as the text states it fails,"
        " whatever the figures show. The two angles that it quotes lie outside that gap, and its"
        " plots may leave the gap out. We cannot correct the range without P3, so we count no"
        " erratum.",
    )
    for name, side, limit in (("from", "lower", low), ("to", "upper", high)):
        yield Number(
            f"rrr-alpha-{name}",
            f"The {side} limit of alpha for the RRR group.",
            Estimate(limit),
            "deg",
            "Both limits turn with the pivot P3, whose place only Fig. 3 gives. With P3 on the x"
            " axis and our ground length, each print is a round number just inside ours.",
            undecided=True,
        )


def _rrp_bound(record: Record, window: int, end: int) -> Number:
    values = examples.inputs(record, "rrp")

    def bound(nudge: Nudge) -> Estimate:
        return Estimate(rrp_bounds(nudge(values))[window, end])

    remark = "" if end else " At that length the printed angle itself is just singular."
    fit = (
        "It is the first window's bound, to which d is fitted, half a turn on."
        if window
        else "One length, d, is fitted to the two bounds of this window."
    )
    return Number(
        f"rrp-{('alpha', 'second')[window]}-{('from', 'to')[end]}",
        f"The {('start', 'end')[end]} of the {('first', 'second')[window]} RRP window.",
        Trial(bound, "l1"),
        "deg",
        fit + remark,
        inferred=Basis.FITTED if window else Basis.OVERDETERMINED,
    )


def _rrp_example(record: Record) -> Identity:
    values = examples.inputs(record, "rrp")

    def in_a_window(nudge: Nudge) -> Check:
        windows = rrp_bounds(values, np.pi / 2 if nudge.hits("guide along y") else 0.0)
        alpha = np.degrees(values["alpha"])
        return fact(any((alpha - start) % 360 < end - start for start, end in windows))

    return Identity(
        "rrp-table-alpha",
        "The RRP example's alpha = -90 deg lies in a window.",
        Trial(in_a_window, "guide along y"),
        note="It is 270 deg, in the second. Fitted: d is inferred from those windows.",
        inferred=Basis.FITTED,
    )


def findings(record: Record) -> Iterator[Finding]:
    yield from _rrr(record)
    yield from (_rrp_bound(record, window, end) for window in (0, 1) for end in (0, 1))
    yield _rrp_example(record)
