"""Warnings are data with one wording, and threads do not disturb each other's."""

import ast
import warnings
from concurrent.futures import ThreadPoolExecutor
from string import Formatter
from threading import Barrier

import pytest

import repro
from repro.notices import Notice, collecting
from tests.support import ROOT
from tests.support.files import four_bar

PARALLELOGRAM = four_bar(0.1, 0.3, 0.1, 0.3, start=60)
TREES = {
    file.relative_to(ROOT / "repro").as_posix(): ast.parse(file.read_text("utf-8"))
    for file in (ROOT / "repro").rglob("*.py")
}


def calls(owner):
    """Each call of an attribute of ``owner`` in the package, with its file."""
    for file, tree in TREES.items():
        for node in ast.walk(tree):
            match node:
                case ast.Call(ast.Attribute(ast.Name(name), attribute)) if name == owner:
                    yield file, attribute, node


def test_every_notice_is_used_and_is_given_the_details_that_its_text_names():
    for file, name, call in calls("Notice"):
        named = {field for _, field, _, _ in Formatter().parse(Notice[name].value) if field}
        assert {keyword.arg for keyword in call.keywords} == named, f"{file}: {name}"
    assert {name for _, name, _ in calls("Notice")} == set(Notice.__members__)


def test_a_warning_has_its_kind_and_details_and_points_at_the_caller():
    with pytest.warns(repro.ReproWarning) as caught:
        repro.loads(PARALLELOGRAM)
    (found,) = caught
    assert found.message.notice is Notice.CHANGE_POINT
    assert found.message.details["links"] == "coupler and rocker"
    assert found.filename == __file__


def test_a_thread_that_collects_takes_no_warning_from_another():
    inside = Barrier(2, timeout=60)

    def collect():
        with collecting() as found:
            inside.wait()
            inside.wait()
        return found

    with ThreadPoolExecutor(1) as pool:
        collected = pool.submit(collect)
        inside.wait()
        with pytest.warns(repro.ReproWarning, match="change point"):
            repro.loads(PARALLELOGRAM)
        inside.wait()
    assert collected.result() == []


def test_threads_give_the_results_of_one_and_leave_the_filters_alone(tmp_path):
    machine = repro.loads(four_bar())

    def work(number):
        repro.save(machine, path := tmp_path / f"{number}.toml")
        design = repro.balance_force(repro.load(path), repro.Limits(max_radius="4 inch"))
        repro.save_design(design, path, path, overwrite=True)
        return path.read_text("utf-8"), design.before.summary()

    alone, filters = work(-1), list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == [alone] * 8
    assert warnings.filters == filters
