"""``repro example``."""

from __future__ import annotations

from typing import Annotated

import typer

import repro
from repro.cli import terminal


def example(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Without it, list them.")
    ] = None,
) -> None:
    """Print an example mechanism file, to start your own from."""
    from repro.files.catalogue import examples

    if name:
        print(repro.example(name), end="")
        return
    comments = {
        key: text.split("\n\n")[0].replace("\n#", "")[2:] for key, text in examples().items()
    }
    terminal.table(("name", "what it is"), comments.items())
