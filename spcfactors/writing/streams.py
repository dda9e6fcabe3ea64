"""The standard streams: all that is written arrives, or the command fails with status 2."""

import errno
import io
import os
import select
import sys
from typing import Any, TextIO

from spcfactors.messages.errors import InputError


class _Descriptor(io.FileIO):
    """An output stream that waits when a non-blocking pipe is full, and discards its output after one failure.

    Python flushes again at exit, and a second failure there would change the exit status.
    """

    def __init__(self, descriptor: int, quiet: bool) -> None:
        super().__init__(descriptor, "w", closefd=False)
        self._quiet, self._failed = quiet, False

    def write(self, data: Any) -> int:
        while not self._failed:
            try:
                count: int | None = super().write(data)
            except OSError:
                self._failed = True
                if not self._quiet:
                    raise
            else:
                if count is not None:
                    return count
                select.select([], [self], [])
        return len(data)


def _reopened(stream: TextIO | None, descriptor: int, quiet: bool) -> TextIO:
    if stream is not None and stream.isatty():
        return stream
    # Under PYTHONUNBUFFERED a short write is lost; a buffer writes the rest, or raises.
    buffer = io.BufferedWriter(_Descriptor(descriptor, quiet))
    # A pipe or a file gets the same bytes on every system, whatever its code page and its line ends.
    return io.TextIOWrapper(buffer, "utf-8", "backslashreplace", newline="\n", line_buffering=True)


def prepare() -> None:
    """Replace the standard streams with ones that write all their bytes, in UTF-8, or fail."""
    for descriptor, stream in enumerate((sys.stdin, sys.stdout, sys.stderr)):
        if stream is None:
            # Opened the wrong way round, it fails as a closed one would, and no file can take its number.
            os.dup2(os.open(os.devnull, os.O_RDONLY if descriptor else os.O_WRONLY), descriptor)
    if sys.stdin is None:
        sys.stdin = io.TextIOWrapper(io.BufferedReader(io.FileIO(0, closefd=False)))
    sys.stdout = _reopened(sys.stdout, 1, quiet=False)
    sys.stderr = _reopened(sys.stderr, 2, quiet=True)


def is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


def write_out(data: bytes) -> None:
    """Write to standard output. A reader that has gone, as `head` does, is no failure."""
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except OSError as error:
        if not is_closed_pipe(error):
            raise InputError(f"cannot write to standard output: {error.strerror or error}") from None
