"""How a sweep's time and memory grow with the number of designs.

Usage: python benchmarks/scaling.py [--json]
"""

import resource
import sys
from functools import partial

from sweep import SAMPLES, random_lengths, with_lengths
from timing import crank_rocker, first_call, show, warm

import repro

COUNTS = (10_000, 100_000, 1_000_000)


def main() -> None:
    machine = crank_rocker()
    designs = {count: with_lengths(machine, random_lengths(count)) for count in COUNTS}
    summaries = {str(n): partial(repro.sweep_summary, machine, designs[n]) for n in COUNTS}
    first_call(summaries[str(COUNTS[-1])])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )

    heavier = machine.mechanism.with_link("coupler", mass=10 * random_lengths(COUNTS[0])[0])
    whole = {str(n): partial(repro.sweep, machine, designs[n]) for n in COUNTS[:2]}
    masses = warm({"masses only": partial(repro.sweep, machine, heavier)})
    show(
        {
            "peak_megabytes": {"summary of a million": peak},
            "summary_seconds": warm(summaries, rounds=3),
            "sweep_seconds": warm(whole, rounds=4),
            "poses_per_second": {name: COUNTS[0] * SAMPLES / s for name, s in masses.items()},
        }
    )


if __name__ == "__main__":
    main()
