"""Standard output and standard error that may be full, closed, or unable to spell a name."""

import io
import os
import sys
from contextlib import AbstractContextManager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import TextIO

from repro.errors import InputError


class _Stream(io.TextIOBase):
    """A stream that writes at once, so that a failure comes while it can still be reported."""

    def __init__(self, stream: TextIO | None, *, vital: bool) -> None:
        self._stream, self._vital = stream, vital

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return getattr(self._stream, "encoding", None) or "utf-8"

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def fileno(self) -> int:
        return super().fileno() if self._stream is None else self._stream.fileno()

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError("this stream takes text")  # Click tries bytes, to find that out
        if self._stream is not None and text:
            try:
                self._stream.write(
                    text.encode(self.encoding, "backslashreplace").decode(self.encoding)
                )
                self._stream.flush()
            except OSError as error:
                self._discard_the_rest()
                if self._vital:
                    raise InputError(
                        f"cannot write to standard output: {error.strerror}"
                    ) from error
        return len(text)

    def _discard_the_rest(self) -> None:
        """Point the stream at nothing, or Python's flush at exit would fail with another status."""
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), self.fileno())


def guarded_errors() -> AbstractContextManager[object]:
    """Guard standard error, so that a lost message stops nothing and stays out of the results."""
    return redirect_stderr(_Stream(sys.stderr, vital=False))


def guarded_output() -> AbstractContextManager[object]:
    """Guard standard output, so that results that cannot be delivered raise `InputError`."""
    if sys.stdout is None or sys.stdout.closed:
        raise InputError("cannot write to standard output: it is closed")
    return redirect_stdout(_Stream(sys.stdout, vital=True))
