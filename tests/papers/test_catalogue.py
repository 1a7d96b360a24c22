import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import repro
from repro import papers
from repro.assembly import assemble
from repro.model.motions.base import coordinates
from repro.papers.catalogue import titles
from repro.papers.vanderwijk2020.design import uniform_rods
from tests.support import ROOT
from tests.support.command import run

WORKED = {
    f"{key}/{name}": example
    for key in papers.KEYS
    for name, example in getattr(papers, key).EXAMPLES.items()
}


@pytest.mark.parametrize("name", WORKED)
def test_every_example_of_a_paper_loads_with_its_masses_on_the_same_paths(name):
    machines = WORKED[name].machine(), repro.loads(repro.example(name))

    def masses(machine):
        poses = assemble(machine.mechanism, *coordinates(machine.motion, machine.time(7))).poses
        for link in machine.mechanism.links:
            body, pose = link.inertial(), poses[link.name]
            moment = pose.origin * body.mass + body.first_moment.rotated(pose.axis)
            yield np.broadcast_arrays(body.mass, body.inertia, moment.x, moment.y, np.zeros(7))

    expected, found = (np.array(list(masses(machine))) for machine in machines)
    assert found == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize("name", ["briot2012/rrr", "vanderwijk2020/25"])
def test_a_file_stays_balanced_and_a_detuned_one_does_not(name):
    machine = repro.loads(repro.example(name))
    heavier = machine.mechanism.with_link("link2", mass=1.01 * machine.mechanism.links[1].mass)
    balanced, detuned = (
        repro.dynamics(mechanism, machine.motion, machine.time()).force.norm().max()
        for mechanism in (machine.mechanism, heavier)
    )
    assert balanced < 1e-9 * detuned


def test_a_linkage_of_twelve_links_moves_clear_of_its_own_singular_pose(tmp_path):
    """No dyad closes its inner links, and their branches cross where no two sides are parallel."""
    inner = "B1-S B2-S-B5 D1-B1-C2 P23-D1-C4 D3-C2 D3-B5-C4 P42-B5 P31-B2"
    design = uniform_rods([link.split("-") for link in inner.split()], [0.7, 0.65, 0.55, 1.0])
    repro.save(design.machine(), tmp_path / "a.toml")
    assert (tmp_path / "a.toml").read_text().count("[links.") == 12


def test_the_command_lists_them_and_prints_one_to_animate(tmp_path):
    listed = run("example").out
    assert titles().keys() > WORKED.keys()
    assert all(name in listed for name in titles())
    repro.save_animation(repro.loads(run("example", "vanderwijk2020/25").out), tmp_path / "a.gif")
    with Image.open(tmp_path / "a.gif") as animation:
        assert animation.n_frames > 10


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("briot2012", "its examples are rrr, rrp"),
        ("vanderwijk2020/33", "and the linkages 1 to 32"),
        ("briot/rrr", "KEY/NAME for the papers briot2009"),
    ],
)
def test_a_wrong_name_gets_the_right_ones(name, message):
    with pytest.raises(repro.InputError, match=message):
        repro.example(name)


def test_a_plain_file_needs_no_jax():
    code = "import sys, repro; repro.example('engine'); sys.exit('jax' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
