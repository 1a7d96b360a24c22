"""The laws of the discs: their program holds every allowed steel disc, and nothing else."""

import numpy as np
import pytest

import repro
from repro.balancing.counterweights.program import DiscProgram, Region
from repro.balancing.scatter import column
from repro.balancing.steel_disc import STEEL, disc_size
from repro.model import Inertial, Vec
from tests.support import files

BUDGET, RADIUS, THICKNESS = 2.0, 0.1, 0.02
#: Of the whole budget, as a disc 50 times as wide as thick.
FLAT_RADIUS = (25 * BUDGET / (np.pi * STEEL)) ** (1 / 3)


@pytest.fixture(scope="module", params=[(0, 0), (0.03, -0.04), (0.3, 0.4)], ids=str)
def crank(request):
    """With its pin at its origin, near it, and beyond the radius."""
    x, y = request.param
    link = files.link("crank", O=(x, y), A=(x + 0.2, y))
    return repro.loads(files.points("ground", O=(0, 0)) + link + files.drive()).mechanism


def discs_on(mechanism):
    site = repro.Limits(max_radius=RADIUS, max_thickness=THICKNESS).site(mechanism, "crank")
    return DiscProgram(mechanism, [site], Region(BUDGET, 10.0, 0.7, {}), {"crank"})


def allowed(mechanism, mass, distance, radius):
    """Whether the program holds this disc; if so, it must give the same disc back."""
    at, discs = Vec.polar(2.0) * distance, discs_on(mechanism)
    body = column(mechanism, "crank", Inertial.of(mass, at, mass * radius**2 / 2))
    discs.cones.zero([*discs.parameters[:4] - np.outer(body, discs.cones.one), discs.level])
    solution = discs.cones.minimise(discs.level)
    if solution is not None:
        weight = discs.counterweights(solution)[discs.sites[0]]
        found = weight.mass, weight.at.x, weight.at.y, disc_size(weight)[0]
        assert found == pytest.approx((mass, at.x, at.y, 2 * radius), rel=1e-4, abs=1e-7)
    return solution is not None


@pytest.mark.parametrize(("factor", "inside"), [(0.99, True), (1.01, False)])
def test_each_limit_is_where_it_is_said_to_be(crank, factor, inside):
    assert allowed(crank, factor * BUDGET, 0.05, 0.08) == inside
    assert allowed(crank, 1.0, factor * RADIUS, 0.08) == inside
    assert allowed(crank, 1.0, 0.05, (np.pi * STEEL * factor * THICKNESS) ** -0.5) == inside
    for mass, distance in (0.3, 0.0), (1.9, 0.09):
        widest = np.sqrt(2 * (RADIUS**2 - distance**2) + FLAT_RADIUS**2)
        assert allowed(crank, mass, distance, factor * widest) == inside


@pytest.mark.parametrize(("limit", "stocky"), [(1.0, True), (0.005, False)])
def test_a_disc_whose_inertia_is_free_is_as_thick_as_its_radius_or_as_allowed(crank, limit, stocky):
    inertia = repro.Limits(max_radius=RADIUS, max_thickness=limit).site(crank, "crank").inertia(1.5)
    diameter, thickness = disc_size(repro.Counterweight(1.5, Vec(0, 0), inertia))
    assert thickness == pytest.approx(diameter / 2 if stocky else limit)
