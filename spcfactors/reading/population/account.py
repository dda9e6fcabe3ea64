"""The notes that account for a population's file: what was read, and what was left out."""

from collections.abc import Collection
from decimal import Decimal

from spcfactors.inputs.decimals import shortened, show
from spcfactors.messages import notes
from spcfactors.reading.grid import Grid
from spcfactors.reading.numbers import is_absent
from spcfactors.reading.population.columns import Columns, column_names
from spcfactors.reading.population.layout import PopulationLayout
from spcfactors.reading.population.tally import Tally
from spcfactors.reading.source import Source


def what_was_read(
    grid: Grid, layout: PopulationLayout, columns: Columns, count: int, values: Collection[Decimal], unit: str
) -> str:
    """One sentence on how many readings came from which columns and lines, and their least and greatest."""
    first, last = (
        next(line for line in lines if line.has_numbers and layout.row(line)).line_of(k)
        for lines, k in ((grid.lines, columns.values[0]), (reversed(grid.lines), columns.values[-1]))
    )
    where = notes.listed(column_names(layout.headers, columns.values))
    if columns.weights is not None:
        where += f", with weights from {column_names(layout.headers, [columns.weights])[0]}"
    lines = f"line {first}" if first == last else f"lines {first} to {last}"
    sheet = f" of the sheet {grid.sheet!r}" if grid.sheet else ""
    counted = notes.counted(count, "reading" if columns.weights is None else "value")
    span = f"{show(min(values))} to {show(max(values))} {unit}".rstrip()
    return f"Read {counted} from {where}, on {lines}{sheet}: {span}."


def note_gaps(found: Tally) -> None:
    """Name the cells that hold no reading, and the values and weights that lack their partner."""
    gaps = {entry: line for entry, line in found.first_lines.items() if entry.is_gap}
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


def note_the_rest(source: Source, grid: Grid, layout: PopulationLayout, columns: Columns, found: Tally) -> None:
    """Name the lines and columns whose numbers were not read, and the hidden rows that were."""
    if left_out := sorted({*columns.left_out, *found.columns_left_out}):
        read, every = column_names(layout.headers, columns.values), column_names(layout.headers, left_out)
        notes.add(f"Note: read {notes.listed(read)}, and left out these columns of numbers: {', '.join(every)}.")
    if lines := sorted({*source.stray_lines, *found.lines_left_out}):
        which = "line" if len(lines) == 1 else "lines"
        notes.add(f"Note: left out {which} {notes.listed(lines)}, as a title, header, remark, summary or limit.")
    if grid.hidden_lines and (
        hidden := [line.number for line in grid.lines if line.number in grid.hidden_lines and layout.row(line)]
    ):
        notes.add(f"Note: read {notes.counted(len(hidden), 'hidden row')} with the rest: {notes.listed(hidden)}.")
