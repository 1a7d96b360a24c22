import pytest

from repro.validation import errata, tables
from repro.validation.claims import Basis, Identity, Number, judge
from repro.validation.digits import load_left, percent, with_tolerance
from repro.validation.results import Results, Simulation
from repro.validation.tolerance import Check, Estimate
from tests.support.records import RECORD, record

CHAPTER = record("chapter")
LAW = Identity("law", "", Check(1.0), corrected=Check(0.0))


def simulation(force, *causes):
    return Simulation("toy", "", 1e-5, 512, 1e-3, 256, force, 3e-5, ["law"], list(causes))


RESULTS = Results(
    [
        judge(LAW, RECORD),
        judge(Number("mass", "", Estimate(2.5), literal=Estimate(3.0)), RECORD),
        judge(Number("other", "", Estimate(7.0), inferred=Basis.FITTED), RECORD),
        judge(LAW, CHAPTER),
    ],
    [simulation(8.4, "toy/sign", "toy/other"), simulation(0.039, "toy/sign")],
    [*RECORD.errata.values(), *CHAPTER.errata.values()],
)


def test_a_slip_and_a_restated_claim_count_once_and_a_mere_fit_is_kept_apart():
    board = tables.scoreboard(RESULTS)
    total = dict(zip(board.header, board.rows[-1], strict=True))
    expected = {"distinct claims": 3, "corrected": 2, "errata": 1, "restated": 1}
    assert total.items() >= (expected | {"inferred": 0, "only fitted": 1}).items()


def test_a_corrected_claim_quotes_both_forms_and_shares_its_cause():
    law, mass, _, restated = RESULTS.claims
    assert law.cause == mass.cause == restated.cause == "toy/sign"
    assert law.note == 'Our copy has "a + b"; read "a - b".'
    assert (law.restates, restated.restates) == (None, "toy/law")


def test_a_slip_is_blamed_for_its_own_effect_alone():
    (row,) = errata.corrections(RESULTS.of_paper("toy")).rows
    assert row == ("Eq. (1)", "a + b", "a - b", "force 3.9 %, moment < 0.01 %")


@pytest.mark.parametrize(
    ("value", "tolerance", "text"),
    [
        (1599.82, 11.2, "1600 ± 11"),
        (27.1293, 0.5, "27.1 ± 0.5"),
        (2291.35, 130, "2290 ± 130"),
        (0.0416138, 5e-6, "0.041614 ± 0.000005"),
        (-1e-9, 0.05, "0.00 ± 0.05"),
        (24, 2.4e-9, "24"),
    ],
)
def test_a_value_ends_where_its_tolerance_does(value, tolerance, text):
    assert with_tolerance(value, tolerance) == text


def test_nothing_small_is_shown_as_zero():
    assert (percent(8e-5), load_left(8e-5), load_left(0.0)) == ("0.008 %", *["< 0.01 %"] * 2)
