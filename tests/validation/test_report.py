import json
import re

from repro import papers
from repro.validation.report import report
from repro.validation.results import Results
from tests.support import ROOT

FIGURES = ROOT / "figures"
COMMITTED = (FIGURES / "report.html").read_text("utf-8")
MANIFEST = json.loads((FIGURES / "manifest.json").read_bytes())


def test_the_committed_report_is_current():
    results = Results.from_data(json.loads((FIGURES / "results.json").read_bytes()))
    records = [papers.record(key) for key in papers.KEYS]
    # The versions are those of whoever made it.
    fresh = report(records, results, MANIFEST, FIGURES)
    same = len({re.sub('<p id="versions">.*', "", text) for text in (fresh, COMMITTED)}) == 1
    assert same, "run `make figures`"


def test_the_report_has_every_item_and_needs_no_other_file():
    assert COMMITTED.count("<figure>") == len(MANIFEST)
    assert {target[:1] for target in re.findall('href="([^"]*)', COMMITTED)} == {"#"}
    assert {source[:5] for source in re.findall('src="([^"]*)', COMMITTED)} == {"data:"}
