"""The cells that --cells names. Nothing is inferred about them: each number is an observation."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import is_error, is_number, is_remark, with_unit
from spcfactors.reading.population import cells, units
from spcfactors.reading.population.cells import Area
from spcfactors.reading.population.layout import is_one_column
from spcfactors.reading.population.tally import Tally, Written

# A header such as x1, a date or a time. Anything else with a digit, such as 1O.01 or <0.01, is an invalid observation.
_LABEL = re.compile(r"(?![Øø])[^\W\d_].*|#.*|\d{1,4}([-./])\w{1,3}\1\d{1,4}.*|\d+:\d\d.*", re.DOTALL)


def is_skipped(entry: Written) -> bool:
    """Whether a cell is a blank or a word."""
    cell = entry.value
    return not is_number(cell) and (is_remark(cell) or (bool(_LABEL.fullmatch(cell)) and not is_error(cell)))


def _has_decimal_commas(grid: Grid, areas: Sequence[Area], mark: str | None) -> bool:
    """Whether lines such as 10,01 are single numbers with a decimal comma.

    Naming column B in --cells rules that out.
    """
    if grid.delimiter != "," or (mark != "," and any(area.columns.start > 0 for area in areas)):
        return False
    rows = [line for line in grid.lines if line.has_numbers and not line.is_comment]
    above = [line for line in grid.lines if rows and line.number < rows[0].number]
    return is_one_column(above[-1] if above else None, rows, mark)


def count(grid: Grid, areas: Sequence[Area], tally: Tally, mark: str | None) -> tuple[set[int], str]:
    """Count the cells of some areas. Return the columns that were read, and the unit that their numbers have."""
    is_joined = _has_decimal_commas(grid, areas, mark)
    read: set[int] = set()
    found_units: dict[str, Line] = {}
    for numbers, spans in cells.bands(areas):
        held = (line for line in grid.lines if line.number in numbers)
        lines: Iterator[Line] = chain(held, grid.middle(None, numbers) if grid.middle else ())
        by_width: dict[int, list[int]] = {}
        for line in lines:
            if is_joined:
                line = line._replace(cells=[",".join(line.cells)])
            elif line.text:
                line = units.joined(line)
            if (columns := by_width.get(width := len(line.cells))) is None:
                columns = by_width[width] = [k for k in range(width) if any(k in span for span in spans)]
                read.update(columns)
            for k in columns:
                if line.cells[k][-1:].isdigit():
                    if "" not in found_units and is_number(line.cells[k]):
                        found_units[""] = line
                elif (parts := with_unit(line.cells[k])) and units.KNOWN.fullmatch(parts[1]):
                    found_units.setdefault(units.normal_form(parts[1]), line)
                    line = line._replace(cells=[*line.cells[:k], parts[0], *line.cells[k + 1 :]])
            tally.add(line, columns)
    return read, units.only_one(found_units)


def whole_sheet(grids: Sequence[Grid]) -> Grid:
    """Return the tables of one sheet or file as one, numbered as --cells counts.

    Where rows share a line, as they may in HTML and JSON, they are counted from 1 instead.
    """
    lines = [line for grid in grids for line in grid.lines]
    if len({line.number for line in lines}) < len(lines):
        lines = [Line(number, line.cells) for number, line in enumerate(lines, 1)]
    return replace(grids[0], lines=lines)
