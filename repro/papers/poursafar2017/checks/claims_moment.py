"""Section 4: a leg's angular momentum, and the two ways to cancel it."""

from collections.abc import Iterator
from dataclasses import replace

from repro.model import Fourier, on_axis
from repro.numerics import Real
from repro.papers import parts
from repro.papers.poursafar2017 import moment
from repro.papers.poursafar2017.checks import misprints
from repro.papers.poursafar2017.checks.trials import Rig, Rigs, balance, swinging
from repro.papers.poursafar2017.manipulator import Leg, counterweight_places, tip
from repro.validation.claims import Finding, Identity
from repro.validation.probing import Nudge, Trial
from repro.validation.tolerance import Check, same, worst

#: The arms that the correction puts into A, B and C, as probes. Their link numbers count from 0.
_ARMS = {
    "A": ("links.2.centre", "links.0.length"),
    "B": ("links.1.length", "links.3.centre", "links.3.length"),
    "C": ("links.0.length", "links.1.length"),
}


def _without_wheels(leg: Leg) -> Leg:
    return replace(leg, wheels=(0.0, 0.0))


def _sum_over_legs(rig: Rig) -> Identity:
    first, second, third = rig.design.weights
    lighter = replace(third, mass=third.mass / 2)  # so that C is not zero
    leg = _without_wheels(moment.balance_with(rig.design, lighter, (-first.at.x, -second.at.x)))
    whole, motion = rig.loads(leg).angular_momentum, rig.motion

    def check(nudge: Nudge) -> Check:
        factors = moment.coefficients(nudge(leg))
        about_own_bases = (
            moment.angular_momentum(factors, motion[f"link1{n}"], motion[f"link2{n}"])
            for n in parts.LEGS
        )
        return same(sum(about_own_bases), whole)

    return Identity(
        "sum-over-legs",
        "Once force balanced, H is the sum of each leg's momentum about its own base.",
        Trial(check, "links.0.inertia", "tip_mass"),
        function=moment.angular_momentum,
    )


def _places(rig: Rig) -> Iterator[Finding]:
    leg, motion = rig.design, rig.motion
    weights = [motion[f"link{n}"].position_of(w.at) for n, w in enumerate(leg.weights, 1)]
    end = motion["link4"].position_of(on_axis(leg.links[3].length))

    def placed(design: Leg, index: int) -> Check:
        return same(counterweight_places(design, motion)[index], weights[index])

    yield Identity(
        "counterweight-places",
        "Counterweights 1 and 2 are at -a1 e1 and -a2 e2.",
        rig.trial(lambda d: worst(placed(d, 0), placed(d, 1)), "weights.0.at.x", "weights.1.at.x"),
        function=counterweight_places,
    )
    yield Identity(
        "third-counterweight-place",
        "Counterweight 3 is at L2 e2 - a3 e3.",
        rig.trial(lambda d: placed(d, 2), "links.1.length", "weights.2.at.x"),
        note="e3 is the direction of link 3, which is that of link 1.",
        function=counterweight_places,
    )
    yield Identity(
        "tip",
        "The position of the leg's tip.",
        same(misprints.printed_tip(leg, motion), end),
        corrected=rig.closed_form(tip, end, "links.3.length"),
        note="One sign differs in our copy. Eqs. (4) and (19) have the plus, and the printed"
        " counterweights follow from it.",
        undecided=True,
        function=tip,
    )


def _momentum(rig: Rig) -> Iterator[Finding]:
    leg, link1, link2 = rig.design, rig.motion["link1"], rig.motion["link2"]
    summed, right = rig.result.angular_momentum, moment.coefficients(leg)

    def momentum_with(factors: tuple[Real, Real, Real]) -> Check:
        return same(moment.angular_momentum(factors, link1, link2), summed)

    def coefficient(name: str, note: str) -> Identity:
        def taken_from(factors: tuple[Real, Real, Real]) -> Check:
            """Check the momentum with this coefficient from ``factors``, and the others right."""
            a, b, c = (factors[n] if each == name else right[n] for n, each in enumerate("ABC"))
            return momentum_with((a, b, c))

        return Identity(
            f"coefficient-{name.lower()}",
            f"The coefficient {name}.",
            taken_from(misprints.printed_coefficients(leg)),
            corrected=rig.trial(lambda d: taken_from(moment.coefficients(d)), *_ARMS[name]),
            note=note,
            function=moment.coupling if name == "C" else moment.inertia_coefficients,
        )

    yield Identity(
        "momentum-form",
        "The form of a leg's angular momentum.",
        Trial(lambda nudge: momentum_with(nudge(right)), "0", "1", "2"),
        function=moment.angular_momentum,
    )
    yield coefficient(
        "A",
        "No layout of the leg gives the print: m3 K3^2 and m3 r3^2 both turn with link 3, yet one"
        " is in A and the other in B.",
    )
    yield coefficient(
        "B", "As for A: m4 K4^2 and m4 r4^2 both turn with link 4, so both belong in B."
    )
    yield coefficient(
        "C", "The print holds if L1 = L2, as in the example. The deviation is for L2 = 0.75 L1."
    )


def _planned_motion(rig: Rig) -> Identity:
    leg = _without_wheels(rig.design)

    def check(nudge: Nudge) -> Check:
        a, b = moment.inertia_coefficients(nudge(leg))
        theta1 = Fourier(0.2, (0.4,), (0.2,), 7.0)
        theta2 = Fourier(1.6, (-0.4 * a / b,), (-0.2 * a / b,), 7.0)
        return swinging(leg, (theta1, theta2)).reactionless(leg)

    return Identity(
        "planned-motion",
        "A planned motion cancels a leg's momentum without counter-rotations.",
        Trial(check, "links.0.inertia"),
        note="The paper gives no such motion. Ours has A theta1' + B theta2' = 0, with C = 0.",
    )


def _counter_rotations(rig: Rig) -> Iterator[Finding]:
    leg = rig.design
    first, second = leg.wheels

    def with_second(inertia: Real) -> Check:
        return rig.moment_free(replace(leg, wheels=(first, inertia)))

    as_in_our_copy = misprints.printed_first_wheel(leg)
    yield Identity(
        "first-wheel",
        "The inertia of the first counter-rotation.",
        rig.moment_free(replace(leg, wheels=(as_in_our_copy, second))),
        note="It should repeat A, but our copy has m2 for three other masses, a2 for a3, and Mp/2"
        f" L1^2. That gives {as_in_our_copy:.4f} kg m^2, while the printed l1 follows Eq. (17), so"
        " our copy is probably damaged. Use the corrected A.",
        function=moment.with_counter_rotations,
        undecided=True,
    )
    yield Identity(
        "second-wheel",
        "The inertia of the second counter-rotation.",
        with_second(misprints.printed_coefficients(leg)[1]),
        corrected=rig.trial(lambda d: with_second(moment.inertia_coefficients(d)[1]), *_ARMS["B"]),
        note="It repeats Eq. (18). The deviation is the moment left in the example's leg.",
        function=moment.with_counter_rotations,
    )


def findings(rigs: Rigs) -> Iterator[Finding]:
    yield _sum_over_legs(rigs.manipulator)
    yield from _places(rigs.detuned)
    yield from _momentum(rigs.detuned)
    yield _planned_motion(rigs.general)
    yield Identity(
        "leg-balanced",
        "With C = 0, two counter-rotations cancel a leg's momentum.",
        balance(rigs.general),
        note="With A, B and C corrected.",
        function=moment.balance,
    )
    yield from _counter_rotations(rigs.example)
