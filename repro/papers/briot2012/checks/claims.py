"""Every claim of the paper: the equations, and here the numbers of Section 4."""

from collections.abc import Iterator

import numpy as np

from repro.papers.briot2012 import examples, six_bar
from repro.papers.briot2012.checks import claims_four_bar, claims_rrp, claims_rrr, inference, trials
from repro.validation.claims import Finding, Identity, Number
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, Values, fact, propagate, same, worst

_GROUND = "Needs d, inferred from the upper bound of the RRP window"
_TRIED = (
    "With P3 on the x axis and the inferred d and speed. Also tried: both elbows of the four-bar,"
    " P3 in every direction in 10 deg steps, k4 as printed, and the parallelogram branch. None"
    " gives all three printed numbers."
)


def _masses(record: Record) -> Iterator[Finding]:
    coupler = examples.four_bar(examples.inputs(record, "rrr")).coupler
    gyration = Estimate(six_bar.physical_pendulum(coupler).gyration)
    yield Number("coupler-gyration", "k2 makes the coupler a physical pendulum.", gyration, "m")
    rrr, rrp = trials.example_rrr(record), trials.example_rrp(record)
    for name, weights in (("rrr", rrr.weights), ("rrp", rrp.weights)):
        for index, weight in ((1, weights.crank), (3, weights.group)):
            statement = f"Counterweight {index} of the {name.upper()} example."
            yield Number(f"{name}-m-cp{index}", statement, Estimate(weight.mass), "kg")

    first, second = (examples.rrr(examples.inputs(record, "rrr"), alpha) for alpha in (0.0, 2.5))
    changing = [
        (d.group.coupler.inertia, d.group.rocker.inertia, d.weights.rocker.mass)
        for d in (first, second)
    ]
    yield Identity(
        "rrr-alpha-effects",
        "Of the masses and radii, alpha changes only k4, k5 and the rocker's counterweight.",
        worst(
            same(first.weights.crank.mass, second.weights.crank.mass),
            same(first.weights.group.mass, second.weights.group.mass),
            fact(not np.isclose(changing[0], changing[1]).any()),
        ),
        note="It changes that counterweight's direction gamma too.",
    )


def _windows(record: Record) -> Iterator[Finding]:
    rrr, rrp = examples.inputs(record, "rrr"), examples.inputs(record, "rrp")
    linkage = examples.four_bar(rrr)
    (low, gap_from), (gap_to, high) = np.degrees(examples.windows(linkage, 0.0))
    start, end = rrr["alpha_from"], rrr["alpha_to"]
    singular = max(0.0, min(end, gap_to) - max(start, gap_from))
    turns = np.radians([[low + 1, gap_from - 1], [gap_to + 1, high - 1]]).ravel()
    yield Identity(
        "rrr-range",
        "Over the plotted range of alpha the RRR group meets no singular pose.",
        Check(singular / (end - start)),
        corrected=fact(not any(_goes_flat(rrr, alpha) for alpha in turns)),
        note=f"With P3 on the x axis that holds in two windows only, {low:.1f} to {gap_from:.1f}"
        f" and {gap_to:.1f} to {high:.1f} deg; no direction of C P3 gives one window wider than"
        f" {gap_from - low:.0f} deg. The effect is the share of the range that is singular.",
    )
    for name, limit in (("from", low), ("to", high)):
        yield Number(
            f"rrr-alpha-{name}",
            "An outer limit of the RRR windows.",
            Estimate(limit),
            "deg",
            f"{_GROUND}, and P3 on the x axis. The print may be a round number on the safe side.",
            inferred=True,
        )

    limits = np.degrees(examples.windows(linkage, np.pi / 2))
    for window, (lower, upper) in zip(("alpha", "second"), limits, strict=True):
        note = f"{_GROUND}. No d gives both bounds; at this d the printed one is just singular."
        statement = "The start of an RRP window."
        yield Number(f"rrp-{window}-from", statement, Estimate(lower), "deg", note, inferred=True)
        note = "Fitted: d is inferred from this bound, and rounded to the centimetre."
        statement = "The end of an RRP window."
        yield Number(f"rrp-{window}-to", statement, Estimate(upper), "deg", note, inferred=True)
    yield Identity(
        "rrp-table-alpha",
        "The RRP example's alpha = -90 deg lies in a window.",
        fact(limits[1][0] < rrp["alpha"] % 360 < limits[1][1]),
        note=f"It is 270 deg, in the second. {_GROUND}.",
        inferred=True,
    )


