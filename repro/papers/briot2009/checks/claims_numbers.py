"""The numbers of the two examples, and the counts."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

from repro.model import Mechanism
from repro.papers import parts
from repro.papers.briot2009 import examples, scott_russell
from repro.papers.briot2009.checks import inference, misprints, trials
from repro.validation.balance import moment_free
from repro.validation.claims import Basis, Finding, Identity, Number
from repro.validation.probing import Nudge, Propagated, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, Values, agreement, peak, worst

_NOT_FITTED = "Needs the coefficients r_cp fitted to the printed masses; this number is not fitted."


class _Example:
    """The findings on one example's coefficients, masses and inertias."""

    def __init__(self, record: Record, prefix: str) -> None:
        self.record, self.prefix = record, prefix
        inputs = examples.rounded_inputs(record, inference.EXAMPLES[prefix])
        self.results = Propagated(partial(inference.results, prefix), inputs)

    def explained(self, *probes: str) -> Trial[Check]:
        """Do the fitted inputs give every mass and inertia that the example prints?"""

        def run(nudge: Nudge) -> Check:
            checks = (
                agreement(inference.printed(self.record, name), self.results.trial(name).run(nudge))
                for name in self.results.estimates
            )
            return worst(*checks)

        return Trial(run, *probes)

    def coefficient(self, index: int, note: str) -> Number:
        return Number(
            f"{self.prefix}-r-cp{index}",
            f"The coefficient that places counterweight {index}.",
            inference.coefficient(self.record, self.prefix, index),
            note=f"Our value is fitted: there the printed mass balances its link. {note}",
            corrected=self.explained(f"r_cp{index}"),
        )

    def mass(self, index: int) -> Number:
        name = f"{self.prefix}-m-cp{index}"
        other = inference.SWAPPED.get(name)
        return Number(
            name,
            f"The mass of counterweight {index}.",
            self.results.trial(name, f"r_cp{index}"),
            "kg",
            "The value is right, and is printed under the other link's index."
            if other
            else "Its coefficient is fitted to this mass.",
            inferred=None if other else Basis.FITTED,
            swapped_with=other,
        )


def _idler(record: Record) -> Iterator[Finding]:
    example = _Example(record, "idler")
    yield example.coefficient(1, "It is -0.5 of a cylinder 0.2 m long, with its centre at r1 L1.")
    yield example.coefficient(2, "It is -0.5 of the piston's length, counted from C towards B.")
    yield from map(example.mass, (1, 2, 5, 6))
    for index, probe in enumerate(("r_cp1", "r_cp2", "r_cp6", "r_cp5"), 1):
        yield Number(
            f"idler-i-cr{index}",
            f"The inertia of counter-rotation {index}.",
            example.results.trial(f"idler-i-cr{index}", probe),
            "kg m^2",
            _NOT_FITTED,
            inferred=Basis.INDEPENDENT,
        )

    def factor(values: Values, elbow: int = 1) -> Values:
        return {"factor": trials.moment_factor(examples.idler(values, elbow), values)}

    other = factor(examples.inputs(record, "idler"), elbow=-1)["factor"]
    yield Number(
        "idler-factor",
        "The counterweights multiply the peak moment by this factor.",
        Propagated(factor, examples.rounded_inputs(record, "idler")).trial("factor", "r_cp2"),
        note=f"Against the robot without the loop; {other:.0f} with the loop's other elbow."
        f" {_NOT_FITTED}",
        inferred=Basis.INDEPENDENT,
    )


def _legs(record: Record) -> Iterator[Finding]:
    example = _Example(record, "legs")
    yield example.coefficient(2, "It is the value printed for counterweight 3.")
    yield example.coefficient(3, "It is the value printed for counterweight 2.")
    yield example.coefficient(4, "It is -0.5 of a cylinder 0.2 m long, with its centre at r4 L3.")
    yield from map(example.mass, (1, 2, 3, 4))

    values = examples.inputs(record, "scott_russell")
    robot = examples.balanced_legs(values).robot
    yield Number(
        "legs-i-p",
        "The platform's inertia suits three point masses.",
        Trial(
            lambda nudge: Estimate(scott_russell.equivalent_platform_inertia(nudge(robot))),
            "platform_radius",
        ),
        "kg m^2",
    )
    for name, part in (("legs-i2", "the rod"), ("legs-i-cr", "each counter-rotation")):
        length = inference.link_length(record, name)
        yield Number(
            name,
            f"The inertia of {part}.",
            example.results.trial(name, "L1"),
            "kg m^2",
            f"With the fitted length. This print alone gives L1 = L2 = {length.value:.3f} m,"
            f" to within {length.uncertainty:.3f} m.",
            inferred=Basis.FITTED,
        )
    right = misprints.corrected_legs_at_printed_length(record)
    printed = misprints.legs_at_printed_length(record).mechanism()
    left, unbalanced, bare = (
        trials.run(m, values)
        for m in (printed, parts.unbalanced(right.mechanism()), robot.mechanism())
    )

    def corrected(nudge: Nudge) -> Check:
        return moment_free(trials.run(nudge(right).mechanism(), values), unbalanced)

    yield Identity(
        "legs-as-printed",
        "With the printed length, I2 and I_cr the shaking moment is cancelled.",
        moment_free(left, unbalanced),
        corrected=Trial(corrected, "linkage.rod.inertia", "wheel"),
        note="It is, with the two inertias that Eqs. (30e) and (30f) give for that length. The"
        f" printed ones leave {peak(left.moment) / peak(bare.moment):.0f} times the bare robot's"
        " moment.",
    )


