"""Each linkage of the appendix comes with a motion that keeps clear of its singular poses."""

import warnings

import numpy as np
import pytest

import repro
from repro.assembly import assemble
from repro.assembly.jacobian import jacobian
from repro.model.motions.base import coordinates
from repro.papers.vanderwijk2020.topology import NUMBERS

OVERCONSTRAINED = 30


@pytest.mark.parametrize("number", NUMBERS)
def test_a_saved_linkage_is_analysed_without_a_warning_and_far_from_a_singular_pose(number):
    with warnings.catch_warnings():
        warnings.simplefilter("error", repro.ReproWarning)
        if number == OVERCONSTRAINED:
            warnings.filterwarnings("ignore", "some joints are redundant")
        machine = repro.loads(repro.example(f"vanderwijk2020/{number}"))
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
