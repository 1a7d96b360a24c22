"""Rounding noise rewrites nothing, and any real difference does."""

import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from repro.drawing.charts.plots import Panel, plot
from repro.drawing.style import styled
from repro.papers.reproduce import table_content
from repro.validation.rebuild import Content, Rebuild
from repro.validation.results import Results, Simulation
from tests.support.command import run

X = np.linspace(0, 1, 200)


def files(noise=0.0, amplitude=1.0, label="F (N)"):
    """A large curve beside a cancelled one, and a small curve in a panel of its own."""
    jitter = noise * np.random.default_rng(0).normal(size=(3, len(X)))
    curves = {"bare": 1e3 * (np.sin(7 * X) + jitter[0]), "balanced": 1e3 * jitter[1]}
    small = {"bare": 1e-6 * amplitude * (np.cos(7 * X) + jitter[2])}
    with styled():
        drawing = plot([Panel("t (s)", label, X, curves), Panel("t (s)", "M (N m)", X, small)])
        return {"a.svg": Content(drawing.render("svg")), "a.csv": table_content(drawing.data)}


def rebuilt(folder, contents):
    done = Rebuild(folder)
    for name, content in contents.items():
        done.offer(name, content)
    return done


@pytest.mark.parametrize(
    ("change", "replaced"),
    [
        ({"noise": 1e-13}, []),
        ({"noise": 5e-10}, []),  # enough to tip last digits
        ({"amplitude": 1 + 1e-5}, ["a.csv"]),
        ({"amplitude": 1.1}, ["a.svg", "a.csv"]),
        ({"label": "G (N)"}, ["a.svg", "a.csv"]),
    ],
)
def test_only_a_real_change_rewrites_a_figure(tmp_path, change, replaced):
    assert rebuilt(tmp_path, files()).added == ["a.svg", "a.csv"]
    assert rebuilt(tmp_path, files(**change)).replaced == replaced


def gif(dots):
    frames = [Image.new("L", (50, 50), shade) for shade in (0, 90)]
    frames[1].paste(255, (0, 0, dots, 1))
    buffer = io.BytesIO()
    frames[0].save(buffer, "GIF", save_all=True, append_images=frames[1:])
    return Content(buffer.getvalue())


def test_a_few_pixels_do_not_rewrite_an_animation(tmp_path):
    rebuilt(tmp_path, {"a.gif": gif(1)})
    assert rebuilt(tmp_path, {"a.gif": gif(3)}).agreeing
    assert rebuilt(tmp_path, {"a.gif": gif(50)}).replaced


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data + b"more",
        lambda data: b"\xff" + data,
    ],
)
def test_a_damaged_file_is_restored(tmp_path, damage):
    contents = files() | {"a.gif": gif(1)}
    for name, content in contents.items():
        (tmp_path / name).write_bytes(damage(content.data))
    assert rebuilt(tmp_path, contents).replaced == list(contents)
    assert all((tmp_path / name).read_bytes() == c.data for name, c in contents.items())


def test_a_last_digit_stays_as_it_was_only_while_noise_could_tip_it():
    stored = Results([], [Simulation("toy", "four-bar", 2.6e-5, 512, 1e-3, 256, 0.52, None, [])])

    def after(**changes):
        return Results([], [replace(stored.simulations[0], **changes)]).rounded(stored)

    assert after(error=2.66e-5, force_left=0.5250001) == stored
    assert after(error=3e-5) != stored
    assert after(force_left=0.526) != stored


def test_the_command_names_what_it_restores_and_ends_with_how_many_agree(tmp_path):
    arguments = "figures", "briot2012", "--only", "table1", "--only", "table2", "--out", tmp_path
    assert "wrote 3 files" in run(*arguments).out
    kept, lost = (tmp_path / f"briot2012/table{n}.csv" for n in (1, 2))
    written, content = kept.stat().st_mtime_ns, lost.read_bytes()
    lost.unlink()
    first, last = run(*arguments).out.splitlines()
    assert first == f"wrote {lost}, which was missing"
    assert last.startswith("2 of 3 files agree")
    assert (kept.stat().st_mtime_ns, lost.read_bytes()) == (written, content)
