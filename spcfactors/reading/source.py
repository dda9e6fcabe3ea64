"""A user's file, opened and decoded."""

import codecs
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from spcfactors.errors import InputError, blaming
from spcfactors.reading import lines
from spcfactors.reading.lines import Line

MAX_BYTES = 64 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_KINDS = {
    b"%PDF": "this is a PDF; copy the table's text into a text file",
    b"\xd0\xcf\x11\xe0": "this is an old .xls or a password-protected workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "this file is compressed; unpack it first",
}


@dataclass(frozen=True)
class Source:
    name: str
    lines: list[Line]
    # Empty for a workbook.
    delimiter: str
    # The decimal mark, if the user has said.
    mark: str | None
    notes: list[str]

    @contextmanager
    def at(self, line: Line) -> Iterator[None]:
        with blaming(f"{self.name}, line {line.number}"):
            yield


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:4000].count(0) > len(data[:4000]) / 4:
        encoding = "utf-16-le" if data[1:4000:2].count(0) > data[:4000:2].count(0) else "utf-16-be"
    text = data.decode(encoding, "replace") if encoding else data.decode("utf-8", "surrogateescape")
    # Bytes that are not UTF-8 are read as Windows-1252. Digits and plain headers are the same in
    # every code page, so the choice touches only titles.
    text = re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("this is not a text file or an .xlsx workbook")
    return text


def _bytes(path: str) -> bytes:
    try:
        if path == "-":
            return sys.stdin.buffer.read(MAX_BYTES + 1)
        with Path(path).open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def read(path: str, decimal: str | None, sheet: str | None, as_displayed: bool = False) -> Source:
    """With `as_displayed`, a workbook's numbers have the decimals that their cells show."""
    name = "standard input" if path == "-" else path
    with blaming(name):
        data = _bytes(path)
        if len(data) > MAX_BYTES:
            raise InputError(f"it is larger than the limit of {MAX_BYTES // 2**20} MB")
        for start, advice in _OTHER_KINDS.items():
            if data.startswith(start):
                raise InputError(advice)
        notes: list[str] = []
        if data.startswith(b"PK\x03\x04"):
            from spcfactors.reading import workbook

            (found, notes), delimiter = workbook.read(data, sheet, as_displayed), ""
        else:
            found, delimiter = lines.split(decode(data))
            notes = ["Note: --sheet applies only to workbooks."] * (sheet is not None)
        if not found:
            raise InputError("it holds no table")
    return Source(name, found, delimiter, {"point": ".", "comma": ","}.get(decimal or ""), notes)
