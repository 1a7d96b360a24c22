"""Every claim of the paper, against the sum over bodies."""

from collections.abc import Iterator
from dataclasses import replace

from repro.mechanics import Dynamics, Fourier, Mechanism, assemble, dynamics, mobility, on_axis
from repro.papers import parts
from repro.papers.bars import Bar
from repro.papers.poursafar2017 import example, force, moment
from repro.papers.poursafar2017.checks import misprints
from repro.papers.poursafar2017.manipulator import Leg
from repro.validation.balance import follow, force_free, moment_free, reactionless, seconds
from repro.validation.claims import Finding, Identity, Number
from repro.validation.record import Record
from repro.validation.tolerance import (
    Check,
    Estimate,
    Values,
    fact,
    propagate,
    same,
    worst,
)

_MID_LENGTH = "Needs the centres of mass at mid-length, which the radii of gyration suggest."


def _swing(mechanism: Mechanism) -> Dynamics:
    return follow(mechanism, example.SWING, seconds(1.0))


def _general(record: Record) -> Leg:
    """The example with L2 unlike L1, which the example's equal lengths would hide."""
    return example.leg(record.values("example") | {"L2": 0.15, "m3": 0.25, "a1": 0.1, "a2": 0.15})


def _detuned(leg: Leg) -> Leg:
    """Without counter-rotations and out of balance, so that no term of a formula is zero."""
    weights = tuple(
        replace(w, mass=k * w.mass) for w, k in zip(leg.weights, (2, 0.7, 0.5), strict=True)
    )
    return replace(leg, weights=weights, wheels=(0.0, 0.0))


def _structure(record: Record) -> Iterator[Finding]:
    design = example.manipulator(record.values("example"))
    leg, whole = design.leg.mechanism(), design.mechanism()
    freedom = mobility(leg, assemble(leg, 0.2, 1.5).poses).freedom
    yield Number("leg-freedom", "A leg's degrees of freedom.", Estimate(freedom))
    result, bare = example.run(whole), example.run(parts.unbalanced(whole))
    yield Number(
        "manipulator-freedom",
        "The manipulator's degrees of freedom.",
        Estimate(mobility(whole, assemble(whole, 0.01, 0.02, 0.1).poses).freedom),
        note="Three pinned legs leave the platform free to turn. It is balanced for that motion"
        " too.",
        corrected=reactionless(result, bare),
    )
    axes = [_swing(leg).trajectory[f"link{n}"].pose.axis for n in (1, 2, 3, 4)]
    yield Identity(
        "parallel-links",
        "Which links are parallel.",
        worst(same(axes[0], axes[1]), same(axes[2], axes[3])),
        corrected=worst(same(axes[0], axes[2]), same(axes[1], axes[3])),
        note="theta1 = theta3 and theta2 = theta4, not theta1 = theta2 and theta3 = theta4.",
    )
    plate = example.with_uniform_plate(design).mechanism()
    x, y, _ = example.MOTION
    sliding = [
        follow(m, (x, y, Fourier(0.1, (), (), 1.0)), seconds(3.0))
        for m in (plate, parts.unbalanced(plate))
    ]
    yield Identity(
        "point-masses",
        "Three masses Mp / 3 replace the thin triangular platform.",
        reactionless(example.run(plate), bare),
        corrected=worst(reactionless(result, bare), reactionless(sliding[0], sliding[1])),
        note="Only if it does not turn, or has Ip = Mp R^2: four times a uniform plate's inertia."
        " The effect is the moment that a uniform plate leaves along our motion.",
    )
    legs = 0.0
    for number in parts.LEGS:
        alone = replace(design.leg, wheels=(0.0, 0.0))
        first, second = (result.trajectory[f"link{n}{number}"].velocity.angular for n in (1, 2))
        factors = moment.inertia_coefficients(alone)
        legs += factors[0] * first + factors[1] * second
    yield Identity(
        "sum-over-legs",
        "Once force balanced, H is the sum of each leg's momentum about its own base.",
        same(legs, example.run(parts.without_counter_rotations(whole)).angular_momentum),
        function=moment.inertia_coefficients,
    )


