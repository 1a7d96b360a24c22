"""The papers' conditions, found again from geometry alone."""

from dataclasses import replace

import numpy as np
import pytest

import repro
from repro import papers
from repro.model import Fourier
from repro.papers import parts
from repro.papers.briot2012 import four_bar
from repro.papers.briot2012.checks import own_designs
from repro.papers.poursafar2017 import examples as poursafar
from repro.papers.poursafar2017.checks.trials import SWING
from tests.support import files
from tests.support.balance import detuned

pytestmark = pytest.mark.filterwarnings("ignore:.*change point")


def assert_spans(group, machine, *expected):
    """The conditions found and those ``expected``, as {"symbol link": factor}, are equivalent."""
    names = [
        f"{symbol} {link}" for link in machine.mechanism.names for symbol in ("m", "mx", "my", "J")
    ]
    ours = [condition.row(machine.mechanism) for each in group for condition in each.conditions]
    theirs = [[terms.get(name, 0.0) for name in names] for terms in expected]
    ranks = [
        np.linalg.matrix_rank(np.array(rows), tol=1e-9) for rows in (ours, theirs, ours + theirs)
    ]
    assert ranks == [len(expected)] * 3


def berkof_lowen(l1, l2, l3):
    return (
        {"mx crank": 1, "m coupler": l1, "mx coupler": -l1 / l2},
        {"my crank": 1, "my coupler": -l1 / l2},
        {"mx rocker": 1, "mx coupler": l3 / l2},
        {"my rocker": 1, "my coupler": l3 / l2},
    )


def test_a_four_bar_has_the_force_conditions_of_berkof_and_lowen():
    machine = repro.loads(files.four_bar())
    found = repro.conditions(machine)
    assert_spans([found.force], machine, *berkof_lowen(0.1, 0.27, 0.25))
    first = found.force.conditions[0]
    assert str(first) == "mx(crank) + 0.1 m(coupler) - 0.37037 mx(coupler) = 0"
    assert (first.residual, first.unit) == (pytest.approx(0.1), "kg m")
    assert [condition.holds for condition in found.force.conditions] == [False, True, False, True]
    assert found.force.possible
    assert not found.moment.possible
    assert not found.moment_at_constant_speed.possible


def test_an_antiparallelogram_needs_i1_equal_to_minus_i2_equal_to_i3():
    short, long = 0.1, 0.3
    machine = repro.loads(files.four_bar(short, long, short, long, start=30, side=-1))
    found = repro.conditions(machine)
    # With I = J - l mx for the coupler, and for the cranks with the coupler's share at their tips.
    minus_i2 = {"J coupler": 1, "mx coupler": -long}
    assert_spans(
        [found.force, found.moment],
        machine,
        *berkof_lowen(short, long, short),
        {"my coupler": 1},
        minus_i2 | {"J crank": 1, "mx crank": -short},
        minus_i2 | {"J rocker": 1, "mx rocker": -short},
    )
    assert found.moment.possible


def test_a_scott_russell_needs_equal_inertia_terms_and_a_slider_crank_cannot_be_balanced():
    machine = repro.loads(files.slider_crank(0.1, 0.1))
    found = repro.conditions(machine)
    assert_spans(
        [found.force, found.moment],
        machine,
        {"mx crank": 1, "m rod": 0.1, "m piston": 0.1},
        {"mx rod": 1, "m piston": 0.1},
        *({f"my {link}": 1} for link in ("crank", "rod", "piston")),
        {"J crank": 1, "m rod": 0.01, "J rod": -1},
    )
    assert found.moment.possible
    assert not repro.conditions(repro.loads(files.slider_crank())).moment.possible


def test_poursafars_leg_has_its_corrected_conditions():
    leg = poursafar.leg(papers.record("poursafar2017").values("example") | {"L2": 0.15})
    machine = repro.Machine(leg.mechanism(), SWING, 1.0)
    l1, l2 = leg.links[0].length, leg.links[1].length
    found = repro.conditions(machine)
    assert_spans(
        [found.force, found.moment],
        machine,
        {"mx link1": 1, "mx link3": 1, "m link4": l1},
        {"mx link2": 1, "m link3": l2, "mx link4": 1},
        {"my link1": 1, "my link3": 1},
        {"my link2": 1, "my link4": 1},
        *({f"{symbol} link{n} wheel": 1} for symbol in ("mx", "my") for n in (1, 2)),
        {"mx link3": l2, "mx link4": l1},
        {"my link3": l2, "my link4": -l1},
        {"J link1": 1, "J link3": 1, "m link4": l1**2, "J link1 wheel": -1},
        {"J link2": 1, "J link4": 1, "m link3": l2**2, "J link2 wheel": -1},
    )
    assert found.moment.holds
    for change, mechanism in detuned(machine.mechanism, parts.wheels(machine.mechanism)):
        assert not repro.conditions(replace(machine, mechanism=mechanism)).moment.holds, change


def test_the_self_balanced_four_bar_of_the_paper_meets_all_conditions():
    design = four_bar.self_balanced(own_designs.self_balanced_candidate(four_bar.Case.II))
    found = repro.conditions(repro.Machine(design.mechanism(), (Fourier(1, (1,), (), 7),), 1.0))
    assert found.moment.holds
    assert found.moment_at_constant_speed is None


@pytest.mark.parametrize("name", ["six_bar_rrr", "six_bar_rrp"])
def test_an_assur_group_balances_at_constant_speed_only(name):
    found = repro.conditions(repro.loads(repro.example(name)))
    assert (found.force.holds, found.moment_at_constant_speed.holds) == (True, True)
    assert (found.moment.holds, found.moment.possible) == (False, False)
