"""The chapter shares its models with the two papers, whose property tests cover it."""

import pytest

from repro import papers
from repro.papers.briot2016.checks.figures import DIFFERENCES
from tests.support.papers import claims

pytestmark = pytest.mark.quick

SOURCES = ("briot2012", "briot2009")
CHAPTER = papers.record("briot2016")
ORIGINALS = papers.record("briot2012").claims | papers.record("briot2009").claims


@pytest.fixture(scope="module")
def pairs():
    """Each computed claim of the chapter, with the one of its id in a paper, or with None."""
    originals = {claim.id: claim for key in SOURCES for claim in claims(key)}
    return [(claim, originals.get(claim.id)) for claim in claims("briot2016")]


def verdict(claim):
    return claim.status, claim.basis, claim.printed, claim.computed, claim.cause, claim.other_causes


def test_a_restating_claim_has_the_status_print_value_and_causes_of_its_original(pairs):
    restating = [(claim, original) for claim, original in pairs if claim.restates]
    assert {original.paper for _, original in restating} == set(SOURCES)
    for claim, original in restating:
        assert claim.restates == f"{original.paper}/{original.id}"
        assert claim.statement == original.statement, claim.id
        assert verdict(claim) == verdict(original), claim.id


def test_every_claim_that_does_not_restate_differs_from_its_original(pairs):
    assert [claim.id for claim, original in pairs if original is None] == ["slider-anchor"]
    for claim, original in pairs:
        if original and not claim.restates and verdict(claim) == verdict(original):
            assert claim.status == "corrected", claim.id  # the same slip, in other symbols
            assert claim.deviation != pytest.approx(original.deviation, rel=0.01), claim.id


def which_is_right(chapter, original):
    here, there = (entry.status in ("reproduced", "inferred") for entry in (chapter, original))
    if here or there:
        return "chapter" if here else "original"
    return "undecided" if "undecided" in (chapter.status, original.status) else "neither"


def test_the_table_of_differences_lists_what_is_not_restated_and_which_is_right():
    assert {claim: right for claim, _, _, right in DIFFERENCES} == {
        name: which_is_right(entry, ORIGINALS[name])
        for name, entry in CHAPTER.claims.items()
        if name in ORIGINALS and not entry.restates
    }


def test_only_the_listed_inputs_differ():
    originals = papers.record("briot2012").inputs | papers.record("briot2009").inputs
    differing = {
        symbol
        for example, table in CHAPTER.inputs.items()
        if example != "without_minus"
        for symbol, value in table.items()
        if originals[example][symbol] != value
    }
    assert differing == {"r_cp1", "r_cp2", "r_cp5", "r_cp6"}