def _goes_flat(values: Values, alpha: float) -> bool:
    """Whether the rocker's arm crosses the line C P3 during a turn, from the model itself."""
    design = examples.rrr(values, alpha)
    height = trials.turn(design.mechanism()).trajectory["link3"].position_of(design.group.pin).y
    return bool(height.min() < 0 < height.max())


def _torques(record: Record) -> Iterator[Finding]:
    fixed = {name: examples.inputs(record, name) for name in ("rrr", "rrp")}

    def cost(name: str, values: Values, alpha: float) -> float:
        build = examples.rrr if name == "rrr" else examples.rrp
        design = build(fixed[name] | dict(values), alpha)
        return examples.peak_torque(design.mechanism(), values["speed"])

    speed = inference.crank_speed(record)
    rounded = {"speed": speed, **record.inputs["four_bar"]}
    at = {"speed": speed.value}
    rrr_best, _ = examples.minimise(lambda a: cost("rrr", at, a), examples.swept(fixed["rrr"]))
    rrp_best, _ = examples.minimise(lambda a: cost("rrp", at, a), examples.swept(fixed["rrp"]))
    rrp_worst, _ = examples.minimise(lambda a: -cost("rrp", at, a), examples.swept(fixed["rrp"]))

    def compute(values: Values) -> Values:
        peaks = {
            "rrr-torque-at-zero": cost("rrr", values, 0.0),
            "rrr-least-torque": cost("rrr", values, rrr_best),
            "rrp-greatest-torque": cost("rrp", values, rrp_worst),
            "rrp-least-torque": cost("rrp", values, rrp_best),
        }
        return peaks | {
            "rrr-torque-ratio": peaks["rrr-torque-at-zero"] / peaks["rrr-least-torque"],
            "rrp-torque-ratio": peaks["rrp-greatest-torque"] / peaks["rrp-least-torque"],
        }

    angles = {"rrr-best-alpha": rrr_best, "rrp-best-alpha": rrp_best, "rrp-worst-alpha": rrp_worst}
    found = propagate(compute, rounded) | {k: Estimate(np.degrees(v)) for k, v in angles.items()}
    unfitted = f"{_GROUND}; independent of the speed."
    edge = f"{unfitted} The search is over the printed ranges, and ends at this edge of them."
    for name, statement, unit, note in (
        ("rrr-torque-at-zero", "RRR peak torque at alpha = 0.", "N m", _TRIED),
        ("rrr-best-alpha", "The alpha of least RRR peak torque.", "deg", _TRIED),
        ("rrr-least-torque", "The least RRR peak torque.", "N m", _TRIED),
        ("rrr-torque-ratio", "Their ratio.", "", f"{unfitted} One printed digit is a weak test."),
        ("rrp-worst-alpha", "The alpha of greatest RRP peak torque.", "deg", edge),
        ("rrp-best-alpha", "The alpha of least RRP peak torque.", "deg", edge),
        ("rrp-torque-ratio", "Greatest over least RRP peak torque.", "", unfitted),
        (
            "rrp-greatest-torque",
            "The greatest RRP peak torque.",
            "N m",
            f"{_GROUND}, and the speed, fitted to the least torque. This number is not fitted.",
        ),
        (
            "rrp-least-torque",
            "The least RRP peak torque.",
            "N m",
            f"Fitted: the crank speed, {speed.value:.2f} rad/s, is inferred from this very number.",
        ),
    ):
        yield Number(name, statement, found[name], unit, note, inferred=True)


def findings(record: Record) -> Iterator[Finding]:
    equations = claims_four_bar.findings, claims_rrr.findings, claims_rrp.findings
    for part in (*equations, _masses, _windows, _torques):
        yield from part(record)
