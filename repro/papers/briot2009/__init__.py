"""Briot, Bonev, Gosselin and Arakelian (2009): balanced parallel robots with prismatic pairs."""

from repro.papers.briot2009.examples import EXAMPLES

__all__ = ["EXAMPLES"]
