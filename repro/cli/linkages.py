"""``repro linkages``."""

from typing import Annotated

import typer

from repro.cli import terminal
from repro.output import json_text


def linkages(
    trimmed: Annotated[
        bool, typer.Option("--trimmed", help="Let links give up joints, and cross without a pin.")
    ] = False,
    max_links: Annotated[
        int,
        typer.Option(
            metavar="N", help="The most links, with the outer four: 4 to 24, or to 12 if trimmed."
        ),
    ] = 10,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """List the balanced linkages of van der Wijk's architecture.

    This is our extension of the paper. Turned and mirrored copies count once.
    """
    from repro.papers.vanderwijk2020.family import listing

    found = listing.linkages(trimmed=trimmed, max_links=max_links)
    if as_json:
        listed = [{"links": k.links, "inner": k.inner, "appendix": k.appendix} for k in found]
        print(json_text({"linkages": listed}), end="")
        return
    if found:
        rows = ((k.links, k.appendix or "-", str(k)) for k in found)
        terminal.table(("links", "appendix", "inner links, by their joints"), rows)
    known = {k.appendix for k in found} - {None}
    print(f"{len(found)} linkages of up to {max_links} links; {len(known)} are in the appendix.")
    print("The list is our extension of van der Wijk (2020), and the numbers are our reading.")
    if known & {21, 23}:
        print("Those marked 21 and 23 are only two of the candidates for these numbers.")
