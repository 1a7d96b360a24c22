"""The papers' theorems are proved, and a fault in the code that we ship undoes them."""

import json
from dataclasses import replace
from functools import cache
from importlib import import_module

import jax
import pytest

from repro import papers
from repro.kinetics.momentum import dynamics_along
from repro.kinetics.rates import Trajectory
from repro.model import Counterweight, on_axis
from repro.papers import reproduce
from repro.papers.briot2009 import idler_loop, slider_crank
from repro.papers.briot2012 import four_bar, rrp_group, rrr_group
from repro.papers.poursafar2017 import moment
from repro.papers.vanderwijk2020 import appendix
from repro.papers.vanderwijk2020.checks import misprints
from repro.papers.vanderwijk2020.formulas import evaluate
from repro.validation import proofs, tables
from repro.validation.results import Results
from tests.support import ROOT
from tests.support.command import run

prove = pytest.importorskip("repro.validation.proofs.theorems").prove
Chain = pytest.importorskip("repro.validation.proofs.chains").Chain
Algebra = pytest.importorskip("repro.validation.proofs.algebra").Algebra

#: Errata that change a design, but only through the numbers of its example.
NUMERICAL = {"link-length"}


def theorem(key, name):
    found = import_module(f"repro.papers.{key}.checks.proofs").theorems()
    return next(each for each in found if each.name == name)


def failure(key, name, change=lambda model, algebra: model):
    original = theorem(key, name)
    changed = replace(original, model=lambda algebra: change(original.model(algebra), algebra))
    return prove(key, changed).failure


@cache
def proved(key):
    return reproduce.proofs_job(key).theorems


@pytest.mark.parametrize("key", papers.KEYS)
def test_every_theorem_is_proved_and_every_misprinted_design_fails(key):
    theorems, record = proved(key), papers.record(key)
    assert Results([], [], theorems=theorems).surprises() == []
    assert {claim for each in theorems for claim in each.claims} <= record.claims.keys()
    failed = {residual.misprint for each in theorems for residual in each.residuals}
    assert failed <= record.errata.keys() | record.claims.keys()
    assert failed >= {name for name, slip in record.errata.items() if not slip.unbuilt} - NUMERICAL


@pytest.mark.parametrize("key", papers.KEYS)
def test_the_committed_theorems_are_current(key):
    committed = Results.from_data(json.loads((ROOT / "figures/results.json").read_bytes()))
    assert proved(key) == committed.of_paper(key).theorems, "stale: run `make figures`"


@pytest.mark.parametrize(
    ("key", "name", "module"),
    [
        ("briot2009", "3-RPR with idler loop", idler_loop),
        ("briot2009", "3-RPR with Scott-Russell legs", slider_crank),
        ("briot2012", "RRR six-bar, Case II", rrr_group),
        ("briot2012", "RRP six-bar", rrp_group),
        ("poursafar2017", "leg", moment),
    ],
)
def test_a_wrong_sign_in_a_section_fails(key, name, module, monkeypatch):
    def adding(first_moment, radius):
        return Counterweight(first_moment / radius, on_axis(radius))

    monkeypatch.setattr(module, "cancelling", adding)
    assert failure(key, name) == "linear momentum is left"


def test_a_wrong_sign_of_an_inertia_fails(monkeypatch):
    right = four_bar.with_excess_inertia
    monkeypatch.setattr(four_bar, "with_excess_inertia", lambda n, bar, i: right(n, bar, -i))
    assert failure("briot2012", "four-bar, Case I") == "angular momentum is left"


@pytest.mark.parametrize("number", [10, 14, 22])
def test_the_conditions_as_printed_fail(number, monkeypatch):
    def printed(number, symbols):
        return [evaluate(formula, symbols) for formula in misprints.mass_conditions(number)]

    monkeypatch.setattr(appendix, "mass_conditions", printed)
    assert failure("vanderwijk2020", f"linkage {number}") == "linear momentum is left"


def test_the_open_parallelogram_closes_but_is_not_balanced():
    def opened(model, algebra):
        crank = model.angles["link1"]
        return replace(model, angles={"link1": crank, "link2": algebra.degrees(0), "link3": crank})

    assert failure("briot2012", "four-bar, Case II", opened) == "angular momentum is left"


