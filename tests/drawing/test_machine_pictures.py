"""Plots and animations of holds, short moves and many turns, also from threads."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

import matplotlib
import numpy as np
import pytest

import repro
from repro.drawing.charts.excerpts import frame_times
from repro.drawing.charts.loads import loads_figure
from repro.drawing.schematic.animation import animate
from repro.drawing.style import styled
from tests.support.alarms import four_bar, lone_slider, rotor

SHORT_MOVE = "duration = 20\n" + four_bar(end=360, duration=0.05)
MANY_TURNS = "duration = 4.8\n" + rotor()


def plotted(text):
    with styled():
        return loads_figure(repro.analyse(repro.loads(text)))


def test_a_thread_that_styles_later_and_ends_later_restores_the_users_settings():
    before, entered, left = matplotlib.rcParams["font.size"], Event(), Event()

    def second():
        with styled():
            entered.set()
            left.wait()

    with ThreadPoolExecutor(1) as pool:
        with styled():
            pool.submit(second)
            entered.wait(0.1)
        left.set()
    assert matplotlib.rcParams["font.size"] == before


def test_a_force_that_passes_through_zero_draws_without_a_warning():
    machine = repro.loads(lone_slider(amplitude=0.1, period=1))
    result = repro.dynamics(machine.mechanism, machine.motion, machine.time(4))
    with styled():
        assert animate(machine.mechanism, result).startswith(b"GIF")


@pytest.mark.parametrize(
    ("text", "span", "axis"),
    [(SHORT_MOVE, 0.06, 0.06), (MANY_TURNS, 0.1, 360)],
    ids=["short move", "many turns"],
)
def test_pictures_show_the_part_that_tells_and_say_so(text, span, axis):
    time, note = frame_times(repro.loads(text))
    assert time == pytest.approx(np.arange(48) * span / 48)
    figure = plotted(text)
    assert figure.axes[0].get_xlim() == pytest.approx((0, axis), rel=0.01)
    assert figure.get_suptitle() == note != ""


def test_frames_follow_a_long_move_without_skipping():
    time, note = frame_times(repro.loads(rotor(end=360 * 48, duration=1)))
    assert len(time) == 240
    assert time[1] == pytest.approx(1 / 48 / 24, rel=0.2)
    assert note.startswith("The first")


def test_rounding_error_is_not_plotted_as_a_load():
    _, moment, _, bearing = plotted(rotor()).axes
    assert not moment.lines[0].get_ydata().any()
    assert bearing.get_ylim()[0] < 0 < 39.48 < bearing.get_ylim()[1]
