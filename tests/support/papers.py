"""Each paper's claims and figures, computed once in a process."""

from functools import cache

import pytest

from repro import papers
from repro.drawing.style import styled

each_paper = pytest.mark.parametrize("key", papers.KEYS)
paper_of = cache(papers.load)


@cache
def claims(key):
    return paper_of(key).verify()


@cache
def built(key, name):
    """One figure or table of a paper. Several tests read it, so none may change it."""
    paper = paper_of(key)
    (item,) = (item for item in paper.items(paper.record) if item.name == name)
    with styled():
        return item.build()
