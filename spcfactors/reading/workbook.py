"""The tables on the visible sheets of an .xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock

from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.cell_formats import displayed, stored
from spcfactors.reading.grid import Grid, Line, separate
from spcfactors.reading.numbers import UNSAVED_FORMULA, is_number, unambiguous
from spcfactors.tabulating.symbols import raised

MAX_UNPACKED_BYTES = 256 * 2**20
# Beyond these a workbook is streamed, which shows neither merged cells nor hidden rows.
_MOST_LOADED_BYTES, _MOST_LOADED_CELLS = 16 * 2**20, 2_000_000
_OTHER_KINDS = {
    "content.xml": "this is an OpenDocument file, such as .ods; save it as .xlsx or CSV",
    "word/document.xml": "this is a Word document; copy the table into a spreadsheet or a text file",
    "xl/workbook.bin": "this is a binary .xlsb workbook; save it as .xlsx or CSV",
    "Index/Document.iwa": "this is a Numbers or Pages document; export it as .xlsx or CSV",
}


def _piece(piece: str | TextBlock) -> str:
    if isinstance(piece, TextBlock) and piece.font.vertAlign == "superscript":
        return raised(piece.text)
    return str(piece)


def _text(cell: Any, as_displayed: bool) -> str:
    value = cell.value
    if isinstance(value, CellRichText):
        return "".join(map(_piece, value)).strip()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    text = displayed(value, cell.number_format or "") if as_displayed else str(stored(value)).lower()
    return unambiguous(text)


def _lines(values: Any, formulas: Any, as_displayed: bool) -> Iterator[Line]:
    for number, (row, written) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=False), 1):
        cells = [_text(cell, as_displayed) for cell in row]
        for k, (cell, source) in enumerate(zip(row, written, strict=False)):
            if cell.value is None and source.data_type == "f" and cell.data_type == "n":
                cells[k] = UNSAVED_FORMULA
        if any(cells):
            yield Line(number, cells)


def _grids(values: Any, formulas: Any, as_displayed: bool) -> list[Grid]:
    if values.parent.read_only:
        values.reset_dimensions()
        formulas.reset_dimensions()
    lines = {line.number: line for line in _lines(values, formulas, as_displayed)}
    hidden: frozenset[int] = frozenset()
    if not values.parent.read_only:
        hidden = frozenset(number for number, row in values.row_dimensions.items() if row.hidden)
        for merged in values.merged_cells.ranges:
            text = lines[merged.min_row].cell(merged.min_col - 1) if merged.min_row in lines else ""
            # A merged number is one value, unless it heads others; repeating it would invent readings.
            if as_displayed or not is_number(text):
                for number, column in merged.cells:
                    if number in lines and column <= len(lines[number].cells):
                        lines[number].cells[column - 1] = text
    return [Grid(part, sheet=values.title, hidden_lines=hidden) for part in separate(list(lines.values()))]


def _load(data: bytes, formulas: bool, streamed: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=streamed, data_only=not formulas, rich_text=True)


def _read(data: bytes, wanted: str | None, as_displayed: bool) -> list[Grid]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    for member, advice in _OTHER_KINDS.items():
        if member in archive.namelist():
            raise InputError(advice)
    if (size := sum(entry.file_size for entry in archive.infolist())) > MAX_UNPACKED_BYTES:
        raise InputError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB")
    values = _load(data, False, streamed=size > _MOST_LOADED_BYTES)
    if not values.read_only and any(s.max_row * s.max_column > _MOST_LOADED_CELLS for s in values.worksheets):
        values = _load(data, False, streamed=True)
    formulas = _load(data, True, streamed=values.read_only)
    visible = [sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible"]
    hidden = [sheet.title for sheet in values.worksheets if sheet.title not in visible]
    if wanted is not None and wanted not in visible + hidden:
        raise InputError(f"there is no sheet {wanted!r}; the sheets are {', '.join(visible)}")
    if hidden and wanted is None:
        notes.add(f"Note: hidden sheets were not read: {notes.listed(hidden)}; --sheet reads one.")
    names = visible if wanted is None else [wanted]
    return [grid for name in names for grid in _grids(values[name], formulas[name], as_displayed)]


def tables(data: bytes, wanted: str | None, as_displayed: bool) -> list[Grid]:
    """With `as_displayed`, numbers have the digits that their cells show."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return _read(data, wanted, as_displayed)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError(
            f"this is not a readable .xlsx workbook ({type(error).__name__}); save it as .xlsx or CSV"
        ) from None
