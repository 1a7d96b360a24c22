"""Text that would exhaust the parser is refused, and text that only looks so is not."""

import tomllib

import pytest

import repro
from repro.files.text import MOST_BYTES, parse_toml
from tests.support.files import four_bar

DOTTED = ".".join("a" * 40)
REFUSED = {
    "2000 parts": ("a." * 2000 + "a = 1", "dotted parts"),
    "40,000 parts": ("[" + "a." * 40_000 + "a]", "dotted parts"),
    "quoted parts": ("x = {" + "'a' . \"#\"\t. " * 2000 + "a = 1}", "dotted parts"),
    "after a string": ("x = { y = '''a'''', " + "a." * 2000 + "a = 1 }", "dotted parts"),
    "hexadecimal": ("format = 0x" + "f" * 5000, "huge number"),
    "binary in a list": ("gravity = [0b" + "1" * 50_000 + "]", "huge number"),
    "decimal": ("duration = -" + "1_0" * 5000, "huge number"),
    "arrays": ("x = " + "[" * 300 + "]" * 300, "open brackets"),
    "tables": ("x = " + "{a=" * 100_000, "open brackets"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_it_is_refused_by_line_before_it_is_parsed(name, monkeypatch):
    text, message = REFUSED[name]
    monkeypatch.setattr(tomllib, "loads", lambda _: pytest.fail("it was parsed"))
    with pytest.raises(repro.InputError, match=f"line 2 has .*{message}"):
        repro.loads(f"# it's a \"comment\n{text}\n{four_bar()}")


@pytest.mark.parametrize(
    "text",
    [
        f"# {DOTTED} {'[' * 40} {'1' * 600}",
        f'"{DOTTED}\\"{"[" * 40}" = \'{DOTTED}\\\'',
        f'x = """\n""{DOTTED}\\\n{"{" * 40}"""""',
        f"x = [0.{'1' * 600}, {'1' * 600}e-600, 0x{'0' * 600}1]",
        f"x = [{'[1.5, 2.5], ' * 40}]",
    ],
    ids=["comment", "strings", "long string", "long numbers", "many numbers"],
)
def test_what_only_looks_so_is_read(text):
    assert parse_toml(text) == tomllib.loads(text)


def test_a_file_at_the_limit_is_read_and_never_written_past_it(tmp_path):
    source, out = tmp_path / "a.toml", tmp_path / "b.toml"
    weights = {"crank": repro.Counterweight(1.0, repro.Vec(-0.1, 0.0))}

    def pad(size):
        source.write_bytes((four_bar() + "#").encode().ljust(size, b"."))

    pad(MOST_BYTES - 200)
    repro.save_counterweights(weights, source, out)
    pad(MOST_BYTES)
    assert not repro.load(source).mechanism.link("crank").counterweights
    with pytest.raises(repro.InputError, match="limited to 1,000,000"):
        repro.save_counterweights(weights, source, out)
    assert repro.load(out).mechanism.link("crank").counterweights
    pad(MOST_BYTES + 1)
    with pytest.raises(repro.InputError, match="larger than the limit"):
        repro.load(source)
