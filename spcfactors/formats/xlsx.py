"""An Excel workbook whose cells are numbers that display our digits."""

import io
import re
import textwrap
import zipfile
from datetime import datetime
from decimal import Decimal
from typing import Any
from xml.etree.ElementTree import canonicalize

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.writer.excel import ExcelWriter

from spcfactors.formats import Page
from spcfactors.formats.footnote import note_lines, note_unknown_commands
from spcfactors.formats.panels import every_span, tiers, total
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.sheet import Sheet
from spcfactors.tabulating.symbols import as_text

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS = 1_048_570, 16_384, 32_767
_MOST_FIGURES, _MOST_DECIMALS = 15, 30
# At this size a plain workbook has 0.8 MB, and making its XML canonical takes a fifth of a second.
_MOST_PLAIN_CELLS = 20_000
# The characters that fit across an upright A4 or Letter page.
_WIDEST_UPRIGHT = 95
_APPLICATION = (
    '<Properties xmlns="http://schemas.openxmlformats.org/officeDocument/2006/extended-properties">'
    "<Application>Microsoft Excel Compatible / spcfactors</Application></Properties>"
)
# The earliest time that a zip file can hold stands for none.
_NO_TIME = (1980, 1, 1, 0, 0, 0)
_NUMBER = re.compile(r"-?\d+(?:\.(\d+))?(e[+-]\d+)?")
_BOLD, _RULE = Font(name="Calibri", size=11, bold=True), Border(bottom=Side("thin"))
_LEFT, _CENTRE, _RIGHT = (Alignment(horizontal=side) for side in ("left", "center", "right"))


def words_of(label: Label) -> str:
    for piece in label.pieces:
        note_unknown_commands(piece.tex or "", "Excel")
    return "".join(piece.plain if piece.tex is None else as_text(piece.tex) for piece in label.pieces)


def _number_format(text: str) -> str | None:
    """The Excel format that displays a number with just these digits, or None if Excel cannot hold them."""
    if not (shape := _NUMBER.fullmatch(text)):
        return None
    number, decimals = Decimal(text), len(shape[1] or "")
    if number.is_signed() and not number:  # the row -0.0 of a normal table
        return None
    if len(number.as_tuple().digits) > _MOST_FIGURES or decimals > _MOST_DECIMALS or abs(number.adjusted()) > 300:
        return None
    return f"0.{'0' * decimals}".rstrip(".") + ("E+00" if shape[2] else "")


def new_cell(worksheet: Any, text: str, numeric: bool = False) -> Any:
    if numeric and (number_format := _number_format(text)):
        cell = WriteOnlyCell(worksheet, int(text) if number_format == "0" else float(text))
        cell.number_format = number_format
        return cell
    if len(text) > _MOST_CHARACTERS:
        notes.add(f"Note: a text was cut to the {_MOST_CHARACTERS:,} characters that an Excel cell holds.")
    cell = WriteOnlyCell(worksheet, text or None)
    if text:
        # Neither a formula nor a date, now or when the cell is edited.
        cell.data_type, cell.number_format, cell.alignment = "s", "@", _RIGHT if numeric else _LEFT
    return cell


def header_cell(worksheet: Any, text: str, alignment: Alignment, rule: bool = True) -> Any:
    cell = new_cell(worksheet, text, numeric=True)
    cell.font, cell.alignment = _BOLD, alignment
    if rule:
        cell.border = _RULE
    return cell


def _widths(sheet: Sheet) -> list[float]:
    widths = [
        max(len(words_of(heading.label)) * 1.1, max(map(len, column), default=0), 4) + 2
        for heading, column in zip(sheet.headings, sheet.columns, strict=True)
    ]
    for spanner, run in every_span(sheet):
        short = len(words_of(spanner)) * 1.1 + 2 - total(widths[k] for k in run)
        for k in run:
            widths[k] += max(0, short) / len(run)
    return [round(round(min(width, 255), 6), 1) for width in widths]


