"""What the commands for a user's mechanism file share."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import repro
from repro.cli import process
from repro.errors import InputError
from repro.output import is_same_file

if TYPE_CHECKING:
    pass

File = Annotated[Path, typer.Argument(metavar="FILE", help="A mechanism file.")]


Samples = Annotated[
    int, typer.Option(metavar="N", help="Equal steps over the motion, end excluded.")
]


Json = Annotated[bool, typer.Option("--json", help="Print JSON, in SI units.")]


Range = Annotated[
    tuple[float, float] | None,
    typer.Option("--range", metavar="FROM TO", help="Drive between these angles (deg) only."),
]


def option(unit: str, text: str) -> Any:
    return typer.Option(metavar=unit, help=text)


def load_machine(
    file: Path, angles: tuple[float, float] | None, outputs: Iterable[Path | None] = ()
) -> repro.Machine:
    for first, second in combinations([file, *filter(None, outputs)], 2):
        if is_same_file(first, second) or first.resolve() == second.resolve():
            raise InputError(f"writing {second} would replace {first}; choose another name")
    process.prepare()
    return repro.load(file, between=angles and (math.radians(angles[0]), math.radians(angles[1])))
