"""Every claim of the paper: the equations, and here the numbers and the sketched schemes."""

from collections.abc import Iterator

from repro.mechanics import Mechanism
from repro.papers import parts
from repro.papers.briot2009 import examples, schemes, scott_russell
from repro.papers.briot2009.checks import claims_idler, claims_legs
from repro.validation.balance import follow, moment_free, reactionless, seconds
from repro.validation.claims import Finding, Identity, Number
from repro.validation.record import Record
from repro.validation.tolerance import Check, Estimate, Values, nominal, propagate, worst


def _idler_numbers(values: Values) -> Values:
    design = examples.idler(values)
    masses = zip((1, 2, 5, 6), design.weights, strict=True)
    return {f"idler-m-cp{n}": weight.mass for n, weight in masses} | {
        f"idler-i-cr{n}": inertia for n, inertia in enumerate(design.wheels, 1)
    }


def _leg_masses(values: Values) -> Values:
    design = examples.force_balanced_legs(values)
    linkage = design.linkage
    weights = linkage.crank_weight, linkage.rod_weight, design.piston_weight, design.cylinder_weight
    return {f"legs-m-cp{n}": weight.mass for n, weight in enumerate(weights, 1)}


def _counterweights(record: Record) -> Iterator[Finding]:
    for example, compute, pair in (
        ("idler", _idler_numbers, ("idler-m-cp5", "idler-m-cp6")),
        ("scott_russell", _leg_masses, ("legs-m-cp1", "legs-m-cp2")),
    ):
        inputs = examples.rounded_inputs(record, example)
        literal = propagate(compute, examples.rounded_inputs(record, example, corrected=False))
        swaps = dict((pair, pair[::-1]))
        for name, computed in propagate(compute, inputs).items():
            if "-m-cp" not in name:
                continue
            coefficient = f"r_cp{name[-1]}"
            printed, used = record.inputs[example][coefficient].value, inputs[coefficient].value
            note = f"The printed coefficients give {literal[name].value:.4g} kg."
            if printed != used:
                note += f" Its own must be {used:g} (fitted), not {printed:g}."
            if name in swaps:
                note += (
                    f" Masses {pair[0][-1]} and {pair[1][-1]} are printed in each other's place."
                )
            yield Number(
                name,
                f"The mass of counterweight {name[-1]}.",
                computed,
                "kg",
                note,
                literal=literal[name],
                swapped_with=swaps.get(name),
            )


def _idler(record: Record) -> Iterator[Finding]:
    inputs = examples.rounded_inputs(record, "idler")
    needs = "Needs the coefficients r_cp fitted to the printed masses; this number is not fitted."
    for name, computed in propagate(_idler_numbers, inputs).items():
        if "-i-cr" in name:
            statement = f"The inertia of counter-rotation {name[-1]}."
            yield Number(name, statement, computed, "kg m^2", needs, inferred=True)
    values = nominal(inputs)
    other = examples.moment_factor(examples.idler(values, elbow=-1), values)
    factor = propagate(lambda v: {"": examples.moment_factor(examples.idler(v), v)}, inputs)[""]
    yield Number(
        "idler-factor",
        "The counterweights multiply the peak moment by this factor.",
        factor,
        note=f"Against the robot without the loop; {other:.1f} with the loop's other elbow."
        f" {needs}",
        inferred=True,
    )


def _counts(record: Record) -> Iterator[Finding]:
    idler = examples.idler(examples.inputs(record, "idler")).mechanism()
    legs = examples.balanced_legs(examples.inputs(record, "scott_russell")).mechanism()
    weights = sum(len(link.counterweights) for link in idler.links)
    for name, statement, count in (
        ("idler-counterweight-count", "Counterweights with the idler loop.", weights),
        ("idler-wheel-count", "Counter-rotations with the idler loop.", len(idler.gears)),
        ("legs-wheel-count", "Counter-rotations with Scott-Russell legs.", len(legs.gears)),
        ("wheel-count-ratio", "Their ratio.", len(idler.gears) / len(legs.gears)),
    ):
        yield Number(name, statement, Estimate(count))


