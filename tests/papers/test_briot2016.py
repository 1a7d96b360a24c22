"""The chapter shares its models with the two papers, whose property tests cover it."""

from repro import papers
from repro.papers.briot2016.checks.figures import DIFFERENCES

CHAPTER = papers.record("briot2016")
ORIGINALS = papers.record("briot2012").claims | papers.record("briot2009").claims
VERDICTS = {(True, False): "chapter", (False, True): "original", (False, False): "neither"}


def test_the_table_of_differences_agrees_with_the_statuses():
    listed = {claim: right for claim, _, _, right in DIFFERENCES}
    for name in CHAPTER.claims.keys() & ORIGINALS.keys():
        here, there = CHAPTER.claims[name], ORIGINALS[name]
        if (here.status, here.printed) != (there.status, there.printed):
            assert name in listed
        if name in listed and here.printed == there.printed:
            holds = tuple(entry.status in ("reproduced", "inferred") for entry in (here, there))
            assert listed[name] == VERDICTS[holds], name


def test_only_the_listed_inputs_differ():
    originals = papers.record("briot2012").inputs | papers.record("briot2009").inputs
    differing = {
        symbol
        for example, table in CHAPTER.inputs.items()
        for symbol, value in table.items()
        if originals[example][symbol] != value
    }
    assert differing == {"alpha_from", "x0", "xf", "r_cp1", "r_cp2", "r_cp5", "r_cp6"}
