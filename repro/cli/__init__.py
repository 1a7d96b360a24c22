"""The ``repro`` command.

A command imports its work, and the modules that print its results, only when it runs. So ``--help``
is quick, and `process.prepare` comes before any numerical library loads.
"""

import sys
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

from repro import __version__
from repro.cli import analyse, balance, conditions, example, papers, streams, terminal
from repro.errors import InputError, ReproError, ReproWarning

app = typer.Typer(
    help="Reproduce five papers on dynamic balancing, and balance your own linkages.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    papers.verify,
    papers.figures,
    papers.linkages,
    example.example,
    analyse.analyse,
    conditions.conditions,
    balance.balance,
):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"reactionless {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    pass


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command. It exits with 2 for bad input, and with 1 if a verification fails."""
    with streams.guarded_errors(), warnings.catch_warnings():
        warnings.simplefilter("always", ReproWarning)
        warnings.showwarning = terminal.warning_printer()
        try:
            for argument in arguments or ():
                if "\0" in argument:
                    raise InputError(f"cannot use {argument!r}: no name can hold a NUL")
            with streams.guarded_output():
                app(arguments, prog_name="repro")
        except ReproError as error:
            print(f"error: {error}", file=sys.stderr)
            sys.exit(2)
