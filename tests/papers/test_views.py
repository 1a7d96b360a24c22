import pytest

from repro import papers
from repro.papers.reproduce import views_job
from tests.support import ROOT


@pytest.mark.parametrize(
    "key", [pytest.param(k, marks=pytest.mark.xdist_group(k)) for k in papers.KEYS]
)
def test_the_committed_views_are_current(key):
    files = dict(views_job(key).views)
    assert f"views/{key}.json" in files
    for name, content in files.items():
        assert content.agrees_with(ROOT / "figures" / name), f"{name}: run `make figures`"
