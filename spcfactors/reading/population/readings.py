"""A discrete population from a file: values with weights, or raw readings."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from spcfactors.inputs import decimals, domains
from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, blaming
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import UNSAVED_FORMULA, Notation, fraction, is_number
from spcfactors.reading.population import account, cautions, noise, rows, tables, units, words
from spcfactors.reading.population.columns import SAMPLE_LINES, Columns, choose
from spcfactors.reading.population.layout import PopulationLayout, locate, upright
from spcfactors.reading.population.questions import lines_option, question
from spcfactors.reading.population.tally import MAX_DISTINCT, Tally, Written, tally
from spcfactors.reading.population.words import Role
from spcfactors.reading.source import Source

# The share of a table's rows that may lack their weight by accident.
_MOST_UNPAIRED = 0.1


class Choices(NamedTuple):
    """What the user has said of a file, with --column, --weight-column and --lines."""

    columns: Sequence[str] = ()
    weight_column: str | None = None
    lines: Sequence[range] = ()


class Readings(NamedTuple):
    """A population as read from a file: its values with their weights, and a sentence on where they came from."""

    pairs: list[tuple[Decimal, Fraction]]
    account: str


def note_normalising(weights: Sequence[Fraction]) -> None:
    total = sum(weights)
    if not total:
        raise InputError("every weight is zero")
    if total not in (1, 100) and any(weight.denominator != 1 for weight in weights):
        notes.add(f"Note: the probabilities sum to {float(total):.10g}, not 1, so they were normalised.")


def _pair(entry: Written, notation: Notation, are_counts: bool) -> tuple[Decimal, Fraction]:
    value, weight = entry
    number = domains.value(decimals.bounded(notation.decimal(value)))
    if weight is None:
        return number, Fraction(1)
    if (share := fraction(weight)) is None:
        share = Fraction(domains.weight(decimals.bounded(notation.decimal(weight, whole=are_counts))))
    if share < 0:
        raise InputError(f"a weight cannot be negative: {shortened(weight)}")
    return number, share


def _refuse_thousands(weights: Sequence[Fraction], cells: Iterable[str | None]) -> None:
    if any(weight.denominator != 1 for weight in weights) and not 98 < sum(weights) < 102:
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


def _refuse_unpaired(layout: PopulationLayout, columns: Columns, found: Tally) -> None:
    """Refuse two columns as values and weights if no header says so and one is much the longer."""
    if columns.weights is None or words.named(layout.headers[columns.weights]) in words.WEIGHTS:
        return
    unpaired = sum(count for entry, count in found.counts.items() if entry.is_gap and is_number(entry.value))
    if unpaired > max(1, _MOST_UNPAIRED * found.counts.total()):
        raise InputError("its two columns of numbers differ in length; name the readings with --column")


def _ask_of_rows(roles: rows.RowRoles, every: Sequence[Line], is_long: bool) -> InputError:
    """The question whether some rows are readings."""
    summaries, doubtful = ({row.number for row in part} for part in roles)
    numbers = range(every[0].number, every[-1].number + 1) if is_long else [row.number for row in every]
    kept = [number for number in numbers if number not in summaries]
    named = notes.listed(
        [f"line {row.number}, {shortened(', '.join(filter(None, row.cells)))}" for row in roles.doubtful]
    )
    answers = [(lines_option(set(kept) - doubtful), "leaves that out"), (lines_option(kept), "reads it")]
    return question(f"this may be a reading, or else a summary or a specification: {named}", answers)


def _set_rows_aside(
    grid: Grid, layout: PopulationLayout, columns: Columns, ends: dict[int, Line], is_told: bool
) -> None:
    """Find the summaries among the rows at the `ends`, by the ids of their lines, and put them outside the table.

    If the user has told the lines, only a summary that is named as one is left out.
    """

    def unseen() -> Iterator[Line]:
        lines = chain(grid.lines, grid.middle() if grid.middle else ())
        return filter(None, (layout.row(line) for line in lines if id(line) not in ends))

    every = list(ends.values())
    roles = rows.roles(every, columns.values, unseen if layout.is_long else None)
    if columns.weights is not None:  # the statistics of a tally are not those of its column of values
        roles = rows.RowRoles([row for row in roles.summaries if rows.label_of(row)], [])
    if len(every) - len(roles.summaries) < min(3, len(roles.summaries)):  # it may be a report, with no readings at all
        roles = rows.RowRoles([], sorted([*roles.summaries, *roles.doubtful], key=lambda row: row.number))
    if is_told:
        unnamed = [row for row in roles.summaries if not rows.is_named_a_summary(row, may_be_short=True)]
        roles = rows.RowRoles([row for row in roles.summaries if row not in unnamed], unnamed)
    elif roles.doubtful and len({row.number for row in every}) == len(every):
        raise _ask_of_rows(roles, every, layout.is_long)
    if roles.doubtful:
        places = notes.listed(dict.fromkeys(row.number for row in roles.doubtful))
        notes.add(f"Note: read line {places}, though it looks like a summary or a specification.")
    summaries = set(map(id, roles.summaries))
    layout.outside |= {key for key, row in ends.items() if id(row) in summaries}
    if layout.is_long:
        of_readings = {pair for row in every if id(row) not in summaries for pair in enumerate(row.cells)}
        of_summaries = {pair for row in roles.summaries for pair in enumerate(row.cells)} - of_readings
        layout.summary_labels = {(k, cell) for k, cell in of_summaries if cell[:1].isalpha()}


def _roles(grid: Grid, choices: Choices, mark: str | None) -> tuple[PopulationLayout, Columns, list[Line]]:
    """Give each line and each column its role. Return those, and a sample of the rows of readings."""
    layout = locate(grid, [*choices.columns, *filter(None, [choices.weight_column])], mark)
    is_long = bool(grid.middle) or len(grid.lines) > 2 * SAMPLE_LINES
    lines = (
        [*grid.lines[:SAMPLE_LINES], *grid.lines[-SAMPLE_LINES:]] if len(grid.lines) > 2 * SAMPLE_LINES else grid.lines
    )
    ends = {id(line): row for line in lines if (row := layout.row(line))}
    layout.is_long = is_long
    top = [row for row in ends.values() if not is_long or row.number <= lines[len(lines) // 2 - 1].number]
    columns = choose(layout.headers, rows.plain_rows(top), choices.columns, choices.weight_column)
    _set_rows_aside(grid, layout, columns, ends, is_told=bool(choices.lines))
    return layout, columns, [row for key, row in ends.items() if key not in layout.outside]


def _pairs(source: Source, grid: Grid, found: Tally, are_counts: bool) -> dict[Written, tuple[Decimal, Fraction]]:
    """The value and the whole weight of each entry that is no gap."""
    notation = Notation.of((cell for entry in found.counts for cell in entry if cell), source.mark)
    pairs = {}
    for entry, count in found.counts.items():
        if not entry.is_gap:
            with blaming(source.where(grid, found.first_lines[entry])):
                value, weight = _pair(entry, notation, are_counts)
            pairs[entry] = value, weight * count
    with blaming(source.name):
        if not pairs:
            raise InputError("the columns that were read hold no numbers")
        weights = [weight for _, weight in pairs.values()]
        if are_counts:
            _refuse_thousands(weights, (entry.weight for entry in pairs))
        note_normalising(weights)
    if (
        clean := noise.removed([value for entry, (value, _) in pairs.items()])
        if any(len(e.value) > 11 for e in pairs)
        else {}
    ):
        return {entry: (clean.get(value, value), weight) for entry, (value, weight) in pairs.items()}
    return pairs


def read_population(source: Source, choices: Choices, most: int = MAX_DISTINCT) -> Readings:
    """Read a file's population, and name every other number in a note.

    A file with far over `most` values is refused before it is all read.
    """
    with blaming(source.name):
        names = choices.columns
        grid = tables.on_lines(source, names, choices.lines) if choices.lines else tables.largest(source, names)
        in_cells = units.dropped(grid)
        if not names or not any(line.has_numbers for line in grid.lines):
            _refuse_uncalculated(grid)
        grid.lines = upright(grid.lines)
        layout, columns, sample = _roles(grid, choices, source.mark)
        found = tally(grid, layout, columns, most, source.mark)
        header_lines = {line.number for line in grid.lines if id(line) in layout.outside} if in_cells.lacking else ()
        in_cells.refuse_mixed(columns.values, {*found.lines_left_out, *header_lines})
        is_raw = columns.weights is None
        if not choices.lines:
            tables.refuse_second_table(grid, layout, columns.values if is_raw else (), found.breaks)
            if is_raw and not layout.is_long:
                tables.refuse_several_quantities(sample, columns.values)
        if choices.weight_column is None:
            _refuse_unpaired(layout, columns, found)
        unit, *other_units = {in_cells.of_column.get(k, "") for k in columns.values}
        if other_units:
            raise InputError("the columns that were read are in different units; write them all in one")
    weight_role = None if columns.weights is None else words.named(layout.headers[columns.weights])
    pairs = _pairs(source, grid, found, weight_role in (Role.COUNT, Role.FREQUENCY, Role.AMOUNT))
    lines = {value: found.first_lines[entry] for entry, (value, weight) in reversed(pairs.items()) if weight}
    count = sum(found.counts[entry] for entry in pairs)
    sentence = account.what_was_read(grid, layout, columns, count, lines, unit)
    has_chosen = len(layout.headers) > 1 or len(source.tables) > 1 or found.lines_left_out or unit or choices.lines
    (notes.add if has_chosen or source.stray_lines else notes.add_on_a_terminal)(sentence)
    if unit:
        notes.add(f"Note: dropped the unit {unit}, which every reading has.")
    if len(columns.values) > 1 and not choices.columns:
        notes.add("Note: the columns are alike, so their readings were pooled.")
    account.note_gaps(found)
    account.note_the_rest(source._replace(stray_lines=()) if choices.lines else source, grid, layout, columns, found)
    cautions.note_far_readings(lines, count)
    if is_raw:
        cautions.note_unlike_subgroups(sample, layout.headers, columns.values)
    return Readings(list(pairs.values()), sentence)
