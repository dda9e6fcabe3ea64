"""A discrete population from a file: values with weights, or raw readings."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import takewhile

from spcfactors.inputs import decimals, domains
from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, blaming
from spcfactors.reading.column_roles import WEIGHTS, Role, could_be_weights, role_of
from spcfactors.reading.grid import Grid
from spcfactors.reading.numbers import (
    UNSAVED_FORMULA,
    Notation,
    fraction,
    holds_a_number,
    is_absent,
    is_number,
    is_remark,
    without_float_noise,
)
from spcfactors.reading.population_columns import SAMPLE_LINES, Columns, choose, column_names
from spcfactors.reading.population_layout import PopulationLayout, locate, upright
from spcfactors.reading.population_tally import MAX_DISTINCT, Tally, Written, tally
from spcfactors.reading.source import Source

# The share of a table's rows that may lack their weight by accident.
_MOST_UNPAIRED = 0.1


def note_normalising(weights: Sequence[Fraction]) -> None:
    total = sum(weights)
    if not total:
        raise InputError("every weight is zero")
    if total not in (1, 100) and any(weight.denominator != 1 for weight in weights):
        notes.add(f"Note: the probabilities sum to {float(total):.10g}, not 1, so they were normalised.")


def _lines_of_words(grid: Grid) -> list[list[str]]:
    """The cells of each line above the first number: the titles, the header and any gaps under it."""
    return [line.cells for line in takewhile(lambda line: not line.has_numbers, grid.lines)]


def _continues(grid: Grid, before: Grid) -> bool:
    """Whether a table goes on from the one before, under the same header."""
    above = _lines_of_words(before)
    headers = [cells for cells in above if len(cells) > 1 or cells == above[-1]]
    return grid.sheet == before.sheet and any(cells in headers for cells in _lines_of_words(grid))


def _table(source: Source, names: Sequence[str]) -> Grid:
    """Choose the table with the most numbers on the first sheet that has one, and name the others in a note."""
    grids: list[Grid] = []
    for grid in source.tables:
        if grids and _continues(grid, grids[-1]):
            grids[-1].lines += grid.lines
        else:
            grids.append(grid)
    counts = {id(grid): sum(is_number(cell) for line in grid.lines for cell in line.cells) for grid in grids}
    numeric = [grid for grid in grids if counts[id(grid)]] or grids
    headed = [grid for grid in numeric if any(name in cells for cells in _lines_of_words(grid) for name in names)]
    # A cover sheet may hold a year or a revision number.
    candidates = headed or [grid for grid in numeric if counts[id(grid)] > 2] or numeric
    chosen = max((grid for grid in candidates if grid.sheet == candidates[0].sheet), key=lambda grid: counts[id(grid)])
    others = (grid for grid in grids if grid is not chosen)
    if places := [g.place for g in others if any(holds_a_number(" ".join(line.cells)) for line in g.lines)]:
        how = "--sheet or --column chooses" if chosen.sheet else "--column chooses by a header"
        notes.add(f"Note: read the table at line {chosen.place}, and not those at {notes.listed(places)}; {how}.")
    return chosen


def _pair(entry: Written, notation: Notation, are_counts: bool) -> tuple[Decimal, Fraction]:
    value, weight = entry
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
    """Refuse a column of formulas that were never calculated.

    It would be passed over, and another read in its place.
    """
    for k in {k for line in grid.lines for k, cell in enumerate(line.cells) if cell == UNSAVED_FORMULA}:
        if not any(is_number(line.cell(k)) for line in grid.lines):
            raise InputError(
                f"the formulas in column {k + 1} were never calculated, so they have no stored values; "
                "open the workbook and save it again, or choose another column with --column"
            )


def _is_gap(entry: Written) -> bool:
    return any(cell is not None and not is_number(cell) and is_remark(cell) for cell in entry)


def _refuse_unpaired(layout: PopulationLayout, columns: Columns, found: Tally) -> None:
    """Refuse two columns as values and weights if no header says so and one is much the longer."""
    if columns.weights is None or role_of(layout.headers[columns.weights]) in WEIGHTS:
        return
    unpaired = sum(count for entry, count in found.counts.items() if _is_gap(entry) and is_number(entry.value))
    if unpaired > max(1, _MOST_UNPAIRED * found.counts.total()):
        raise InputError("its two columns of numbers differ in length; name the readings with --column")


def _note_gaps(found: Tally) -> None:
    """Name the cells that hold no reading, and the values and weights that lack their partner."""
    gaps = {entry: line for entry, line in found.first_lines.items() if _is_gap(entry)}
    empty = [entry for entry in gaps if all(is_absent(cell or "") for cell in entry)]
    if count := sum(found.counts[entry] for entry in empty):
        where = f"{'at' if count == 1 else 'the first at'} line {min(gaps[entry] for entry in empty)}"
        notes.add(f"Note: left out {notes.counted(count, 'empty cell')}, {where}.")
    if others := [entry for entry in gaps if entry not in empty]:
        what = "with no number" if others[0].weight is None else "without both a value and a weight"
        count = sum(found.counts[entry] for entry in others)
        places = [f"{shortened(', '.join(filter(None, entry)))} at line {gaps[entry]}" for entry in others]
        kind = "cell" if others[0].weight is None else "row"
        notes.add(f"Note: left out {notes.counted(count, kind)} {what}: {notes.listed(places)}.")


def _note_the_rest(source: Source, grid: Grid, layout: PopulationLayout, columns: Columns, found: Tally) -> None:
    """Name the lines and columns whose numbers were not read, and the hidden rows that were."""
    if left_out := sorted({*columns.left_out, *found.columns_left_out}):
        read, every = column_names(layout.headers, columns.values), column_names(layout.headers, left_out)
        notes.add(f"Note: read {notes.listed(read)}, and left out these columns of numbers: {', '.join(every)}.")
    if lines := sorted({*source.stray_lines, *found.lines_left_out}):
        which = "line" if len(lines) == 1 else "lines"
        notes.add(f"Note: left out {which} {notes.listed(lines)}, as a title, a header, a remark or a total.")
    if hidden := [line.number for line in grid.lines if line.number in grid.hidden_lines and layout.row(line)]:
        notes.add(f"Note: read {notes.counted(len(hidden), 'hidden row')} with the rest: {notes.listed(hidden)}.")


def _say_what_was_read(headers: Sequence[str], columns: Columns, count: int) -> None:
    names = notes.listed(column_names(headers, columns.values))
    if columns.weights is None:
        notes.add_on_a_terminal(f"Read {notes.counted(count, 'reading')} from {names}.")
    else:
        (weights,) = column_names(headers, [columns.weights])
        notes.add_on_a_terminal(f"Read {notes.counted(count, 'value')} from {names}, with weights from {weights}.")


def weighted_values(
    source: Source, names: Sequence[str] = (), most: int = MAX_DISTINCT
) -> list[tuple[Decimal, Fraction]]:
    """Read each value of a file's population with its weight, and name every other number in a note.

    `names` are the values of --column. A file with far over `most` values is refused before it is all read.
    """
    grid = _table(source, names)
    with blaming(source.name):
        if not names or not any(line.has_numbers for line in grid.lines):
            _refuse_uncalculated(grid)
        grid.lines = upright(grid.lines)
        layout = locate(grid, names, source.mark)
        rows = [row for row in map(layout.row, grid.lines[: 2 * SAMPLE_LINES]) if row]
        columns = choose(layout.headers, rows, names)
        found = tally(grid, layout, columns, most, source.mark)
        _refuse_unpaired(layout, columns, found)
    counts = {entry: count for entry, count in found.counts.items() if not _is_gap(entry)}
    notation = Notation.of((cell for entry in found.counts for cell in entry if cell), source.mark)
    are_counts = columns.weights is not None and role_of(layout.headers[columns.weights]) is Role.COUNT
    pairs = []
    for entry, count in counts.items():
        with blaming(source.where(grid, found.first_lines[entry])):
            value, weight = _pair(entry, notation, are_counts)
        pairs.append((value, weight * count))
    _say_what_was_read(layout.headers, columns, sum(counts.values()))
    _note_gaps(found)
    _note_the_rest(source, grid, layout, columns, found)
    with blaming(source.name):
        if not pairs:
            raise InputError("the columns that were read hold no numbers")
        weights = [weight for _, weight in pairs]
        if are_counts:
            _refuse_thousands(weights, (cell for _, cell in counts))
        note_normalising(weights)
    return pairs
