"""Fill the generated parts of the README and the papers' pages from ``figures/``.

Usage: python scripts/pages.py

A part is whatever lies between ``<!-- generated: NAME -->`` and ``<!-- end -->``.
"""

import csv
import json
import re
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from repro import papers
from repro.drawing.sheet import Table
from repro.validation import errata, tables
from repro.validation.claims import Status
from repro.validation.proofs import tables as proof_tables
from repro.validation.rebuild import Rebuild
from repro.validation.results import Results

ROOT = Path(__file__).parents[1]
FIGURES = ROOT / "figures"
_PART = re.compile(r"(<!-- generated: ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)

Parts = dict[str, Callable[[], str]]


def markdown(table: Table) -> str:
    """Columns that are empty throughout are left out."""
    if not table.rows:
        return "None.\n"
    kept = [n for n in range(len(table.header)) if any(row[n] != "" for row in table.rows)]
    rows = [table.header, ["---"] * len(table.header), *table.rows]
    cells = ([re.sub(r"([|*<])", r"\\\1", str(row[n])) for n in kept] for row in rows)
    return "".join(f"| {' | '.join(row)} |\n" for row in cells)


def _with_legend(corrections: Table) -> str:
    return f"{markdown(corrections)}\n{textwrap.fill(errata.LEGEND, 100)}\n"


def _source_link(function: str) -> str:
    parts = function.split(".")
    for cut in range(len(parts) - 1, 0, -1):
        if (ROOT / (file := f"{'/'.join(parts[:cut])}.py")).is_file():
            return f"[`{'.'.join(parts[cut - 1 :])}`](../{file})"
    return ""


def _equations(results: Results, key: str) -> str:
    table = tables.equations(results, papers.record(key))
    rows = [
        (where, text, _source_link(str(name)), status) for where, text, name, status in table.rows
    ]
    return markdown(Table(table.header, rows))


def _proofs(results: Results) -> str:
    sources = sorted({theorem.restates for theorem in results.theorems if theorem.restates})
    lead = (
        "`repro verify --prove` shows these [in exact arithmetic](../docs/validation.md#proofs),"
        " for all dimensions and masses. P is the linear momentum, and H the angular. A misprinted"
        " claim is proved as corrected."
    )
    if sources:
        lead += f" The theorems are those of {' and '.join(sources)}, and are counted there."
    blocks = [
        f"{textwrap.fill(lead, 100)}\n",
        markdown(proof_tables.theorems(results.theorems)),
        f"{textwrap.fill(f'These misprints fail the proof. {proof_tables.LEGEND}', 100)}\n",
        markdown(proof_tables.residuals(results.theorems)),
        "Not proved:\n",
        "".join(
            f"{textwrap.fill(f'- {gap.statement}', 100, subsequent_indent='  ')}\n"
            for gap in results.unproved
        ),
    ]
    return "\n".join(blocks)


def _figures(entries: list[dict[str, Any]]) -> Iterator[str]:
    for entry in entries:
        first, *others = (f"../figures/{name}" for name in entry["files"])
        title = f"**{entry['item']}.** {entry['caption']}"
        if first.endswith(".csv"):
            header, *rows = csv.reader(
                (FIGURES / entry["files"][0]).read_text("utf-8").splitlines()
            )
            yield f"{title} ([CSV]({first}))\n\n{markdown(Table(header, rows))}"
        elif entry["item"].startswith("appendix"):
            yield f"- [{entry['caption']}]({first})\n"
        else:
            data = "".join(f" ([data]({name}))" for name in others if name.endswith(".csv"))
            yield f"{title}{data}\n\n![{entry['item']}]({first})\n"


def _paper_parts(key: str, results: Results, manifest: list[dict[str, Any]]) -> Parts:
    def own(table: Table) -> str:
        return markdown(tables.without_paper(table))

    entries = [entry for entry in manifest if entry["paper"] == key]
    return {
        "reference": lambda: f"{papers.record(key).reference}\n\n{own(tables.scoreboard(results))}",
        "corrections": lambda: _with_legend(errata.corrections(results)),
        "errata": lambda: markdown(errata.explanations(results)),
        "undecided": lambda: own(tables.with_status(results, Status.UNDECIDED)),
        "open": lambda: own(tables.with_status(results, Status.NOT_REPRODUCED)),
        "unchecked": lambda: markdown(tables.unchecked(papers.record(key))),
        "proofs": lambda: _proofs(results),
        "equations": lambda: _equations(results, key),
        "claims": lambda: markdown(tables.claims(results.claims)),
        "simulations": lambda: own(tables.simulations(results)),
        "figures": lambda: "\n".join(_figures(entries)).replace(")\n\n- [", ")\n- ["),
    }


def _readme_parts(results: Results) -> Parts:
    def linked(table: Table) -> Table:
        rows = [
            (f"[{k}](papers/{k}.md)" if k in papers.KEYS else k, *rest) for k, *rest in table.rows
        ]
        return Table(table.header, rows)

    return {
        "holds": lambda: textwrap.fill(tables.what_holds(results), 100) + "\n",
        "scoreboard": lambda: markdown(linked(tables.scoreboard(results))),
        "errata": lambda: _with_legend(linked(errata.headlines(results, per_paper=2))),
    }


def pages() -> dict[Path, str]:
    """Each page as it should be."""
    results = Results.from_data(json.loads((FIGURES / "results.json").read_bytes()))
    manifest = json.loads((FIGURES / "manifest.json").read_bytes())
    parts = {
        ROOT / "papers" / f"{k}.md": _paper_parts(k, results.of_paper(k), manifest)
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
