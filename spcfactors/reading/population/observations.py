"""A discrete population from a file: values with weights, or raw observations."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from spcfactors.inputs.decimals import shortened, show
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Grid
from spcfactors.reading.numbers import UNSAVED_FORMULA, is_number
from spcfactors.reading.population import account, cautions, cells, exact, tables, units, words
from spcfactors.reading.population.converting import Pair, pairs_of
from spcfactors.reading.population.header import numbers_the_columns
from spcfactors.reading.population.layout import upright
from spcfactors.reading.population.questions import Answer, Choices, Question, top_left
from spcfactors.reading.population.selection import Selection, select
from spcfactors.reading.population.tally import MAX_DISTINCT, Tally, Written
from spcfactors.reading.population.words import Role
from spcfactors.reading.source import Source

# The share of a table's rows that may lack their weight by accident.
_MOST_UNPAIRED = 0.1
_MOST_ANSWERS, _MOST_FURTHER_ANSWERS = 40, 4
# A question tries each of its answers if they read no more cells than this in all, which takes about two seconds.
_MOST_CELLS_TRIED = 200_000
# A table with more rows than this does not have its observations along one of them.
_MOST_ROWS_OFFERED = 12


class Readings(NamedTuple):
    """A population as read from a file."""

    pairs: list[Pair]
    # How many observations there are, their smallest and largest, and a sentence that also says where they came from.
    counted: str
    span: str
    account: str


class _Counted(NamedTuple):
    """The cells of a population, before they are converted to numbers."""

    grid: Grid
    tally: Tally
    place: str
    unit: str
    is_gap: Callable[[Written], bool]
    are_counts: bool = False


def _refuse_uncalculated(grid: Grid) -> None:
    """Refuse a column of formulas that were never calculated, since another would be read in its place."""
    for k in {k for line in grid.lines for k, cell in enumerate(line.cells) if cell == UNSAVED_FORMULA}:
        if not any(is_number(line.cell(k)) for line in grid.lines):
            raise InputError(
                f"the formulas in column {cells.letters(k)} were never calculated, so they have no stored values; "
                "open the workbook and save it again, or choose another column with --column"
            )


def _refuse_unpaired(selection: Selection) -> None:
    """Refuse two columns as values and weights if no header says so and one is much the longer."""
    weights = selection.columns.weights
    if weights is None or words.named(selection.layout.headers[weights]) in words.WEIGHTS:
        return
    counts = selection.tally.counts()
    unpaired = sum(count for entry, count in counts.items() if entry.is_gap and is_number(entry.value))
    if unpaired > max(1, _MOST_UNPAIRED * counts.total()):
        answers = [Answer(Choices([selection.layout.typed(k)])) for k in (*selection.columns.values, weights)]
        raise Question("its two columns of numbers differ in length", answers)


def _converted(source: Source, found: _Counted, is_a_choice: bool) -> Readings:
    """Convert the cells to numbers, and note what was read. A plain file gets that note only on a terminal."""
    counts, first_lines, grid = found.tally.counts(), found.tally.first_lines, found.grid
    gaps = {entry: count for entry, count in counts.items() if found.is_gap(entry)}
    kept = {entry: count for entry, count in counts.items() if entry not in gaps}
    pairs = pairs_of(kept, source.mark, found.are_counts, lambda entry: source.line_in(grid, first_lines[entry]))
    lines = {value: first_lines[entry] for entry, (value, weight) in reversed(pairs.items()) if weight}
    counted = notes.counted(sum(kept.values()), "observation" if next(iter(kept)).weight is None else "value")
    span = f"{show(min(lines))} to {show(max(lines))} {found.unit}".rstrip()
    sheet = f" of the sheet {grid.sheet!r}" if grid.sheet else ""
    sentence = f"Read {counted} from {found.place}{sheet}: {span}."
    (notes.add if is_a_choice or found.unit else notes.add_on_a_terminal)(sentence)
    if found.unit:
        notes.add(f"Note: dropped the unit {found.unit}, which every observation has.")
    account.note_gaps(gaps, first_lines)
    cautions.note_far_readings(lines, sum(kept.values()))
    return Readings(list(pairs.values()), counted, span, sentence)


def _read_cells(source: Source, areas: Sequence[cells.Area], most: int) -> Readings:
    grid, tally = exact.whole_sheet(tables.on_the_sheet(source, ())), Tally(most, source.mark)
    columns, unit = exact.count(grid, areas, tally, source.mark)
    place = f"the cells {notes.listed(areas)}"
    readings = _converted(source, _Counted(grid, tally, place, unit, exact.is_skipped), is_a_choice=True)
    lines = [line.number for line in grid.lines if any(line.number in area.lines for area in areas)]
    account.note_formatting(grid, lines, columns)
    return readings


def _read_automatically(source: Source, choices: Choices, most: int) -> Readings:
    names = choices.columns
    grid = tables.on_lines(source, names, choices.lines) if choices.lines else tables.largest(source, names)
    in_cells = units.dropped(grid)
    if not names or not any(line.has_numbers for line in grid.lines):
        _refuse_uncalculated(grid)
    grid.lines = upright(grid.lines)
    found = select(grid, choices, most, source.mark)
    layout, columns = found.layout, found.columns
    if in_cells.lacking:
        not_rows = (line.number for line in grid.lines if id(line) in layout.outside)
        excluded = (number for numbers in found.excluded.values() for number in numbers)
        in_cells.refuse_mixed(columns.values, {*found.lines_left_out, *not_rows, *excluded})
    is_raw = columns.weights is None
    if not choices.lines:
        tables.refuse_second_table(grid, layout, columns.values if is_raw else (), found.breaks)
        if is_raw and not grid.middle:
            tables.refuse_several_quantities(found.rows, columns.values)
    if choices.weight_column is None:
        _refuse_unpaired(found)
    unit, *other_units = {in_cells.of_column.get(k, "") for k in columns.values}
    if other_units:
        raise InputError("the columns that were read are in different units; write them all in one")
    if not any(row.has_numbers for row in found.rows):
        raise InputError("it holds only summaries and specifications; name any observations with --cells")

    role = None if columns.weights is None else words.named(layout.headers[columns.weights])
    are_counts = role in (Role.COUNT, Role.FREQUENCY, Role.AMOUNT)
    stray_lines = () if choices.lines else source.stray_lines
    is_plain = len(layout.headers) == 1 == len(source.tables) and not (found.lines_left_out or found.excluded)
    counted = _Counted(grid, found.tally, account.place_of(found), unit, lambda entry: entry.is_gap, are_counts)
    readings = _converted(source, counted, is_a_choice=not is_plain or bool(choices.lines or stray_lines))
    if len(columns.values) > 1 and not names:
        notes.add("Note: the columns are alike, so their observations were pooled.")
    account.note_the_rest(found, stray_lines)
    account.note_formatting(grid, [row.number for row in found.rows], columns.values)
    if is_raw:
        cautions.note_unlike_subgroups(found.rows, layout, columns.values)
    return readings


def _read(source: Source, choices: Choices, most: int) -> Readings:
    # The steps change their table, and a question reads the file again for each answer.
    source = source._replace(tables=[replace(grid, lines=list(grid.lines)) for grid in source.tables])
    return _read_cells(source, choices.cells, most) if choices.cells else _read_automatically(source, choices, most)


def _answers_along_rows(sheet: Grid) -> Iterator[Answer]:
    """Offer each labelled row of a small, wide table, in case the observations run along it."""
    rows = [line for line in sheet.lines if line.has_numbers]
    if len(rows) > _MOST_ROWS_OFFERED:
        return
    for above, row in zip([None, *rows], rows, strict=False):
        columns = max(cells.runs(k for k, cell in enumerate(row.cells) if is_number(cell)), key=len)
        label = next((cell for cell in reversed(row.cells[: columns.start]) if cell), "")
        if not label or len(columns) < max(3, len(rows)):
            continue
        # The row above may number the observations, and have a word over their mean.
        numbered = [k for k in columns if above and numbers_the_columns(above) and is_number(above.cell(k))]
        for part in filter(None, (columns, numbered)):
            areas = cells.covering((row.number, k) for k in part)
            yield Answer(Choices(cells=areas), f"along the row {shortened(label)}")


def _with_its_columns(source: Source, given: Choices, answer: Answer) -> Answer:
    """Add --column options to an answer about rows, if it would otherwise read different columns."""
    if not answer.columns or given.columns:
        return answer
    named = Answer(answer.columns.added(answer.choices), answer.meaning)
    with notes.collecting(), suppress(InputError):
        plain, exact_one = (_read(source, given.added(it.choices), MAX_DISTINCT) for it in (answer, named))
        if plain.pairs == exact_one.pairs:
            return answer
    return named


def _tried(source: Source, given: Choices, answers: Sequence[Answer], depth: int = 0) -> Iterator[str]:
    """Try each answer and describe what it reads. An answer that raises another question is replaced by its answers."""
    for answer in (_with_its_columns(source, given, answer) for answer in answers):
        options, meaning = answer.choices.options(), f" ({answer.meaning})" if answer.meaning else ""
        try:
            with notes.collecting():
                found = _read(source, given.added(answer.choices), MAX_DISTINCT)
        except Question as further:
            combined = [
                Answer(answer.choices.added(more.choices), ", ".join(filter(None, (answer.meaning, more.meaning))))
                for more in further.answers[:_MOST_FURTHER_ANSWERS]
            ]
            if depth < 2:
                yield from _tried(source, given, combined, depth + 1)
        except InputError as error:
            if not depth:
                yield f"{options} cannot be read as it stands: {error}"
        else:
            instead = f", in place of {given.options()}" if answer.choices.cells and given.options() else ""
            if len(found.pairs) > 2 or not depth:
                yield f"`{options}` reads {found.counted}{meaning}, {found.span}{instead}"


def _worded(question: Question, source: Source, given: Choices) -> str:
    """Word a question: the doubt, the top left of the table, and what each answer reads."""
    with notes.collecting():
        grids = tables.on_the_sheet(source, given.columns)
        table = tables.largest(source._replace(tables=[replace(g, lines=list(g.lines)) for g in grids]), given.columns)
    sheet = exact.whole_sheet(grids)
    answers = [*([] if given.options() else _answers_along_rows(sheet)), *question.answers]
    size = sum(len(line.cells) for line in sheet.lines)
    if sheet.middle or size * min(len(answers), _MOST_ANSWERS) > _MOST_CELLS_TRIED:
        offers = [f"`{answer.choices.options()}` {answer.meaning}".strip() for answer in answers]
    else:
        offers = list(dict.fromkeys(_tried(source, given, answers[: _MOST_ANSWERS + 1])))
    start = next(at for at, line in enumerate(x for grid in grids for x in grid.lines) if line is table.lines[0])
    # A long title would fill the picture.
    first_row = next((at for at in range(start, len(sheet.lines)) if sum(map(bool, sheet.lines[at].cells)) > 1), start)
    return "\n".join(
        [
            f"{question}. Say how to read it:",
            *(f"  {offer}" for offer in offers[:_MOST_ANSWERS]),
            *(["  and so on"] if len(offers) > _MOST_ANSWERS else []),
            "Or give --cells the exact range of the observations. The table starts like this:",
            *top_left(sheet.lines[max(start, first_row - 2) :]),
        ]
    )


def read_population(source: Source, choices: Choices, most: int = MAX_DISTINCT) -> Readings:
    """Read a file's population, and name every other number in a note.

    A file with far over `most` values is refused before it is all read.
    """
    try:
        return _read(source, choices, most)
    except Question as question:
        raise InputError(f"{source.name}: {_worded(question, source, choices)}") from None
    except InputError as error:
        joint = ", " if str(error).startswith(("line ", "sheet ")) else ": "
        raise InputError(f"{source.name}{joint}{error}") from None
