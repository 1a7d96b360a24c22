"""What the simulator checks: both robots, and a design for each slip alone."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers import parts
from repro.papers.briot2009 import examples
from repro.papers.briot2009.checks import misprints, schemes, trials
from repro.validation.crosscheck import Case, pair
from repro.validation.digits import size_error
from repro.validation.record import Record


def robots(record: Record) -> tuple[Case, Case, Case, Case]:
    """Both robots before and after balancing, along the paper's trajectory."""
    found: list[Case] = []
    for example, name, build in (
        ("idler", "3-RPR with idler loop", examples.idler),
        ("scott_russell", "3-RPR with Scott-Russell legs", examples.balanced_legs),
    ):
        values = examples.inputs(record, example)
        whole = build(values).mechanism()
        found += pair(name, whole, parts.unbalanced(whole), trials.motion(values), values["tf"])
    return found[0], found[1], found[2], found[3]


#: The trajectory is the paper's, but each example needs inputs from us.
_IDLER = "in the idler example with our fitted coefficients and our choice of elbow"
_LEGS = "in the Scott-Russell example with our fitted inputs and our choice of elbow"


def _idler_slips(record: Record, right: Case) -> Iterator[Case]:
    design = examples.idler(examples.inputs(record, "idler"))
    yield right.built_to(
        "idler-mass-labels",
        "Idler loop, m_cp5 and m_cp6 swapped",
        misprints.idler_masses_swapped(design).mechanism(),
        "idler-m-cp5",
        "idler-m-cp6",
        rests_on=_IDLER,
    )
    with_minus = [-abs(record.values("idler")[name]) for name in ("r_cp1", "r_cp2")]
    yield right.built_to(
        "coefficient-units",
        "Idler loop, r_cp1 = r_cp2 = -0.5",
        misprints.idler_legs_at(design, *with_minus).mechanism(),
        "idler-r-cp1",
        "idler-r-cp2",
        rests_on="in the idler example with our choice of elbow",
    )


def _leg_slips(record: Record, right: Case) -> Iterator[Case]:
    design = examples.balanced_legs(examples.inputs(record, "scott_russell"))
    printed = record.values("scott_russell")
    yield right.built_to(
        "legs-mass-labels",
        "Scott-Russell legs, m_cp1 and m_cp2 swapped",
        misprints.leg_masses_swapped(design).mechanism(),
        "legs-m-cp1",
        "legs-m-cp2",
        rests_on=_LEGS,
    )
    yield right.built_to(
        "coefficient-labels",
        "Scott-Russell legs, r_cp2 and r_cp3 swapped",
        misprints.rod_and_piston_at(design, printed["r_cp2"], printed["r_cp3"]).mechanism(),
        "legs-r-cp2",
        "legs-r-cp3",
        rests_on=_LEGS,
    )
    yield right.built_to(
        "coefficient-units",
        "Scott-Russell legs, r_cp4 = -0.5",
        misprints.cylinder_at(design, printed["r_cp4"]).mechanism(),
        "legs-r-cp4",
        rests_on=_LEGS,
    )


def _printed_length(record: Record, legs: Case) -> Iterator[Case]:
    right = misprints.corrected_legs_at_printed_length(record)
    wrong = misprints.legs_at_printed_length(record)
    whole = right.mechanism()
    name = "Scott-Russell legs of the printed length"
    _, twin = pair(name, whole, parts.unbalanced(whole), legs.motion, legs.duration)
    rod = size_error(wrong.linkage.rod.inertia, right.linkage.rod.inertia)
    printed = twin.built_to(
        "link-length",
        "Scott-Russell legs, length as printed",
        wrong.mechanism(),
        "legs-as-printed",
        rests_on=_LEGS,
        part_error=f"For that length, the rod's inertia is {rod}, and the counter-rotation's"
        f" {size_error(wrong.wheel, right.wheel)}.",
    )
    yield from (twin, replace(printed, plotted=True))


def shared_cases(record: Record) -> Iterator[Case]:
    """Yield the cases that briot2016 shares with this paper."""
    before, idler, _, legs = robots(record)
    yield from (replace(before, plotted=True), replace(idler, plotted=True), legs)
    yield from _idler_slips(record, idler)
    yield from _leg_slips(record, legs)
    yield from _printed_length(record, legs)
    scheme, _ = schemes.sized(schemes.prp_one_leg_modified(schemes.Dimensions(), linkages=()))
    name = "3-PRP as we read it, best balance through one leg"
    yield Case(name, scheme, parts.unbalanced(scheme), schemes.SURVEY, 0.5)


def cases(record: Record) -> Iterator[Case]:
    _, _, before, legs = robots(record)
    yield before
    yield from shared_cases(record)
    design = examples.balanced_legs(examples.inputs(record, "scott_russell"))
    yield legs.built_to(
        "anchors-exchanged",
        "Scott-Russell legs, A and C exchanged",
        misprints.exchanged_anchors(design),
        "leg-anchors",
        rests_on=_LEGS,
    )
