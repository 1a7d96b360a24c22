"""The validation report: one HTML file that needs nothing else."""

import base64
import csv
import json
import platform
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from html import escape
from importlib import metadata, resources
from pathlib import Path
from typing import Any
from urllib.parse import quote

from repro import __version__
from repro.drawing.sheet import Table
from repro.validation import errata, proofs, tables
from repro.validation.blocks import Block, Heading
from repro.validation.claims import Status
from repro.validation.conditions import conditions, shown_above
from repro.validation.crosscheck import TOLERANCE
from repro.validation.equations.values import SYMBOLS
from repro.validation.hypertext import folded, html, table
from repro.validation.open_claims import open_claims
from repro.validation.proofs import tables as proof_tables
from repro.validation.record import Record
from repro.validation.results import Results
from repro.validation.showcases import OPENING, Shown
from repro.viewing import assets, embed

Entries = Sequence[Mapping[str, Any]]  #: the entries of the manifest


def view_file(name: str) -> str:
    """Where the data of a view is stored, within the report's folder."""
    return f"views/{name}.json"


def stored_table(file: Path) -> Table:
    header, *rows = csv.reader(file.read_text(encoding="utf-8").splitlines())
    return Table(header, rows)


def _data_address(image: Path) -> str:
    if image.suffix == ".gif":
        return f"data:image/gif;base64,{base64.b64encode(image.read_bytes()).decode()}"
    text = " ".join(
        image.read_text(encoding="utf-8").replace("'", "&apos;").replace('"', "'").split()
    )
    return "data:image/svg+xml," + quote(text, safe=" '<>=/:;,()")


def _with_repeats_marked(manifest: Entries, folder: Path) -> Iterator[Mapping[str, Any]]:
    """The entries. One that repeats an earlier paper's drawing has that entry as ``same_as``."""
    first: dict[bytes, Mapping[str, Any]] = {}
    for entry in manifest:
        file = folder / entry["files"][0]
        original = first.setdefault(file.read_bytes(), entry) if file.suffix == ".svg" else entry
        yield entry if original is entry else {**entry, "same_as": original}


def _figure(entry: Mapping[str, Any], folder: Path) -> str:
    files = [folder / name for name in entry["files"]]
    if original := entry.get("same_as"):
        key = original["paper"]
        content = f'<p>This is {original["item"]} of <a href="#{key}">{key}</a>.</p>'
    elif image := next((file for file in files if file.suffix in (".svg", ".gif")), None):
        source = _data_address(image)
        content = f'<img alt="{escape(entry["caption"])}" src="{source}">'
    else:
        content = table(stored_table(files[0]))
    command = f"repro figures {entry['paper']} --only {entry['item']} --out figures"
    caption = f"<b>{entry['item']}.</b> {escape(entry['caption'])}<br><code>{command}</code>"
    return f"<figure>{content}<figcaption>{caption}</figcaption></figure>"


def _view(name: str, folder: Path) -> str:
    shown: Shown = json.loads((folder / view_file(name)).read_bytes())
    caption = f"<figcaption>{escape(shown['caption'])}</figcaption>"
    return f'<figure class="moving" id="view-{name}">{caption}{embed(shown["view"])}</figure>'


def _versions() -> str:
    found = [f"reactionless {__version__}", f"Python {platform.python_version()}"]
    for name in ("jax", "jaxlib", "numpy", "scipy", "matplotlib", "exudyn", "sympy"):
        with suppress(metadata.PackageNotFoundError):  # the last two are optional
            found.append(f"{name} {metadata.version(name)}")
    return ", ".join(found)


def _overview(records: Sequence[Record], results: Results) -> Iterator[str]:
    yield '<h2 id="scoreboard">What holds, by paper</h2>'
    yield table(tables.scoreboard(results))
    yield "<p>Every equation, printed number and quantitative statement is a claim, checked against"
    yield "a sum over rigid bodies by <code>repro verify</code>. A claim or a slip that is"
    yield "repeated, as the chapter briot2016 repeats the two other Briot papers, counts once."
    yield "</p><ul>"
    for status, meaning in (tables.MEANINGS | {tables.FITTED: tables.FITTED_MEANING}).items():
        yield f'<li><span class="{status}">{status}</span>: {meaning}.</li>'
    yield '</ul><h2 id="errata">Corrections that matter to a machine</h2>'
    yield "<p>Each paper's section has all its corrections.</p><ul>"
    for erratum, text in errata.headlines(results):
        key = erratum.paper
        yield f'<li><a href="#{key}">{key}</a>, {erratum.where}. {escape(text)}</li>'
    yield '</ul><h2 id="open">Still open</h2>'
    for status in (Status.UNDECIDED, Status.NOT_REPRODUCED):
        blocks: list[Block] = []
        for record in records:
            found = list(open_claims(status, record, results))
            blocks += [Heading(record.key), *found] if found else []
        count = sum(claim.status is status for claim in results.distinct)
        yield folded(f"{count} claims are {status.replace('-', ' ')}", html(blocks))
    yield '<h2 id="proofs">Proofs</h2>'
    if results.theorems:
        yield "<p>The code that designs each mechanism runs on symbols, and its momentum is reduced"
        yield "exactly by the equations of its joints: <code>repro verify --prove</code>. Each"
        yield "paper's section has the assumptions, and what each misprint leaves.</p>"
        own = proof_tables.verdicts(t for t in results.theorems if not t.restates)
        yield folded(f"All {len(own.rows)} theorems", table(own))
    else:
        yield f"<p>SymPy was not installed. To add it, {escape(proofs.HOW_TO_INSTALL)}</p>"
    yield '<h2 id="simulator">The independent simulator</h2>'
    if not results.simulations:
        yield "<p>Exudyn could not run here. <code>repro verify --simulate</code> says why.</p>"
        return
    yield "<p>Exudyn gets only bodies, joints, gears, the start and the driven coordinates."
    yield f"Its base loads and motor efforts must agree with ours within {TOLERANCE:.0e} of the"
    yield "unbalanced peak: <code>repro verify --simulate</code>.</p>"
    yield folded(f"All {len(results.simulations)} simulations", table(tables.simulations(results)))


