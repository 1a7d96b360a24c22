"""Adding counterweights to a user's file, keeping everything else as it was written."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import tomlkit

from repro.errors import InputError
from repro.files.reading import describe, naming, top_level
from repro.files.text import MOST_BYTES, parse_toml, read_text
from repro.model import Counterweight
from repro.output import is_same_file, require_rereadable, write_atomically


def _rounded(value: float, scale: float) -> float:
    """To 14 digits of ``scale``, which hides rounding noise and changes no result."""
    return float(f"{value:.14g}") if abs(value) > 1e-14 * scale else 0.0


def _with_inline_entries(text: str, key: str, entries: list[dict[str, Any]]) -> str:
    try:
        document: Any = tomlkit.parse(text)
        document[key].extend(entries)
        return str(document.as_string())
    except tomlkit.exceptions.TOMLKitError as error:
        raise InputError(f"cannot add to {key} = [...]; write each under [[{key}]]") from error


def with_counterweights(text: str, weights: Mapping[str, Counterweight]) -> str:
    """``text`` with one more [[counterweights]] entry per link, in the file's own units."""
    _, units = top_level(text)
    entries = []
    for link, weight in weights.items():
        at = weight.at / units.length
        entry = {"link": link, "mass": _rounded(weight.mass / units.mass, 0.0)}
        entry["at"] = [_rounded(value, at.norm()) for value in (at.x, at.y)]
        entries.append(entry | {"inertia": _rounded(weight.inertia / units.inertia, 0.0)})
    if not entries:
        return text

    plain = text.replace("\r\n", "\n")
    keys = parse_toml(plain)
    key = next((key for key in keys if key.casefold() == "counterweights"), "counterweights")
    changed = plain + "\n" * (not plain.endswith("\n")) + "\n" + tomlkit.dumps({key: entries})
    try:
        parse_toml(changed)
    except InputError:  # tables cannot be added to an array that is written inline
        changed = _with_inline_entries(plain, key, entries)
    describe(changed)  # never write what cannot be read
    return changed.replace("\n", "\r\n") if "\r\n" in text else changed


def save_counterweights(
    weights: Mapping[str, Counterweight],
    source: str | PathLike[str],
    out: str | PathLike[str],
    *,
    overwrite: bool = False,
) -> None:
    """Write ``source`` with these counterweights to ``out``, atomically and as UTF-8.

    ``out`` may be ``source`` itself only with ``overwrite``.
    """
    source, out = Path(source), Path(out)
    if is_same_file(source, out) and not overwrite:
        raise InputError(f"{out} is the input file; choose another name, or ask to overwrite it")
    require_rereadable(source)
    with naming(source):
        content = with_counterweights(read_text(source), weights).encode()
    if len(content) > MOST_BYTES:
        raise InputError(
            f"cannot write {out}: it would have {len(content):,} bytes, and a mechanism file is"
            f" limited to {MOST_BYTES:,}. Shorten the comments in {source}"
        )
    write_atomically(out, content)
