"""Saving pictures from threads, and with names that Matplotlib would warn of."""

import re
import warnings
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import matplotlib
import pytest

import repro
from repro.drawing.sheet import Drawing
from repro.notices import Notice, collecting
from tests.support.yokes import yoke

FOREIGN = "曲柄"


def analysis(name="crank", **motion):
    text = re.sub(r"['\"]?crank['\"]?", f'"{name}"', yoke(**motion))
    return repro.analyse(repro.loads(text))


def settings():
    return dict(matplotlib.rcParams.copy()) | {"backend": None}, list(warnings.filters)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["png", "pdf", "svg"])
def test_missing_letters_give_our_notice_and_no_other_warning(tmp_path, kind):
    path = tmp_path / f"a.{kind}"
    with collecting() as found:
        repro.save_plot(analysis(FOREIGN), path)
    assert [k.notice for k in found] == [Notice.MISSING_LETTERS] * (kind != "svg")
    if kind == "svg":
        assert FOREIGN in path.read_text("utf-8")
        assert "Last Resort" not in path.read_text("utf-8")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("motion", [{}, {"acceleration": "1 rad/s^2"}], ids=["cycle", "instant"])
def test_a_name_wider_than_the_page_gives_no_warning(tmp_path, motion):
    repro.save_plot(analysis("W" * 100, **motion), tmp_path / "a.svg")


def test_a_plot_takes_no_warning_from_another_thread(tmp_path, monkeypatch):
    rendering, warned, render = Event(), Event(), Drawing.render

    def paused(self, kind):
        rendering.set()
        assert warned.wait(60)
        return render(self, kind)

    monkeypatch.setattr(Drawing, "render", paused)
    result = analysis()
    with pytest.warns(UserWarning, match="my own"), ThreadPoolExecutor(1) as pool:  # noqa: PT031
        saving = pool.submit(repro.save_plot, result, tmp_path / "a.svg")
        assert rendering.wait(60)
        warnings.warn("my own", stacklevel=1)
        warned.set()
        saving.result()


@pytest.mark.filterwarnings("error")
def test_threads_write_the_files_of_one_and_leave_all_settings_alone(tmp_path):
    usual, foreign = analysis(), analysis(FOREIGN)
    jobs = [
        (repro.save_plot, foreign, "foreign.png"),
        (repro.save_plot, usual, "usual.png"),
        (repro.save_page, foreign, "page.html"),
        (repro.save_animation, usual.machine, "motion.gif"),
    ]

    def run(folder, save, subject, name):
        with collecting() as found:
            save(subject, tmp_path / folder / name)
        return (tmp_path / folder / name).read_bytes(), [k.notice for k in found]

    alone = [run("alone", *job) for job in jobs]
    assert [notices for _, notices in alone] == [[Notice.MISSING_LETTERS], [], [], []]
    with matplotlib.rc_context({"font.size": 17}), ThreadPoolExecutor(4) as pool:
        before = settings()
        together = [pool.submit(run, "together", *job) for job in jobs]
        assert [future.result() for future in together] == alone
        assert settings() == before
