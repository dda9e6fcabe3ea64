"""The tables of an .xlsx workbook."""

import io
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.cell_range import CellRange

from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.cell_formats import displayed, is_a_duration, stored
from spcfactors.reading.grid import Grid, Line, separate
from spcfactors.reading.numbers import UNSAVED_FORMULA, unambiguous
from spcfactors.reading.workbook_parts import Package, prepared
from spcfactors.tabulating.symbols import raised

# Beyond these a workbook is streamed, which is leaner but loses some superscripts.
_MOST_LOADED_BYTES, _MOST_LOADED_CELLS = 16 * 2**20, 2_000_000


def _piece(piece: str | TextBlock) -> str:
    if isinstance(piece, TextBlock) and piece.font.vertAlign == "superscript":
        return raised(piece.text)
    return str(piece)


def _seconds(cell: Any) -> float | None:
    """Return a duration in seconds, or None for any other cell. openpyxl keeps whole milliseconds."""
    if not isinstance(cell.value, time | timedelta | datetime) or not is_a_duration(cell.number_format or ""):
        return None
    days: float = to_excel(cell.value, cell.parent.parent.epoch)  # type: ignore[no-untyped-call]
    return round(days * 86400.0, 3)


def _text(cell: Any, as_displayed: bool) -> str:
    value = cell.value
    if not as_displayed and (seconds := _seconds(cell)) is not None:
        value = seconds
    if isinstance(value, CellRichText):
        return "".join(map(_piece, value)).strip()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    text = displayed(value, cell.number_format or "") if as_displayed else str(stored(value)).lower()
    return unambiguous(text)


def _lines(
    values: Any, formulas: Any, as_displayed: bool, awaits_calculation: bool
) -> tuple[dict[int, Line], set[int]]:
    """Return a sheet's lines by their numbers, and the columns that hold durations."""
    lines, zeros, results, durations = {}, [], 0, set()
    for number, (row, written) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=False), 1):
        cells = [_text(cell, as_displayed) for cell in row]
        for k, (cell, source) in enumerate(zip(row, written, strict=False)):
            if cell.data_type == "d" and _seconds(cell) is not None:
                durations.add(k)
            if source.data_type != "f":
                continue
            if cell.value is None and cell.data_type == "n":
                cells[k] = UNSAVED_FORMULA
            elif cell.value == 0:
                zeros.append((number, k))
            else:
                results += 1
        if any(cells):
            lines[number] = Line(number, cells)
    # Libraries that cannot calculate store 0 for each formula, and ask the next program to do the work.
    # Where most formulas have other results, the library did calculate.
    if awaits_calculation and 0 < results <= len(zeros):
        rows = notes.listed(dict.fromkeys(number for number, _ in zeros))
        notes.add(f"Note: formulas that store 0 may never have been calculated, in row {rows}.")
    elif awaits_calculation and not results:
        for number, k in zeros:
            if number in lines:
                lines[number].cells[k] = UNSAVED_FORMULA
    return lines, durations


def _repeat_merged(lines: dict[int, Line], merged: Sequence[str]) -> None:
    """Repeat each merged cell in the places that it covers, as far as the rows and columns that hold anything."""
    numbers, width = list(lines), max((len(line.cells) for line in lines.values()), default=0)
    for area in map(CellRange, merged):
        text = lines[area.min_row].cell(area.min_col - 1) if area.min_row in lines else ""
        for number in numbers[bisect_left(numbers, area.min_row) : bisect_right(numbers, area.max_row)]:
            line, covered = lines[number], range(area.min_col - (number > area.min_row), min(area.max_col, width))
            line.cells.extend([""] * (covered.stop - len(line.cells)))
            line.cells[covered.start : covered.stop] = [text] * len(covered)
            lines[number] = line._replace(echoes={*line.echoes, *covered})


def _grids(values: Any, formulas: Any, package: Package, as_displayed: bool) -> list[Grid]:
    if values.parent.read_only:
        values.reset_dimensions()
        formulas.reset_dimensions()
    lines, durations = _lines(values, formulas, as_displayed, package.awaits_calculation)
    merged, hidden_lines, hidden_columns = package.sheets[values.title]
    _repeat_merged(lines, merged)
    sheet = Grid([], sheet=values.title, hidden_lines=hidden_lines, hidden_columns=hidden_columns)
    return [
        replace(sheet, lines=part, duration_columns=frozenset(durations)) for part in separate(list(lines.values()))
    ]


def _load(data: bytes, formulas: bool, streamed: bool) -> Any:
    file = io.BytesIO(data)
    return openpyxl.load_workbook(file, read_only=streamed, data_only=not formulas, keep_links=False, rich_text=True)


def _read(data: bytes, wanted: str | None, as_displayed: bool, with_hidden: bool) -> list[Grid]:
    package = prepared(data)
    data = package.data
    values = _load(data, False, streamed=len(data) > _MOST_LOADED_BYTES)
    if not values.read_only and any(s.max_row * s.max_column > _MOST_LOADED_CELLS for s in values.worksheets):
        values = _load(data, False, streamed=True)
    formulas = _load(data, True, streamed=values.read_only)
    visible = [sheet.title for sheet in values.worksheets if with_hidden or sheet.sheet_state == "visible"]
    hidden = [sheet.title for sheet in values.worksheets if sheet.title not in visible]
    if wanted is not None and wanted not in visible + hidden:
        raise InputError(f"there is no sheet {wanted!r}; the sheets are {', '.join(visible)}")
    if hidden and wanted is None:
        notes.add(f"Note: hidden sheets were not read: {notes.listed(hidden)}; --sheet reads one.")
    names = visible if wanted is None else [wanted]
    return [grid for name in names for grid in _grids(values[name], formulas[name], package, as_displayed)]


def tables(data: bytes, wanted: str | None, as_displayed: bool, with_hidden: bool = False) -> list[Grid]:
    """Read a workbook's tables. With `as_displayed`, numbers have the digits that their cells show."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return _read(data, wanted, as_displayed, with_hidden)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError(
            f"this is not a readable .xlsx workbook ({type(error).__name__}); save it as .xlsx or CSV"
        ) from None
