"""An .xlsx worksheet as lines of cells."""

import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any

from spcfactors.errors import InputError
from spcfactors.reading.lines import Line
from spcfactors.reading.numbers import is_number
from spcfactors.rounding import Precision, round_decimal

MAX_UNPACKED_BYTES = 256 * 2**20


def _text(cell: Any, as_displayed: bool) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    # Excel keeps 15 digits; any more are binary noise, as in 0.30000000000000004.
    number = Decimal(f"{value:.15g}")
    shown = re.fullmatch(r"[#,0]*0(?:\.(0+))?(%?)(_.)?", (cell.number_format or "").split(";")[0].strip())
    if as_displayed and shown:
        return round_decimal(number * (100 if shown[2] else 1), Precision(len(shown[1] or ""))) + shown[2]
    # The exponent keeps 1.234 from looking like thousands, whatever the text cells around it use.
    return f"{number:f}e0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", str(number)) else str(number).lower()


def _lines(values: Any, formulas: Any, as_displayed: bool) -> list[Line]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()
    lines = []
    for number, (row, written) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=False), 1):
        for cell, source in zip(row, written, strict=False):
            if cell.value is None and source.data_type == "f" and cell.data_type == "n":
                raise InputError(
                    f"line {number}: cell {source.coordinate} is a formula with no saved result; "
                    "open the workbook and save it again"
                )
        if any(cells := [_text(cell, as_displayed) for cell in row]):
            lines.append(Line(number, cells))
    return lines


def read(data: bytes, wanted: str | None, as_displayed: bool) -> tuple[list[Line], list[str]]:
    """The named sheet, or the first visible one that holds a table; and a note if there are others."""
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            "reading .xlsx needs openpyxl: run `pip install openpyxl`, or install spcfactors with its "
            'excel extra, `pip install ".[excel]"`'
        ) from None
    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
            )
            names = [
                sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible" or sheet.title == wanted
            ]
            if wanted is not None and wanted not in names:
                raise InputError(f"there is no sheet {wanted!r}; the sheets are {', '.join(names)}")
            sheets = {
                name: _lines(values[name], formulas[name], as_displayed) for name in names if wanted in (None, name)
            }
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError(
            f"this is not a readable .xlsx workbook ({type(error).__name__}); save it as .xlsx or CSV"
        ) from None
    counts = {name: sum(is_number(cell) for line in lines for cell in line.cells) for name, lines in sheets.items()}
    # A cover sheet may hold a year or a revision number.
    tables = [name for name in sheets if counts[name] > 2] or [name for name in sheets if counts[name]]
    if not tables:
        return [], []
    others = f"Note: read the sheet {tables[0]!r} and not {', '.join(map(repr, tables[1:]))}; --sheet chooses."
    return sheets[tables[0]], [others] * (len(tables) > 1)
