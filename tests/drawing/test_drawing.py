import io

import matplotlib
from PIL import Image

import repro
from repro.drawing.charts.plots import Panel, plot
from repro.drawing.style import GREY, styled


def test_the_line_for_zero_lies_above_the_grid():
    with styled():
        axes = plot([Panel("t", "y", [0, 1], {"y": [-1.0, 1.0]})]).figure.axes[0]
    (zero,) = (line for line in axes.lines if line.get_color() == GREY)
    assert zero.zorder > axes.yaxis.zorder


def test_a_legend_of_several_rows_is_even_and_reads_from_left_to_right():
    names = [f"the curve of the number {n}" for n in range(4)]
    with styled():
        figure = plot([Panel("t", "y", [0, 1], dict.fromkeys(names, (0.0, 1.0)))] * 2).figure
        figure.draw_without_rendering()
    boxes = {text.get_text(): text.get_window_extent() for text in figure.legends[0].get_texts()}
    assert sorted(names, key=lambda name: (-round(boxes[name].y0), boxes[name].x0)) == names
    assert boxes[names[0]].x0 == boxes[names[2]].x0


def test_an_animation_moves_and_changes_no_global_setting(tmp_path):
    before = dict(matplotlib.rcParams)
    repro.save_animation(repro.loads(repro.example("shaper")), tmp_path / "a.gif")
    assert Image.open(io.BytesIO((tmp_path / "a.gif").read_bytes())).n_frames == 48
    assert dict(matplotlib.rcParams) | {"backend": None} == before | {"backend": None}
