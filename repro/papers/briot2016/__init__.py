"""Briot and Arakelian (2016): a book chapter that restates briot2012 and briot2009."""

from repro.papers.briot2016.examples import EXAMPLES

__all__ = ["EXAMPLES"]
