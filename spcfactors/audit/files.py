"""One file of an audit: text in its own encoding, or a workbook."""

import os
import re
from decimal import Decimal
from typing import NamedTuple

from spcfactors.audit.auditing import Audited, audit_text
from spcfactors.messages.errors import InputError
from spcfactors.reading.source import WORKBOOK_START, encoding_of, head_of

MAX_BYTES = 32 * 2**20
_SNIFFED = 8000
_WORKBOOKS, _TAB_SEPARATED = (".xlsx", ".xlsm"), (".tsv", ".tab")


class SkippedError(Exception):
    """The file is of a kind that is only counted; the message names the kind."""


class Text(NamedTuple):
    text: str
    encoding: str
    tabs: bool

    @property
    def errors(self) -> str:
        # Either way every byte comes back, whatever code page the file is really in.
        return "surrogateescape" if self.encoding == "utf-8" else "surrogatepass"

    def encoded(self, text: str) -> bytes:
        return text.encode(self.encoding, self.errors)


def _is_binary(head: bytes) -> bool:
    return head.startswith(b"%PDF") or "\0" in head.decode(encoding_of(head), "replace")


def _decoded(data: bytes, tabs: bool) -> Text:
    empty = Text("", encoding_of(data), tabs)
    try:
        text = data.decode(empty.encoding, empty.errors)
    except UnicodeDecodeError:
        raise SkippedError("binary file") from None
    return empty._replace(text=text)


def _audit_workbook(data: bytes, within: Decimal) -> Audited:
    """Each sheet as lines of tab-separated cells."""
    from spcfactors.reading import workbook

    sheets: dict[str, dict[int, str]] = {}
    for grid in workbook.tables(data, None, as_displayed=True):
        for line in grid.lines:
            sheets.setdefault(grid.sheet, {})[line.number] = "\t".join(re.sub(r"\s", " ", cell) for cell in line.cells)
    total = Audited()
    for sheet, rows in sheets.items():
        numbers, texts = list(rows), list(rows.values())
        found = audit_text("\n".join(texts) + "\n", within, tabs=True)
        total.tables += found.tables
        total.values += found.values
        total.silenced += found.silenced
        for wrong in found.wrong:
            column = texts[wrong.line - 1].count("\t", 0, wrong.column - 1) + 1
            total.wrong.append(
                wrong._replace(line=numbers[wrong.line - 1], column=column, replacement=None, sheet=sheet)
            )
    return total


def audit_file(path: str, within: Decimal) -> tuple[Audited, Text | None]:
    """With its text, if it is text."""
    is_workbook = path.lower().endswith(_WORKBOOKS)
    if path.lower().endswith((".xls", ".ods")):
        raise InputError("it is a kind of workbook that is not read; save it as .xlsx")
    if os.path.isfile(path) and not is_workbook and _is_binary(head_of(path, _SNIFFED)):
        raise SkippedError("binary file")
    data = head_of(path, MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise SkippedError("oversize file")
    if data.startswith(WORKBOOK_START) and is_workbook:
        return _audit_workbook(data, within), None
    source = _decoded(data, path.lower().endswith(_TAB_SEPARATED))
    return audit_text(source.text, within, source.tabs), source
