"""Briot and Arakelian (2012): a four-bar balanced by an added RRR or RRP Assur group.

`repro.balancing.assur` calls the sections, which need only the core. The examples need the printed
record, which lies above it, so they load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from repro.papers.briot2012 import four_bar, rrp_group, rrr_group, singularities, six_bar

if TYPE_CHECKING:
    from repro.papers.briot2012.examples import EXAMPLES
else:

    def __getattr__(name: str) -> object:
        if name == "EXAMPLES":
            return import_module(f"{__name__}.examples").EXAMPLES
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = ["EXAMPLES", "four_bar", "rrp_group", "rrr_group", "singularities", "six_bar"]
