"""Our enumeration of van der Wijk's architecture: the counts, the appendix, and the balance."""

import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import repro
from repro.assembly import assemble, mobility
from repro.assembly.jacobian import Mobility
from repro.model import Vec
from repro.papers.vanderwijk2020 import topology
from repro.papers.vanderwijk2020.checks.measures import first_moment, rods
from repro.papers.vanderwijk2020.family import matching, rigidity
from repro.papers.vanderwijk2020.family.listing import Linkage, linkages, topology_of
from repro.papers.vanderwijk2020.family.stock import canonical, source
from tests.support import ROOT
from tests.support.command import run
from tests.support.recount import agrees, recount

LENGTHS = [0.7, 0.65, 0.55, 1.0]
POSES = np.array([1.17, 1.9, -0.4]), np.array([0.0, 0.55, -1.35])
PAGE = (ROOT / "docs/linkages.md").read_text("utf-8")


def parsed(text):
    return tuple(tuple(link.split("-")) for link in text.split(", "))


def centre_of_mass(mechanism):
    """From S (m), at each pose. Assembling raises unless every pin closes."""
    return first_moment(assemble(mechanism, *POSES)) / mechanism.total_mass


@pytest.mark.parametrize(("trimmed", "of_ten"), [(False, 36), (True, 205)])
def test_a_second_method_finds_the_same_linkages(trimmed, of_ten):
    listed, copies = linkages(trimmed=trimmed), recount(6, trimmed)
    assert Counter(k.links for k in listed) == {8: 8, 10: of_ten}
    assert agrees(listed, copies)


def test_whole_links_give_no_larger_linkage_and_none_that_trimming_lacks():
    assert linkages(max_links=24) == linkages()
    assert set(linkages()) < set(linkages(trimmed=True))


def test_counting_pins_is_not_enough():
    """The dyad at B1 is held twice, while the link through S swings."""
    singular = parsed("B1-S, P11-D1-B1, P21-B1, P23-D1")
    assert rigidity.freedom(singular) == 0
    assert not rigidity.is_isostatic(singular)
    with_a_dyad = (*matching.inner_links(25), *parsed("P22-D2, P31-D2"))
    assert rigidity.is_isostatic(with_a_dyad)
    assert rigidity.has_spare_links(with_a_dyad)


def test_the_appendix_is_found_but_for_five_outside_the_rules():
    whole, trimmed = ({k.appendix for k in linkages(trimmed=t)} - {None} for t in (False, True))
    assert whole == {1, 2, 4, 7, 9, 11, 12, 14, 16, 17, 18, 20, 25, 26, 29}
    assert f"Of our {len(linkages())}, {len(whole)} are his." in PAGE
    assert set(topology.NUMBERS) - trimmed == {3, 5, 10, 30, 31, 32}
    twelve = matching.inner_links(32)
    assert len(set(map(source, twelve))) == len(twelve) == 8
    assert rigidity.is_isostatic(twelve)
    assert not rigidity.has_spare_links(twelve)

    assert matching.inner_links(3) is matching.inner_links(31) is None
    assert len(set(map(source, matching.inner_links(5)))) == 6 < len(matching.inner_links(5))
    assert sum(member.outer for member in topology.linkage(10).members) == 3
    assert rigidity.freedom(matching.inner_links(30)) == -1


def test_every_linkage_of_up_to_ten_links_is_balanced_as_a_user_designs_it():
    random = np.random.default_rng(0)
    for linkage in linkages(trimmed=True):
        masses = random.uniform(0.5, 1.5, linkage.links)
        masses[:4] *= 4
        centres = random.uniform(0.3, 0.7, linkage.links)
        design = repro.inherently_balanced(linkage, LENGTHS, masses, centres)
        mechanism = design.mechanism()
        assert centre_of_mass(mechanism).norm().max() < 1e-13, linkage
        detuned = mechanism.with_link("link2", mass=1.01 * masses[1])
        assert centre_of_mass(detuned).norm().min() > 1e-5, linkage
        poses = assemble(mechanism, POSES[0][0], POSES[1][0]).poses
        assert mobility(mechanism, poses) == Mobility(freedom=2, redundant=0), linkage
        if linkage.appendix:
            by_number = repro.inherently_balanced(linkage.appendix, LENGTHS, masses, centres)
            assert design.link_lengths == pytest.approx(by_number.link_lengths, abs=1e-13)


def test_each_candidate_for_21_and_23_is_balanced_by_the_masses_of_22():
    model, candidates = rods(topology.linkage(22)), matching.candidates()
    numbers = Counter(matching.numbers().get(canonical(inner)) for inner in candidates)
    assert numbers == {21: 1, 23: 1, None: 4}
    for inner in candidates:
        design = replace(model, topology=topology_of(Linkage(inner)))
        start, end = design.topology.ends(design.weights)
        span, offset = end - start, model.centre_weights() - start
        design = replace(design, centres=(offset * span).sum(axis=1) / (span**2).sum(axis=1))
        assert design.centre_weights() == pytest.approx(model.centre_weights(), abs=1e-13)
        mechanism = design.mechanism()
        assert centre_of_mass(mechanism).norm().max() < 1e-13
        moved = mechanism.link("link5").com + Vec(0.01, 0.0)
        assert centre_of_mass(mechanism.with_link("link5", com=moved)).norm().min() > 1e-5
        assert f"| {Linkage(inner)} | {', '.join(matching.unpinned_origins(inner))}" in PAGE


def test_the_json_lists_what_inherently_balanced_takes():
    listed = json.loads(run("linkages", "--max-links", "9", "--json").out)["linkages"]
    assert [entry["appendix"] for entry in listed] == [4, 9, 11, 12, 25, None, None, None]
    inner = [["B1", "S", "B6"], ["P11", "D1", "B1"], ["P23", "D1"], ["P42", "B6"]]
    assert listed[-1] == {"links": 8, "inner": inner, "appendix": None}
    design = repro.inherently_balanced(listed[-1]["inner"], LENGTHS, [7, 6, 5, 10, 1, 2, 1, 1])
    assert centre_of_mass(design.mechanism()).norm().max() < 1e-13


@pytest.mark.parametrize("links", [4, 5, 7])
def test_no_linkage_has_fewer_than_eight_links(links):
    assert json.loads(run("linkages", "--trimmed", "--max-links", str(links), "--json").out) == {
        "linkages": []
    }


@pytest.mark.parametrize(
    ("flags", "limit"),
    [("--max-links 3", 24), ("--max-links 25", 24), ("--max-links 14 --trimmed", 12)],
)
def test_a_size_out_of_range_is_refused_with_the_limit(flags, limit):
    outcome = run("linkages", *flags.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert f"to {limit} (" in outcome.err


@pytest.mark.parametrize("links", [8.5, "8", None])
def test_a_size_must_be_a_whole_number(links):
    with pytest.raises(repro.InputError, match="whole number"):
        linkages(max_links=links)
