"""What the simulator checks: both robots, and a design for each slip alone."""

from collections.abc import Iterator
from dataclasses import replace

from repro.model import Mechanism
from repro.papers import parts
from repro.papers.briot2009 import examples
from repro.papers.briot2009.checks import misprints, runs, schemes
from repro.validation.crosscheck import Case, pair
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
        found += pair(name, whole, parts.unbalanced(whole), runs.motion(values), values["tf"])
    return found[0], found[1], found[2], found[3]


def _slipped(right: Case, name: str, mechanism: Mechanism, cause: str, *claims: str) -> Case:
    return replace(right, name=name, mechanism=mechanism, errata=claims, causes=(cause,))


def _idler_slips(record: Record, right: Case) -> Iterator[Case]:
    design = examples.idler(examples.inputs(record, "idler"))
    yield _slipped(
        right,
        "Idler loop, m_cp5 and m_cp6 swapped",
        misprints.idler_masses_swapped(design).mechanism(),
        "idler-mass-labels",
        "idler-m-cp5",
        "idler-m-cp6",
    )
    with_minus = [-abs(record.values("idler")[name]) for name in ("r_cp1", "r_cp2")]
    yield _slipped(
        right,
        "Idler loop, r_cp1 = r_cp2 = -0.5",
        misprints.idler_legs_at(design, *with_minus).mechanism(),
        "coefficient-units",
        "idler-r-cp1",
        "idler-r-cp2",
    )


def _leg_slips(record: Record, right: Case) -> Iterator[Case]:
    design = examples.balanced_legs(examples.inputs(record, "scott_russell"))
    printed = record.values("scott_russell")
    yield _slipped(
        right,
        "Scott-Russell legs, m_cp1 and m_cp2 swapped",
        misprints.leg_masses_swapped(design).mechanism(),
        "legs-mass-labels",
        "legs-m-cp1",
        "legs-m-cp2",
    )
    yield _slipped(
        right,
        "Scott-Russell legs, r_cp2 and r_cp3 swapped",
        misprints.rod_and_piston_at(design, printed["r_cp2"], printed["r_cp3"]).mechanism(),
        "coefficient-labels",
        "legs-r-cp2",
        "legs-r-cp3",
    )
    yield _slipped(
        right,
        "Scott-Russell legs, r_cp4 = -0.5",
        misprints.cylinder_at(design, printed["r_cp4"]).mechanism(),
        "coefficient-units",
        "legs-r-cp4",
    )
    short = misprints.legs_at_printed_length(record).mechanism()
    yield _slipped(
        replace(right, unbalanced=parts.unbalanced(short), plotted=True),
        "Scott-Russell legs, length as printed",
        short,
        "link-length",
        "legs-as-printed",
    )


def shared_cases(record: Record) -> Iterator[Case]:
    """Those that briot2016 has too."""
    before, idler, _, legs = robots(record)
    yield from (replace(before, plotted=True), replace(idler, plotted=True))
    yield from _idler_slips(record, idler)
    yield from _leg_slips(record, legs)
    scheme, _ = schemes.sized(schemes.prp_one_leg_modified(schemes.Dimensions(), linkages=()))
    name = "3-PRP as we read it, best balance through one leg"
    yield Case(name, scheme, parts.unbalanced(scheme), schemes.SURVEY, 0.5)


def cases(record: Record) -> Iterator[Case]:
    _, idler, before, legs = robots(record)
    yield from (before, legs)
    yield from shared_cases(record)
    yield _slipped(
        idler,
        "Idler loop, r_cp without the minus sign",
        misprints.idler_without_minus(examples.idler(examples.inputs(record, "idler"))).mechanism(),
        "lost-minus",
        *(f"idler-r-cp{n}" for n in (1, 2, 5, 6)),
    )
    design = examples.balanced_legs(examples.inputs(record, "scott_russell"))
    yield _slipped(
        legs,
        "Scott-Russell legs, A and C exchanged",
        misprints.exchanged_anchors(design),
        "anchors-exchanged",
        "leg-anchors",
    )
