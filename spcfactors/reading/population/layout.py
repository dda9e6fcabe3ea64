"""Which lines of a table are the rows of a population, and how each falls into the table's columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from operator import not_

from spcfactors.inputs.decimals import shortened
from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import is_absent, is_error, is_number, is_remark
from spcfactors.reading.population import header as population_header
from spcfactors.reading.population.cells import Area, covering, letters
from spcfactors.reading.population.patterns import numbers_rows, rough
from spcfactors.reading.population.questions import is_safe_in_any_shell
from spcfactors.reading.population.words import LABELS, WEIGHTS, Role, mentioned, named_in_a_label

_HASH_LABEL = re.compile(r"#\w{1,6}(?<=\d)")
# After a comma in a header of two cells, these are the unit of the first: `Weight, g`.
_UNIT_AFTER_A_COMMA = re.compile(rf"(?![BDEG-JL-MO-UX-Z]$)({population_header.UNIT.pattern})")


def _words(line: Line) -> int:
    """How many of its cells are words, as opposed to numbers, dates, codes and marks for a gap."""
    worded = (cell for cell in line.cells if re.match(r"(?!\d).*[^\W\d_]{2}", cell))
    return sum(not (is_number(cell) or is_error(cell) or is_absent(cell)) for cell in worded)


class _Sentences:
    """Tells the sentences of a space-separated table from its rows, by the usual cells and words of a row."""

    def __init__(self, lines: Sequence[Line]) -> None:
        shapes = Counter((len(line.cells), _words(line)) for line in lines if line.text and line.has_numbers)
        self._width, self._words = max(shapes, key=lambda shape: (shapes[shape], -shape[1]), default=(0, 0))

    def __contains__(self, line: Line) -> bool:
        if not line.text or (words := _words(line)) <= self._words or (words == 1 and is_number(line.cells[0])):
            return False
        if self._width == 1 and line.number > 1 and re.fullmatch(r"\s*[a-z]+ \d+[.,]\d+\s*", line.text):
            return False  # `about 10.01` is a doubtful reading, which must stop the command
        return len(line.cells) != self._width or words - self._words >= sum(map(is_number, line.cells))


def upright(lines: list[Line]) -> list[Line]:
    """Transpose a table whose values run along a row, with any weights beneath them, so that they form columns."""

    def is_long_row(line: Line) -> bool:
        return line.has_numbers and sum(bool(is_number(cell) or (cell and is_absent(cell))) for cell in line.cells) > 2

    sentences = _Sentences(lines)
    rows = [line for line in lines if line.has_numbers and not line.is_comment and line not in sentences]
    if not 0 < len(rows) <= 2 or not all(map(is_long_row, rows)):
        return lines
    width = max(len(line.cells) for line in rows)
    above = [line for line in lines if line.number <= rows[0].number and line is not rows[0]]
    if len(rows) == 1 and any(2 * len(list(filter(None, line.cells))) > width for line in above):
        return lines  # one subgroup under its header
    if len(rows) == 2:
        is_headed = any(len(line.cells) == len(rows[0].cells) for line in lines if line.number < rows[0].number)
        is_unlabelled = any(is_number(line.cells[0]) or is_absent(line.cells[0]) for line in rows)
        if is_headed or (is_unlabelled and not population_header.numbers_the_columns(rows[0])):
            return lines  # two subgroups
    places = [line.number for line in rows]
    turned = [Line(places[0], [line.cell(k) for line in rows], cell_lines=places) for k in range(width)]
    others = [line for line in lines if all(line is not row for row in rows)]
    if len(rows) == 1:  # the titles are named in a note, and none is the header of the one column
        return [*(Line(line.number, ["# " + " ".join(line.cells)]) for line in above), *turned, *others[len(above) :]]
    return [*others, *turned] if not is_number(turned[0].cells[0]) else [*turned, *others]


@dataclass
class PopulationLayout:
    """The place of a table's rows, and the names of its columns."""

    headers: list[str]
    # The header as the file has it, which a long file may repeat.
    header: Line | None
    sentences: _Sentences
    # The lines above and below the rows, by their ids, since one line of a file may hold many rows.
    outside: set[int]
    # Whether each line is one observation, whose decimal comma was taken to part two cells.
    rejoined: bool = False
    # Where each column starts and ends, if only spaces part them and they line up.
    spans: list[tuple[int, int]] = field(default_factory=list)
    hidden_columns: frozenset[int] = frozenset()
    # Whether rows are labelled #1, #2 and so on, which are then not comments.
    has_hash_labels: bool = False
    # Each line of the table, in order.
    lines: Sequence[Line] = ()

    def names(self, columns: Sequence[int]) -> list[str]:
        """Name some columns for a message."""
        names = [repr(self.headers[k]) if self.headers[k] else f"column {letters(k)}" for k in columns]
        return [
            f"{name} (hidden)" if k in self.hidden_columns else name for k, name in zip(columns, names, strict=True)
        ]

    def typed(self, column: int) -> str:
        """Return the name of a column as --column takes it.

        A position is padded if it is also another column's header.
        """
        header, number = self.headers[column], str(column + 1)
        if [other.lower() for other in self.headers].count(header.lower()) == 1 and is_safe_in_any_shell(header):
            return header
        return f"0{number}" if number in self.headers else number

    def cells_of(self, rows: Sequence[Line], left_out: Sequence[Line], columns: Sequence[int]) -> list[Area]:
        """Return the cells of some rows that share lines of their file, which --cells then counts from 1."""
        if self.lines[0].number == self.lines[-1].number or any(line.cell_lines for line in self.lines):
            kept = set(map(id, rows)) - set(map(id, left_out))
            return covering((at, k) for at, line in enumerate(self.lines, 1) if id(line) in kept for k in columns)
        return []

    def is_comment(self, line: Line) -> bool:
        return line.is_comment and not (self.has_hash_labels and _HASH_LABEL.fullmatch(line.cells[0]))

    def is_above_the_rows(self, line: Line) -> bool:
        return self.header is not None and line.number <= self.header.number

    def is_header(self, line: Line) -> bool:
        return self.header is not None and line.cells == self.header.cells

    def row(self, line: Line) -> Line | None:
        """Return the line with a cell for each column, or None if it is a title, header, comment or sentence."""
        is_comment = line.cells[0].startswith("#") and self.is_comment(line)  # the first test is only for speed
        if is_comment or id(line) in self.outside or self.is_header(line) or (line.text and line in self.sentences):
            return None
        if self.rejoined:
            return line._replace(cells=[",".join(line.cells)])
        return self._aligned(line) if line.text and len(line.cells) < len(self.spans) else line

    def _aligned(self, line: Line) -> Line:
        """The line with each cell in the column that it stands under, or as it is if that is not clear."""
        cells = [""] * len(self.spans)
        for word in re.finditer(r"\S+", line.text):
            under = [k for k, (start, end) in enumerate(self.spans) if word.start() < end and start < word.end()]
            if len(under) != 1 or cells[under[0]]:
                return line
            cells[under[0]] = word[0]
        return line._replace(cells=cells)