def saved(book: Workbook, is_large: bool = False) -> bytes:
    """Return a workbook's bytes, without any timestamp or library version, so that they are reproducible.

    Unless it is large, its XML is canonical and uncompressed, since the bytes would otherwise depend on lxml and zlib.
    """
    book.properties.creator = "spcfactors"
    book.properties.created = book.properties.modified = datetime(*_NO_TIME)
    draft, out = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(draft, "w")).save()
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(out, "w") as archive:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name, _NO_TIME)
            entry.create_system = 0
            text = _APPLICATION if name == "docProps/app.xml" else source.read(name).decode()
            if is_large:
                archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
            else:
                archive.writestr(entry, canonicalize(text))
    return out.getvalue()


def link(worksheet: Any, text: str, sheet_name: str, place: str) -> Any:
    """A cell, to be put at `place`, that leads to another sheet."""
    cell = new_cell(worksheet, text)
    cell.font = Font(name="Calibri", size=11, color="0563C1", underline="single")
    cell.hyperlink = Hyperlink(place, location=f"'{sheet_name}'!A1")
    return cell


def add_worksheet(book: Workbook, name: str, sheet: Sheet, page: Page, contents: str = "") -> int:
    """Add the table to a write-only workbook, and return the number of its first row of values.

    It links to the sheet that `contents` names, if any.
    """
    if len(sheet.columns[0]) > _MOST_ROWS or len(sheet.columns) > _MOST_COLUMNS:
        raise InputError(
            f"a worksheet holds {_MOST_ROWS:,} rows of {_MOST_COLUMNS:,} columns; shorten a list, or write CSV"
        )
    worksheet: Any = book.create_sheet(name)
    widths = _widths(sheet)
    for k, width in enumerate(widths, 1):
        worksheet.column_dimensions[get_column_letter(k)].width = width
    top = [[link(worksheet, contents, contents, "A1")]] if contents else []
    if not page.is_bare:
        top.append([header_cell(worksheet, words_of(sheet.caption), _LEFT, rule=False)])
    for tier in tiers(sheet, range(len(sheet.headings))):
        top.append([])
        for title, run in tier:
            # A merged heading has a border only where each of its cells has one.
            texts = [words_of(title) if title else "", *("" for _ in run[1:])]
            top[-1] += [header_cell(worksheet, text, _CENTRE, rule=bool(title)) for text in texts]
            if title and len(run) > 1:
                first, last = get_column_letter(run[0] + 1), get_column_letter(run[-1] + 1)
                worksheet.merged_cells.add(f"{first}{len(top)}:{last}{len(top)}")
    top.append([header_cell(worksheet, words_of(h.label), _RIGHT if h.numeric else _LEFT) for h in sheet.headings])
    worksheet.freeze_panes = f"{get_column_letter(sheet.stubs + 1)}{len(top) + 1}"
    worksheet.sheet_properties.pageSetUpPr.fitToPage, worksheet.page_setup.fitToHeight = True, 0
    worksheet.print_title_rows = f"{1 + bool(contents)}:{len(top)}"
    worksheet.page_setup.orientation = "landscape" if total(widths) > _WIDEST_UPRIGHT else "portrait"
    for cells in top:
        worksheet.append(cells)
    columns = [
        [words_of(heading.label_of(cell)) for cell in column] if heading.symbols else column
        for heading, column in zip(sheet.headings, sheet.columns, strict=True)
    ]
    for row in zip(*columns, strict=True):
        worksheet.append([new_cell(worksheet, text, h.numeric) for text, h in zip(row, sheet.headings, strict=True)])
    worksheet.append([])
    # A number stays with the word before it, since a line that starts with one would be read back as a row.
    entries = (re.sub(r" (?=[-+]?\d)", "\0", words_of(line)) for line in note_lines(sheet))
    lines = [line for entry in entries for line in textwrap.wrap(entry, 90)]
    for text in () if page.is_bare else (*lines, page.command):
        worksheet.append([new_cell(worksheet, text.replace("\0", " "))])
    return len(top) + 1


def write(sheet: Sheet, page: Page) -> bytes:
    book = Workbook(write_only=True)
    add_worksheet(book, "Table", sheet, page)
    return saved(book, is_large=len(sheet.columns) * len(sheet.columns[0]) > _MOST_PLAIN_CELLS)
