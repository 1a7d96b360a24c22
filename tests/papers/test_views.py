from repro.papers.reproduce import views_job
from tests.support import ROOT
from tests.support.papers import each_paper


@each_paper
def test_the_committed_views_are_current(key):
    files = dict(views_job(key).views)
    assert f"views/{key}.json" in files
    for name, content in files.items():
        assert content.agrees_with(ROOT / "figures" / name), f"{name}: run `make figures`"