def _spans(rows: Sequence[Line], width: int) -> list[tuple[int, int]]:
    """The start and end of each column in a space-separated table, or nothing if they are not padded to fit."""
    texts = [row.text for row in rows if row.text and len(row.cells) == width]
    words = [[word.span() for word in re.finditer(r"\S+", text)] for text in texts]
    # A short line with single spaces may have closed up over its gap.
    if not any("  " in row.text for row in rows if len(row.cells) < width) or {len(w) for w in words} != {width}:
        return []
    return [(min(start for start, _ in column), max(end for _, end in column)) for column in zip(*words, strict=True)]


def is_one_column(header: Line | None, rows: Sequence[Line], mark: str | None) -> bool:
    """Whether lines such as 10,01 each hold one observation with a decimal comma, and not a value and a count."""
    pairs = [row.cells for row in rows if len(row.cells) == 2]
    if not pairs or not all(re.fullmatch(r"[+\-−]?\d+( \d+)?(,\d+)?", ",".join(row.cells)) for row in rows):
        return False
    roles = [mentioned(cell) for cell in header.cells] if header else []
    if len(roles) == 2 and (roles[0] in (*LABELS, Role.COUNT, Role.FREQUENCY, Role.AMOUNT) or roles[1] in WEIGHTS):
        return False
    # Whether the comma then marks decimals or thousands is for Notation to find.
    if len(roles) == 1 and {len(second) for _, second in pairs} == {3}:
        return True
    if mark:
        return mark == ","
    repeats = len({first for first, _ in pairs}) < len(pairs)
    if any(re.match(r"0\d", second) for _, second in pairs) or (len(roles) == 1 and repeats):
        return True
    if header and len(roles) == 2 and len(pairs) == len(rows) and not _UNIT_AFTER_A_COMMA.fullmatch(header.cells[1]):
        return False
    if repeats or len(pairs) < len(rows) or len(roles) == 1 or roles[:1] in ([Role.WEIGHT], [Role.SHARE]):
        raise InputError(
            f"line {rows[0].number}: {shortened(','.join(pairs[0]))} is ambiguous: it may be one observation with a "
            "decimal comma, or a value and its count. Say which with --decimal comma or --decimal point"
        )
    return False


