"""The comparison of the methods, and the commands that it prints."""

import shlex

import pytest

import repro
from tests.support.command import run


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my machine.toml").write_text(repro.example("engine"))
    (tmp_path / "five_bar.toml").write_text(repro.example("five_bar"))


def test_each_command_of_a_comparison_writes_the_design_that_was_compared():
    found = run("balance", "my machine.toml", "--max-ratio", 3, "--scatter", 2, "--json").json()
    designed = [entry for entry in found["methods"] if "--by" not in entry["method"]]
    assert len(designed) == 4
    for entry in designed:
        design = entry["design"]
        assert design, entry["reason"]
        assert design["before"] == found["before"]
        assert run(*shlex.split(entry["command"])[1:], "--json", "--out", "b.toml").json() == design
        written = repro.analyse(repro.load("b.toml")).summary()
        for name, level in design["after"].items():
            assert written[name].peak == pytest.approx(level["peak"], rel=1e-6, abs=1e-9)
        if "--exact both" in entry["method"]:
            assert written["shaking force"].peak + written["shaking moment"].peak < 1e-9
            assert design["scatter"]["moment"] > 0.01


def test_a_comparison_says_why_a_method_does_not_apply():
    outcome = run("balance", "five_bar.toml", "--wheels-on", "ground")
    designs, _, refusals = outcome.out.partition("No design:\n")
    assert outcome.status == 0
    assert "repro balance five_bar.toml --exact force\n" in designs
    assert [line.partition(":")[0].strip() for line in refusals.splitlines()][-3:] == [
        "--exact both --by rrr",
        "--exact both --by rrp",
        "--orders 1,2",
    ]
