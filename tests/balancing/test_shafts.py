import re
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import repro
from repro.balancing.limits import Limits
from repro.balancing.result import save_design
from repro.balancing.shafts import balance_orders
from repro.balancing.shafts.room import MARGIN, Room, Shape
from repro.balancing.steel_disc import STEEL
from repro.errors import BalanceError, InputError
from repro.machines.analysis.orders import spectrum
from tests.support.files import bar, drive, entry, four_bar, link, points, slider
from tests.support.simulator import skip_without_simulator

ENGINE = repro.example("engine")
BARE_ENGINE = re.sub(
    r"\[links.shaft.*?(?=\[\[sliders)|\[\[gears.*?(?=\[\[drives)|G = .*?\n", "", ENGINE, flags=re.S
)


@cache
def engine():
    return repro.loads(BARE_ENGINE)


@cache
def engine_design():
    return balance_orders(engine(), [1, 2])


def peaks(analysis):
    levels = analysis.summary()
    return [levels[name].peak for name in ("shaking force", "shaking moment", "input torque")]


def orders_of(machine, orders, samples=512):
    """Each order's peak force, by a plain sum over the samples."""
    time = machine.time(samples)
    force = repro.dynamics(machine.mechanism, machine.motion, time).force
    waves = np.exp(1j * machine.motion[0].speed * np.outer(time, orders)) / samples
    return sum(np.abs((force.x + 1j * force.y) @ way) for way in (waves, waves.conj()))


def assert_cancelled(design, orders):
    """Under 1e-9, and no longer once any added part is 1 % too heavy."""
    machine, limit = design.machine, 1e-9 * peaks(design.before)[0]
    assert orders_of(machine, orders).max() < limit
    mechanism = machine.mechanism
    detuned = [mechanism.with_link(k.name, mass=1.01 * k.mass) for k in design.additions.links]
    detuned += [
        mechanism.with_counterweight(name, replace(weight, mass=0.01 * weight.mass))
        for name, weight in design.additions.counterweights
    ]
    assert detuned
    for wrong in detuned:
        assert orders_of(replace(machine, mechanism=wrong), orders).max() > 100 * limit


def circles(design):
    """The centre and the radius of what each shaft sweeps."""
    return [
        (k["axle x (m)"] + 1j * k["axle y (m)"], k["eccentricity (m)"] + k["diameter (m)"] / 2)
        for k in (part.sizes for part in design.parts)
    ]


def assert_clear(design, margin):
    machine = design.machine
    old, shafts = design.before.machine.mechanism, circles(design)
    poses = repro.dynamics(machine.mechanism, machine.motion, machine.time(997)).trajectory.poses()
    taken = [np.array([at.x + 1j * at.y for at in old.ground.values()])]
    for body in old.links:
        for first, last in combinations(body.points.values(), 2):
            for share in np.linspace(0, 1, 30):
                at = poses[body.name].apply(first + (last - first) * share)
                taken.append(at.x + 1j * at.y)
    for centre, radius in shafts:
        assert np.abs(np.concatenate(taken) - centre).min() >= radius + margin
    for (first, one), (second, other) in combinations(shafts, 2):
        assert abs(first - second) >= one + other + margin


def test_it_finds_lanchesters_shafts_for_four_cylinders():
    """Each has m r lambda / 8 per cylinder, to first order in lambda = r / l."""
    r, length, mass = 0.04, 0.16, 0.5
    throws = {f"A{k}": (side * r, 0) for k, side in enumerate((1, -1, -1, 1))}
    text = points("ground", O=(0, 0)) + link("crank", com=(0, 0), O=(0, 0), **throws) + drive()
    for k in range(4):
        text += bar(f"rod{k}", f"A{k}", f"B{k}", length, mass=0)
        text += link(f"piston{k}", mass, (0, 0), 0.02, **{f"B{k}": (0, 0)}) + slider(f"piston{k}")
    text += points("near", **{f"B{k}": (length, 0) for k in range(4)})
    design = balance_orders(repro.loads(text), [1, 2], samples=360)

    ratio = r / length
    textbook = 4 * mass * r * (ratio + ratio**3 / 4 + 15 * ratio**5 / 128) / 8
    assert not design.counterweights
    assert [part.sizes["ratio"] for part in design.parts] == [2, -2]
    for part in design.parts:
        assert part.sizes["unbalance (kg m)"] == pytest.approx(textbook, rel=ratio**6)
        assert abs(part.sizes["phase (rad)"]) == pytest.approx(np.pi)
    (first, _), (second, _) = circles(design)
    assert first == pytest.approx(second.conjugate(), abs=1e-4)
    assert "The force has no order 1, so nothing is added for it." in design.notes


