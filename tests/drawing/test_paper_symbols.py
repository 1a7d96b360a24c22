"""Each length and angle on a paper's figure is the one that its section's code calls so."""

import re

import numpy as np
import pytest

from repro import papers
from repro.papers.briot2009 import examples as robots
from repro.papers.briot2009.checks import schematics as robot_figures
from repro.papers.briot2009.checks import trials
from repro.papers.briot2012 import examples as six_bars
from repro.papers.briot2012.checks import schematics as six_bar_figures
from repro.papers.vanderwijk2020 import appendix, bennett, twin
from repro.papers.vanderwijk2020.checks import appendix_designs, definitions
from repro.papers.vanderwijk2020.checks.trials import table_design
from repro.papers.vanderwijk2020.formulas import evaluate
from repro.papers.vanderwijk2020.topology import NUMBERS, entry
from tests.support.papers import built


def drawn(key, name):
    """The values by plain symbol, from the first panel that has each."""
    rows = built(key, name).data.rows
    return {
        re.sub(r"\\mathrm|[\\_{} ]", "", row[2]).lower(): row[5]
        for row in reversed(rows)
        if row[1] in ("length", "angle")
    }


def assert_shows(found, expected):
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=2e-6)


@pytest.mark.parametrize(("figure", "group"), [("fig3", "rrr"), ("fig4", "rrp")])
def test_the_six_bars(figure, group):
    values = six_bars.inputs(papers.record("briot2012"), group) | six_bar_figures.ROOMY[group]
    alpha, found = values["alpha"], drawn("briot2012", figure)
    design = getattr(six_bars, group)(values, alpha)
    links = "12345" if group == "rrr" else "1234"
    expected = {name: values[name] for name in ("d", *(s + n for s in "lr" for n in links))}
    expected |= {f"rcp{n}": abs(values[f"r_cp{n}"]) for n in "123"}
    expected |= {"l3^prime": design.group.pin.norm(), "alpha": alpha}
    expected |= {"beta": values["beta"], "gamma": design.weights.rocker.at.angle()}
    assert_shows(found, expected)

    def vector(n):
        return found[f"l{n}"] * np.exp(1j * found[f"theta{n}"])

    assert vector(1) + vector(2) == pytest.approx(found["d"] + vector(3), abs=1e-5)
    tip = found["l3^prime"] * np.exp(1j * (found["theta3"] + alpha)) + vector(4)
    assert tip == pytest.approx(found["e"] + vector(5) if group == "rrr" else tip.real, abs=1e-5)


def test_the_idler_loop():
    v = robots.inputs(papers.record("briot2009"), "idler") | robot_figures.ROOMY["idler"]
    expected = {name.lower(): v[name] for name in ("Rb", "Rp", "L1", "L5", "L6")}
    expected |= {f"r{n}l{n}": v[f"r{n}"] * v[f"L{n}"] for n in "156"}
    assert_shows(drawn("briot2009", "fig2"), expected | {"(r2-1)l1": (1 - v["r2"]) * v["L1"]})
    weights = {f"rcp{n}l{k}": abs(v[f"r_cp{n}"]) * v[f"L{k}"] for n, k in ("11", "21", "55", "66")}
    del expected["rb"]
    assert_shows(drawn("briot2009", "fig3"), expected | weights | {"r2l1": v["r2"] * v["L1"]})


def test_the_slider_crank():
    found, linkage = drawn("briot2009", "fig5"), trials.general_slider_crank()
    expected = {"a": trials.OFFSET, "r3l3": robot_figures.SLIDER_CENTRE}
    for n, bar, weight in (
        (1, linkage.crank, linkage.crank_weight),
        (2, linkage.rod, linkage.rod_weight),
    ):
        expected |= {f"l{n}": bar.length, f"r{n}l{n}": bar.centre, f"rcp{n}l{n}": -weight.at.x}
    assert_shows(found, expected)
    height = sum(found[f"l{n}"] * np.sin(found[f"theta{n}"]) for n in "12")
    assert height == pytest.approx(found["a"], abs=1e-5)


