"""A file's bytes, and what kind of bytes they are."""

import codecs
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import BinaryIO

from spcfactors.messages.errors import InputError

WORKBOOK_START = b"PK\x03\x04"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def encoding_of(data: bytes) -> str:
    """Detect a text's encoding. The name includes the byte order, so a byte-order mark is kept as a character."""
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    if data[:4000].count(0) > len(data[:4000]) / 4:
        return "utf-16-le" if data[1:4000:2].count(0) > data[:4000:2].count(0) else "utf-16-be"
    return "utf-8"


@contextmanager
def opened(path: str) -> Iterator[BinaryIO]:
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            yield file
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def head_of(path: str, most: int) -> bytes:
    with opened(path) as file:
        return file.read(most)
