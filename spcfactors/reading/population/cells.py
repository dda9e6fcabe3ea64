"""Ranges of cells in a spreadsheet's notation, as --cells takes them and as questions offer them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from spcfactors.inputs.decimals import shortened
from spcfactors.messages.errors import InputError

# These stand for "to the end" in C:C and 3:3.
_LAST_LINE, _LAST_COLUMN = 10**9, 10**7
_CORNER = re.compile(r"\$?([A-Z]{1,4})?\$?([1-9][0-9]{0,8})?")


class Area(NamedTuple):
    """A rectangle of cells. Lines count from 1 and columns from 0."""

    lines: range
    columns: range

    def __str__(self) -> str:
        first, last = letters(self.columns[0]), letters(self.columns[-1])
        if self.lines[-1] == _LAST_LINE:
            return f"{first}:{last}"
        if self.columns[-1] == _LAST_COLUMN:
            return f"{self.lines[0]}:{self.lines[-1]}"
        return ":".join(dict.fromkeys((f"{first}{self.lines[0]}", f"{last}{self.lines[-1]}")))


def letters(column: int) -> str:
    """Return a column's name: A for 0, and AA for 26."""
    quotient, remainder = divmod(column, 26)
    return (letters(quotient - 1) if quotient else "") + chr(ord("A") + remainder)


def _column(name: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(name))) - 1


def _area(text: str) -> Area:
    if "!" in text:
        raise InputError(f"give the cells of {shortened(text)} alone, and name their sheet with --sheet")
    corners = [_CORNER.fullmatch(part.strip().upper()) for part in text.split(":")]
    names = [corner[1] for corner in corners if corner and corner[1]]
    numbers = [int(corner[2]) for corner in corners if corner and corner[2]]
    shapes = [(1, 1)] if len(corners) == 1 else [(2, 2), (2, 0), (0, 2)]
    if len(corners) > 2 or not all(corners) or (len(names), len(numbers)) not in shapes:
        raise InputError(f"{shortened(text)} is not a range of cells; write it as B2:F26, C:C or 3:3")
    columns, lines = [_column(name) for name in names] or [0, _LAST_COLUMN], numbers or [1, _LAST_LINE]
    return Area(range(min(lines), max(lines) + 1), range(min(columns), max(columns) + 1))


def parse(text: str) -> list[Area]:
    """Read ranges such as B2:F26, C:C and 3:3, separated by commas."""
    return [_area(part) for part in text.split(",")]


def bands(areas: Sequence[Area]) -> Iterator[tuple[range, list[range]]]:
    """Yield each run of lines in which the same columns are named, so that overlapping areas give a cell once."""
    edges = sorted({edge for area in areas for edge in (area.lines.start, area.lines.stop)})
    for start, stop in pairwise(edges):
        if columns := [area.columns for area in areas if start in area.lines]:
            yield range(start, stop), columns


def runs(numbers: Iterable[int]) -> list[range]:
    """Return the runs of consecutive numbers."""
    groups = [[n for _, n in run] for _, run in groupby(enumerate(sorted(set(numbers))), lambda p: p[1] - p[0])]
    return [range(group[0], group[-1] + 1) for group in groups]


def covering(cells: Iterable[tuple[int, int]]) -> list[Area]:
    """Return rectangles that hold exactly these cells, each given as its line and its column."""
    by_line: dict[int, list[int]] = {}
    for line, column in cells:
        by_line.setdefault(line, []).append(column)
    by_columns: dict[range, list[int]] = {}
    for line, columns in by_line.items():
        for run in runs(columns):
            by_columns.setdefault(run, []).append(line)
    return [Area(run, columns) for columns, lines in by_columns.items() for run in runs(lines)]
