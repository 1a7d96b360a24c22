"""What the simulator checks: both robots, and each design built to a misprint."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers import parts
from repro.papers.briot2009 import examples, schemes
from repro.papers.briot2009.checks import misprints, trials
from repro.validation.crosscheck import Case, pair
from repro.validation.record import Record
from repro.validation.tolerance import nominal


def robots(record: Record) -> tuple[Case, Case, Case, Case]:
    """Both robots before and after balancing, along the paper's trajectory."""
    found: list[Case] = []
    for example, name, build in (
        ("idler", "3-RPR with idler loop", examples.idler),
        ("scott_russell", "3-RPR with Scott-Russell legs", examples.balanced_legs),
    ):
        values = examples.inputs(record, example)
        whole = build(values).mechanism()
        found += pair(name, whole, parts.unbalanced(whole), examples.motion(values), values["tf"])
    return found[0], found[1], found[2], found[3]


def shared_cases(record: Record) -> Iterator[Case]:
    """Those that briot2016 has too."""
    before, idler, _, legs = robots(record)
    yield from (replace(before, plotted=True), replace(idler, plotted=True))
    yield replace(
        legs,
        name="Scott-Russell legs, I2 and I_cr as printed",
        mechanism=examples.legs_as_printed(record).mechanism(),
        errata=("legs-i2", "legs-i-cr", "legs-as-printed"),
        plotted=True,
    )
    for case, prefix, name in (
        (idler, "idler", "Idler loop"),
        (legs, "legs", "Scott-Russell legs"),
    ):
        example = "idler" if case is idler else "scott_russell"
        values = nominal(examples.rounded_inputs(record, example, corrected=False))
        claims = tuple(claim for claim in record.claims if claim.startswith(f"{prefix}-m-cp"))
        masses = [record.printed(claim).value for claim in claims]
        build = misprints.idler_weights if case is idler else misprints.leg_weights
        mechanism = build(examples.inputs(record, example), values, masses)
        yield replace(
            case, name=f"{name}, counterweights as printed", mechanism=mechanism, errata=claims
        )
    scheme, _ = schemes.sized(schemes.prp_one_leg_modified(schemes.Dimensions(), linkages=()))
    name, errata = "3-PRP, best balance through one leg", ("schemes-modified-leg-prp",)
    yield Case(name, scheme, parts.unbalanced(scheme), schemes.SURVEY, 0.5, errata)


def cases(record: Record) -> Iterator[Case]:
    yield from robots(record)[2:]
    yield from shared_cases(record)
    design = examples.balanced_legs(examples.inputs(record, "scott_russell"))
    bare, name = parts.unbalanced(design.mechanism()), "Scott-Russell legs, anchors as printed"
    yield Case(
        name, misprints.exchanged_anchors(design), bare, trials.WANDER, 0.5, ("leg-anchors",)
    )
