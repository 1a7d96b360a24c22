"""What the simulator checks of our extension: the new linkages of eight links."""

from collections.abc import Iterator

from repro.papers.vanderwijk2020.checks.measures import rods
from repro.papers.vanderwijk2020.checks.trials import MOTION
from repro.papers.vanderwijk2020.family.listing import new_of_eight_links, topology_of
from repro.validation.crosscheck import Case

#: One stroke of the motion (s), which passes through every pose.
_STROKE = 0.5


def cases() -> Iterator[Case]:
    """Yield each new linkage as uniform rods, balanced and with link 2 twice as heavy."""
    for letter, linkage in new_of_eight_links().items():
        balanced = rods(topology_of(linkage)).mechanism()
        detuned = balanced.with_link("link2", mass=2 * balanced.link("link2").mass)
        name = f"Our extension, not in the paper: linkage ({letter})"
        for state, built in (("unbalanced", detuned), ("force balanced", balanced)):
            yield Case(f"{name}, {state}", built, detuned, MOTION, _STROKE, force_only=True)
