from pathlib import Path

import pytest

import repro
from repro.files.appending import with_additions
from repro.model.additions import Additions
from tests.support.files import four_bar

ENGINE = repro.example("engine")
WEIGHTS = {"crank": repro.Counterweight(1.25, repro.Vec(-0.04, 0.01), 2e-4)}
WEIGHTED = Additions(counterweights=tuple(WEIGHTS.items()))


def test_the_file_keeps_its_text_and_gains_weights_in_its_own_units():
    text = with_additions(ENGINE, WEIGHTED)
    assert text.startswith(ENGINE)
    assert "mass = 1250.0\nat = [-40.0, 10.0]\ninertia = 200000.0" in text


@pytest.mark.parametrize(
    "text",
    [
        ENGINE + '[[Counterweights]]\nlink = "crank"\nmass = 1 # old\nat = [0, 0]',
        'counterweights = [{ link = "crank", mass = 1, at = [0, 0] }] # old\n' + ENGINE,
    ],
    ids=["tables", "inline"],
)
def test_earlier_counterweights_and_line_ends_stay(text):
    written = with_additions(text.replace("\n", "\r\n"), WEIGHTED)
    assert "# old" in written
    assert written.count("\n") == written.count("\r\n")
    weights = repro.loads(written).mechanism.link("crank").counterweights
    assert [weight.mass for weight in weights] == pytest.approx([0.001, 1.25])


def test_the_input_is_replaced_only_when_asked_even_through_a_link(tmp_path):
    source, alias = tmp_path / "a.toml", tmp_path / "b.toml"
    source.write_text(ENGINE)
    alias.hardlink_to(source)
    with pytest.raises(repro.InputError, match="is the input file"):
        repro.save_counterweights(WEIGHTS, source, alias)
    assert source.read_text() == ENGINE
    repro.save_counterweights(WEIGHTS, source, source, overwrite=True)
    assert "[[counterweights]]" in source.read_text()


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    source, out = tmp_path / "a.toml", tmp_path / "b.toml"
    source.write_text(ENGINE)
    out.write_text("old")

    def disk_full(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", disk_full)
    with pytest.raises(repro.InputError, match="No space left"):
        repro.save_counterweights(WEIGHTS, source, out)
    assert out.read_text() == "old"
    assert sorted(tmp_path.iterdir()) == [source, out]


SCATTERED = """
# The first load.
[[loads]]
link = "rocker"
against = "crank"
table = "{folder}torque.csv"  # measured

[[counterweights]]
link = "crank"
mass = 0.1
at = [-0.02, 0]

# The second load.
[[loads]]
link = "crank"
torque = 2
"""


def test_entries_stay_with_their_comments_when_a_table_is_renamed_or_a_point_is_added(tmp_path):
    (tmp_path / "torque.csv").write_text("0,1\n180,2\n360,1\n")
    (source := tmp_path / "a.toml").write_text(four_bar() + SCATTERED.format(folder=""))
    (out := tmp_path / "new/b.toml").parent.mkdir()
    repro.save_counterweights({"crank": repro.Counterweight(1, repro.Vec(-0.1, 0))}, source, out)
    assert out.read_text().startswith(four_bar() + SCATTERED.format(folder="../"))

    pinned = Additions(points={"rocker": {"P": repro.Vec(0.1, 0.0)}})
    text = with_additions(source.read_text(), pinned, tmp_path)
    assert "P = [0.1, 0.0]" in text
    assert text.endswith(SCATTERED.format(folder=""))
