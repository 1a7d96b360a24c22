"""The optimum is one: true between the samples, and whatever the size and the units of a limit."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import repro
from repro import Limits
from repro.balancing.convex import cones, load_envelope
from repro.balancing.steel_disc import disc_size
from tests.support import files
from tests.support.command import run

MACHINES = {k: repro.loads(repro.example(k)) for k in ("crank_rocker", "engine", "shaper")}
CRANK_ROCKER, ENGINE = MACHINES["crank_rocker"], MACHINES["engine"]
USUAL = {"max_added_mass": 1.0, "max_radius": 0.1, "max_thickness": 0.03}
PEAKS = {"max_force": "shaking force", "max_moment": "shaking moment", "max_torque": "input torque"}
CAD = (
    files.points("ground", O=(5, 3))
    + files.link("crank", com=(5.1, 3), O=(5, 3), A=(5.2, 3))
    + files.drive()
)


def least(machine, load, measure, fields):
    """The least load within the limits, which the design must keep; infinite if there is none."""
    try:
        result = repro.minimise(machine, load, Limits(**fields), measure=measure)
    except repro.BalanceError as error:
        if "within the limits" not in str(error):
            raise
        return np.inf
    assert result.added_mass <= fields["max_added_mass"]
    for weight in result.counterweights.values():
        assert weight.at.norm() <= fields["max_radius"]
        assert disc_size(weight)[1] <= fields.get("max_thickness", np.inf) * (1 + 1e-12)
    for limit in PEAKS.keys() & fields.keys():
        assert result.after.summary()[PEAKS[limit]].peak <= fields[limit]
    return getattr(result.after.summary()[f"shaking {load}"], measure)


@settings(max_examples=settings().max_examples // 2)
@given(
    name=st.sampled_from(list(MACHINES)),
    load=st.sampled_from(["force", "moment"]),
    measure=st.sampled_from(["peak", "rms"]),
    limit=st.sampled_from([*USUAL, *PEAKS]),
    tight=st.floats(-4, 3),
    decades=st.floats(0.01, 5),
)
def test_a_looser_limit_is_never_worse(name, load, measure, limit, tight, decades):
    machine = MACHINES[name]
    bare = repro.analyse(machine).summary()
    usual = USUAL[limit] if limit in USUAL else bare[PEAKS[limit]].peak * 10 ** (-0.9 * tight)
    tighter, looser = (
        least(machine, load, measure, USUAL | {limit: usual * 10**power})
        for power in (tight, tight + decades)
    )
    assert looser <= tighter + 3e-5 * bare[f"shaking {load}"].peak


def test_a_thinner_disc_is_allowed_no_more_inertia():
    fields = {"max_added_mass": 0.05, "max_radius": 0.01}
    thin, thick = (
        least(ENGINE, "moment", "peak", fields | {"max_thickness": t}) for t in (1e-4, 1)
    )
    assert thick <= thin * (1 + 1e-5)


@pytest.mark.parametrize("radius", [1, 30, 1e6])
def test_a_light_disc_far_out_is_kept(radius):
    assert least(ENGINE, "moment", "peak", {"max_added_mass": 1, "max_radius": radius}) < 0.0026


def test_a_limit_holds_between_the_rows_of_a_short_move():
    machine = repro.loads("duration = 20\n" + files.four_bar(end=360, duration=0.05))
    limits = Limits(max_added_mass=2, max_radius=0.1, max_moment=500)
    result = repro.minimise(machine, "force", limits)
    dense = repro.dynamics(result.machine.mechanism, machine.motion, np.linspace(0, 0.05, 6000))
    assert 499.9 < abs(dense.moment).max() <= 500
    peak = result.after.summary()["shaking force"].peak
    assert peak == pytest.approx(dense.force.norm().max(), rel=1e-5)


def test_a_gearmotor_is_balanced_over_its_whole_cycle():
    def bar(name, near, far, length, mass):
        return files.bar(name, near, far, length, mass=mass, gyration=0.29 * length)

    machine = repro.loads(
        files.points("ground", O=(0, 0), C=(0.3, 0), G=(-0.09, 0))
        + files.link("pinion", 0.2, (0, 0), 0.01, G=(0, 0))
        + bar("crank", "O", "A", 0.06, 0.5)
        + bar("coupler", "A", "B", 0.28, 0.9)
        + bar("rocker", "C", "B", 0.15, 0.6)
        + files.entry("gears", link="crank", driver="pinion", ratio=-0.2, phase=180)
        + files.drive("pinion", speed="1500 rpm")
        + files.points("near", B=(0.3, 0.15))
    )
    result = repro.minimise(machine, "force", Limits(max_added_mass=1.1))
    peaks = [each.summary()["shaking force"].peak for each in (result.before, result.after)]
    assert peaks == pytest.approx([103.2, 20.7], abs=0.05)


def test_limits_take_units():
    given = Limits(
        max_added_mass="500 g",
        max_radius="30mm",
        max_thickness="0.02",
        max_force="2 kN",
        max_moment="1500 N*mm",
        max_torque="1 lbf ft",
    )
    found = [getattr(given, name) for name in (*USUAL, *PEAKS)]
    assert found == pytest.approx([0.5, 0.03, 0.02, 2000, 1.5, 1.3558179])


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"max_radius": "30 kg"}, "max-radius: the unit 'kg' is a mass"),
        ({"max_radius": "-3 mm"}, "must be positive"),
        ({"max_force": "much"}, "a finite number with a unit"),
        ({"max_force": [1, 2]}, "must be positive"),
        ({"max_force": 1e13}, "must be from 1e-30 to 1e"),
        ({"max_torque": "5 N"}, "that of a moment"),
        ({"radius_from": "hub"}, "origin or pin"),
    ],
)
def test_a_wrong_limit_is_named(fields, message):
    with pytest.raises(repro.InputError, match=message):
        repro.minimise(CRANK_ROCKER, "force", Limits(max_added_mass=1, **fields))


def test_a_tiny_budget_is_a_budget():
    assert not repro.minimise(CRANK_ROCKER, "force", Limits(max_added_mass=1e-12)).counterweights


def test_a_radius_in_cad_coordinates_can_count_from_the_pin(tmp_path):
    (file := tmp_path / "cad.toml").write_text(CAD)
    exact = "balance", file, "--exact", "force", "--max-radius", "50 mm"
    refused = run(*exact)
    assert refused.status == 2
    assert "5.831 m from its pin; to count from the pins, add --radius-from pin" in refused.err
    (disc,) = run(*exact, "--radius-from", "pin", "--json").json()["counterweights"]
    assert (disc["mass"], *disc["at"]) == pytest.approx((2, 4.95, 3), rel=1e-5)
    with pytest.warns(repro.ReproWarning, match="counts from each link's origin"):
        repro.minimise(repro.loads(CAD), "force", Limits(max_added_mass=1, max_radius=0.05))


def test_a_solver_that_stops_short_is_retried_or_reported(monkeypatch):
    limits = Limits(**USUAL)
    expected = repro.minimise(CRANK_ROCKER, "force", limits).added_mass
    monkeypatch.setattr(cones, "_ATTEMPTS", ({"max_iter": 5}, {}))
    assert repro.minimise(CRANK_ROCKER, "force", limits).added_mass == pytest.approx(expected)
    loose = {f"reduced_tol_{name}": 1.0 for name in ("gap_abs", "gap_rel", "feas", "ktratio")}
    monkeypatch.setattr(cones, "_ATTEMPTS", ({"max_iter": 5, **loose},))
    with pytest.raises(repro.BalanceError, match=r"gave up \(AlmostSolved\)"):
        repro.minimise(CRANK_ROCKER, "force", limits)


def test_a_stall_on_an_infeasible_request_is_called_infeasible(monkeypatch):
    solve = cones.ConeProgram.minimise

    def without_proofs(program, cost):
        if (solution := solve(program, cost)) is None:
            raise cones.StalledError("stalled")
        return solution

    monkeypatch.setattr(cones.ConeProgram, "minimise", without_proofs)
    with pytest.raises(repro.BalanceError, match="keep the torque within"):
        repro.minimise(CRANK_ROCKER, "force", replace(Limits(**USUAL), max_torque=0.1))


def test_too_many_samples_are_refused():
    with pytest.raises(repro.InputError, match="at most 5000 samples"):
        repro.balance_force(CRANK_ROCKER, samples=load_envelope.MOST_SAMPLES + 1)


def test_a_balanced_machine_is_its_own_optimum():
    limits = Limits(max_added_mass=0.2, max_radius=0.3, max_moment=0.001)
    machine = repro.loads(repro.example("six_bar_rrr"))
    assert not repro.minimise(machine, "force", limits).counterweights


def test_a_weight_on_a_round_wheel_is_judged_over_the_cycle_that_it_makes():
    text = repro.example("engine").replace("ratio = -1", "ratio = -0.5")
    machine = repro.loads(text)
    result = repro.minimise(machine, "force", Limits(on=["shaft"], max_added_mass=0.5))
    assert not result.counterweights  # it would help in one turn of the crank, and harm in the next