def _force(record: Record) -> Iterator[Finding]:
    balanced = _general(record)
    leg = _detuned(balanced)
    mechanism = leg.mechanism()
    result = _swing(mechanism)
    motion, (one, two, _, four) = result.trajectory, leg.links
    e1, e2 = motion["link1"].pose.axis, motion["link2"].pose.axis
    velocity = sum(
        (
            motion[k.name].velocity_of(k.inertial().first_moment / k.inertial().mass)
            * k.inertial().mass
            for k in mechanism.links
            if k.mass
        ),
        on_axis(0.0),
    )
    yield Identity(
        "linear-momentum",
        "G is the total mass times the velocity of its centre.",
        same(velocity, result.momentum),
        function=dynamics,
    )

    first_moment = result.centre_of_mass * mechanism.total_mass
    third = leg.weights[2]
    place = motion["link3"].position_of(third.at)
    formula = force.first_moment(leg, motion)
    garbled = "The third counterweight's term is garbled, and has an e3; it is at L2 e2 - a3 e1."
    yield Identity(
        "first-moment",
        "The position of a leg's centre of mass.",
        same(formula - third.mass * 2 * third.at.x * e1, first_moment),
        corrected=same(formula, first_moment),
        note=f"{garbled} The effect takes the lost sign as a plus.",
        function=force.first_moment,
    )
    bare = _swing(parts.unbalanced(balanced.mechanism()))
    holds = force_free(_swing(balanced.mechanism()), bare)
    yield Identity(
        "first-condition-e1", "The force condition along e1.", holds, function=force.first_moments
    )
    wrong = misprints.with_printed_m_a2(example.leg(record.values("example"))).mechanism()
    yield Identity(
        "first-condition-e2",
        "The force condition along e2.",
        force_free(_swing(wrong), _swing(parts.unbalanced(wrong))),
        corrected=holds,
        note="The last term must be + m_a3 L2. The printed masses satisfy the corrected form; the"
        " effect is the force that the printed form would leave in the example's leg.",
        function=force.first_moments,
    )
    yield Identity(
        "counterweight-places",
        "Counterweights 1 and 2 are at -a1 e1 and -a2 e2.",
        worst(
            *(
                same(axis * -weight.at.norm(), motion[link].position_of(weight.at))
                for axis, weight, link in zip(
                    (e1, e2), leg.weights, ("link1", "link2"), strict=False
                )
            )
        ),
        function=moment.balance,
    )
    yield Identity(
        "third-counterweight-place",
        "Counterweight 3 is at L2 e2 - a3 e3.",
        same(e2 * two.length + e2 * third.at.x, place),
        corrected=same(e2 * two.length + e1 * third.at.x, place),
        note="e3 is defined nowhere. By the text's theta3 = theta4 it would be e2; it must be e1.",
        function=force.first_moment,
    )
    tip = motion["link4"].position_of(on_axis(four.length))
    yield Identity(
        "tip",
        "The position of the leg's tip.",
        same(e1 * one.length - e2 * four.length, tip),
        corrected=same(e1 * one.length + e2 * four.length, tip),
        note="The sign must be a plus.",
        function=Leg.mechanism,
    )


