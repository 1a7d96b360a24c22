"""Without the system's libGL, Exudyn or SymPy, a command names the cure and loses nothing."""

import json
import os
import shutil
import subprocess
import sys

import pytest

import repro
from repro import papers
from repro.validation import proofs, report, simulator
from tests.support import ROOT
from tests.support.command import run

KEY = "poursafar2017"


@pytest.fixture
def no_libgl(monkeypatch):
    def load(_):
        raise ImportError("libGL.so.1: cannot open shared object file: No such file or directory")

    monkeypatch.setattr(simulator, "find_spec", lambda _: object())
    monkeypatch.setattr(simulator, "import_module", load)


@pytest.mark.skipif(sys.platform != "linux", reason="only the Linux wheel links libGL")
def test_a_real_failure_to_load_libgl_is_an_error_that_names_the_package(tmp_path):
    if simulator.find_spec("exudyn") is None:
        pytest.skip("Exudyn is not installed")
    (tmp_path / "libGL.so.1").touch()
    done = subprocess.run(
        [sys.executable, "-m", "repro", "verify", KEY, "--simulate"],
        env=os.environ | {"LD_LIBRARY_PATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout) == (2, "")
    (line,) = done.stderr.splitlines()
    assert "libGL.so.1" in line
    assert "libgl1" in line


@pytest.mark.usefixtures("no_libgl")
@pytest.mark.parametrize("command", ["analyse a.toml --simulate", "figures --only simulation"])
def test_every_command_that_simulates_names_the_cure(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.toml").write_text(repro.example("crank_rocker"))
    outcome = run(*command.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert "libgl1" in outcome.err


def test_another_failure_to_load_is_passed_on_in_one_line(monkeypatch):
    def load(_):
        raise ImportError("wrong wheel:\n  try another")

    monkeypatch.setattr(simulator, "find_spec", lambda _: object())
    monkeypatch.setattr(simulator, "import_module", load)
    with pytest.raises(repro.InputError, match="does not load: wrong wheel: try another"):
        simulator.require()


@pytest.mark.usefixtures("no_libgl")
def test_a_rebuild_restores_committed_output_but_leaves_the_simulators(tmp_path, monkeypatch):
    """One paper stands for all five."""
    committed = json.loads((ROOT / "figures/results.json").read_bytes())
    results = {
        name: [row for row in rows if row["paper"] == KEY] for name, rows in committed.items()
    }
    for name in (KEY, "views"):
        shutil.copytree(ROOT / "figures" / name, tmp_path / name)
    shutil.copy(ROOT / "figures/manifest.json", tmp_path)
    (tmp_path / "results.json").write_text(json.dumps(results | {"claims": []}))
    (tmp_path / KEY / "fig07.svg").unlink()
    simulation = tmp_path / KEY / "simulation.svg"
    simulation.write_text("<svg>as it was</svg>")
    monkeypatch.setattr(papers, "KEYS", (KEY,))
    monkeypatch.setattr(proofs, "available", lambda: False)
    monkeypatch.setattr(report, "OPENING", KEY)

    with pytest.warns(repro.ReproWarning, match="left untouched") as warned:
        manifest = repro.figures(out=tmp_path)

    assert "libgl1" in str(warned[0].message)
    assert "SymPy" in str(warned[1].message)
    assert (tmp_path / KEY / "fig07.svg").exists()
    assert simulation.read_text() == "<svg>as it was</svg>"
    assert manifest[-1]["item"] == "simulation"
    assert json.loads((tmp_path / "results.json").read_bytes()) == results
    assert "as it was</svg>" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.usefixtures("no_libgl")
def test_a_new_folder_gets_no_figure_of_the_simulator(tmp_path):
    with pytest.warns(repro.ReproWarning, match="need Exudyn"):
        manifest = repro.figures(KEY, out=tmp_path)
    items = [entry["item"] for entry in manifest]
    assert "fig7" in items
    assert "simulation" not in items
