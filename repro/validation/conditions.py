"""What a builder needs of each method: its symbols and its corrected conditions."""

from collections.abc import Iterator

from repro.drawing.sheet import Table
from repro.validation.blocks import Block, Display, Line, SymbolList
from repro.validation.equations.methods import Method, Role
from repro.validation.equations.values import SYMBOLS
from repro.validation.record import Record


def _symbols(method: Method, values: Table) -> Table:
    found = {symbol: str(value) for name, symbol, _, value in values.rows if name == method.name}
    rows = []
    for symbols, meaning, unit in method.quantities:
        numbers = ", ".join(found[symbol] for symbol in symbols) if method.example else ""
        unbroken = f" {unit}".rstrip().replace(" ", "\N{NO-BREAK SPACE}").replace("^2", "²")
        shown = numbers.replace("-", "\N{MINUS SIGN}") + unbroken
        rows.append((SymbolList(symbols), meaning, shown.strip()))
    last = f"example of {method.example}" if method.example else "unit"
    return Table(("symbol", "meaning", last), rows)


def conditions(method: Method, values: Table) -> Iterator[Block]:
    """The text under a method's schematics. ``values`` is the paper's `example_values`."""
    yield _symbols(method, values)
    needed = [equation for equation in method.equations if equation.role is Role.CONDITION]
    yield Display(
        [Line(e.formula.corrected(), e.where + ("†" if e.formula.changes else "")) for e in needed]
    )
    if any(equation.formula.changes for equation in needed):
        yield "† This differs from our copy of the text: see the errata and the undecided claims."


def shown_above(record: Record) -> set[str]:
    """The items that stand with the `conditions`, which a list of figures need not repeat."""
    return {SYMBOLS, *(item for method in record.methods.values() for item in method.schematics)}
