"""The notes that account for a population's file: what was read, and what was left out."""

from collections.abc import Collection, Mapping, Sequence

from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.reading.grid import Grid
from spcfactors.reading.numbers import is_absent
from spcfactors.reading.population.cells import letters
from spcfactors.reading.population.selection import Selection
from spcfactors.reading.population.tally import Written


def _lines(numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return f"line {numbers[0]}"
    return f"{len(numbers):,} lines, numbers {notes.listed(sorted(numbers))}"


def place_of(selection: Selection) -> str:
    """Say which columns and lines were read."""
    layout, columns = selection.layout, selection.columns
    rows = [row for row in selection.rows if row.has_numbers]
    first, last = rows[0].line_of(columns.values[0]), rows[-1].line_of(columns.values[-1])
    where = notes.listed(layout.names(columns.values))
    if columns.weights is not None:
        where += f", with weights from {layout.names([columns.weights])[0]}"
    return f"{where}, on line {first}" if first == last else f"{where}, on lines {first} to {last}"


def note_gaps(gaps: Mapping[Written, int], first_lines: Mapping[Written, int]) -> None:
    """Add notes for the cells that hold no observation, and for values without a weight or weights without a value."""
    empty = [entry for entry in gaps if all(is_absent(cell or "") for cell in entry)]
    if count := sum(gaps[entry] for entry in empty):
        where = f"{'at' if count == 1 else 'the first at'} line {min(first_lines[entry] for entry in empty)}"
        notes.add(f"Note: left out {notes.counted(count, 'empty cell')}, {where}.")
    if others := [entry for entry in gaps if entry not in empty]:
        what = "with no number" if others[0].weight is None else "without both a value and a weight"
        count = sum(gaps[entry] for entry in others)
        places = [f"{shortened(', '.join(filter(None, entry)))} at line {first_lines[entry]}" for entry in others]
        kind = "cell" if others[0].weight is None else "row"
        notes.add(f"Note: left out {notes.counted(count, kind)} {what}: {notes.listed(places)}.")


def note_the_rest(selection: Selection, stray_lines: Sequence[int]) -> None:
    """Name the rows that were excluded, each with its reason, and the other lines and columns that were not read."""
    for (label, reason), numbers in selection.excluded.items():
        named, subject = f" ({shortened(label)})" if label else "", "it" if len(numbers) == 1 else "each"
        notes.add(f"Note: excluded {_lines(numbers)}{named}: {subject} {reason}.")
    for (label, caution), numbers in selection.cautioned.items():
        named, subject = f" ({shortened(label)})" if label else "", "it" if len(numbers) == 1 else "each"
        notes.add(f"Note: read {_lines(numbers)}{named}, though {subject} {caution}; --lines or --cells can omit it.")
    layout, columns = selection.layout, selection.columns
    if left_out := sorted({*columns.left_out, *selection.columns_left_out}):
        read, every = layout.names(columns.values), layout.names(left_out)
        notes.add(f"Note: read {notes.listed(read)}, and left out these columns of numbers: {', '.join(every)}.")
    if lines := sorted({*stray_lines, *selection.lines_left_out}):
        which = "line" if len(lines) == 1 else "lines"
        notes.add(f"Note: left out {which} {notes.listed(lines)}, as a title, a header or a remark.")


def note_formatting(grid: Grid, lines: Collection[int], columns: Collection[int]) -> None:
    """Name the hidden rows and columns, and the durations, among the cells that were read."""
    if hidden := sorted(grid.hidden_lines.intersection(lines)):
        notes.add(f"Note: read {notes.counted(len(hidden), 'hidden row')} with the rest: {notes.listed(hidden)}.")
    if hidden := sorted(grid.hidden_columns.intersection(columns)):
        names = notes.listed(list(map(letters, hidden)))
        notes.add(f"Note: read {notes.counted(len(hidden), 'hidden column')}: {names}.")
    if grid.duration_columns.intersection(columns):
        notes.add("Note: cells that are formatted as durations were read in seconds.")
