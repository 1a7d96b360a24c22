"""Briot and Arakelian (2012): a four-bar balanced by an added RRR or RRP Assur group."""

from repro.papers.briot2012 import four_bar, rrp_group, rrr_group, singularities, six_bar
from repro.papers.briot2012.examples import EXAMPLES

__all__ = ["EXAMPLES", "four_bar", "rrp_group", "rrr_group", "singularities", "six_bar"]
