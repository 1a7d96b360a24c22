"""Writing files so that a failure leaves the old content, never half of the new."""

import csv
import io
import json
import math
import os
import shutil
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from repro.errors import InputError


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write ``content`` (text as UTF-8, line ends untouched), creating folders as needed."""
    if path.exists() and not path.is_file():
        raise InputError(f"cannot write {path}: it is not a regular file")
    target = path.resolve()
    draft = target.parent / f".{target.name}.{os.getpid()}.tmp"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            if target.is_file():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def require_folder(folder: Path) -> None:
    """Create a folder for results, before the work that they take."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use the folder {folder}: {error.strerror}") from error


def _plain(value: Any) -> Any:
    """Arrays as lists, and NaN as None."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(value: Any, indent: int | None = 1) -> str:
    """Strict JSON: a number that is not finite becomes null."""
    return json.dumps(_plain(value), indent=indent, allow_nan=False) + "\n"


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]], digits: int = 10) -> str:
    """CSV with floats at ``digits`` significant figures and ``None`` or NaN as an empty cell."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(header)
    for row in rows:
        # Adding zero turns -0.0 into 0.0.
        writer.writerow(f"{c + 0.0:.{digits}g}" if isinstance(c, float) else c for c in _plain(row))
    return buffer.getvalue()


def is_same_file(first: Path, second: Path) -> bool:
    """Whether two paths lead to one file, also through links."""
    try:
        return first.samefile(second)
    except OSError:
        return False
