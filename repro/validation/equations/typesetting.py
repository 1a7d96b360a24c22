"""Typesetting a formula from the same parse tree that a test evaluates.

Terms stay in the paper's order, and a highlight can cover any run of them.
"""

import ast
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from repro.numerics.formulas import as_python, parse, sides, symbol_of
from repro.validation.equations.formula import Reading
from repro.validation.equations.notations import Notation

#: A line is broken before it gets longer than about this many visible characters.
_LINE = 50
#: A name is a letter, an index with or without an underscore, and perhaps a prime. The lambda of
#: a paper is spelt as in Unicode, because Python keeps the usual spelling for itself.
_NAME = re.compile(r"(alpha|beta|gamma|theta|lamda|phi|[A-Za-z])_?(\w*)('?)")
_SIGNS = {ast.Add: "+", ast.Sub: "-"}


class _Piece(NamedTuple):
    """A term with the sign before it, if any."""

    sign: str
    column: int  #: where the sign stands in the source
    term: ast.expr


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and type(node.op) in _SIGNS


def _is_tall(node: ast.expr) -> bool:
    return any(isinstance(part, ast.Div | ast.List) for part in ast.walk(node))


@dataclass(frozen=True)
class _Setter:
    source: str  #: the formula as Python parses it
    marks: tuple[range, ...]
    notation: Notation

    def _is_marked(self, start: int, end: int | None) -> bool:
        return any(mark.start <= start and (end or start + 1) <= mark.stop for mark in self.marks)

    def _covered(self, node: ast.expr) -> bool:
        return self._is_marked(node.col_offset, node.end_col_offset)

    def pieces(self, node: ast.expr, sign: str = "") -> Iterator[_Piece]:
        """The terms of a sum, of which the first has this ``sign``."""
        if isinstance(node, ast.BinOp) and _is_sum(node):
            own = _SIGNS[type(node.op)]
            yield from self.pieces(node.left, sign)
            yield _Piece(own, self.source.index(own, node.left.end_col_offset), node.right)
        else:
            yield _Piece(sign, -1, node)

    def row(self, pieces: Iterable[_Piece]) -> str:
        """Typeset terms side by side. Neighbours that are highlighted share one highlight."""
        parts: list[tuple[bool, str]] = []
        for sign, column, term in pieces:
            if sign:
                spacing = self.notation.signs["operand"] if sign != "=" else ""
                parts.append((self._is_marked(column, None), spacing + self.notation.signs[sign]))
            covered = self._covered(term)
            inner = replace(self, marks=()) if covered else self  # highlights do not nest
            parts.append((covered, inner.factor(term)))
        runs = groupby(parts, lambda part: part[0])
        texts = ((marked, "".join(text for _, text in run)) for marked, run in runs)
        return "".join(self.notation.mark.format(t) if marked else t for marked, t in texts)

    def sum(self, node: ast.expr) -> str:
        return self.row(self.pieces(node))

    def _bracketed(self, node: ast.expr) -> str:
        brackets = self.notation.tall_brackets if _is_tall(node) else self.notation.brackets
        return brackets.format(self.sum(node))

    def factor(self, node: ast.expr) -> str:
        """Typeset one factor of a product, in brackets if it is a sum."""
        notation = self.notation
        if _is_sum(node):
            return self._bracketed(node)
        if self._covered(node):
            return notation.mark.format(replace(self, marks=()).factor(node))
        if symbol_of(node):
            return self.symbol(node)
        match node:
            case ast.BinOp(ast.UnaryOp(ast.USub(), top), ast.Div(), bottom):
                fraction = notation.fraction.format(self.sum(top), self.sum(bottom))
                return notation.signs["negative"] + fraction
            case ast.BinOp(top, ast.Div(), bottom):
                return notation.fraction.format(self.sum(top), self.sum(bottom))
            case ast.BinOp(left, ast.Mult(), right) if not isinstance(right, ast.UnaryOp):
                return self.factor(left) + notation.signs["*"] + self.factor(right)
            case ast.BinOp(base, ast.Pow(), exponent):
                return self._power(base, self.sum(exponent))
            case ast.UnaryOp(ast.USub(), operand):
                return notation.signs["negative"] + self.factor(operand)
            case ast.Call(ast.Name("sqrt"), [argument]):
                return notation.root.format(self.sum(argument))
            case ast.Call(ast.Name(function), [argument]):
                shown = self.factor(argument) if symbol_of(argument) else self._bracketed(argument)
                return notation.function.format(function, shown)
            case ast.List([upper, lower]):
                return notation.column.format(self.sum(upper), self.sum(lower))
            case ast.Constant():
                return notation.number.format(self.source[node.col_offset : node.end_col_offset])
        raise ValueError(f"cannot typeset {ast.unparse(node)} in {self.source}")

    def _power(self, base: ast.expr, exponent: str) -> str:
        if not symbol_of(base):
            return self.notation.superscript.format(self._bracketed(base), exponent)
        if self._covered(base):
            return self.notation.mark.format(self.symbol(base, exponent))
        return self.symbol(base, exponent)

    def symbol(self, node: ast.expr, exponent: str = "") -> str:
        """Typeset a symbol. Dots and bold type go on its letter, a summation sign before it."""
        notation, adornments = self.notation, []
        while isinstance(node, ast.Call):
            adornments.append(ast.unparse(node.func))
            node = node.args[0]
        name = _NAME.fullmatch(symbol_of(node) or "")
        if name is None:
            return notation.signs["..."]
        letter, index, prime = name.groups()
        text = notation.letter.format(letter)
        if len(letter) > 1:
            text = notation.greek(letter.replace("lamda", "lambda"))
        for adornment in reversed(adornments):
            if adornment != "sum":
                text = notation.adornments[adornment].format(text)
        text = self._with_scripts(text, index, notation.signs["prime"] * bool(prime) + exponent)
        return notation.adornments["sum"].format(text) if "sum" in adornments else text

    def _with_scripts(self, letter: str, index: str, above: str) -> str:
        notation = self.notation
        if not index:
            return notation.superscript.format(letter, above) if above else letter
        kind = notation.letter if index in "ij" else notation.word
        below = (notation.number if index.isdigit() else kind).format(index)
        if above:
            return notation.both_scripts.format(letter, below, above)
        return notation.subscript.format(letter, below)


