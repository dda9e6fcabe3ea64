"""One file of an audit: text in its own encoding, or a workbook."""

import os
import re
from typing import NamedTuple

from spcfactors.audit.auditing import Audited, Standard, audit_text
from spcfactors.audit.by_value.recognising import find
from spcfactors.audit.by_value.screening import promising_windows
from spcfactors.audit.claims import Place
from spcfactors.audit.thresholds import LARGEST_DOCUMENT
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.messages.notes import counted, one_line
from spcfactors.reading.numbers import UNSAVED_FORMULA
from spcfactors.reading.opening import WORKBOOK_START, encoding_of, head_of, opened

MAX_BYTES = 32 * 2**20
_SNIFFED = 8000
_WORKBOOKS = (".xlsx", ".xlsm")


class SkippedError(Exception):
    """A file is of a kind that the audit skips and counts. The message names the kind."""


class Text(NamedTuple):
    """A file's text, with the encoding that reproduces its bytes."""

    text: str
    encoding: str

    @property
    def errors(self) -> str:
        # Either way every byte comes back, whatever code page the file is really in.
        return "surrogateescape" if self.encoding == "utf-8" else "surrogatepass"

    def encoded(self, text: str) -> bytes:
        return text.encode(self.encoding, self.errors)


def _is_binary(head: bytes) -> bool:
    return "\0" in head.decode(encoding_of(head), "replace")


def _decoded(data: bytes) -> Text:
    empty = Text("", encoding_of(data))
    try:
        return empty._replace(text=data.decode(empty.encoding, empty.errors))
    except UnicodeDecodeError:
        raise SkippedError("binary file") from None


def _audit_workbook(path: str, data: bytes, standard: Standard) -> Audited:
    """Audit each sheet of a workbook, as lines of tab-separated cells."""
    from spcfactors.reading import workbook

    sheets: dict[str, dict[int, str]] = {}
    unsaved = 0
    for grid in workbook.tables(data, None, as_displayed=True, with_hidden=True):
        for line in grid.lines:
            unsaved += line.cells.count(UNSAVED_FORMULA)
            sheets.setdefault(grid.sheet, {})[line.number] = "\t".join(re.sub(r"\s", " ", cell) for cell in line.cells)
    if unsaved:
        notes.add(
            f"Note: {one_line(path)} has {counted(unsaved, 'formula')} with no stored value, which could not be "
            "audited; open the workbook and save it again."
        )
    total = Audited()
    for sheet, rows in sheets.items():
        numbers, texts = list(rows), list(rows.values())
        found = audit_text("\n".join(texts) + "\n", "sheet.tsv", standard)
        total.claims += found.claims
        total.silenced += found.silenced
        total.passed += found.passed
        for finding in found.findings:
            row, column, *_ = finding.cell.place
            place = Place(numbers[row - 1], texts[row - 1].count("\t", 0, column - 1) + 1, sheet)
            cell = finding.cell._replace(place=place)
            total.findings.append(finding._replace(cell=cell, doubt="it is in a workbook"))
    return total


def _is_plainly_without_tables(path: str) -> bool:
    """Whether a large regular file certainly has no table. The file is scanned without holding it in memory."""
    with opened(path) as file:
        head, size = file.read(_SNIFFED), os.fstat(file.fileno()).st_size
        if head.startswith(b"%PDF") or _is_binary(head):
            raise SkippedError("PDF file" if head.startswith(b"%PDF") else "binary file")
        if size > MAX_BYTES:
            raise SkippedError("oversize file")
        file.seek(0)
        if size <= LARGEST_DOCUMENT or encoding_of(head) != "utf-8":
            return False
        # A run is no less likely to be seen in a window than in the whole file, where chance counts for more.
        texts = (window.decode("utf-8", "replace") for window in promising_windows(file))
        return not any(any(find(text, path)) for text in texts)


def audit_file(path: str, standard: Standard) -> tuple[Audited, Text | None]:
    """Audit one file. Return the result, and also the file's text if that could be fixed."""
    is_workbook = path.lower().endswith(_WORKBOOKS)
    if path.lower().endswith((".xls", ".xlsb", ".ods")):
        raise InputError("it is a kind of workbook that is not read; save it as .xlsx")
    if path.lower().endswith((".doc", ".docx", ".docm", ".odt")):
        raise InputError("Word files are not read; copy the table into a workbook or a text file")
    if path != "-" and os.path.isfile(path) and not is_workbook and _is_plainly_without_tables(path):
        return Audited(), None
    data = head_of(path, MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise SkippedError("oversize file")
    if is_workbook and (data.startswith(WORKBOOK_START) or _is_binary(data[:_SNIFFED])):
        return _audit_workbook(path, data, standard), None
    source = _decoded(data)
    return audit_text(source.text, path, standard), source
