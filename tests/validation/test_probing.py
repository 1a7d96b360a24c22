"""The test that every check can fail must itself be able to."""

from dataclasses import dataclass

import numpy as np
import pytest

from repro.errors import AssemblyError
from repro.model import ORIGIN, Link, Vec
from repro.validation.claims import Identity, Number, blind_spots
from repro.validation.probing import Nudge, Propagated, Trial
from repro.validation.tolerance import Check, Estimate, fact, same
from tests.support.records import RECORD

VALUES = {"m": 2.0, "r": 1.25, "unused": 3.0}


def product(nudge):
    values = nudge(VALUES)
    return same(values["m"] * values["r"], 2.5)


def unbuildable(nudge):
    if nudge.hits("pin"):
        raise AssemblyError
    return fact(True)


MASS = Propagated(lambda v: {"": v["m"] * v["r"]}, {k: Estimate(v) for k, v in VALUES.items()})
NOTHING = ["anything, as nothing is probed"]


@pytest.mark.parametrize(
    ("finding", "spots"),
    [
        (Identity("law", "", Trial(product, "m", "r")), []),
        (Identity("law", "", Trial(product, "m", "unused", "misspelt")), ["unused", "misspelt"]),
        (Identity("law", "", Trial(lambda n: same(n(VALUES)["m"], n(VALUES)["m"]), "m")), ["m"]),
        (Identity("law", "", Trial(product)), NOTHING),
        (Identity("law", "", Check(0.0)), NOTHING),
        (Identity("law", "", Check(1.0)), []),
        (Identity("law", "", Check(1.0), corrected=Check(0.0)), NOTHING),
        (Identity("law", "", Check(1.0), corrected=Trial(product, "unused")), ["unused"]),
        (Identity("law", "", Trial(unbuildable, "pin")), []),
        (Number("mass", "", MASS.trial("", "m", "unused")), ["unused"]),
        (Number("mass", "", MASS.trial("", "unused"), literal=Estimate(9)), ["unused"]),
        (Number("mass", "", Estimate(2.5)), NOTHING),
    ],
)
def test_what_may_be_wrong_unseen_is_listed(finding, spots):
    assert blind_spots(finding, RECORD) == spots


@dataclass(frozen=True)
class Toy:
    links: tuple
    masses: np.ndarray


def test_a_probe_changes_the_one_number_at_its_path():
    toy = Toy((Link("a", {}, 1.0), Link("b", {}, 2.0, Vec(3.0, 0.0))), np.array([4.0, 5.0]))
    assert [link.mass for link in Nudge("links.b.mass", 0.5)(toy).links] == [1, 3]
    assert [k.com for k in Nudge("links.1.com.y", 0.5)(toy).links] == [ORIGIN, Vec(3.0, 0.5)]
    assert Nudge("masses.1", 0.5)(toy).masses.tolist() == [4, 7.5]
    assert toy.masses.tolist() == [4, 5]
    assert Nudge()(toy) is toy
