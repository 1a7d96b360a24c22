"""The script of `make mutants`, on this project's files and from end to end on a toy project."""

import shutil
import subprocess
from importlib import import_module

import pytest

from tests.support import ROOT

needs_git = pytest.mark.skipif(
    not (shutil.which("git") and (ROOT / ".git").exists()), reason="this needs a git clone"
)

#: Each line of the model has one fault. The toy's package has the name of the installed one.
TOY = {
    "repro/__init__.py": "",
    "repro/model/__init__.py": "",
    "repro/model/deep/__init__.py": "",
    "repro/model/deep/signs.py": "def seen(x): return -x\ndef unseen(x): return -x\n",
    "papers/page.md": "-1",
    "tests/test_signs.py": """
import pathlib, pytest, subprocess, sys
from repro.model.deep.signs import seen, unseen

@pytest.mark.xdist_group("signs")
def test_in_another_process(tmp_path):
    assert seen(0) == unseen(0) == 0
    code = "from repro.model.deep.signs import seen; print(seen(1), end='')"
    found = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert found == pathlib.Path("papers/page.md").read_text()

def test_the_committed_number():
    assert unseen(1) == -1

def test_broken():
    assert unseen(1) == 7
""",
}


@pytest.fixture
def mutate(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return import_module("mutate")


@pytest.fixture
def toy(mutate, monkeypatch, tmp_path):
    for name, text in TOY.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(mutate, "ROOT", tmp_path)
    monkeypatch.setattr(mutate, "COMPUTING", ("model",))
    return tmp_path


@needs_git
def test_the_copy_has_all_that_the_tests_read(mutate):
    files = set(mutate.project_files(ROOT))
    assert files >= {"papers/briot2009.md", "figures/results.json", "README.md", *mutate.UNFAIR}


def test_faults_are_drawn_from_every_sub_folder_that_computes(mutate):
    files = set(mutate.computing(ROOT))
    assert files >= {*ROOT.glob("repro/model/**/*.py"), *ROOT.glob("repro/assembly/**/*.py")}
    assert not files & {*ROOT.glob("repro/cli/**/*.py"), *ROOT.glob("repro/papers/*/checks/*.py")}


@needs_git
def test_a_toy_project_has_a_fault_caught_a_survivor_and_a_broken_test(
    mutate, toy, monkeypatch, capsys
):
    subprocess.run(["git", "init", "--quiet"], cwd=toy, check=True)
    monkeypatch.setenv("PYTEST_ADDOPTS", "-p no:hypothesispytest")  # it is slow to load
    assert mutate.main(["--jobs", "2"]) == 1
    heading, broken, *verdicts, total = capsys.readouterr().out.splitlines()
    log, place = toy / "build/mutants/survey.log", "repro/model/deep/signs.py"
    assert heading.endswith(str(log))
    assert broken == "tests/test_signs.py::test_broken"
    assert broken in log.read_text()
    assert sorted(verdicts) == [
        f"SURVIVED {place}:2: -x -> x  (1 tests pass)",
        f"caught {place}:1: -x -> x  (tests/test_signs.py::test_in_another_process)",
    ]
    assert total == "1 of 2 faults caught, in 1 modules"
    assert (toy / "build/mutants/project" / place).read_text() == TOY[place]


@pytest.mark.parametrize(
    ("with_fault", "without", "expected"),
    [
        pytest.param(None, 0, "caught", id="the fault hangs"),
        pytest.param(None, None, "UNDECIDED", id="the machine is slow"),
        pytest.param(4, 0, "caught", id="the fault stops an import"),
        pytest.param(4, 4, "UNDECIDED", id="the tests are not found"),
        pytest.param(1, 0, "UNDECIDED", id="no test is named as failed"),
        pytest.param(-9, 0, "UNDECIDED", id="the process is killed"),
    ],
)
def test_a_run_that_breaks_off_counts_only_if_the_fault_is_the_cause(
    with_fault, without, expected, mutate, toy, monkeypatch, tmp_path_factory
):
    survey = object.__new__(mutate.Survey)
    survey.project, survey.folder = toy, tmp_path_factory.mktemp("survey")
    (log := survey.folder / "fault.log").touch()
    monkeypatch.setattr(
        mutate, "_pytest", lambda project, *_, **__: without if project == toy else with_fault
    )
    (fault,) = mutate.drawn(toy, [], 1, 0)
    assert survey.verdict(fault, ["a test"], log)[0] == expected
