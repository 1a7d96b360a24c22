"""Every single fault that can be planted in the arithmetic of a source file."""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Fault(NamedTuple):
    file: Path
    line: int
    lines: range  #: from the start of the statement that holds the fault to the fault's end
    span: slice  #: the bytes of the file that the fault replaces
    old: str
    new: str

    def planted(self) -> bytes:
        """The whole file with the fault in it."""
        source = self.file.read_bytes()
        return source[: self.span.start] + f"({self.new})".encode() + source[self.span.stop :]


def _changes(node: ast.AST) -> Iterator[ast.expr]:
    """A changed sign, a dropped term, a product for a quotient, a shifted index."""
    match node:
        case ast.BinOp(right=ast.Constant(str()) | ast.JoinedStr()):
            return  # text or a path
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            yield ast.BinOp(left, ast.Sub() if isinstance(sign, ast.Add) else ast.Add(), right)
            yield left
        case ast.BinOp(left, ast.Div(), right):
            yield ast.BinOp(left, ast.Mult(), right)
        case ast.UnaryOp(ast.USub(), operand):
            yield operand
        case ast.Subscript(value, ast.Constant(0 | 1 as index), ast.Load()):
            yield ast.Subscript(value, ast.Constant(1 - int(index)))


def _computing(node: ast.AST, statement: ast.stmt | None = None) -> Iterator[tuple]:
    """Each expression with its statement, but for those that only word a message."""
    statement = node if isinstance(node, ast.stmt) else statement
    if not isinstance(node, ast.Raise | ast.JoinedStr):
        if isinstance(node, ast.expr):
            yield node, statement
        for child in ast.iter_child_nodes(node):
            yield from _computing(child, statement)


def faults(file: Path) -> Iterator[Fault]:
    source = file.read_bytes()
    lines = source.splitlines(keepends=True)
    for node, statement in _computing(ast.parse(source)):
        for change in _changes(node):
            start = sum(map(len, lines[: node.lineno - 1])) + node.col_offset
            end = sum(map(len, lines[: node.end_lineno - 1])) + node.end_col_offset
            held = range(statement.lineno, node.end_lineno + 1)
            texts = ast.unparse(node), ast.unparse(change)
            yield Fault(file, node.lineno, held, slice(start, end), *texts)
