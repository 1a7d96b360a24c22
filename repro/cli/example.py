"""``repro example``."""

from typing import Annotated

import typer

import repro
from repro.cli import process, terminal


def example(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", help="KEY/NAME for a paper's. Without it, list them."),
    ] = None,
) -> None:
    """Print an example mechanism file, to start your own from."""
    from repro.files.catalogue import examples
    from repro.papers.catalogue import titles

    if name not in examples():  # those are plain files, and need no numerics
        process.prepare()
    if name:
        print(repro.example(name), end="")
    else:
        terminal.table(("name", "what it is"), titles().items())
