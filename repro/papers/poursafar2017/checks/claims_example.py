"""Section 5: the example's numbers, and the loads on its base."""

from collections.abc import Iterator

from repro.papers.bars import Bar
from repro.papers.poursafar2017 import examples
from repro.papers.poursafar2017.checks import misprints
from repro.papers.poursafar2017.checks.trials import BALANCING, Rig, Rigs, balance
from repro.validation.claims import Basis, Finding, Identity, Number
from repro.validation.probing import Nudge, Propagated, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Estimate, Values, fact, worst

_MID_LENGTH = "Needs the centres of mass at mid-length, which the radii of gyration suggest."


def _gyration(claim: str, link: int, values: Values) -> Number:
    def of_a_rod(nudge: Nudge) -> Estimate:
        return Estimate(Bar.uniform(nudge(values)[f"L{link}"], values[f"m{link}"]).gyration)

    return Number(claim, f"K{link} is that of a uniform rod.", Trial(of_a_rod, f"L{link}"), "m")


def _family(values: Values, rig: Rig) -> Identity:
    other = examples.leg({**values, "a1": 0.05, "a2": 0.3, "a3": 0.1})
    buildable = fact(all(weight.mass > 0 for weight in other.weights))
    return Identity(
        "family",
        "There are other solutions, such as one with a1, a2, a3 = 0.05, 0.3, 0.1 m.",
        Trial(lambda nudge: worst(rig.reactionless(nudge(other)), buildable), *BALANCING),
    )


def _answers(values: Values) -> Values:
    leg = examples.leg(values)
    masses = {f"m-a{n}": weight.mass for n, weight in enumerate(leg.weights, 1)}
    return masses | {"l1": leg.wheels[0], "l2": leg.wheels[1]}


def _answer_set(record: Record, rig: Rig) -> Iterator[Finding]:
    found = Propagated(_answers, record.inputs["example"])
    for n in (1, 2, 3):
        yield Number(
            f"m-a{n}",
            f"The mass of counterweight {n}.",
            found.trial(f"m-a{n}", f"a{n}", "L4"),
            "kg",
            _MID_LENGTH,
            inferred=Basis.INDEPENDENT,
        )
    for n, equation in ((1, 17), (2, 18)):
        yield Number(
            f"l{n}",
            f"The inertia of counter-rotation {n}.",
            found.estimates[f"l{n}"],
            "kg m^2",
            f"The printed value is what Eq. ({equation}) gives as printed.",
            corrected=balance(rig).probing(f"wheels.{n - 1}"),
        )


def _base_loads(record: Record, rig: Rig) -> Iterator[Finding]:
    printed = misprints.with_printed_answers(rig.design, record)
    yield Identity(
        "base-force",
        "With the printed answers, the force on the base of one leg is very small.",
        Trial(
            lambda nudge: rig.force_free(nudge(printed)),
            *(f"weights.{index}.mass" for index in range(3)),
        ),
        note=f"{_MID_LENGTH} The motion is our own.",
        inferred=Basis.INDEPENDENT,
    )
    yield Identity(
        "base-moment",
        "With the printed answers, the moment on the base of one leg is very small.",
        rig.moment_free(printed),
        note="The authors saw this in ADAMS, on motions and at a scale that we do not know. Their"
        " two inertias have the right sum, so they do balance a leg whose links 1 and 2 turn at"
        " equal rates. On our motion they do not; see the erratum exchanged-arms.",
        undecided=True,
    )


def findings(record: Record, rigs: Rigs) -> Iterator[Finding]:
    values = record.values("example")
    yield _gyration("gyration-short", 1, values)
    yield _gyration("gyration-long", 4, values)
    yield _family(values, rigs.example)
    yield from _answer_set(record, rigs.example)
    yield from _base_loads(record, rigs.example)