def test_a_pin_or_a_slider_that_does_not_close_fails():
    def long_coupler(model, algebra):
        return replace(
            model, mechanism=model.mechanism.with_point("link2", "B", on_axis(algebra["x"]))
        )

    def long_rod(model, algebra):
        return replace(
            model, mechanism=model.mechanism.with_point("link4", "E", on_axis(algebra["x"]))
        )

    assert failure("briot2012", "four-bar, Case II", long_coupler) == "its joints do not close"
    assert failure("briot2012", "RRP six-bar", long_rod) == "its joints do not close"


def test_a_wheel_that_ignores_its_gear_fails():
    def idle(model, algebra):
        return replace(model, angles={**model.angles, "link1 wheel": algebra.degrees(0)})

    assert failure("poursafar2017", "leg", idle) == "its joints do not close"


def test_a_mechanism_that_cannot_move_proves_nothing():
    def held(model, algebra):
        return replace(model, angles=dict.fromkeys(model.angles, algebra.degrees(0)))

    assert failure("poursafar2017", "leg", held) == "a planted sign error goes unnoticed"


def test_the_proofs_sum_the_bodies_as_an_analysis_does():
    algebra = Algebra()
    mechanism = theorem("poursafar2017", "leg").model(algebra).mechanism
    chain = Chain(algebra, mechanism, {})
    states = jax.tree.map(
        lambda *links: algebra.backend.asarray(links)[:, None],
        *(chain.states[name] for name in mechanism.names),
    )
    found = dynamics_along(mechanism, Trajectory(mechanism.names, 0, 0, 0, states, states.velocity))
    theirs, ours = [found.momentum, found.angular_momentum], chain.momentum()
    for (expected,), part in zip(jax.tree.leaves(theirs), jax.tree.leaves(ours), strict=True):
        assert not part.is_zero
        assert (part - expected).is_zero


def test_the_residuals_are_those_found_by_hand():
    coupling = prove("", theorem("poursafar2017", "leg")).residuals[0].left
    assert coupling == (
        "H = [-(L1 - L2) (cos(link1) cos(link2) + sin(link1) sin(link2)) (m3 r3 - m4 r4)]"
        " (link1' + link2')"
    )
    (k4,) = prove("", theorem("briot2012", "RRR six-bar, Case II")).residuals
    assert k4.left == "H = [r4 (-l4 + r4) (m4 - 1)] link4'"


def test_a_restated_theorem_is_counted_once():
    committed = Results.from_data(json.loads((ROOT / "figures/results.json").read_bytes()))
    board = tables.scoreboard(committed)
    column = {row[0]: row[board.header.index("theorems proved")] for row in board.rows}
    assert (column["briot2016"], column["all"]) == ("restated", "49 of 49")


@pytest.fixture
def no_claims(monkeypatch):
    """They are tested elsewhere, and take far longer."""
    monkeypatch.setattr(reproduce, "claims_job", lambda key: reproduce.Output())
    monkeypatch.setattr("repro.cli.process.processes", lambda: 1)


@pytest.mark.usefixtures("no_claims")
def test_the_command_reports_each_claim_and_fails_with_a_proof(monkeypatch):
    row = {"paper": "poursafar2017", "claim": "leg-balanced"}
    done = run("verify", "poursafar2017", "--prove", "--json")
    assert done.status == 0
    assert row | {"proved": True} in json.loads(done.out)["proofs"]

    monkeypatch.setattr(moment, "with_counter_rotations", lambda leg: leg)
    done = run("verify", "poursafar2017", "--prove", "--json")
    assert done.status == 1
    assert row | {"proved": False} in json.loads(done.out)["proofs"]
    assert "leg is not proved: angular momentum is left" in done.err


@pytest.mark.usefixtures("no_claims")
def test_without_sympy_the_command_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(proofs, "available", lambda: False)
    done = run("verify", "--prove")
    assert done.status == 2
    assert "SymPy" in done.err
    assert ".[prove]" in done.err