def _counts(record: Record) -> Iterator[Number]:
    idler = examples.idler(examples.inputs(record, "idler")).mechanism()
    legs = examples.balanced_legs(examples.inputs(record, "scott_russell")).mechanism()
    no_weight, no_wheel = "a piston without its counterweight", "a leg without its wheel"

    def weights(nudge: Nudge) -> Estimate:
        built = idler.with_link("piston1", counterweights=()) if nudge.hits(no_weight) else idler
        return Estimate(sum(len(link.counterweights) for link in built.links))

    def wheels(robot: Mechanism, nudge: Nudge) -> Estimate:
        if nudge.hits(no_wheel):
            robot = robot.with_link(parts.wheel_of("cylinder1"), inertia=0.0)
        return Estimate(sum(bool(robot.link(name).inertia) for name in parts.wheels(robot)))

    def ratio(nudge: Nudge) -> Estimate:
        return Estimate(wheels(idler, nudge).value / wheels(legs, nudge).value)

    yield Number(
        "idler-counterweight-count",
        "Counterweights with the idler loop.",
        Trial(weights, no_weight),
    )
    for name, statement, count in (
        ("idler-wheel-count", "Counter-rotations with the idler loop.", partial(wheels, idler)),
        ("legs-wheel-count", "Counter-rotations with Scott-Russell legs.", partial(wheels, legs)),
        ("wheel-count-ratio", "Their ratio.", ratio),
    ):
        yield Number(name, statement, Trial(count, no_wheel))


def _plain_rod_factors(record: Record) -> list[float]:
    """The moment factor for each choice of elbows, at the printed length and with I2 = I1."""
    printed = record.values("scott_russell")
    changes = {"L1": printed["L1"], "L2": printed["L2"], "I2": printed["I1"]}
    values = examples.inputs(record, "scott_russell") | changes
    design = examples.force_balanced_legs(values)
    bare = peak(trials.run(design.robot.mechanism(), values).moment)
    factors = []
    for elbows in product((1, -1), repeat=len(parts.LEGS)):
        legs = (replace(design, elbow=e).leg(n) for n, e in zip(parts.LEGS, elbows, strict=True))
        robot = parts.joined(design.robot.platform(), *legs)
        factors.append(peak(trials.run(robot, values).moment) / bare)
    return factors


def _legs_factor(record: Record) -> Number:
    def factor(values: Values, elbow: int = 1) -> Values:
        return {"factor": trials.moment_factor(examples.balanced_legs(values, elbow), values)}

    values = examples.inputs(record, "scott_russell")
    short = trials.moment_factor(misprints.legs_at_printed_length(record), values)
    loaded = parts.without_counter_rotations(examples.balanced_legs(values).mechanism())
    after, before = (trials.run(m, values).moment for m in (loaded, parts.unbalanced(loaded)))
    plain = _plain_rod_factors(record)
    nearest = min(plain, key=lambda found: abs(found - record.printed("legs-factor").value))
    return Number(
        "legs-factor",
        "The counterweights of the Scott-Russell legs multiply the peak moment by this factor.",
        Propagated(factor, examples.rounded_inputs(record, "scott_russell")).trial("factor"),
        note="Against the bare robot, with the fitted length. Also tried: the other elbow"
        f" ({factor(values, elbow=-1)['factor']:.0f}), the printed length and I2 ({short:.0f}),"
        f" and a reference that has the added links ({peak(after) / peak(before):.1f})."
        f" At the printed length, a rod like the crank gives {plain[0]:.1f} or {plain[-1]:.1f} by"
        f" elbow. Mixed elbows give {min(plain):.1f} to {max(plain):.1f}, and one of them"
        f" {nearest:.1f}, which may be chance. The 2016 chapter gives no factor.",
    )


def shared_findings(record: Record) -> Iterator[Finding]:
    """The numbers that briot2016 prints too."""
    for part in (_idler, _legs, _counts):
        yield from part(record)


def own_findings(record: Record) -> Iterator[Finding]:
    """The coefficients that lack only their sign, and the factor that briot2016 drops."""
    example = _Example(record, "idler")
    for index in (5, 6):
        found = example.coefficient(
            index,
            "Our copy may have lost the minus sign, which the printed masses and inertias need, and"
            " which the 2016 chapter has. It does keep the minus signs nearby.",
        )
        yield replace(found, undecided=True)
    yield _legs_factor(record)
