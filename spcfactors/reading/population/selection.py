"""The cells of a population as the automatic path finds them: a table, its columns, and the rows that are left."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby, takewhile
from statistics import mode

from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import holds_a_number, is_number
from spcfactors.reading.population import exclusions
from spcfactors.reading.population.cells import covering
from spcfactors.reading.population.columns import SAMPLE_LINES, Columns, choose
from spcfactors.reading.population.exclusions import Row
from spcfactors.reading.population.header import is_sentence
from spcfactors.reading.population.labels import Labels, plain_rows
from spcfactors.reading.population.layout import PopulationLayout, locate
from spcfactors.reading.population.patterns import figure
from spcfactors.reading.population.questions import Answer, Choices, Question, lines_without
from spcfactors.reading.population.statistics import Sample
from spcfactors.reading.population.tally import MAX_DISTINCT, Tally, too_many

# Quicker than `is_number`, for the columns of labels and dates in a file of a million lines.
_PLAIN_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,]*%?")
# A label that summarises this many blocks at the ends of a large file is taken to do so between them too.
_FEWEST_BLOCKS = 10


@dataclass
class Selection:
    """The outcome for every line of a table: read, excluded or skipped."""

    layout: PopulationLayout
    columns: Columns
    tally: Tally
    # The rows that were read. Of a large file, these are only those at its ends.
    rows: list[Line] = field(default_factory=list)
    # The lines of the excluded rows, and of those that were read with a caution, by their label and the reason.
    excluded: dict[tuple[str, str], list[int]] = field(default_factory=dict)
    cautioned: dict[tuple[str, str], list[int]] = field(default_factory=dict)
    # The lines that are not rows but may matter, and the columns that hold a number and were not read.
    lines_left_out: list[int] = field(default_factory=list)
    columns_left_out: set[int] = field(default_factory=set)
    # The lines of words between the ends of a large file, one of which may start another table.
    breaks: list[Line] = field(default_factory=list)

    def __post_init__(self) -> None:
        weights = self.columns.weights
        self._read = {*self.columns.values, *([] if weights is None else [weights])}
        self._unread = set(range(len(self.layout.headers))) - self._read

    def count(self, row: Line) -> None:
        if len(row.cells) != len(self.layout.headers):
            _refuse_misfit(row, len(self.layout.headers), self._read)
        if self._unread and (numeric := {k for k in self._unread if _PLAIN_NUMBER.fullmatch(row.cell(k))}):
            self.columns_left_out |= numeric
            self._unread -= numeric
        weights = self.columns.weights
        self.tally.add(row, self.columns.values, None if weights is None else row.cell(weights))

    def pass_over(self, line: Line) -> None:
        """Record a line that is not a row of data, if it holds a number or is a remark among the rows."""
        layout = self.layout
        if layout.is_header(line) and not is_sentence(line) and not line.is_comment:
            deserves_a_note = line.has_numbers
        else:
            is_remark = id(line) not in layout.outside and not layout.is_comment(line) and not layout.is_header(line)
            deserves_a_note = is_remark or holds_a_number(" ".join(line.cells))
        if deserves_a_note:
            self.lines_left_out.append(line.number)


def _refuse_misfit(row: Line, width: int, read: Collection[int]) -> None:
    """Refuse a row whose cells may not be in their own columns."""
    if len(row.cells) > width and any(map(is_number, row.cells[width:])):
        raise InputError(
            f"line {row.number} has more numbers than the others. If a decimal comma split one, save the file with "
            "semicolons between its cells; otherwise name the observations with --cells"
        )
    could_be_mistyped = any(k not in read for k in range(min(read), width))
    if row.text and len(row.cells) < width and could_be_mistyped and any(is_number(row.cell(k)) for k in read):
        raise InputError(f"line {row.number}: a cell is missing, and spaces do not show which; put a dash in the gap")


def _ask_about_shifted_cells(grid: Grid, selection: Selection) -> None:
    """Ask if a label of several words, in a table with spaces between its cells, may have moved an observation."""
    layout, read = selection.layout, selection.columns.values
    if not grid.lines[-1].text or selection.columns.weights is not None:
        return
    width = len(layout.headers)
    sample = Sample({k: found for k in read if (found := figure(row.cell(k)))} for row in selection.rows)
    cells, shifted = [], []
    for line in grid.lines:
        row = layout.row(line)
        if row and any(is_number(row.cell(k)) for k in read) and len(row.cells) <= width:
            cells += [(line.number, k) for k, cell in enumerate(line.cells) if k in read and is_number(cell)]
        elif (row or line in layout.sentences) and not layout.is_above_the_rows(line) and line.has_numbers:
            for moved in (read, [k + len(line.cells) - width for k in read]):
                figures = {k: found for k, at in zip(read, moved, strict=True) if (found := figure(line.cell(at)))}
                has_a_label = not all(map(is_number, line.cells)) and not (row and len(row.cells) == width)
                if has_a_label and len(figures) == len(read) and sample.is_like(figures):
                    shifted.append(line)
                    cells += [(line.number, k) for k in moved]
                    break
    if shifted:
        numbers = [line.number for line in shifted]
        others = [cell for cell in cells if cell[0] not in numbers]
        raise Question(
            f"spaces do not show which column the numbers of line {notes.listed(numbers)} are in",
            [
                Answer(Choices(cells=covering(cells)), "with them"),
                Answer(Choices(cells=covering(others)), "without them"),
            ],
        )


def _summaries_of_blocks(table: exclusions.Table, is_told: bool) -> dict[str, str]:
    """Find the labels that summarise many blocks at the ends of a large file, each with its usual reason."""
    by_label: dict[str, list[str]] = {}
    for row in exclusions.judged(table._replace(unseen=dict), only_the_named=is_told):
        if row.reason:
            by_label.setdefault(row.label.text, []).append(row.reason)
    return {text: mode(reasons) for text, reasons in by_label.items() if len(reasons) >= _FEWEST_BLOCKS}


def _read_the_middle(grid: Grid, selection: Selection, table: exclusions.Table) -> list[Line]:
    """Count the rows between the ends of a large file. Return those that must be judged one by one."""
    assert grid.middle
    layout, labels, reasons = selection.layout, table.labels, table.summaries_of_blocks

    def stands_out(row: Line) -> bool:
        return labels.is_unusual(row) or (bool(reasons) and labels.of(row).text in reasons)

    held, gaps = [], set()
    for line in grid.middle(lambda line: not (row := layout.row(line)) or stands_out(row), None):
        if (row := layout.row(line)) is None:
            selection.pass_over(line)
            selection.breaks.append(line)
        elif not stands_out(row):
            selection.count(row)
            if not (cell := row.cell(table.read[0]))[-1:].isdigit() and cell not in gaps:
                gaps.add(cell)
                selection.breaks.append(line)
        elif reasons.get(text := labels.of(row).text):
            selection.excluded.setdefault((text, reasons[text]), []).append(row.number)
        else:
            held.append(row)
    return held


def _question_about_rows(doubtful: Sequence[Row], rows: Sequence[Line], selection: Selection) -> Question:
    """Ask whether some rows are observations. Summaries stand outermost, so each answer keeps the inner rows."""
    excluded = {number for numbers in selection.excluded.values() for number in numbers}
    span = range(rows[0].number, rows[-1].number + 1)
    by_label = sorted(doubtful, key=lambda row: row.label.text)
    groups = [list(group) for _, group in groupby(by_label, lambda row: row.label.text)]
    groups.sort(key=lambda group: group[0].line.number)
    # Read none, all, those of one label, or all but those of one label.
    subsets = [[], groups]
    if 1 < len(groups) <= 4:
        subsets += [[group] for group in groups] + [
            [other for other in groups if other is not group] for group in groups
        ]
    layout, weights = selection.layout, selection.columns.weights
    columns = Choices(
        list(map(layout.typed, selection.columns.values)), None if weights is None else layout.typed(weights)
    )
    answers, every_label = [], [shortened(group[0].label.text) for group in groups]
    for subset in subsets:
        read = {row for group in subset for row in group}
        left_out = [row.line for row in doubtful if row not in read]
        if len({row.number for row in rows}) < len(rows):  # --lines cannot separate rows that share a line
            choices = Choices(cells=selection.layout.cells_of(selection.rows, left_out, selection.columns.values))
        else:
            choices = lines_without(span, excluded | {line.number for line in left_out})
        labels = notes.listed([shortened(group[0].label.text) for group in subset])
        meaning = f"without {notes.listed(every_label)}" if not subset else f"with {labels}"
        if choices.lines or choices.cells:
            answers.append(Answer(choices, meaning, None if choices.cells else columns))
    places = notes.listed([f"line {row.line.number} ({shortened(row.label.text)})" for row in doubtful])
    each = "each of " * (len(doubtful) > 1)
    return Question(f"{each}{places} may be an observation, or else a summary or a specification", answers)


def select(grid: Grid, choices: Choices, most: int, mark: str | None) -> Selection:
    """Find a table's header and its columns of observations, exclude the other rows, and count what is left."""
    layout = locate(grid, [*choices.columns, *filter(None, [choices.weight_column])], mark)
    if choices.lines:  # the lines above them were kept only to find the header
        layout.outside |= set(map(id, takewhile(lambda x: all(x.number not in r for r in choices.lines), grid.lines)))
    by_line = {id(line): layout.row(line) for line in grid.lines}
    rows = [row for row in by_line.values() if row]
    top = rows[: min(SAMPLE_LINES, len(rows) // 3 + 1 if grid.middle else len(rows))]
    columns = choose(layout, plain_rows(top), choices.columns, choices.weight_column)
    if len(layout.headers) == 1 and grid.has_more_lines_than and grid.has_more_lines_than(MAX_DISTINCT + 1):
        raise too_many(most)
    selection = Selection(layout, columns, Tally(most, mark))
    for line in grid.lines:
        if not by_line[id(line)]:
            selection.pass_over(line)

    read = [*columns.values, *([] if columns.weights is None else [columns.weights])]
    table = exclusions.Table(rows, columns.values, Labels(rows, read), has_weights=columns.weights is not None)
    if grid.middle:
        table = table._replace(summaries_of_blocks=_summaries_of_blocks(table, bool(choices.lines)))
        rows = sorted([*rows, *_read_the_middle(grid, selection, table)], key=lambda row: row.number)
        table = table._replace(lines=rows, unseen=cache(selection.tally.figures))
    judged = exclusions.judged(table, only_the_named=bool(choices.lines))
    for row in judged:
        if row.reason:
            selection.excluded.setdefault((row.label.text, row.reason), []).append(row.line.number)
        else:
            caution = row.caution or "may be a summary or a specification"
            selection.cautioned.setdefault((row.label.text, caution), []).append(row.line.number)
    excluded = {id(row.line) for row in judged if row.reason}
    selection.rows = [row for row in rows if id(row) not in excluded]
    layout.outside |= {key for key, row in by_line.items() if id(row) in excluded}
    if not choices.lines and (doubtful := [row for row in judged if row.is_in_doubt and not row.reason]):
        raise _question_about_rows(doubtful, rows, selection)
    _ask_about_shifted_cells(grid, selection)
    for line in selection.rows:
        selection.count(line)
    return selection