def _headers(header: Line | None, width: int, rows: Sequence[Line]) -> list[str]:
    """A name for each of `width` columns; empty where the header has none."""
    cells = header.cells if header else []
    if len(cells) == width - 1 and numbers_rows(rough([row.cell(0) for row in rows])):
        return ["", *cells]  # R leaves out the header of its row numbers
    if header and header.text and len(cells) != width:
        cells = re.split(r"\s{2,}", header.text.strip())
        if len(cells) != width:  # the first name takes the words that are left over
            cells = [" ".join(header.cells[: 1 - width or None]), *header.cells[1 - width :]]
    return (cells + [""] * width)[:width]


def _footer(body: Sequence[Line]) -> list[Line]:
    """The footnotes under the last row. A line that may be a gap is left for the rows."""
    footer: list[Line] = []
    for line in reversed(body[1:]):
        if _words(line) and not line.has_numbers and not all(map(is_remark, line.cells)):
            footer.append(line)
        elif (line.is_comment and not _HASH_LABEL.fullmatch(line.cells[0])) or named_in_a_label(line.cells[0]):
            continue
        elif line.has_numbers and (not line.text or is_number(line.cells[0])):
            break
    return footer


def _without_margin(lines: list[Line]) -> list[Line]:
    """The lines without the blank columns to the left of them all, as where a sheet's table starts at B2."""
    margin = min(len(list(takewhile(not_, line.cells[:-1]))) for line in lines)
    return [line._replace(cells=line.cells[margin:]) for line in lines] if margin else lines


def locate(grid: Grid, names: Sequence[str], mark: str | None) -> PopulationLayout:
    """Find the header and the rows. `names` are the values of --column, and `mark` that of --decimal."""
    lines, sentences = grid.lines, _Sentences(grid.lines)
    layout = PopulationLayout([], None, sentences, set(), hidden_columns=grid.hidden_columns, lines=lines)
    # Among rows that start 1, 2, 3, the row #4 has been commented out.
    layout.has_hash_labels = not any(is_number(line.cells[0]) for line in lines)
    numeric = [k for k, line in enumerate(lines) if line.has_numbers and layout.row(line)]
    if not numeric:
        raise InputError("it holds no numbers")
    at = population_header.find(_without_margin(lines), numeric, names)
    header, start = (None, 0) if at is None else (lines[at], at + 1)
    start += start < len(lines) and not lines[start].has_numbers and population_header.is_units(lines[start])
    layout.header, layout.outside = header, {id(line) for line in (*lines[:start], *_footer(lines[start:]))}
    if not (rows := [row for row in map(layout.row, lines) if row and row.has_numbers]):
        raise InputError("it holds no numbers under its header")
    names_one_of_two = header and len(header.cells) == 2 and any(name in header.cells for name in names)
    if grid.delimiter == "," and (mark or not names_one_of_two) and is_one_column(header, rows, mark):
        layout.headers, layout.rejoined = [", ".join(header.cells) if header else ""], True
        return layout
    widths = Counter(len(row.cells) for row in rows)
    width = max(widths, key=lambda width: (widths[width], width)) if rows[0].text else widths.most_common(1)[0][0]
    if header and not header.text:
        width = max(width, len(header.cells))
    elif width > 2:  # subgroups may differ in size
        width = max(widths)
    layout.headers, layout.spans = _headers(header, width, rows), _spans(rows, width)
    return layout
