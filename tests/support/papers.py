"""Each paper's claims, computed once in a process."""

from functools import cache

from repro import papers

paper_of = cache(papers.load)


@cache
def claims(key):
    return paper_of(key).verify()
