"""Fill the generated parts of the README and the papers' pages from ``figures/``.

Usage: python scripts/pages.py

A part is whatever lies between ``<!-- generated: NAME -->`` and ``<!-- end -->``.
"""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from repro import papers
from repro.drawing.sheet import Table
from repro.validation import errata, tables
from repro.validation.claims import Status
from repro.validation.conditions import conditions, shown_above
from repro.validation.equations.values import SYMBOLS
from repro.validation.markdown import anchor, bullets, markdown, paragraph, table
from repro.validation.open_claims import open_claims
from repro.validation.rebuild import Rebuild
from repro.validation.record import Erratum, Record
from repro.validation.report import stored_table
from repro.validation.results import Results

ROOT = Path(__file__).parents[1]
FIGURES = ROOT / "figures"
_PART = re.compile(r"(<!-- generated: ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)

Parts = dict[str, Callable[[], str]]


def _link(erratum: Erratum, text: str, folder: str = "") -> str:
    """A link to an erratum on the page of the paper that first prints it."""
    key = erratum.id.partition("/")[0]
    original = papers.record(key).errata[erratum.name]
    return f"[{text}]({folder}{key}.md#{anchor(errata.title(original))})"


def _picture(entry: dict[str, Any]) -> str:
    image, *others = (f"../figures/{name}" for name in entry["files"])
    data = "".join(f" ([data]({name}))" for name in others if name.endswith(".csv"))
    caption = paragraph(f"**{entry['item']}.** {entry['caption']}{data}")
    return f"![{entry['item']}]({image})\n\n{caption}"


def _figures(entries: list[dict[str, Any]]) -> Iterator[str]:
    """Tables and the drawings of an appendix are only linked."""
    appendix, listed = [], []
    for entry in entries:
        item, file = entry["item"], f"../figures/{entry['files'][0]}"
        if item.startswith("appendix"):
            appendix.append(f"[{int(item.removeprefix('appendix'))}]({file})")
        elif file.endswith(".csv"):
            listed.append(f"[{item}]({file}). {entry['caption']}")
        else:
            yield _picture(entry)
    if appendix:
        listed.insert(0, f"The linkages of the appendix: {', '.join(appendix)}.")
    yield bullets(listed)


def _paper_parts(record: Record, results: Results, manifest: list[dict[str, Any]]) -> Parts:
    entries = {entry["item"]: entry for entry in manifest if entry["paper"] == record.key}
    values = stored_table(FIGURES / entries[SYMBOLS]["files"][0])
    own = [erratum for erratum in errata.ranked(results) if not erratum.repeated]
    repeated = [erratum for erratum in results.errata if erratum.repeated]
    others = [entry for item, entry in entries.items() if item not in shown_above(record)]

    def method(name: str) -> str:
        shown = record.methods[name]
        pictures = (_picture(entries[item]) for item in shown.schematics)
        return "\n".join([*pictures, markdown(conditions(shown, values))])

    return {
        "reference": lambda: paragraph(f"{record.reference} {record.version}"),
        **{name: partial(method, name) for name in record.methods},
        "holds": lambda: paragraph(tables.what_holds(results)),
        "errata": lambda: markdown(errata.explained(own, record, results)),
        "repeated": lambda: bullets(f"{slip.where}: {_link(slip, slip.id)}" for slip in repeated),
        "undecided": lambda: markdown(open_claims(Status.UNDECIDED, record, results)),
        "open": lambda: markdown(open_claims(Status.NOT_REPRODUCED, record, results)),
        "unchecked": lambda: bullets(
            f"{row['where']}. The claim: {row['statement']} Our reason: {row['reason']}"
            for row in record.unchecked
        ),
        "unproved": lambda: bullets(gap.statement for gap in results.unproved),
        "figures": lambda: "\n".join(_figures(others)),
    }


def _readme_parts(results: Results) -> Parts:
    board = tables.scoreboard(results)
    rows = [(f"[{k}](papers/{k}.md)" if k in papers.KEYS else k, *rest) for k, *rest in board.rows]
    return {
        "holds": lambda: paragraph(tables.what_holds(results)),
        "scoreboard": lambda: table(Table(board.header, rows)),
        "errata": lambda: bullets(
            f"{_link(erratum, f'{erratum.paper}, {erratum.where}', 'papers/')}. {text}"
            for erratum, text in errata.headlines(results)
        ),
    }


def pages() -> dict[Path, str]:
    """Each page as it should be."""
    results = Results.from_data(json.loads((FIGURES / "results.json").read_bytes()))
    manifest = json.loads((FIGURES / "manifest.json").read_bytes())
    parts = {
        ROOT / "papers" / f"{k}.md": _paper_parts(papers.record(k), results.of_paper(k), manifest)
        for k in papers.KEYS
    }
    parts[ROOT / "README.md"] = _readme_parts(results)
    return {
        path: _PART.sub(
            lambda found, own=own: f"{found[1]}{own[found[2]]()}{found[3]}", path.read_text("utf-8")
        )
        for path, own in parts.items()
    }


if __name__ == "__main__":
    done = Rebuild(ROOT)
    for page, text in pages().items():
        done.offer(str(page.relative_to(ROOT)), text)
    print(done.summary("pages"))