def _conditions(record: Record, entries: Entries, folder: Path) -> Iterator[str]:
    by_item = {entry["item"]: entry for entry in entries}
    values = stored_table(folder / by_item[SYMBOLS]["files"][0])
    for method in record.methods.values():
        if method.quantities:
            yield html([Heading(method.title)])
            yield from (_figure(by_item[item], folder) for item in method.schematics)
            yield html(conditions(method, values))


def _claims(key: str, results: Results) -> str:
    notes = "".join(f"<li>{escape(note)}</li>" for note in tables.shared_notes(results.claims))
    return (
        f"<p><code>repro verify {key}</code> After ± stands what rounding allows.</p>"
        f"{table(tables.claims(results.claims))}<p>Notes:</p><ol>{notes}</ol>"
    )


def _paper(record: Record, results: Results, entries: Entries, folder: Path) -> Iterator[str]:
    yield f'<h2 id="{record.key}">{record.key}</h2>'
    yield f"<p>{escape(record.reference)} {escape(record.version)}</p>"
    yield _view(record.key, folder)
    title = "The balance conditions, corrected"
    yield folded(title, "\n".join(_conditions(record, entries, folder)))
    title = f"{len(results.errata)} errata, as printed and as corrected"
    yield folded(title, html(errata.explained(errata.ranked(results), record, results)))
    title = f"{len(results.claims)} claims, printed beside computed"
    yield folded(title, _claims(record.key, results))
    title = f"{record.equations} equations, and the function that holds each"
    yield folded(title, table(tables.equations(results, record)))
    if results.theorems:
        unproved = "".join(f"<li>{escape(gap.statement)}</li>" for gap in results.unproved)
        yield folded(
            f"{len(results.theorems)} theorems, and the exact residuals of the misprints",
            "<p>P is the linear momentum, and H the angular momentum.</p>"
            + table(proof_tables.theorems(results.theorems))
            + f"<p>{escape(proof_tables.LEGEND)}</p>"
            + table(proof_tables.residuals(results.theorems))
            + f"<p>Not proved:</p><ul>{unproved}</ul>",
        )
    if record.unchecked:
        title = f"{len(record.unchecked)} statements that are not checked"
        yield folded(title, table(tables.unchecked(record)))
    figures = [_figure(e, folder) for e in entries if e["item"] not in shown_above(record)]
    content = f'<div class="figures">{"".join(figures)}</div>'
    yield folded(f"{len(figures)} more figures and tables", content)


def report(records: Sequence[Record], results: Results, manifest: Entries, folder: Path) -> str:
    """The report, with the views and the files of ``manifest`` embedded from ``folder``."""
    style = (resources.files(__package__) / "report.css").read_text("utf-8")
    places = {"scoreboard": "What holds", "errata": "Corrections", "open": "Still open"}
    places |= {"proofs": "Proofs", "simulator": "Simulator"}
    places |= {record.key: record.key for record in records}
    lines = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>reactionless: validation report</title><style>{style}</style>",
        f"{assets()}</head><body>",
        "<h1>Five papers on dynamic balancing: validation report</h1>",
        f"<p><b>What holds.</b> {escape(tables.what_holds(results))}</p>",
        _view(OPENING, folder),
        "<p>We worked from the papers' texts and have not seen their figures. Ours are recomputed",
        "from text and captions, and a misprint may come from our copy of the text.</p>",
        "<nav>",
        *(f'<a href="#{place}">{title}</a>' for place, title in places.items()),
        "</nav>",
        *_overview(records, results),
    ]
    marked = list(_with_repeats_marked(manifest, folder))
    for record in records:
        entries = [entry for entry in marked if entry["paper"] == record.key]
        lines += _paper(record, results.of_paper(record.key), entries, folder)
    lines += [
        f'<h2>Versions</h2><p id="versions">{_versions()}.</p>',
        "<p><code>make figures</code> regenerates this report.</p></body></html>\n",
    ]
    return "\n".join(lines)
