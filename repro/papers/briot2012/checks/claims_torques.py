"""Section 4: the peak input torques, at the crank speed that is fitted to the least RRP torque."""

from collections.abc import Iterator

import numpy as np

from repro.papers.briot2012 import examples
from repro.papers.briot2012.checks import inference, torques
from repro.validation.claims import Basis, Number
from repro.validation.probing import Nudge, Propagated, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, Values, agreement, exact, propagate

_TRIED = (
    "The five numbers describe one curve. Ours has P3 on the x axis, and still rises at the edge of"
    " the range. No other direction of P3 gives the printed torques and angles together, on either"
    " branch of the four-bar, with k4 as printed, or with the group as a parallelogram. Our ratio"
    " also rounds to 2, but by chance, as the printed torques have the ratio 2.12."
)


def _peak(example: str, values: Values, alpha: float, speed: float = 1.0) -> float:
    return torques.peak_torque(examples.SIX_BARS[example](values, alpha).mechanism(), speed)


def _extreme_alpha(record: Record, example: str, greatest: bool) -> Trial[Estimate]:
    """The alpha (deg) of the greatest or least peak torque, within the printed ranges."""
    values, sign = examples.inputs(record, example), -1 if greatest else 1

    def search(nudge: Nudge) -> Estimate:
        offset = np.pi if nudge.hits("arm reversed") else 0.0
        alpha, _ = torques.minimise(
            lambda alpha: sign * _peak(example, values, alpha + offset), torques.swept(values)
        )
        return Estimate(np.degrees(alpha))

    return Trial(search, "arm reversed")


def _peaks(record: Record, example: str, high_alpha: float, low_alpha: float) -> Propagated:
    """The peak torques at two angles (deg), and their ratio. The speed is fitted for each d."""
    uncertain = inference.speed_inputs(record)

    def compute(values: Values) -> Values:
        speed = inference.fitted_speed(record, **{name: values[name] for name in uncertain})
        high, low = (_peak(example, values, np.radians(a), speed) for a in (high_alpha, low_alpha))
        return {"high": high, "low": low, "ratio": high / low}

    return Propagated(compute, exact(examples.inputs(record, example)) | uncertain)


def _ratio_of_prints(record: Record, high: str, low: str, peaks: Propagated) -> Check:
    """Compare our ratio with that of the printed torques, as a short print may agree by chance."""
    prints = {name: record.printed(name) for name in (high, low)}
    printed = propagate(lambda torque: {"ratio": torque[high] / torque[low]}, prints)["ratio"]
    return agreement(printed, peaks.estimates["ratio"])


def _rrr(record: Record) -> Iterator[Number]:
    best, worst = (_extreme_alpha(record, "rrr", greatest) for greatest in (False, True))
    peaks = _peaks(record, "rrr", 0.0, best.result.value)
    for name, statement, found, unit in (
        ("rrr-worst-alpha", "The alpha of greatest RRR peak torque.", worst, "deg"),
        ("rrr-torque-at-zero", "RRR peak torque at alpha = 0.", peaks.trial("high", "m4"), "N m"),
        ("rrr-best-alpha", "The alpha of least RRR peak torque.", best, "deg"),
        ("rrr-least-torque", "The least RRR peak torque.", peaks.trial("low", "m4"), "N m"),
    ):
        yield Number(name, statement, found, unit, _TRIED, inferred=Basis.INDEPENDENT)
    yield Number(
        "rrr-torque-ratio",
        "RRR peak torque at alpha = 0 over the least.",
        peaks.trial("ratio", "r_cp2"),
        note=_TRIED,
        inferred=Basis.INDEPENDENT,
        premise=_ratio_of_prints(record, "rrr-torque-at-zero", "rrr-least-torque", peaks),
    )


def _rrp(record: Record) -> Iterator[Number]:
    best, worst = (_extreme_alpha(record, "rrp", greatest) for greatest in (False, True))
    peaks = _peaks(record, "rrp", worst.result.value, best.result.value)
    speed = inference.crank_speed(record)
    edge = "It is an edge of the printed ranges that we search: this shows only which edge."
    for name, statement, found, unit, note in (
        ("rrp-worst-alpha", "The alpha of greatest RRP peak torque.", worst, "deg", edge),
        ("rrp-best-alpha", "The alpha of least RRP peak torque.", best, "deg", edge),
        (
            "rrp-greatest-torque",
            "The greatest RRP peak torque.",
            peaks.trial("high", "m4"),
            "N m",
            "The speed is fitted to the least torque, so this is the ratio of the two again.",
        ),
        (
            "rrp-least-torque",
            "The least RRP peak torque.",
            peaks.trial("low", "r_cp2"),
            "N m",
            f"Fitted: the crank speed, {speed.value:.0f} +- {speed.uncertainty:.0f} rad/s, is"
            " inferred from this very number.",
        ),
    ):
        yield Number(name, statement, found, unit, note, inferred=Basis.FITTED)
    yield Number(
        "rrp-torque-ratio",
        "Greatest over least RRP peak torque.",
        peaks.trial("ratio", "r_cp2"),
        note="It is the ratio of I3 at the two angles, so it needs and tests neither d, the branch"
        " nor the speed. It also agrees with 2300 / 1380.",
        premise=_ratio_of_prints(record, "rrp-greatest-torque", "rrp-least-torque", peaks),
    )


def findings(record: Record) -> Iterator[Number]:
    yield from _rrr(record)
    yield from _rrp(record)
