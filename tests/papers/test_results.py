"""Every paper from end to end: statuses, simulations, and the committed output."""

import json
from dataclasses import replace
from functools import cache
from unittest.mock import patch

import jax
import numpy as np
import pytest

from repro import papers
from repro.drawing.sheet import Drawing, Table
from repro.papers import reproduce
from repro.validation import tables
from repro.validation.claims import Basis
from repro.validation.crosscheck import TOLERANCE, compare
from repro.validation.results import Results
from tests.support import ROOT
from tests.support.papers import built, claims, each_paper, paper_of
from tests.support.simulator import skip_without_simulator

FIGURES = ROOT / "figures"
STALE = "the committed output is stale: run `make figures`"


_COMPARED = {}


def compare_once(case):
    """The chapter repeats cases of the two papers. One whose every number is the same runs once."""
    leaves, structure = jax.tree.flatten((case.mechanism, case.unbalanced, case.motion))
    numbers = tuple((np.shape(leaf), np.asarray(leaf).tobytes()) for leaf in leaves)
    key = structure, numbers, case.duration
    if key not in _COMPARED:
        _COMPARED[key] = compare(case)
    return replace(_COMPARED[key], name=case.name)


@cache
def simulated(key):
    skip_without_simulator()
    with patch.object(reproduce, "compare", compare_once):
        return reproduce.simulation_job(key, every_case=True, formats=[])


def committed(key):
    return Results.from_data(json.loads((FIGURES / "results.json").read_bytes())).of_paper(key)


@pytest.mark.quick
@each_paper
def test_every_status_is_the_recorded_one(key):
    assert not Results(claims(key), []).surprises()


@pytest.mark.quick
@each_paper
def test_every_check_can_fail(key):
    assert paper_of(key).blind_spots() == {}


@pytest.mark.quick
@each_paper
def test_every_corrected_claim_has_a_cause_and_every_erratum_a_claim(key):
    record = papers.record(key)
    for claim in claims(key):
        assert bool(record.causes(claim.id)) == (claim.status == "corrected"), claim.id
        assert isinstance(claim.basis, Basis) == (claim.status == "inferred"), claim.id
    blamed = {slip.id for name in record.claims for slip in record.causes(name)}
    assert sorted(blamed) == sorted(slip.id for slip in record.errata.values())
    for slip in record.errata.values():
        assert all((slip.where, slip.has, slip.right, slip.slip, slip.evidence)), slip.id
        assert slip.has != slip.right, slip.id


@pytest.mark.quick
@each_paper
def test_every_numbered_equation_is_checked_in_code_or_is_a_definition(key):
    record = papers.record(key)
    rows = tables.equations(Results(claims(key), []), record).rows
    covered = {
        n
        for where, _, code, status in rows
        if code or status == "definition"
        for n in tables.equation_numbers(where)
    }
    assert covered == set(range(1, record.equations + 1))


@pytest.mark.quick
@each_paper
def test_every_claim_that_is_not_plainly_reproduced_says_why(key):
    assert not [
        claim.id for claim in claims(key) if claim.status != "reproduced" and not claim.note
    ]


@pytest.mark.quick
@each_paper
def test_the_committed_claims_are_current(key):
    stored = committed(key)
    assert Results(claims(key), []).rounded(stored).claims == stored.claims, STALE
    assert list(papers.record(key).errata.values()) == stored.errata, STALE


@each_paper
def test_the_committed_figures_and_tables_are_current(key):
    paper = paper_of(key)
    manifest = [
        e for e in json.loads((FIGURES / "manifest.json").read_bytes()) if e["paper"] == key
    ]
    assert [entry["item"] for entry in manifest] == reproduce.item_names(key), STALE
    listed = {FIGURES / name for entry in manifest for name in entry["files"]}
    assert {
        file for file in (FIGURES / key).iterdir() if file.suffix not in (".png", ".pdf")
    } == listed
    for item, entry in zip(paper.items(paper.record), manifest, strict=False):
        assert item.caption == entry["caption"], STALE
        found = built(key, item.name)
        if isinstance(found, Drawing | Table):
            table = found.data if isinstance(found, Drawing) else found
            stored = FIGURES / key / f"{item.stem}.csv"
            assert reproduce.table_content(table).agrees_with(stored), f"{stored.name}: {STALE}"


@each_paper
def test_the_simulator_agrees_and_confirms_every_erratum_that_changes_a_design(key):
    runs = simulated(key).simulations
    for run in runs:
        assert run.error < TOLERANCE, run.mechanism
        assert run.error < run.coarse_error / 1.5, f"no convergence: {run.mechanism}"
        if run.mechanism.endswith(", balanced"):
            assert run.effect < TOLERANCE, run.mechanism
        elif run.mechanism.endswith(", force balanced"):
            assert run.force_left < TOLERANCE, run.mechanism
        elif run.errata or run.mechanism.endswith(", unbalanced"):
            assert run.effect > 10 * TOLERANCE, run.mechanism
    simulated_slips = {cause for run in runs for cause in run.causes}
    for slip in papers.record(key).errata.values():
        assert (slip.id in simulated_slips) != bool(slip.unbuilt), slip.id


@each_paper
def test_each_misprinted_design_has_a_corrected_twin_that_leaves_no_load(key):
    paper = paper_of(key)
    cases = {case.name: case for case in paper.cases(paper.record)}
    runs = {run.mechanism: run for run in simulated(key).simulations}
    misprinted = [case for case in cases.values() if case.misprinted]
    assert misprinted
    for case in misprinted:
        slip, run = case.misprinted, runs[case.name]
        twin = cases[slip.twin]
        assert runs[slip.twin].effect < TOLERANCE < run.effect, case.name
        assert (run.moment_left is None) == (runs[slip.twin].moment_left is None), case.name
        assert (case.duration, twin.misprinted) == (twin.duration, None), case.name
        assert "our" in slip.rests_on.split(), case.name
        for claim in slip.claims:
            assert paper.record.errata[slip.erratum] in paper.record.causes(claim), case.name


@each_paper
def test_the_committed_simulations_are_current(key):
    output = simulated(key)
    stored = committed(key)
    assert Results([], output.simulations).rounded(stored).simulations == stored.simulations, STALE
    ((_, files),) = output.files
    assert all(content.agrees_with(FIGURES / name) for name, content in files.items()), STALE
