"""Writing files so that a failure leaves the old content, never half of the new."""

import csv
import io
import os
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from repro.errors import InputError


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write ``content`` (text as UTF-8, line ends untouched), creating folders as needed."""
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


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]], digits: int = 10) -> str:
    """CSV with floats at ``digits`` significant figures and ``None`` as an empty cell."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(header)
    for row in rows:
        # Adding zero turns -0.0 into 0.0.
        writer.writerow(f"{c + 0.0:.{digits}g}" if isinstance(c, float) else c for c in row)
    return buffer.getvalue()


def is_same_file(first: Path, second: Path) -> bool:
    """Whether two paths lead to one file, also through links."""
    try:
        return first.samefile(second)
    except OSError:
        return False