def test_three_shafts_leave_the_engine_its_higher_orders_at_no_cost_in_torque():
    design = engine_design()
    before, after = peaks(design.before), peaks(design.after)
    assert (before[0], after[0]) == pytest.approx((6711, 9.887), rel=1e-4)
    assert after[2] == pytest.approx(before[2])
    # The crank, the rod's big end, and half of the 0.6 kg that reciprocates, all at 40 mm.
    assert design.counterweights["crank"].mass == pytest.approx(0.5 + 0.45 + 0.3)
    assert [part.sizes["ratio"] for part in design.parts] == [-1, 2, -2]
    assert ["belt" in part.remark for part in design.parts] == [False, True, False]
    assert_cancelled(design, [1, 2])
    assert_clear(design, 0.008)
    for part in design.parts:
        volume = np.pi * part.sizes["diameter (m)"] ** 2 / 4 * part.sizes["thickness (m)"]
        assert STEEL * volume == pytest.approx(design.machine.mechanism.link(part.name).mass)
    notes = " ".join(design.notes)
    assert "(-0.01512, 0) m would leave none" in notes
    assert re.search(r"block feels.* 49\.6\d* N m of order 2", notes)


def test_the_axles_leave_the_least_moment_that_has_room():
    design = engine_design()
    weight = design.counterweights["crank"]
    crank = weight.at.norm() + np.sqrt(2 * weight.inertia / weight.mass)
    axle, swept = circles(design)[0]
    assert axle == pytest.approx(-(crank + 0.008 + swept), abs=1e-5)
    assert abs(spectrum(design.machine).moment[2]) < 1e-3


def test_a_limit_on_the_moment_splits_the_lone_shaft():
    design = balance_orders(engine(), [1, 2], Limits(max_moment=1, max_added_mass=3))
    assert [part.sizes["ratio"] for part in design.parts] == [-1, -1, 2, -2]
    assert peaks(design.after)[:2] == pytest.approx([9.89, 0.44], abs=0.005)
    assert_clear(design, 0.008)


def test_a_shaft_that_is_there_already_carries_its_part():
    design = balance_orders(repro.loads(ENGINE), [1])
    assert list(design.counterweights) == ["crank", "shaft"]
    assert not design.parts
    assert_cancelled(design, [1])


def test_the_written_file_is_balanced_and_agrees_with_the_simulator(tmp_path):
    source, out = tmp_path / "engine.toml", tmp_path / "out.toml"
    source.write_text(BARE_ENGINE)
    save_design(engine_design(), source, out)
    machine = repro.load(out)
    assert orders_of(machine, [1, 2]).max() < 1e-9 * 6711
    skip_without_simulator()
    assert repro.simulate(machine).agrees


@settings(max_examples=3)
@given(
    st.floats(0.04, 0.12),
    st.floats(-400, 400),
    st.sampled_from([-70, 10]),
    st.sets(st.integers(1, 3), min_size=1, max_size=2),
)
def test_any_four_bar_loses_the_chosen_orders(crank, start, speed, orders):
    text = four_bar(crank, start=start, speed=f"{speed} rad/s")
    design = balance_orders(repro.loads(text), orders, samples=360)
    assert_cancelled(design, sorted(orders))
    assert_clear(design, 0.05 * 0.27)


