"""Each paper's claims, computed once in a process."""

from functools import cache

import pytest

from repro import papers

#: The tests of a paper share a process, and so do the chapter and the two papers that it restates.
each_paper = pytest.mark.parametrize(
    "key", [pytest.param(k, marks=pytest.mark.xdist_group(k[:-4])) for k in papers.KEYS]
)
paper_of = cache(papers.load)


@cache
def claims(key):
    return paper_of(key).verify()
