"""Poursafar and Vahabi (2017): a parallel manipulator on three balanced parallelogram legs."""

from repro.papers.poursafar2017 import force, manipulator, moment
from repro.papers.poursafar2017.examples import EXAMPLES

__all__ = ["EXAMPLES", "force", "manipulator", "moment"]
