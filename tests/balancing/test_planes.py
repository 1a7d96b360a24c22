"""Balance in two planes, and what the other methods do with planes."""

from dataclasses import replace

import numpy as np
import pytest

import repro
from repro import Limits
from repro.errors import BalanceError, InputError, ReproWarning
from repro.kinetics.rocking import rocking
from tests.support.balance import BALANCED, DETECTED
from tests.support.engines import CRANK, PISTON, PITCH, SPEED, UNBALANCES, engine, rotor

THREE = (0, 120, 240)
ENDS = (-0.15, 0.15)


def peaks(analysis):
    return np.array([analysis.summary()[k].peak for k in ("shaking force", "rocking couple")])


def unbalances(design):
    """By plane, as complex numbers (kg m)."""
    return {k.z: k.mass * (k.at.x + 1j * k.at.y) for _, k in design.additions.counterweights}


def test_a_rotor_gets_the_textbook_correction_in_two_planes():
    near, far = 0.0, 0.31
    design = repro.balance_force(rotor(), Limits(planes=("0 mm", "310 mm"), max_radius=0.1))
    parts = [(m * r * np.exp(1j * np.radians(angle)), z) for m, r, angle, z in UNBALANCES]
    second = -sum(part * (z - near) for part, z in parts) / (far - near)
    first = -sum(part for part, _ in parts) - second
    assert unbalances(design) == pytest.approx({near: first, far: second}, rel=1e-9)
    assert design.added_mass == pytest.approx((abs(first) + abs(second)) / 0.1, rel=1e-5)
    assert list(design.counterweights) == ["crank"]
    assert (peaks(design.after) < BALANCED * peaks(design.before)).all()
    assert repro.conditions(design.machine).rocking.holds

    *others, last = design.machine.mechanism.link("crank").counterweights
    moved = design.machine.mechanism.with_link(
        "crank", counterweights=(*others, replace(last, z=1.01 * last.z))
    )
    left = rocking(moved, design.after.dynamics.trajectory).norm().max()
    assert left > DETECTED * peaks(design.before)[1]
    found = repro.conditions(replace(design.machine, mechanism=moved))
    assert found.force.holds
    assert not found.rocking.holds
    assert str(found.rocking.conditions[0]) == "zmx(crank) = 0"
    assert found.rocking.conditions[0].residual == pytest.approx(0.01 * far * second.real)


def test_the_rotating_couple_of_an_in_line_three_is_cancelled():
    machine = engine(THREE, piston=0.0, rotating=0.3)
    design = repro.balance_force(machine, Limits(planes=ENDS))
    size = 3**0.5 * 0.3 * CRANK * PITCH / np.ptp(ENDS)
    outer = size * np.exp(1j * np.radians(30))
    assert unbalances(design) == pytest.approx({ENDS[0]: -outer, ENDS[1]: outer}, rel=1e-9)
    assert peaks(design.after)[1] < BALANCED * peaks(design.before)[1]


@pytest.mark.parametrize("middle", [0.0, 0.4])
def test_least_rocking_takes_half_of_the_pistons_and_leaves_the_force(middle):
    machine = engine(THREE, rotating=0.3, middle=middle)
    limits = Limits(planes=np.add(ENDS, middle), max_added_mass=3.0)
    design = repro.minimise(machine, "rocking", limits, measure="rms")
    size = 3**0.5 * (0.3 + PISTON / 2) * CRANK * PITCH / np.ptp(ENDS)
    outer = size * np.exp(1j * np.radians(30))
    # The load is flat at its least, so a tie of 1e-7 in it leaves the discs 1e-3 of play.
    assert list(unbalances(design).values()) == pytest.approx([-outer, outer], rel=1e-3)
    change = design.after.force - design.before.force
    assert change.norm().max() < BALANCED * PISTON * CRANK * SPEED**2


def test_exact_balance_of_pistons_is_refused_with_the_way_on():
    with pytest.raises(BalanceError, match="--minimise rocking"):
        repro.balance_force(engine(THREE), Limits(planes=ENDS))


def test_shafts_lie_where_the_force_acts_and_say_what_they_leave():
    design = repro.balance_orders(engine((0, 180, 180, 0), middle=0.25), [2])
    assert [link.z for link in design.additions.links] == pytest.approx([0.25, 0.25])
    assert peaks(design.after)[1] < 0.03 * peaks(design.before)[1]  # the fourth order remains
    assert any("shaft1 at z = 0.25 m" in note for note in design.notes)
    assert any("does not cancel the rocking couples" in note for note in design.notes)


def test_one_plane_cancels_only_the_force_and_says_so():
    design = repro.balance_force(rotor())
    force, couple = peaks(design.after) / peaks(design.before)
    assert force < BALANCED < DETECTED < couple
    assert "the counterweight on crank at z = 0 m" in design.notes[0]


@pytest.mark.parametrize(
    "method",
    [
        repro.balance_both,
        lambda machine, limits: repro.balance_orders(machine, [1], limits),
        lambda machine, limits: repro.add_group(machine, "rrr", limits),
        lambda machine, limits: repro.minimise(machine, "force", limits),
    ],
)
def test_other_methods_refuse_planes(method):
    with pytest.raises(InputError, match="cannot use planes"):
        method(rotor(), Limits(planes=ENDS, max_added_mass=1.0))


@pytest.mark.parametrize(
    "planes", [(), (0,), (0, 1, 2), "01", 1.0, (0.1, "100 mm"), (0, np.nan), (0, "1 kg"), (0, None)]
)
def test_bad_planes_are_named(planes):
    with pytest.raises(InputError, match="planes"):
        Limits(planes=planes)


def test_planes_in_the_wrong_unit_earn_a_warning():
    with pytest.warns(ReproWarning, match="plane at 310 m is far"):
        repro.balance_force(rotor(), Limits(planes=(0, 310)))
