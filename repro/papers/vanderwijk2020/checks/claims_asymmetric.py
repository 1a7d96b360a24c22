"""The claims of Sections 4, 7 and 8 about links whose centres of mass lie off their lines."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from repro.assembly.jacobian import Mobility
from repro.papers.vanderwijk2020 import asymmetric
from repro.papers.vanderwijk2020.checks import trials
from repro.papers.vanderwijk2020.checks.claims_appendix import PRINTED
from repro.papers.vanderwijk2020.checks.claims_architecture import (
    overconstraint,
    symmetric_architectures,
)
from repro.papers.vanderwijk2020.checks.measures import LOOSE, centred, mobility_of, positions, rods
from repro.papers.vanderwijk2020.design import Design, inherently_balanced
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS
from repro.papers.vanderwijk2020.topology import architecture, linkage
from repro.validation.claims import Basis, Finding, Identity
from repro.validation.probing import Nudge, Trial
from repro.validation.record import Record
from repro.validation.tolerance import Check, Values, fact, vanishes, worst

_SYMMETRIC = "no offsets"
_CONVENTION = "We assume the directions of e and f in Table 1. The mirror image holds too."


def _general(values: Values, nudge: Nudge) -> Design:
    """The architecture of Fig. 9."""
    if nudge.hits(_SYMMETRIC):
        values = {**values, **{f"f{n}": 0.0 for n in (1, 2, 3, 4)}}
    return trials.with_offsets(asymmetric.ARCHITECTURE, values)


def _as_a_user_designs_it() -> Design:
    """The design of Fig. 3 for random masses and centres, with the weights found for them."""
    shape, random = architecture(), np.random.default_rng(0)
    masses, centres = random.uniform([1.0, 0.3], [5.0, 0.7], (len(shape.members), 2)).T
    weights = inherently_balanced(shape, LENGTHS, masses, centres).weights
    return Design(shape, LENGTHS, weights, masses, centres)


def _all_balanced(values: Values, nudge: Nudge) -> Check:
    designs = (*symmetric_architectures(), _as_a_user_designs_it(), _general(values, nudge))
    return worst(
        fact(all(mobility_of(design).freedom == 2 for design in designs)),
        *(centred(nudge(design.mechanism())) for design in designs),
    )


def _parallels(values: Values, nudge: Nudge) -> Check:
    at = nudge(positions(_general(values, nudge)))

    def parallel(first: str, second: str) -> Check:
        a, b = ((at[end] - at[start]).unit() for start, end in (first.split(), second.split()))
        return vanishes(a.cross(b), 1.0)

    return worst(
        parallel("P12 B6", "A0 P42"),
        parallel("B6 C3", "B4 P32"),
        parallel("B6 C3", "P41 A3"),
        fact(not parallel("P12 B6", "B6 C3").holds),
    )


def _no_joints_d(values: Values, nudge: Nudge) -> Check:
    """Does each of the four crossings of two links slide along them?"""
    at, slides = positions(_general(values, nudge)), []
    for crossing in ("P11 B1 P23 B8", "P22 B3 P31 B2", "P33 B5 P41 B4", "P12 B6 P43 B7"):
        start, end, other_start, other_end = (at[name] for name in crossing.split())
        other = other_end - other_start
        place = (other_start - start).cross(other) / (end - start).cross(other)
        slides.append(not vanishes(np.ptp(place), 1.0).holds)
    return fact(all(slides))


def _four_linkages(values: Values, nudge: Nudge) -> Check:
    designs = [trials.with_offsets(shape, values) for shape in asymmetric.LINKAGES.values()]
    return worst(
        fact(all(mobility_of(design, nudge.hits(LOOSE)) == Mobility(2, 0) for design in designs)),
        *(centred(nudge(design).mechanism()) for design in designs),
    )


def _with_offsets(design: Design, random: np.random.Generator) -> Design:
    """Move each centre of mass off its link's line, by amounts whose moments cancel."""
    spans = [design.points[m.ends[1]] - design.points[m.ends[0]] for m in design.topology.members]
    moments = np.transpose(spans) * design.masses
    offsets = random.uniform(-0.2, 0.2, len(spans))
    offsets -= np.linalg.lstsq(moments, moments @ offsets)[0]
    return replace(design, centres=design.centres + 1j * offsets)


def _all_asymmetric(nudge: Nudge) -> Check:
    random = np.random.default_rng(0)
    designs = [_with_offsets(rods(linkage(number)), random) for number in PRINTED]
    return worst(*(centred(nudge(design.mechanism())) for design in designs))


def findings(record: Record) -> Iterator[Finding]:
    values = record.values("table1")
    yield overconstraint("general", "the mass-asymmetric architecture", _general(values, Nudge()))
    yield Identity(
        "grand-balanced",
        "Each architecture moves with two freedoms, its common centre of mass in S.",
        Trial(partial(_all_balanced, values), "links.link1.mass", "links.link1.points.P12"),
    )
    yield Identity(
        "general-parallels",
        "P12 B6 is parallel to A0 P42, and B6 C3 to B4 P32 and P41 A3; B6 is off P12 C3.",
        Trial(partial(_parallels, values), "P42", "P32", "P41", _SYMMETRIC),
        note=_CONVENTION,
        inferred=Basis.INDEPENDENT,
    )
    off_the_lines = mobility_of(trials.with_offsets(architecture(), values))
    yield Identity(
        "general-no-d",
        "In the general case the joints D do not exist: the links cross at no fixed point.",
        Trial(partial(_no_joints_d, values), _SYMMETRIC),
        note="We add that two such links do share a point off their lines. Pinned in those points,"
        f" the architecture has {off_the_lines.freedom} freedoms and is"
        f" {off_the_lines.redundant} times overconstrained.",
    )
    yield Identity(
        "general-linkages",
        "The four mass-asymmetric linkages are normally constrained and balanced.",
        Trial(partial(_four_linkages, values), "masses.0", LOOSE),
        note=f"{_CONVENTION} We infer the pins of Fig. 12b.",
        inferred=Basis.INDEPENDENT,
    )
    yield Identity(
        "all-asymmetric",
        "Each linkage of the appendix can keep its joints and be balanced with asymmetric links.",
        Trial(_all_asymmetric, "links.link2.com.y"),
        note="The paper gives no offsets, so we choose ones whose moments cancel.",
        inferred=Basis.FITTED,
    )
