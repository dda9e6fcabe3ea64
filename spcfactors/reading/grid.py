"""A table as a file holds it: lines of cells, with no meaning given to them yet."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from spcfactors.reading.numbers import is_comment, is_number

SPACES = " "
# A span longer than this is a typing error, or means "to the end".
_LONGEST_SPAN = 1000


class Line(NamedTuple):
    """One row of a file's table. `number` is its line in the file."""

    number: int
    cells: list[str]
    # The text itself, kept where only spaces part the cells.
    text: str = ""
    # Each cell's own line, where a row may run over several.
    cell_lines: Sequence[int] = ()
    # How many lines of a large file this one stands for.
    repeats: int = 1
    # The columns that only repeat a spanned or merged cell.
    echoes: Collection[int] = ()

    def cell(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def line_of(self, column: int) -> int:
        return self.cell_lines[column] if column < len(self.cell_lines) else self.number

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.cells))

    @property
    def is_comment(self) -> bool:
        return is_comment(self.cells[0])


@dataclass
class Grid:
    """One table of a file."""

    lines: list[Line]
    # Empty where markup, and not a character, parts the cells.
    delimiter: str = ""
    # Its caption, or the words just above it.
    title: str = ""
    sheet: str = ""
    hidden_lines: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    # The columns of a workbook in which durations were converted to seconds.
    duration_columns: frozenset[int] = frozenset()
    # Of a large file, `lines` has only the two ends. This reads what lies between, or only a range of it. Equal lines
    # come once, with their repeats counted, unless the function that it is given keeps them apart.
    middle: Callable[[Callable[[Line], bool] | None, range | None], Iterator[Line]] | None = None
    # A quick test of how many different ones lie there.
    has_more_lines_than: Callable[[int], bool] | None = None

    @property
    def place(self) -> str:
        return f"{self.sheet}!{self.lines[0].number}" if self.sheet else str(self.lines[0].number)


class Spanning(NamedTuple):
    """A cell of HTML or LaTeX."""

    text: str
    line: int
    across: int = 1
    down: int = 1


def unspanned(rows: Iterable[Sequence[Spanning]]) -> list[Line]:
    """Turn rows of spanning cells into lines, with each cell repeated in every place that it covers."""
    lines = []
    hanging: dict[int, Spanning] = {}
    for row in rows:
        placed, column, echoes = hanging, 0, set(hanging)
        for cell in row:
            while column in placed:
                column += 1
            width = min(max(cell.across, 1), _LONGEST_SPAN)
            placed |= dict.fromkeys(range(column, column + width), cell)
            echoes.update(range(column + 1, column + width))
            column += width
        hanging = {k: cell._replace(down=cell.down - 1) for k, cell in placed.items() if cell.down > 1}
        if row and any(cell.text for cell in placed.values()):
            cells = [placed.get(k, Spanning("", row[0].line)) for k in range(max(placed) + 1)]
            texts, places = [cell.text for cell in cells], [cell.line for cell in cells]
            lines.append(Line(row[0].line, texts, cell_lines=places, echoes=echoes))
    return lines


def count_spans_once(grid: Grid) -> None:
    """Blank the copies of a number that spans several cells, since it is only one observation."""
    for line in grid.lines:
        for column in line.echoes:
            if is_number(line.cells[column]):
                line.cells[column] = ""
    grid.lines = [line for line in grid.lines if not line.echoes or any(line.cells)]


def _is_words(line: Line) -> bool:
    filled = [cell for cell in line.cells if cell]
    return len(set(filled)) > 1 and all(any(map(str.isalpha, cell)) and not is_number(cell) for cell in filled)


def separate(lines: Sequence[Line]) -> list[list[Line]]:
    """Split lines into tables. A new table starts at a row of words that follows a gap or a title."""
    starts, after_numbers, start = [0], None, None
    for k, line in enumerate(lines):
        if line.has_numbers and (not line.text or is_number(line.cells[0]) or is_number(line.cells[-1])):
            # Among spaces every sentence is a row of words, so the header must have a word to each column.
            if start and (not line.text or len(lines[k - 1].cells) == len(line.cells)):
                starts.append(start)
            after_numbers, start = k + 1, None
        elif after_numbers and _is_words(line) and line.number > lines[after_numbers - 1].number + 1:
            start = after_numbers
    return [list(lines[a:b]) for a, b in zip(starts, [*starts[1:], len(lines)], strict=True) if b > a]
