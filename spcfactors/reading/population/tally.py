"""The one pass over a population's table, in which each line is either counted or recorded as left out."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import Notation, holds_a_number, is_number, is_remark, without_float_noise
from spcfactors.reading.population.columns import Columns
from spcfactors.reading.population.header import is_sentence
from spcfactors.reading.population.layout import PopulationLayout

# With more distinct lines than this, no resolution would help in time.
MAX_DISTINCT = 1_000_000
# Quicker than `is_number`, for the columns of labels and dates in a file of a million lines.
_PLAIN_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,]*%?")


class Written(NamedTuple):
    """A value and its weight, as the file has them. Raw readings have no weight."""

    value: str
    weight: str | None

    @property
    def is_gap(self) -> bool:
        return any(cell is not None and not is_number(cell) and is_remark(cell) for cell in self)


@dataclass
class Tally:
    """What became of every line of a table."""

    counts: Counter[Written] = field(default_factory=Counter)
    first_lines: dict[Written, int] = field(default_factory=dict)
    # The lines that are not rows but may matter, and the columns that hold a number and were not read.
    lines_left_out: list[int] = field(default_factory=list)
    columns_left_out: set[int] = field(default_factory=set)
    # The lines of words between the ends of a large file, one of which may start another table.
    breaks: list[Line] = field(default_factory=list)


def _too_many(most: int) -> InputError:
    advice = "; read it more coarsely with --resolution STEP" if most < MAX_DISTINCT else ""
    return InputError(f"it has over {most:,} distinct values, which is the limit{advice}")


def _distinct_values(entries: Collection[Written], mark: str | None) -> int:
    """A lower bound on how many different values these entries give weight to."""
    values: set[Decimal] = set()
    with suppress(InputError):  # the full reading will say where
        notation = Notation.of((cell for entry in entries for cell in entry if cell), mark)
        for value, weight in entries:
            if is_number(value) and (weight is None or re.search("[1-9]", weight)):
                values.add(without_float_noise(notation.decimal(value)))
    return len(values)


def _refuse_misfit(row: Line, width: int, read: Collection[int]) -> None:
    """Refuse a row whose cells may not be in their own columns."""
    if len(row.cells) > width and any(map(is_number, row.cells[width:])):
        raise InputError(f"line {row.number}: it has more numbers than the others; is a decimal comma parting cells?")
    could_slip_in = any(k not in read for k in range(min(read), width))
    if row.text and len(row.cells) < width and could_slip_in and any(is_number(row.cell(k)) for k in read):
        raise InputError(f"line {row.number}: a cell is missing, and spaces do not show which; put a dash in the gap")


def _deserves_a_note(line: Line, layout: PopulationLayout) -> bool:
    """Whether a line that is no row holds a number, or is a remark among the rows."""
    if layout.is_header(line) and not is_sentence(line):
        return line.has_numbers
    is_remark = id(line) not in layout.outside and not line.is_comment and not layout.is_header(line)
    return is_remark or holds_a_number(" ".join(line.cells))


def tally(grid: Grid, layout: PopulationLayout, columns: Columns, most: int, mark: str | None) -> Tally:
    """Count how often each value and weight is written. A file with far over `most` values is refused early."""
    width = len(layout.headers)
    if width == 1 and grid.has_more_lines_than and grid.has_more_lines_than(MAX_DISTINCT + 1):
        raise _too_many(most)
    found = Tally()
    read = {*columns.values, *([] if columns.weights is None else [columns.weights])}
    unread = set(range(width)) - read
    lines: Iterator[Line] = chain(grid.lines, grid.middle() if grid.middle else ())
    for line in lines:
        if (row := layout.row(line)) is None:
            if _deserves_a_note(line, layout):
                found.lines_left_out.append(line.number)
            if grid.middle:
                found.breaks.append(line)
            continue
        if len(row.cells) != width:
            _refuse_misfit(row, width, read)
        if numeric := {k for k in unread if _PLAIN_NUMBER.fullmatch(row.cell(k))}:
            found.columns_left_out |= numeric
            unread -= numeric
        weight = None if columns.weights is None else row.cell(columns.weights)
        for k in columns.values:
            entry = Written(row.cell(k), weight)
            if entry not in found.first_lines:
                found.first_lines[entry] = row.line_of(k)
                if grid.middle and not entry.value[-1:].isdigit():
                    found.breaks.append(line)
                # One value may be written in several ways, so the early count waits for twice as many.
                seen = len(found.first_lines)
                if seen > MAX_DISTINCT or (seen == 2 * most and _distinct_values(found.first_lines, mark) > most):
                    raise _too_many(most)
            found.counts[entry] += row.repeats
    return found
