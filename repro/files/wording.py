"""The parts that many errors about a file share."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

from repro.errors import InputError, ReproError

LONGEST_NAME = 100


def unknown(kind: str, name: str, known: Collection[str], where: str) -> InputError:
    """Build the error for an unknown name. It suggests the nearest known one, or lists them."""
    folded = {other.casefold(): other for other in known}
    like = get_close_matches(name.casefold(), folded, n=1)
    hint = (
        f"did you mean {folded[like[0]]!r}?"
        if like
        else f"choose from {', '.join(list(known)[:20])}"
    )
    return InputError(f"{where}: unknown {kind} {name[:LONGEST_NAME]!r}; {hint}")


@contextmanager
def naming(subject: object) -> Iterator[None]:
    """Put ``subject``, such as a file's name, at the start of any `ReproError` from inside."""
    try:
        yield
    except ReproError as error:
        raise type(error)(f"{subject}: {error}") from None


def shown(value: Any) -> str:
    return "a huge number" if isinstance(value, int) and abs(value) > 1e30 else repr(value)[:60]
