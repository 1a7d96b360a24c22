"""Van der Wijk (2020): the Grand 4R four-bar based inherently balanced linkage architecture."""

from repro.papers.vanderwijk2020.examples import EXAMPLES

__all__ = ["EXAMPLES"]
