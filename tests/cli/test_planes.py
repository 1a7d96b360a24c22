"""``--planes``, from a file to a file."""

import pytest

from tests.support.command import run
from tests.support.engines import ROTOR, UNBALANCES


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    weights = (
        f'[[counterweights]]\nlink = "crank"\nmass = {mass}\nat = [{radius}, 0]\nz = {z}\n'
        for mass, radius, _, z in UNBALANCES
    )
    (tmp_path / "rotor.toml").write_text(ROTOR + "".join(weights))


def test_a_rotor_balanced_in_two_planes_is_written_with_them():
    assert not run("conditions", "rotor.toml", "--json").json()["rocking"]["holds"]
    flags = "--exact", "force", "--planes", "-2 cm,300mm", "--out", "still.toml", "--json"
    design = run("balance", "rotor.toml", *flags).json()
    assert [disc["z"] for disc in design["counterweights"]] == pytest.approx([-0.02, 0.3])
    written = run("conditions", "still.toml", "--json").json()
    assert written["force"]["holds"]
    assert written["rocking"]["holds"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--orders 1 --planes 0,1", "--planes goes with"),
        ("--minimise rocking --max-added-mass 1", "needs --planes"),
        ("--exact force --planes 1", "two values of z"),
    ],
)
def test_a_misuse_of_planes_is_named(flags, message):
    outcome = run("balance", "rotor.toml", *flags.split())
    assert outcome.status == 2
    assert message in outcome.err
