"""What the simulator checks: every linkage, balanced and detuned, and those built to a misprint."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers.vanderwijk2020.checks import misprints, trials
from repro.papers.vanderwijk2020.checks.measures import rods
from repro.papers.vanderwijk2020.design import Design
from repro.papers.vanderwijk2020.family.listing import new_of_eight_links, topology_of
from repro.papers.vanderwijk2020.topology import NUMBERS, architecture, linkage
from repro.validation.crosscheck import Case, pair
from repro.validation.record import Record

#: The linkages whose mass conditions have an erratum, with its name.
_MISPRINTED = {10: "linkage10-index", 22: "linkage22-length"}
#: One stroke of the motion (s): it passes through every pose, and the rest only runs back.
_STROKE = 0.5


def _detuned(design: Design) -> Design:
    """Return the design with link 2 twice as heavy."""
    masses = design.masses.copy()
    masses[1] *= 2
    return replace(design, masses=masses)


def _case(name: str, built: Design, design: Design) -> Case:
    """A case for ``built``, judged on the scale of the balanced ``design`` once it is detuned."""
    detuned = _detuned(design).mechanism()
    return Case(name, built.mechanism(), detuned, trials.MOTION, _STROKE, force_only=True)


def _plotted(record: Record) -> Iterator[Case]:
    twin = trials.table_design(record, "table2")
    found = pair("TWIN-4B", twin.mechanism(), _detuned(twin).mechanism(), trials.MOTION, 1.0)
    heavier = trials.double_bennett(record, _detuned(trials.table_design(record, "table3")))
    # Two motors on the hinge in S drive it, so link 6 neither rolls nor pitches.
    hinge, yaw, roll, pitch = trials.SPATIAL_MOTION
    motion = hinge, yaw, *(replace(law, mean=0.0, cos=(0.0,), sin=(0.0,)) for law in (roll, pitch))
    spatial = pair("Double Bennett", trials.double_bennett(record), heavier, motion, 0.6)
    yield from (replace(case, plotted=True, force_only=True) for case in (*found, *spatial))


def cases(record: Record) -> Iterator[Case]:
    yield from _plotted(record)
    shapes = {"Grand Architecture": architecture()} | {f"Linkage {n}": linkage(n) for n in NUMBERS}
    for name, shape in shapes.items():
        design = rods(shape)
        yield _case(f"{name}, unbalanced", _detuned(design), design)
        yield _case(f"{name}, force balanced", design, design)
    for number, erratum in _MISPRINTED.items():
        design = rods(linkage(number))
        yield _case(f"Linkage {number}, force balanced", design, design).built_to(
            erratum,
            f"Linkage {number}, conditions as printed",
            misprints.built_to_print(number, design).mechanism(),
            *(f"linkage{number}-mass{n}" for n in (1, 2, 3)),
            rests_on="with our own rods and motion, and against the same linkage with link 2"
            " twice as heavy",
        )
    for letter, new in new_of_eight_links().items():
        name = f"Our extension, not in the paper: linkage ({letter})"
        balanced = rods(topology_of(new)).mechanism()
        # Here link 2 gains mass alone, where `_detuned` gives it the inertia of that mass too.
        detuned = balanced.with_link("link2", mass=2 * balanced.link("link2").mass)
        for state, built in (("unbalanced", detuned), ("force balanced", balanced)):
            yield Case(f"{name}, {state}", built, detuned, trials.MOTION, _STROKE, force_only=True)
