"""A user's own designs: choosing the linkage, its machine, and what cannot be built."""

from dataclasses import replace
from itertools import combinations
from types import SimpleNamespace

import jax
import numpy as np
import pytest

import repro
from repro.assembly import assemble
from repro.errors import BalanceError, InputError
from repro.model.motions.base import coordinates
from repro.papers.vanderwijk2020 import EXAMPLES, appendix, asymmetric, bennett, topology
from repro.papers.vanderwijk2020.checks.measures import first_moment
from repro.papers.vanderwijk2020.design import inherently_balanced, uniform_rods
from repro.validation.tolerance import peak
from tests.support.balance import BALANCED, DETECTED

LENGTHS = [0.7, 0.65, 0.55, 1.0]
MASSES = [7.0, 6.0, 5.0, 10.0, 2.0, 1.0, 1.0, 4.0]
INNER = [["B1", "S", "B6"], ["P11", "B1", "C2"], ["C2", "P41"], ["B6", "P42"]]
#: Nearly flat, nearly a triangle, a kite, and nearly a parallelogram.
AWKWARD = [[1, 1, 1, 2.99], [0.01, 1, 1, 1], [1, 1, 2, 2], [0.7, 0.9, 0.701, 0.902]]


def in_motion(machine):
    return assemble(machine.mechanism, *coordinates(machine.motion, machine.time(24)))


@pytest.mark.parametrize("number", topology.NUMBERS)
def test_a_machine_follows_its_drives_and_no_two_sides_become_parallel(number):
    design = uniform_rods(number, [*AWKWARD, LENGTHS][number % 5])
    machine = design.machine()
    assembly = in_motion(machine)
    for drive, angle in zip(machine.mechanism.drives, assembly.coordinates, strict=True):
        turned = assembly.poses[drive.link].axis.unrotated(assembly.poses[drive.on].axis)
        assert peak(turned - repro.Vec.polar(angle)) < 1e-10
    names, sides = design.topology.names, design.topology.sides
    axes = {side: assembly.poses[name].axis for name, side in zip(names, sides, strict=True)}
    for first, second in combinations(axes.values(), 2):
        sines = first.cross(second)
        assert sines.min() * sines.max() > 0
        assert np.ptp(sines) > 0


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_balanced_anew_for_other_inputs(name):
    machine = EXAMPLES[name].machine(l1=0.75)
    assert peak(first_moment(in_motion(machine))) < BALANCED
    heavier = replace(machine, mechanism=machine.mechanism.with_link("link2", mass=12.0))
    assert peak(first_moment(in_motion(heavier))) > DETECTED


def test_a_listed_linkage_is_taken_in_each_of_its_forms():
    entry = {"links": 8, "inner": INNER, "appendix": None}
    design = inherently_balanced(INNER, LENGTHS, MASSES)
    for form in (entry, SimpleNamespace(**entry)):
        assert inherently_balanced(form, LENGTHS, MASSES).topology == design.topology
    assembly = in_motion(design.machine())
    assert [set(link.points) for link in assembly.mechanism.links[4:]] == list(map(set, INNER))
    assert peak(first_moment(assembly)) < BALANCED
    heavier = replace(design, masses=design.masses * [1, 1.01, 1, 1, 1, 1, 1, 1])
    assert peak(first_moment(in_motion(heavier.machine()))) > DETECTED


def test_inner_links_give_the_same_design_as_their_number():
    inner = [["D4", "B7", "P43"], ["S", "B7"], ["S", "B6"], ["B6", "D4", "P12"]]
    listed, numbered = (inherently_balanced(form, LENGTHS, MASSES) for form in (inner, 25))
    assert listed.link_lengths == pytest.approx(numbered.link_lengths, rel=1e-12)


@pytest.mark.parametrize(
    ("linkage", "reason"),
    [
        ("25", "a linkage is a number"),
        ({"links": 8}, "a linkage is a number"),
        (["B1", "S"], "each a list of joint names"),
        ([*INNER[:3], ["B6", "P44"]], "no joint 'P44'"),
        ([*INNER[:3], ["B6"]], "two or more joints"),
        ([*INNER[:3], ["B6", "P21"]], "no link joins B6 and P21"),
        ([*INNER, ["P42", "B6"]], "share two joints"),
        ([*INNER, ["P11", "P12"]], "part of link 1"),
        (INNER[1:], "no inner link carries S"),
        (INNER[:3], "3 freedoms"),
    ],
)
def test_a_linkage_that_is_not_valid_gets_its_reason(linkage, reason):
    with pytest.raises(InputError, match=reason):
        inherently_balanced(linkage, LENGTHS, MASSES)


@pytest.mark.parametrize(
    ("call", "error", "reason"),
    [
        (lambda: uniform_rods(25, LENGTHS, 0), InputError, "density must be"),
        (lambda: uniform_rods(25, [1, 1, 1, 4]), BalanceError, "l4 is as long"),
        (lambda: uniform_rods(25, "long"), InputError, "real numbers"),
        (lambda: asymmetric.general(12, {"l1": 1}), InputError, "no value for l2"),
        (lambda: asymmetric.general(10, {}), InputError, "four outer links"),
        (lambda: appendix.symbols(1, uniform_rods(2, LENGTHS)), InputError, "not a design of"),
        (lambda: appendix.mass_conditions(1, {}), InputError, "needs a value for"),
        (lambda: bennett.double_bennett(LENGTHS, MASSES, 0.7), InputError, "two lengths"),
        (lambda: bennett.double_bennett([0.7, 0.9], MASSES, 0), InputError, "out of their plane"),
    ],
)
def test_a_section_refuses_what_it_cannot_design(call, error, reason):
    with pytest.raises(error, match=reason):
        call()


def test_a_traced_design_that_is_impossible_is_nan_and_so_is_its_gradient():
    def length(numbers):
        l4, m1, centre = numbers
        design = inherently_balanced(25, [*LENGTHS[:3], l4], [m1, *MASSES[1:]], centre)
        return design.link_lengths[7]

    rows = np.array([[1, 7, 0.5], [4, 7, 0.5], [-1, 7, 0.5], [1, -1, 0.5], [1, 7, 4]])
    values, gradients = jax.jit(jax.vmap(jax.value_and_grad(length)))(rows)
    values, gradients = np.asarray(values), np.asarray(gradients)
    assert values[0] == pytest.approx(length(rows[0]), rel=1e-12)
    assert np.isfinite(gradients[0]).all()
    assert np.isnan(values[1:]).all()
    assert np.isnan(gradients[1:]).all()