def test_a_cycle_of_two_turns_has_half_orders():
    text = four_bar().replace(drive(), drive("pinion", start=250)) + link("pinion", G=(0, 0))
    text = text.replace("[ground]", "[ground]\nG = [-0.2, 0]")
    text += entry("gears", link="crank", driver="pinion", ratio=-0.5, phase=125)
    design = balance_orders(repro.loads(text), [0.5, 1.5], samples=720)
    assert list(design.counterweights) == ["crank"]
    assert [part.sizes["ratio"] for part in design.parts] == [0.5, 1.5, -1.5]
    assert_cancelled(design, [0.5, 1.5])


def test_the_discs_keep_to_the_limits():
    limits = Limits(on=["rod"], max_added_mass=2, max_wheel_radius=0.1, min_thickness=0.01)
    design = balance_orders(engine(), [1], limits)
    assert [part.sizes["ratio"] for part in design.parts] == [1, -1]
    assert design.added_mass == pytest.approx(2, rel=1e-5)
    assert design.added_mass <= 2
    assert all(swept <= 0.1 for _, swept in circles(design))
    assert all(part.sizes["thickness (m)"] >= 0.01 for part in design.parts)
    assert_cancelled(design, [1])


def test_a_lone_rotor_needs_only_a_counterweight():
    rotor = repro.loads(points("ground", O=(0, 0)) + link("crank", O=(0, 0)) + drive())
    design = balance_orders(rotor, [1])
    assert not design.parts
    assert_cancelled(design, [1])
    with pytest.raises(BalanceError, match="balanced already"):
        balance_orders(design.machine, [1])


def test_the_inside_of_a_plate_has_no_room():
    plate = Shape(np.array([[0, 4, 4j]]), 0.5)
    assert plate.distance(np.array([1 + 1j, -2 + 1j])) == pytest.approx([-1.5, 1.5])


@pytest.mark.parametrize(
    ("orders", "limits", "fault"),
    [
        ([3], {}, "nothing of order 3 to cancel. Its largest orders are 1 "),
        ([0.5], {}, "multiples of 1"),
        ([2], {"max_ratio": 1.5}, "order 2 cannot.*Raise max-ratio to 2"),
        ([2], {"wheels_on": ["rod"]}, "Add ground"),
        ([2], {"max_wheel_radius": 0.002}, "Ease max-wheel-radius"),
        ([1], {"max_added_mass": 1}, "Allow more mass"),
        ([1], {"max_force": 100}, "Ease max-force"),
    ],
)
def test_a_refusal_says_what_would_help(orders, limits, fault):
    with pytest.raises(BalanceError, match=fault):
        balance_orders(engine(), orders, Limits(**limits))


def test_shafts_do_not_apply_to_a_drive_that_swings():
    with pytest.raises(BalanceError, match="constant speed"):
        balance_orders(repro.loads(four_bar(amplitude=20, period=1)), [1])


@pytest.mark.parametrize(
    "orders", [[], [0], [-1], [np.nan], [np.inf], ["1"], "12", 2, range(1, 10)]
)
def test_bad_orders_are_refused(orders):
    with pytest.raises(InputError, match="order"):
        balance_orders(engine(), orders)


def test_the_note_on_the_block_counts_the_weight_of_the_links():
    text = "gravity = [0, -9.81]\n" + ENGINE.replace("3000 rpm", "60 rpm")
    design = balance_orders(repro.loads(text), [2])
    found = spectrum(design.machine)
    assert f"{abs(found.block_torque[1]):.4g} N m of order 1" in " ".join(design.notes)
    assert abs(found.block_torque[1]) < 0.7 * abs(found.moment[1] - found.torque[1])


def test_the_margin_is_a_share_of_the_largest_part_even_if_that_is_a_disc():
    rotor = points("ground", O=(0, 0)) + link("crank", com=(0, 0), gyration=0.1, O=(0, 0)) + drive()
    machine = repro.loads(rotor)
    room = Room.of(machine.mechanism, repro.analyse(machine).dynamics.trajectory)
    assert room.margin == pytest.approx(MARGIN * 2 * 0.1 * np.sqrt(2))
