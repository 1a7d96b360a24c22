"""Briot, Bonev, Gosselin and Arakelian (2009): balanced parallel robots with prismatic pairs."""

from repro.papers.briot2009 import idler_loop, robot, scott_russell, slider_crank
from repro.papers.briot2009.examples import EXAMPLES

__all__ = ["EXAMPLES", "idler_loop", "robot", "scott_russell", "slider_crank"]
