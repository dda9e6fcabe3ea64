"""A discrete population from a file: values with weights, or raw readings."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import takewhile

from spcfactors.inputs import decimals, domains
from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, blaming
from spcfactors.reading.column_roles import Role, could_be_weights, role_of
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import (
    UNSAVED_FORMULA,
    Notation,
    fraction,
    is_absent,
    is_comment,
    is_number,
    without_float_noise,
)
from spcfactors.reading.population_columns import Columns, choose
from spcfactors.reading.population_layout import Located, locate
from spcfactors.reading.source import Source

# With more distinct lines than this, no resolution would help in time.
MAX_DISTINCT = 1_000_000
# A value and its weight, as written.
_Entry = tuple[str, str | None]


def note_normalising(weights: Sequence[Fraction]) -> None:
    total = sum(weights)
    if not total:
        raise InputError("every weight is zero")
    if total not in (1, 100) and any(weight.denominator != 1 for weight in weights):
        notes.add(f"Note: the probabilities sum to {float(total):.10g}, not 1, so they were normalised.")


def _header(grid: Grid) -> list[str]:
    return next((line.cells for line in reversed(list(takewhile(lambda line: not line.has_numbers, grid.lines)))), [])


def _table(source: Source, names: Sequence[str]) -> Grid:
    """The one with the most numbers, on the first sheet that has a table."""
    grids: list[Grid] = []
    for grid in source.tables:
        if grids and grids[-1].sheet == grid.sheet and _header(grid) and _header(grid) == _header(grids[-1]):
            grids[-1].lines += [line for line in grid.lines if line.has_numbers]  # it goes on under the same header
        else:
            grids.append(grid)
    counts = {id(grid): sum(is_number(cell) for line in grid.lines for cell in line.cells) for grid in grids}
    numeric = [grid for grid in grids if counts[id(grid)]] or grids
    headed = [grid for grid in numeric if any(name in _header(grid) for name in names)]
    # A cover sheet may hold a year or a revision number.
    candidates = headed or [grid for grid in numeric if counts[id(grid)] > 2] or numeric
    chosen = max((grid for grid in candidates if grid.sheet == candidates[0].sheet), key=lambda grid: counts[id(grid)])
    if others := [grid.place for grid in numeric if grid is not chosen]:
        how = "--sheet or --column chooses" if chosen.sheet else "--column chooses by a header"
        notes.add(f"Note: read the table at line {chosen.place}, and not those at {notes.listed(others)}; {how}.")
    return chosen


def _lines(grid: Grid, located: Located) -> Iterator[Line]:
    yield from located.body
    header = located.header.cells if located.header else None
    for line in grid.middle() if grid.middle else ():
        if not is_comment(line.cells[0]) and line.cells != header:
            yield line._replace(cells=[",".join(line.cells)]) if located.rejoined else line


def _too_many(most: int) -> InputError:
    advice = "; read it more coarsely with --resolution STEP" if most < MAX_DISTINCT else ""
    return InputError(f"it has over {most:,} distinct values, which is the limit{advice}")


def _distinct(entries: Collection[_Entry], mark: str | None) -> int:
    """At least so many values occur."""
    values: set[Decimal] = set()
    with suppress(InputError):  # the full reading will say where
        notation = Notation.of((cell for entry in entries for cell in entry if cell), mark)
        pairs = (_pair(entry, notation, False) for entry in entries if not is_absent(entry[0]))
        values.update(value for value, weight in pairs if weight)
    return len(values)


def _tally(
    grid: Grid, located: Located, columns: Columns, most: int, mark: str | None
) -> tuple[Counter[_Entry], dict[_Entry, int]]:
    """How often each value and weight occurs, as written, and its first line."""
    if len(located.headers) == 1 and grid.has_more_lines_than and grid.has_more_lines_than(MAX_DISTINCT + 1):
        raise _too_many(most)
    counts: Counter[_Entry] = Counter()
    firsts: dict[_Entry, int] = {}
    width = len(located.headers)
    for line in _lines(grid, located):
        if len(line.cells) > width and any(map(is_number, line.cells[width:])):
            raise InputError(
                f"line {line.number}: it has more numbers than the others; is a decimal comma parting cells?"
            )
        weight = None if columns.weights is None else line.cell(columns.weights)
        for k in columns.values:
            entry = line.cell(k), weight
            if entry not in firsts:
                firsts[entry] = line.line_of(k)
                # One value may be written in several ways, so the early count waits for twice as many.
                if len(firsts) > MAX_DISTINCT or (len(firsts) == 2 * most and _distinct(firsts, mark) > most):
                    raise _too_many(most)
            counts[entry] += line.repeats
    return counts, firsts


def _pair(entry: _Entry, notation: Notation, are_counts: bool) -> tuple[Decimal, Fraction]:
    value, weight = entry
    if weight is not None and not (value and weight):
        raise InputError(f"the {'weight' if value else 'value'} is missing")
    number = domains.value(decimals.bounded(without_float_noise(notation.decimal(value))))
    if weight is None:
        return number, Fraction(1)
    if (share := fraction(weight)) is None:
        share = Fraction(domains.weight(decimals.bounded(notation.decimal(weight, whole=are_counts))))
    if share < 0:
        raise InputError(f"a weight cannot be negative: {shortened(weight)}")
    return number, share


def _refuse_thousands(weights: Sequence[Fraction], cells: Iterable[str | None]) -> None:
    if not could_be_weights([float(weight) for weight in weights]):
        for cell in cells:
            if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell or ""):
                raise InputError(f"the count {cell!r} is ambiguous; if its point marks thousands, say --decimal comma")


def _refuse_uncalculated(grid: Grid) -> None:
    """A column of nothing else would be passed over as words, and another read in its place."""
    for k in {k for line in grid.lines for k, cell in enumerate(line.cells) if cell == UNSAVED_FORMULA}:
        if not any(is_number(line.cell(k)) for line in grid.lines):
            raise InputError(
                f"the formulas in column {k + 1} were never calculated, so they have no stored values; "
                "open the workbook and save it again, or choose another column with --column"
            )


def weighted_values(
    source: Source, names: Sequence[str] = (), most: int = MAX_DISTINCT
) -> list[tuple[Decimal, Fraction]]:
    """`names` are the values of --column. A file with far over `most` values is refused before it is all read."""
    grid = _table(source, names)
    with blaming(source.name):
        if not names or not any(line.has_numbers for line in grid.lines):
            _refuse_uncalculated(grid)
        located = locate(source, grid)
        columns = choose(located.headers, located.body, names)
        counts, firsts = _tally(grid, located, columns, most, source.mark)
    notation = Notation.of((cell for entry in counts for cell in entry if cell), source.mark)
    are_counts = columns.weights is not None and role_of(located.headers[columns.weights]) is Role.COUNT
    pairs, blanks = [], 0
    for entry, count in counts.items():
        if is_absent(entry[0]) and is_absent(entry[1] or ""):
            blanks += count
            continue
        with blaming(source.where(grid, firsts[entry])):
            value, weight = _pair(entry, notation, are_counts)
        pairs.append((value, weight * count))
    if blanks:
        notes.add(f"Note: left out {notes.counted(blanks, 'empty cell')}.")
    if hidden := [line.number for line in located.body if line.number in grid.hidden_lines]:
        notes.add(f"Note: read {notes.counted(len(hidden), 'hidden row')} with the rest: {notes.listed(hidden)}.")
    with blaming(source.name):
        if not pairs:
            raise InputError("the columns that were read hold no numbers")
        weights = [weight for _, weight in pairs]
        if are_counts:
            _refuse_thousands(weights, (cell for _, cell in counts))
        note_normalising(weights)
    return pairs
