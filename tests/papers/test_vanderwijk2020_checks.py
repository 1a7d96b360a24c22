"""What the claims, theorems and tables of van der Wijk's paper can tell, and what they cannot."""

from dataclasses import replace
from importlib import import_module

import numpy as np
import pytest

from repro import papers
from repro.papers.vanderwijk2020 import appendix, principal_vectors, topology, twin
from repro.papers.vanderwijk2020.checks import claims_asymmetric, conditions, tables
from repro.papers.vanderwijk2020.design import inherently_balanced
from repro.papers.vanderwijk2020.formulas import evaluate, names_in
from repro.validation.claims import judge
from tests.support.papers import claims

KEY = "vanderwijk2020"
#: A0 to A3 of a four-bar with no two sides parallel, as complex numbers.
CORNERS = np.array([0.0, 0.273 + 0.644j, 0.921 + 0.547j, 1.0])


@pytest.mark.parametrize("row", tables.TABLE4.build().rows, ids=lambda row: row[0])
def test_a_row_of_our_table_4_holds_with_the_lengths_that_it_defines(row):
    number, chains, where, *_ = row
    sides = abs(np.roll(CORNERS, -1) - CORNERS)
    design = replace(conditions.arbitrary_designs(number)[0], lengths=sides)
    at = {name: weights @ CORNERS for name, weights in design.points.items()}
    measured = {f"l{n}": side for n, side in enumerate(sides, 1)}
    for name, _, first, second in map(str.split, where.split(", ")):
        measured[name] = abs(at[first] - at[second])

    for chain in [] if chains == "none" else chains.split("; "):
        assert np.ptp([evaluate(term, measured) for term in chain.split(" = ")]) < 1e-12
    symbols = appendix.symbols(number, design)
    assert measured == pytest.approx({name: symbols[name] for name in measured})
    used = names_in(*topology.entry(number)["conditions"])
    assert {name for name in used if name[0] == "a"} <= measured.keys()


def test_our_table_4_finds_a_row_of_our_copy_for_every_linkage_but_30():
    sources = {number: source for number, _, _, source, _ in tables.TABLE4.build().rows}
    assert [number for number in sources if sources[number] == "none found"] == [30]
    assert (sources[16], sources[21], sources[29]) == ("16, 17", "24", "30")


@pytest.fixture
def proofs():
    pytest.importorskip("sympy")
    return import_module("repro.papers.vanderwijk2020.checks.proofs")


def failure(proofs, name):
    theorem = next(each for each in proofs.theorems() if each.name == name)
    return import_module("repro.validation.proofs.theorems").prove(KEY, theorem).failure


def masses_reversed(number, lengths, masses, centres):
    return inherently_balanced(number, lengths, masses[::-1], centres)


def centres_dropped(number, lengths, masses, centres):
    return inherently_balanced(number, lengths, masses)


@pytest.mark.parametrize("faulty", [masses_reversed, centres_dropped])
def test_a_fault_in_inherently_balanced_fails_a_theorem(faulty, proofs, monkeypatch):
    assert failure(proofs, "linkage 25") is None
    monkeypatch.setattr(proofs, "inherently_balanced", faulty)
    assert "`inherently_balanced` does not return" in failure(proofs, "linkage 25")


@pytest.mark.parametrize("faulty", [masses_reversed, centres_dropped])
def test_a_fault_in_inherently_balanced_fails_a_claim(faulty, monkeypatch):
    monkeypatch.setattr(claims_asymmetric, "inherently_balanced", faulty)
    record = papers.record(KEY)
    finding = next(f for f in claims_asymmetric.findings(record) if f.id == "grand-balanced")
    assert judge(finding, record).status == "not-reproduced"


@pytest.mark.parametrize(
    ("module", "function", "theorem", "reason"),
    [
        (principal_vectors, "principal_points", "linkage 1", "Eq. (1)"),
        (principal_vectors, "balance_conditions", "linkage 1", "Eq. (2)"),
        (twin, "momenta", "TWIN-4B by Eqs. (7)-(9)", "Eqs. (4)-(6)"),
    ],
)
def test_a_wrong_sign_in_a_closed_form_fails(
    module, function, theorem, reason, proofs, monkeypatch
):
    right = getattr(module, function)
    monkeypatch.setattr(module, function, lambda s, *rest: right(s | {"a3": -s["a3"]}, *rest))
    assert failure(proofs, theorem).startswith(reason)


def test_a_wrong_sign_of_a_p_shows_unless_its_direction_is_turned_too(proofs, monkeypatch):
    """That is the limit which the theorems' assumptions state."""
    entry = topology.entry(2)
    flipped = [text.replace("- m7*p7", "+ m7*p7") for text in entry["conditions"]]
    monkeypatch.setitem(entry, "conditions", flipped)
    assert failure(proofs, "linkage 2") == "linear momentum is left"

    turned = topology.Topology.of([link.replace("S>B1 B6", "S>B6 B1") for link in entry["links"]])
    monkeypatch.setattr(topology, "linkage", lambda number: turned)
    monkeypatch.setattr(proofs, "arbitrary_designs", conditions.arbitrary_designs.__wrapped__)
    assert failure(proofs, "linkage 2") is None


@pytest.mark.quick
def test_a_repeat_names_an_original_that_holds_and_is_no_repeat():
    by_id = {f"{KEY}/{claim.id}": claim for claim in claims(KEY)}
    originals = [by_id[claim.restates] for claim in claims(KEY) if claim.restates]
    assert len(originals) == 7
    assert {(claim.status, claim.restates) for claim in originals} == {("reproduced", None)}


@pytest.mark.quick
def test_what_only_the_drawings_decide_shows_no_count_of_ours():
    undecided = [claim for claim in claims(KEY) if claim.status == "undecided"]
    assert {"different-linkages", "normally-constrained"} <= {claim.id for claim in undecided}
    assert {claim.computed for claim in undecided} == {None}
