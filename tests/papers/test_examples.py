"""A worked example is the paper's design, is balanced anew for any change, or says why not."""

import subprocess
import sys

import jax
import numpy as np
import pytest

import repro
from repro import papers
from repro.assembly import assemble
from repro.papers import briot2009, briot2012, briot2016, parts, poursafar2017
from repro.papers.briot2012.checks import inference
from tests.support import ROOT

EXAMPLES = {
    f"{paper.__name__.rpartition('.')[2]}/{name}": example
    for paper in (briot2009, briot2012, briot2016, poursafar2017)
    for name, example in paper.EXAMPLES.items()
}


def peaks(mechanism, machine):
    loads = repro.dynamics(mechanism, machine.motion, machine.time(24))
    return np.array([loads.force.norm().max(), abs(loads.moment).max()])


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_balanced_anew_when_every_input_changes(name):
    example, random = EXAMPLES[name], np.random.default_rng(0)
    changes = {s: (x or 0.1) * random.uniform(0.98, 1.02) for s, x in example.inputs.items()}
    machine = example.machine(**changes)
    scale = peaks(parts.unbalanced(machine.mechanism), machine)
    assert (peaks(machine.mechanism, machine) < 1e-10 * scale).all()

    link = next(link for link in machine.mechanism.links if link.counterweights)
    detuned = machine.mechanism.with_link(link.name, mass=1.01 * link.mass)
    assert peaks(detuned, machine)[0] > 1e-5 * scale[0]


def test_the_gantry_moves_the_platform_as_its_own_coordinates_do():
    robot = briot2009.examples.idler(briot2009.EXAMPLES["idler"].inputs).mechanism()
    free, carried = (assemble(m, -0.1, 0.03, 0.4).poses for m in (robot, parts.on_gantry(robot)))
    for name in robot.names:
        assert np.allclose(jax.tree.leaves(carried[name]), jax.tree.leaves(free[name]), atol=1e-12)


def test_the_six_bars_run_at_the_fitted_speed():
    fitted = inference.fitted_speed(papers.record("briot2012"))
    assert briot2012.EXAMPLES["rrp"].inputs["speed"] == round(fitted)


@pytest.mark.parametrize(
    ("name", "changes", "error", "message"),
    [
        ("briot2012/rrr", {"k2": 0.1}, repro.InputError, "no input 'k2'; the inputs are l1, "),
        ("briot2012/rrr", {"m1": np.nan}, repro.InputError, "m1 must be a finite number"),
        ("briot2012/rrr", {"m1": [1.0, 2.0]}, repro.InputError, "m1 must be a finite number"),
        ("briot2012/rrr", {"speed": 0}, repro.InputError, "speed must be above zero"),
        ("briot2012/rrr", {"d": 0.4}, repro.AssemblyError, "d = 0.4 .* link2 and link3 miss"),
        ("briot2012/rrr", {"m4": 0.2}, repro.InertiaError, "m4 = 0.2 .* gyration of link 4"),
        ("briot2012/rrp", {"r_cp1": 0.1}, repro.InertiaError, "on link link1 is -2 kg"),
        ("briot2012/rrp", {"r_cp3": 0}, repro.InertiaError, "r_cp3 = 0 .* infinite mass"),
        ("briot2009/idler", {"r_cp2": 1}, repro.InertiaError, "infinite mass"),
        ("briot2009/idler", {"xf": -0.4}, repro.AssemblyError, "link5 and link6 miss"),
        ("briot2009/idler", {"xf": 0.1}, repro.AssemblyError, "link5 and link6 miss"),
        ("briot2016/idler", {"l_EF": -1}, repro.InputError, "l_EF must be above zero"),
        ("poursafar2017/leg", {"m2": -0.1}, repro.InertiaError, "mass of link link2"),
        ("poursafar2017/manipulator", {"Rb": 0.6}, repro.AssemblyError, "at t = 0 s"),
    ],
)
def test_a_change_that_cannot_be_built_is_refused_with_its_cause(name, changes, error, message):
    with pytest.raises(error, match=message):
        EXAMPLES[name].machine(**changes)


def test_a_traced_function_can_return_a_machine():
    machine = jax.eval_shape(lambda speed: EXAMPLES["briot2012/rrp"].machine(speed=speed), 10.0)
    assert machine.cyclic is True
    assert machine.duration.shape == ()


def test_a_paper_loads_on_first_use():
    code = (
        "import sys; from repro import papers;"
        "print('numpy' in sys.modules, *papers.briot2012.EXAMPLES, hasattr(papers, 'x'))"
    )
    found = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert found.stdout == "False rrr rrp False\n"