def _lines(pieces: Iterable[_Piece], source: str) -> Iterator[list[_Piece]]:
    """The terms of each line. A line breaks before a plus or minus outside all brackets."""
    line: list[_Piece] = []
    for piece in pieces:
        if piece.sign in _SIGNS.values() and symbol_of(line[-1].term) != "...":
            text = source[line[0].term.col_offset : piece.term.end_col_offset]
            if len(re.sub(r"[ *_]|d?dot\(|vec\(|sum\(", "", text)) > _LINE:
                yield line
                line = []
        line.append(piece)
    yield line


def typeset(reading: Reading, notation: Notation, unit: str = "") -> list[str]:
    """The lines of an equation. A ``unit`` such as "kg m^2" follows the last."""
    setter = _Setter(as_python(reading.text), reading.marks, notation)
    pieces = (
        piece
        for index, side in enumerate(sides(parse(reading.text)))
        for piece in setter.pieces(side, "=" if index else "")
    )
    *first, last = (setter.row(line) for line in _lines(pieces, setter.source))
    return [*first, last + (notation.unit.format(_unit(unit, notation)) if unit else "")]


def _unit(unit: str, notation: Notation) -> str:
    factors = []
    for factor in unit.split():
        name, _, power = factor.partition("^")
        word = notation.word.format(name)
        factors.append(
            notation.superscript.format(word, notation.number.format(power)) if power else word
        )
    return notation.signs["*"].join(factors)


def typeset_symbols(symbols: Sequence[str], notation: Notation) -> str:
    """Typeset a list of symbols, with commas between them."""
    return notation.signs[","].join(typeset(Reading(symbol), notation)[0] for symbol in symbols)
