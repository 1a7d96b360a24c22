"""What the simulator checks: TWIN-4B, the double Bennett, and linkages built to a misprint."""

from collections.abc import Iterator
from dataclasses import replace

from repro.papers.vanderwijk2020 import appendix, examples, topology
from repro.papers.vanderwijk2020.design import Design, uniform_rods
from repro.papers.vanderwijk2020.principal_vectors import LENGTHS
from repro.validation.crosscheck import Case, pair
from repro.validation.record import Record

#: The linkages whose misprinted mass conditions can be evaluated.
_MISPRINTED = (10, 14, 22)


def _unbalanced(design: Design) -> Design:
    """With link 2 twice as heavy."""
    masses = design.masses.copy()
    masses[1] *= 2
    return replace(design, masses=masses)


def cases(record: Record) -> Iterator[Case]:
    twin = examples.table_design(record, "table2")
    found = pair("TWIN-4B", twin.mechanism(), _unbalanced(twin).mechanism(), examples.MOTION, 1.0)
    heavier = examples.double_bennett(record, _unbalanced(examples.table_design(record, "table3")))
    # Two motors on the hinge in S drive it, so link 6 neither rolls nor pitches.
    hinge, yaw, roll, pitch = examples.SPATIAL_MOTION
    motion = hinge, yaw, *(replace(law, mean=0.0, cos=(0.0,), sin=(0.0,)) for law in (roll, pitch))
    spatial = pair("Double Bennett", examples.double_bennett(record), heavier, motion, 0.6)
    yield from (replace(case, plotted=True, force_only=True) for case in (*found, *spatial))
    for number in _MISPRINTED:
        rods = uniform_rods(topology.linkage(number), LENGTHS)
        conditions = enumerate(topology.entry(number)["conditions"], 1)
        wrong = [n for n, text in conditions if appendix.corrected(number, text) != text]
        yield Case(
            f"Linkage {number}, conditions as printed",
            appendix.built_to_print(number, rods).mechanism(),
            _unbalanced(rods).mechanism(),
            examples.MOTION,
            1.0,
            tuple(f"linkage{number:02d}-mass{n}" for n in wrong),
            force_only=True,
        )