def _legs(record: Record) -> Iterator[Finding]:
    inputs = examples.rounded_inputs(record, "scott_russell")
    values = nominal(inputs)
    design = examples.balanced_legs(values)
    inertia = Estimate(scott_russell.equivalent_platform_inertia(design.robot))
    yield Number("legs-i-p", "The platform's inertia suits three point masses.", inertia, "kg m^2")

    def compute(values: Values) -> Values:
        tuned = examples.balanced_legs(values)
        return {"legs-i2": tuned.linkage.rod.inertia, "legs-i-cr": tuned.wheel}

    bare, _, ours = examples.stages(design, values).values()
    balanced = reactionless(ours, bare)
    unexplained = "No choice of the coefficients, with printed or swapped masses, gives the print."
    found = propagate(compute, inputs)
    for name, part in (("legs-i2", "the rod"), ("legs-i-cr", "each counter-rotation")):
        yield Number(
            name, f"The inertia of {part}.", found[name], "kg m^2", unexplained, corrected=balanced
        )
    yield Identity(
        "legs-as-printed",
        "With the printed I2 and I_cr the shaking moment is cancelled.",
        moment_free(examples.run(examples.legs_as_printed(record).mechanism(), values), bare),
        corrected=balanced,
        note="The effect is the moment that remains, against the bare robot's peak.",
    )


def _legs_factor(record: Record) -> Iterator[Finding]:
    values = examples.inputs(record, "scott_russell")
    printed = [
        examples.moment_factor(examples.force_balanced_legs(values, e), values) for e in (1, -1)
    ]
    design = examples.balanced_legs(values)
    loaded = parts.without_counter_rotations(design.mechanism())
    peaks = [abs(examples.run(m, values).moment).max() for m in (loaded, parts.unbalanced(loaded))]
    inputs = examples.rounded_inputs(record, "scott_russell")
    yield Number(
        "legs-factor",
        "The counterweights of the Scott-Russell legs multiply the peak moment by this factor.",
        propagate(lambda v: {"": examples.moment_factor(examples.balanced_legs(v), v)}, inputs)[""],
        note="Against the bare robot. Also tried: the printed I2 with either elbow"
        f" ({printed[0]:.0f} and {printed[1]:.0f}), and a reference that has the added links"
        f" ({peaks[0] / peaks[1]:.1f}).",
    )


def _scheme_check(scheme: Mechanism) -> Check:
    """Sized along one motion, and tested along another."""
    sized, _ = schemes.sized(scheme)
    x, y, phi = schemes.SURVEY
    motion, time = (y, x, phi), seconds(1.0)
    return reactionless(follow(sized, motion, time), follow(parts.unbalanced(sized), motion, time))


def prismatic_schemes(record: Record) -> Iterator[Finding]:
    """The robots of Figs. 9 and 10."""
    size, ours = schemes.Dimensions(), "As we read the text, in dimensions of our own."
    yield Identity(
        "schemes-modified-leg",
        "A 3-RPR or 3-PRR with one RRR leg can be balanced through that leg.",
        worst(
            *map(
                _scheme_check,
                (schemes.rpr_one_leg_modified(size), schemes.prr_one_leg_modified(size)),
            )
        ),
        note=ours,
        inferred=True,
    )
    yield Identity(
        "schemes-modified-leg-prp",
        "So can a 3-PRP.",
        _scheme_check(schemes.prp_one_leg_modified(size, linkages=())),
        corrected=_scheme_check(schemes.prp_one_leg_modified(size)),
        note="Not through that leg alone: the sliders move relative to the platform, so their mass"
        " cannot be brought to C3. One Scott-Russell mechanism on each slider mends it. The figure,"
        " which we have not seen, may well show them.",
    )
    yield Identity(
        "schemes-fewer",
        "A 3-RPR or 3-PRR can be balanced with one Scott-Russell mechanism.",
        worst(
            *map(
                _scheme_check,
                (schemes.rpr_one_scott_russell(size), schemes.prr_one_scott_russell(size)),
            )
        ),
        note=ours,
        inferred=True,
    )
    yield Identity(
        "schemes-fewer-prp",
        "A 3-PRP can be balanced with fewer than three.",
        _scheme_check(schemes.prp_scott_russells(size, linkages=(1, 2))),
        note="Tried: two of them and an idler loop; the third slider's mass stays unbalanced. With"
        " three and the loop it balances. Our reading may differ from the figure.",
    )


def shared_findings(record: Record) -> Iterator[Finding]:
    """All that briot2016 restates."""
    equations = claims_idler.findings, claims_legs.findings
    for part in (*equations, _counterweights, _idler, _counts, _legs, prismatic_schemes):
        yield from part(record)


def findings(record: Record) -> Iterator[Finding]:
    yield from shared_findings(record)
    yield from _legs_factor(record)
    size = schemes.Dimensions()
    robots = schemes.rrr_with_counter_rotations(size), schemes.rrr_with_four_bars(size)
    yield Identity(
        "schemes-rrr",
        "A 3-RRR can be balanced by counter-rotations, or by added four-bars.",
        worst(*map(_scheme_check, robots)),
        note="As we read the text, in dimensions of our own.",
        inferred=True,
    )