def test_the_scott_russell_leg_in_both_notations():
    v = robots.inputs(papers.record("briot2009"), "scott_russell")
    v, found = v | robot_figures.ROOMY["scott_russell"], drawn("briot2009", "fig6")
    expected = {f"l{n}": v[f"L{n}"] for n in "123"}
    expected |= {f"r{n}l{n}": v[f"r{n}"] * v[f"L{n}"] for n in "12"}
    expected |= {f"rcp{n}l{n}": -v[f"r_cp{n}"] * v[f"L{n}"] for n in "12"}
    expected |= {f"r{n}l3": v[f"r{n}"] * v["L3"] for n in "34"}
    assert_shows(found, expected | {f"rcp{n}l3": -v[f"r_cp{n}"] * v["L3"] for n in "34"})
    assert_shows(drawn("briot2016", "fig14"), {"lab": found["l1"], "rcw4l3": found["rcp4l3"]})


def test_the_parallelogram_leg():
    v = papers.record("poursafar2017").values("example")
    lengths = {f"l{n}": v[f"L{n}"] for n in "1234"} | {f"r{n}": v[f"L{n}"] / 2 for n in "1234"}
    assert_shows(drawn("poursafar2017", "fig2"), lengths)
    assert_shows(drawn("poursafar2017", "fig3"), {f"a{n}": v[f"a{n}"] for n in "123"})


def test_the_principal_vectors():
    s = appendix.symbols(1, definitions.roomy_principal(0.0))
    expected = {name: s[name] for name in ("l1", "l2", "l3", "l4", "a1", "a3")}
    expected |= {"a21": s["a2"], "a23": s["l2"] - s["a2"]}
    s = appendix.symbols(1, definitions.roomy_principal(0.1))
    names = ("p1", "p2", "p3", "e4", "p11", "p12", "p13", "p31", "p32", "p33")
    expected |= {name: s[f"p{n}"] for n, name in enumerate(names, 1)}
    assert_shows(drawn("vanderwijk2020", "fig1"), expected)


def test_the_offsets():
    v = papers.record("vanderwijk2020").values("table1")
    expected = {s + n: v[s + n] * v[f"l{n}"] / 100 for s in "ef" for n in "1234"}
    assert_shows(drawn("vanderwijk2020", "fig10"), expected)


def test_the_twin_4b_meets_its_conditions_with_the_lengths_as_drawn():
    design, found = definitions.roomy_twin(), drawn("vanderwijk2020", "fig13")
    symbols = appendix.symbols(twin.NUMBER, design)
    assert_shows(found, {name: symbols[name] for name in found})
    masses = {f"m{n}": mass for n, mass in enumerate(design.masses, 1)}
    assert twin.mass_conditions(found | masses) == pytest.approx([0, 0, 0], abs=2e-5)


@pytest.mark.xdist_group("vanderwijk")
@pytest.mark.parametrize("number", NUMBERS)
def test_an_appendix_linkage_meets_its_conditions_with_the_lengths_as_drawn(number):
    design, found = appendix_designs.roomy(number), drawn("vanderwijk2020", f"appendix{number:02d}")
    symbols = appendix.symbols(number, design)
    assert_shows(found, {name: symbols[name] for name in found})
    assert {name for name in symbols if name[0] in "ad"} <= found.keys()

    masses = {f"m{n}": mass for n, mass in enumerate(design.masses, 1)}
    assert min(masses.values()) >= 1
    assert appendix.mass_conditions(number, found | masses) == pytest.approx([0, 0, 0], abs=1e-4)
    for relation in entry(number)["relations"]:
        first, *others = (evaluate(side.strip(), found) for side in relation.split("="))
        assert others == pytest.approx([first] * len(others), abs=1e-5)


def test_the_length_that_divides_a_p_is_drawn_on_the_link_of_that_p():
    places = {row[2]: row[3:5] for row in built("vanderwijk2020", "appendix22").data.rows}
    assert places["a_{10}"] in (places["S"], places["B8"])
    assert places["a_{9}"] in (places["P33"], places["C4"])


def test_the_double_bennett():
    record = papers.record("vanderwijk2020")
    s = appendix.symbols(twin.NUMBER, table_design(record, "table3"))
    alpha = np.radians(record.values("table3")["alpha"])
    expected = {"alpha": alpha, "beta": bennett.second_twist(alpha, s["l1"], s["l2"])}
    assert_shows(
        drawn("vanderwijk2020", "fig15"), expected | {f"a{n}": s[f"a{n}"] for n in "123456"}
    )
