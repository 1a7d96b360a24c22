import numpy as np
import pytest

import repro
from examples import optimise_six_bar as script


def test_all_the_parameters_beat_alpha_alone_within_the_limits(monkeypatch, capsys):
    monkeypatch.setattr(script, "SAMPLES", 360)
    designs = script.main()
    assert "The simulator confirms" in capsys.readouterr().out

    machines = [script.EXAMPLE.machine(**script.inputs(x)) for x in designs.values()]
    paper, alpha_alone, best = (repro.analyse(machine).summary() for machine in machines)
    peaks = [summary["input torque"].peak for summary in (paper, alpha_alone, best)]
    assert peaks == pytest.approx([880, 833, 506], rel=0.01)  # as in docs/api.md
    assert (script.measures(designs["all"])[1] > -1e-5).all()
    assert (np.abs(designs["all"] - 0.5) <= 0.5 + 1e-9).all()
    assert max(best["shaking force"].peak, best["shaking moment"].peak) < 1e-9 * peaks[-1]

    machine = machines[-1]
    inertia = 1.01 * machine.mechanism.link("link5").inertia
    detuned = machine.mechanism.with_link("link5", inertia=inertia)
    moment = repro.dynamics(detuned, machine.motion, machine.time()).moment
    assert np.abs(moment).max() > 1e-6 * peaks[-1]
