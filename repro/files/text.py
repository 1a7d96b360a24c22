"""From the bytes of a file, as editors save them, to TOML."""

import codecs
import tomllib
from pathlib import Path
from typing import Any

from repro.errors import InputError

MOST_BYTES = 1_000_000


def _encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in content[:2]:  # UTF-16 without a mark: TOML starts with an ASCII character
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def read_text(path: Path) -> str:
    """The text with its own line ends."""
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from error
    if len(content) > MOST_BYTES:
        raise InputError(f"the file is larger than the limit of {MOST_BYTES:,} bytes")
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is neither UTF-8 nor UTF-16; save it as UTF-8") from error
    return text if "\n" in text else text.replace("\r", "\n")


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not valid TOML: {error}") from error