def _moment(record: Record) -> Iterator[Finding]:
    leg = _detuned(_general(record))
    result = _swing(leg.mechanism())
    right, printed = (
        (*moment.inertia_coefficients(leg), moment.coupling(leg)),
        misprints.printed_coefficients(leg),
    )

    def momentum_with(*factors: float) -> Check:
        a, b, c = factors
        return same(moment.angular_momentum(result.trajectory, (a, b, c)), result.angular_momentum)

    holds = momentum_with(*right)
    yield Identity(
        "momentum-form",
        "The form of a leg's angular momentum.",
        holds,
        function=moment.angular_momentum,
    )
    for index, (name, note) in enumerate(
        (
            (
                "a",
                "Its terms in m3, m4 and Mp belong to B. They must be m3 r3^2, m4 L1^2 and Mp L1^2"
                " / 3.",
            ),
            (
                "b",
                "Its terms in m3, m4 and Mp belong to A. They must be m3 L2^2, m4 r4^2 and Mp L4^2"
                " / 3; m_a3 acts at L2.",
            ),
            (
                "c",
                "L1 and L2 are exchanged in the first two terms. The example has L1 = L2; the"
                " effect is for L2 = 0.75 L1.",
            ),
        )
    ):
        yield Identity(
            f"coefficient-{name}",
            f"The coefficient {name.upper()}.",
            momentum_with(*right[:index], printed[index], *right[index + 1 :]),
            corrected=holds,
            note=note,
            function=moment.coupling if name == "c" else moment.inertia_coefficients,
        )

    design = example.leg(record.values("example"))
    bare = _swing(parts.unbalanced(design.mechanism()))
    balanced = reactionless(_swing(design.mechanism()), bare)
    yield Identity(
        "leg-balanced",
        "Two counter-rotations cancel a leg's momentum.",
        balanced,
        function=moment.balance,
    )
    for name, wheels, note in (
        (
            "first",
            (misprints.printed_first_wheel(design), design.wheels[1]),
            "It should repeat A, but has m2 for three other masses and Mp / 2.",
        ),
        (
            "second",
            (design.wheels[0], misprints.printed_coefficients(design)[1]),
            "It repeats the misprinted B.",
        ),
    ):
        yield Identity(
            f"{name}-wheel",
            f"The inertia of the {name} counter-rotation.",
            moment_free(_swing(replace(design, wheels=wheels).mechanism()), bare),
            corrected=balanced,
            note=f"{note} The effect is the moment left in the example's leg.",
            function=moment.inertia_coefficients,
        )


def _example(record: Record) -> Iterator[Finding]:
    values = record.values("example")
    for name, link in (("short", 1), ("long", 4)):
        gyration = Estimate(Bar.uniform(values[f"L{link}"], 1.0).gyration)
        yield Number(f"gyration-{name}", f"K{link} is that of a uniform rod.", gyration, "m")
    other = example.leg(values | {"a1": 0.05, "a2": 0.3, "a3": 0.1})
    yield Identity(
        "family",
        "There are other solutions: any three distances give one.",
        worst(
            reactionless(_swing(other.mechanism()), _swing(parts.unbalanced(other.mechanism()))),
            fact(all(weight.mass > 0 for weight in other.weights)),
        ),
    )

    def compute(values: Values) -> Values:
        leg = example.leg(values)
        masses = {f"m-a{n}": weight.mass for n, weight in enumerate(leg.weights, 1)}
        return masses | {"l1": leg.wheels[0], "l2": leg.wheels[1]}

    found = propagate(compute, record.inputs["example"])
    for n in (1, 2, 3):
        yield Number(
            f"m-a{n}",
            f"The mass of counterweight {n}.",
            found[f"m-a{n}"],
            "kg",
            _MID_LENGTH,
            inferred=True,
        )
    design = example.manipulator(values)
    ours, bare = example.run(design.mechanism()), example.run(parts.unbalanced(design.mechanism()))
    for n, misprinted in enumerate(misprints.printed_coefficients(design.leg)[:2], 1):
        note = f"The misprinted coefficient gives {misprinted:.7g}, which does not balance the leg."
        statement = f"The inertia of counter-rotation {n}."
        yield Number(
            f"l{n}", statement, found[f"l{n}"], "kg m^2", note, corrected=moment_free(ours, bare)
        )
    printed = example.run(example.with_printed_wheels(record).mechanism())
    yield Identity(
        "base-force",
        "The base feels no force over ten seconds.",
        force_free(printed, bare),
        note=f"{_MID_LENGTH} The motion is our own.",
        inferred=True,
    )
    yield Identity(
        "base-moment",
        "The base feels no moment over ten seconds.",
        moment_free(printed, bare),
        corrected=moment_free(ours, bare),
        note="Not with the printed counter-rotations. The effect is the moment that remains along"
        " our motion, against the unbalanced peak.",
    )


def findings(record: Record) -> Iterator[Finding]:
    for part in (_structure, _force, _moment, _example):
        yield from part(record)
