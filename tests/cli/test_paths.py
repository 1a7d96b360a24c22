"""No path and no stream gives a traceback, or costs the user a file."""

import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

import repro
from repro.cli import main
from repro.output import write_atomically
from tests.support import ROOT
from tests.support.command import run
from tests.support.files import four_bar

OUTPUTS = {
    "analyse a.toml --csv": ".csv",
    "analyse a.toml --plot": ".svg",
    "analyse a.toml --animate": ".gif",
    "balance a.toml --exact force --out": ".toml",
    "balance a.toml --exact force --plot": ".svg",
    "figures poursafar2017 --out": ".svg",
}
BAD = ("locked", "loop", "x" * 300, f"new/{'x' * 300}", "a\0b", "a.toml/under", "folder", "pipe")
needs_full = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.toml").write_text(four_bar())
    for suffix in set(OUTPUTS.values()):
        Path(f"locked{suffix}").write_text(four_bar())
        Path(f"locked{suffix}").chmod(0o444)
        Path(f"loop{suffix}").symlink_to(f"loop{suffix}")
        Path(f"folder{suffix}/manifest.json").mkdir(parents=True)
        os.mkfifo(f"pipe{suffix}")


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.mark.parametrize("command", OUTPUTS)
def test_a_bad_output_is_refused_by_name_before_the_work(command, monkeypatch):
    monkeypatch.setattr("repro.cli.process.prepare", lambda: pytest.fail("the work began"))
    before = contents()
    for name in BAD:
        status, out, err = run(*command.split(), name + OUTPUTS[command])
        assert (status, out) == (2, ""), name
        assert name.split("\0")[0] in err
    assert contents() == before


@pytest.mark.parametrize("command", ["analyse", "conditions", "balance --exact force"])
def test_a_bad_input_is_refused_by_name(command):
    for name in set(BAD) - {"locked", "pipe"}:
        status, _, err = run(*command.split(), f"{name}.toml")
        assert status == 2
        assert name.split("\0")[0] in err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("balance locked.toml --exact force --out locked.toml --overwrite", "read-only"),
        ("balance pipe.toml --exact force --out b.toml", "is a pipe"),
        ("analyse a.toml --csv b --plot b/c.svg", "would replace b"),
        ("analyse a.toml --csv missing/../a.toml", "would replace a.toml"),
        ("analyse a.toml --plot b.svg --animate b.mp4", "must end in .gif"),
    ],
)
def test_outputs_that_clash_write_nothing(command, message):
    before = contents()
    status, _, err = run(*command.split())
    assert (status, contents()) == (2, before)
    assert message in err


def test_the_library_refuses_the_same_paths():
    machine = repro.loads(four_bar())
    for name in (*BAD, "\ud800"):
        with pytest.raises(repro.InputError, match="cannot write"):
            repro.save_animation(machine, f"{name}.gif")
        with pytest.raises(repro.InputError, match="cannot write"):
            repro.save_counterweights({}, "a.toml", f"{name}.toml")
    with pytest.raises(repro.InputError, match="cannot read"):
        repro.load("a\0b")


def test_the_longest_name_and_a_link_can_be_written():
    Path("link").symlink_to("x" * 255)
    write_atomically(Path("link"), "text")
    assert Path("link").is_symlink()
    assert Path("x" * 255).read_text() == "text"


@needs_full
@pytest.mark.parametrize(
    "command", ["--help", "--version", "example", "analyse a.toml --json", "conditions a.toml"]
)
def test_a_full_or_closed_standard_output_is_an_error(command, capsys):
    with Path("/dev/full").open("w") as full:
        for stream in (full, None):
            with redirect_stdout(stream), pytest.raises(SystemExit) as stop:
                main(command.split())
            assert stop.value.code == 2
            assert "cannot write to standard output" in capsys.readouterr().err


def test_a_reader_that_has_gone_gets_one_line_and_status_2():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "repro", "example", "engine"]
    done = subprocess.run(command, cwd=ROOT, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.returncode == 2
    assert done.stderr == "error: cannot write to standard output: Broken pipe\n"


def test_without_standard_error_no_message_lands_among_the_results(capsys):
    with redirect_stderr(None), pytest.raises(SystemExit) as stop:
        main(["example", "nothing"])
    assert (stop.value.code, capsys.readouterr().out) == (2, "")
