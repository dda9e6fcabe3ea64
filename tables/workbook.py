"""Writes every table into one Excel workbook, behind a sheet of contents.

python tables/workbook.py LIST OUT

Each line of LIST has a part's title, a table's name and its command, parted by tabs.
"""

import io
import shlex
import sys
import zipfile
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.hyperlink import Hyperlink

from spcfactors.commands.request import Request
from spcfactors.formats import xlsx
from spcfactors.producing.product import Product
from spcfactors.tabulating.sheet import Sheet

# The tables whose columns get names. All start at n = 2, so one list of sizes serves them.
NAMED = ("factors-100", "legacy", "median", "gauge-k", "moving")
EXAMPLE_N = 5
FORMULA = "=INDEX(big_A2, MATCH(B4, little_n, 0))"
_LEFT = Alignment(horizontal="left")


class Listed(NamedTuple):
    part: str
    name: str
    product: Product


def excel_name(column: str) -> str:
    """The defined name of a column. Excel's names ignore case, and may not look like a cell, as A2 and d2 do."""
    symbol = column.removeprefix("1/")
    return f"{'one_over_' * (symbol != column)}{'big' if symbol[0].isupper() else 'little'}_{symbol}"


def _define_names(book: Workbook, title: str, sheet: Sheet, first_row: int) -> None:
    last_row = first_row + len(sheet.columns[0]) - 1
    for number, heading in enumerate(sheet.headings, 1):
        if (name := excel_name(heading.key)) not in book.defined_names:
            letter = get_column_letter(number)
            book.defined_names[name] = DefinedName(
                name, attr_text=f"'{title}'!${letter}${first_row}:${letter}${last_row}"
            )


def _link(worksheet: Any, name: str, row: int) -> Any:
    cell = xlsx.new_cell(worksheet, name)
    cell.font = Font(name="Calibri", size=11, color="0563C1", underline="single")
    cell.hyperlink = Hyperlink(f"A{row}", location=f"'{name}'!A1")
    return cell


def _write_contents(worksheet: Any, tables: list[Listed], names: list[str]) -> None:
    def heading(text: str) -> list[Any]:
        return [xlsx.header_cell(worksheet, text, _LEFT, rule=False)]

    size, result = WriteOnlyCell(worksheet, EXAMPLE_N), WriteOnlyCell(worksheet, FORMULA)
    size.fill, size.alignment, result.alignment = PatternFill("solid", fgColor="FFF2CC"), _LEFT, _LEFT
    result.number_format = "0.000"
    rows = [
        heading("Statistical process control tables, from spcfactors"),
        [],
        heading("Look up a factor"),
        ["Type n here", size],
        ["A2 at that n", result],
        ["Its formula", xlsx.new_cell(worksheet, FORMULA)],
        [
            "The names",
            "A factor with a capital starts with big_, and one without with little_. Any can replace big_A2:",
        ],
        *([None, ", ".join(names[k : k + 6])] for k in range(0, len(names), 6)),
    ]
    for part, members in groupby(tables, lambda table: table.part):
        rows += [[], heading(part)]
        for table in members:
            rows.append(
                [_link(worksheet, table.name, len(rows) + 1), xlsx.words_of(table.product.sheet("xlsx").caption)]
            )
    worksheet.column_dimensions["A"].width, worksheet.column_dimensions["B"].width = 22, 100
    worksheet.freeze_panes = "A2"
    worksheet.sheet_properties.pageSetUpPr.fitToPage, worksheet.page_setup.fitToHeight = True, 0
    for row in rows:
        worksheet.append(row)


def _same_everywhere(data: bytes, example: str) -> bytes:
    """The workbook in canonical XML and uncompressed, so that no library's version shows in its bytes.

    The formula also gets its result, which Excel shows before editing is enabled.
    """
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out, "w") as archive:
        for entry in source.infolist():
            text = ElementTree.canonicalize(source.read(entry).decode())
            entry.compress_type = zipfile.ZIP_STORED
            archive.writestr(entry, text.replace("</f><v></v>", f"</f><v>{example}</v>"))
    return out.getvalue()


@np.errstate(all="ignore")
def main(listing: str, out: str) -> None:
    tables = []
    for line in Path(listing).read_text(encoding="utf-8").splitlines():
        part, name, command = line.split("\t")
        request = Request.of(*shlex.split(command))
        tables.append(Listed(part, name, Product(request, request.built())))
    book = Workbook(write_only=True)
    contents = book.create_sheet("Contents")
    for _, name, product in tables:
        first_row = xlsx.add_worksheet(book, name, product.sheet("xlsx"), product.page("xlsx"))
        if name in NAMED:
            _define_names(book, name, product.data, first_row)
    _write_contents(contents, tables, list(book.defined_names)[1:])
    factors = next(table.product.data for table in tables if table.name == NAMED[0])
    columns = {heading.key: cells for heading, cells in zip(factors.headings, factors.columns, strict=True)}
    Path(out).write_bytes(_same_everywhere(xlsx.saved(book), columns["A2"][columns["n"].index(str(EXAMPLE_N))]))


if __name__ == "__main__":
    main(*sys.argv[1:])
