"""The pages' Markdown for tables, paragraphs and equations. Equations are LaTeX in math blocks."""

import re
import textwrap
from collections.abc import Iterable

from repro.drawing.sheet import Table
from repro.validation.blocks import Block, Display, Heading, Line, Remark, SymbolList
from repro.validation.equations.notations import LATEX
from repro.validation.equations.typesetting import typeset, typeset_symbols


def _escaped(text: str) -> str:
    return re.sub(r"([|*<])", r"\\\1", text)


def _cell(value: object) -> str:
    if isinstance(value, SymbolList):
        return f"$`{typeset_symbols(value.symbols, LATEX)}`$"
    return _escaped(str(value))


def table(shown: Table) -> str:
    rows = [shown.header, ["---"] * len(shown.header), *shown.rows]
    return "".join(f"| {' | '.join(map(_cell, row))} |\n" for row in rows)


def paragraph(text: str, indent: str = "") -> str:
    """Wrap the text, but never inside a link, or before what Markdown would take for a list."""
    glued = re.sub(r" (?=[-+%]|\d+[.)] |[^\[\]]*\]\()", "\0", text)
    lines = textwrap.fill(
        glued, 100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return lines.replace("\0", " ") + "\n"


def bullets(lines: Iterable[str]) -> str:
    return "".join(paragraph(f"- {line}", "  ") for line in lines)


def anchor(heading: str) -> str:
    """The name that GitHub gives a heading, for a link to it."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _rows(line: Line) -> list[str]:
    """An equation's rows for LaTeX's ``aligned``: label, equation and number, all flush left."""
    first, *others = typeset(line.reading, LATEX, line.unit)
    label, where = (rf"\text{{{text}}}" if text else "" for text in (line.label, line.where))
    where = where.replace("†}", r"}^\dagger")
    rows = [f"&{label}&&{first}", *(rf"&&&\qquad{other}" for other in others)]
    return [*rows[:-1], f"{rows[-1]}&&{where}"]


def _markup(block: Block) -> str:
    match block:
        case Heading(text):
            return f"### {text}\n"
        case Remark(lead, text):
            return paragraph(f"**{lead}** {_escaped(text)}")
        case Table():
            return table(block)
        case Display(lines):
            rows = "\\\\\n".join(row for line in lines for row in _rows(line))
            return f"```math\n\\begin{{aligned}}\n{rows}\n\\end{{aligned}}\n```\n"
    return paragraph(_escaped(str(block)))


def markdown(blocks: Iterable[Block]) -> str:
    return "\n".join(map(_markup, blocks))
