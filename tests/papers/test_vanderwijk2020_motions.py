"""Each linkage of the appendix comes with a motion that keeps clear of its singular poses."""

import numpy as np
import pytest

import repro
from repro.assembly import assemble
from repro.assembly.jacobian import jacobian
from repro.files import saving
from repro.model.motions.base import coordinates
from repro.notices import collecting, warn
from repro.papers.vanderwijk2020.topology import NUMBERS

# These machines come from files, and so share no traced program with the paper's other tests.
pytestmark = pytest.mark.xdist_group("saved linkages")

OVERCONSTRAINED = 30
REDUNDANT = pytest.mark.filterwarnings("ignore:some joints are redundant")


def loaded_example(name, monkeypatch):
    """``loads(example(name))`` with its warnings, from the load by which saving checks its text."""
    by_text = {}

    def loads(text):
        with collecting() as found:
            by_text[text] = repro.loads(text), found
        return by_text[text][0]

    monkeypatch.setattr(saving, "loads", loads)
    _header, text = repro.example(name).split("\n\n", 1)
    machine, found = by_text[text]
    warn(*found)
    return machine


@pytest.mark.parametrize(
    "number", [pytest.param(n, marks=REDUNDANT if n == OVERCONSTRAINED else ()) for n in NUMBERS]
)
def test_a_saved_linkage_is_analysed_without_a_warning_and_far_from_a_singular_pose(
    number, monkeypatch
):
    """The suite's settings make any other warning an error."""
    machine = loaded_example(f"vanderwijk2020/{number}", monkeypatch)
    analysis = repro.analyse(machine)

    # The reactions grow as the inverse of the least singular value of the joints' equations.
    mechanism = machine.mechanism
    poses = assemble(mechanism, *coordinates(machine.motion, machine.time(24))).poses
    matrix = jacobian(mechanism, poses, driven=True)
    least = np.linalg.svd(matrix, compute_uv=False)[:, -1]
    assert least.min() > 0.2 * least.max()

    # No reaction is what the motors' peak torque would give on a lever of 2 cm.
    reaction = max(joint.force.norm().max() for joint in analysis.reactions)
    assert reaction * 0.02 < abs(analysis.input_torque).max()
