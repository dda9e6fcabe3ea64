"""From a header line to a HeaderLayout: which columns are keys, and what each of the others holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from spcfactors.audit.by_header.names import Meaning, Vocabulary, plain, read_level
from spcfactors.reading.grid import Line
from spcfactors.reading.numbers import is_number, mostly_numbers
from spcfactors.reading.population.patterns import counts_up, rough
from spcfactors.tabulating.arrangement import NAMES

# The words before a row of probabilities in the header of a t table.
_TAIL_WORDS = re.compile(r"tail|sided|cum|conf|signific|level|prob", re.IGNORECASE)


@dataclass
class HeaderLayout:
    """What a header says of the columns under it. Columns are numbered from 0."""

    line: Line
    cells: list[str]
    keys: dict[str, int] = field(default_factory=dict)
    values: dict[int, Meaning] = field(default_factory=dict)
    # In a table set in blocks side by side: the key columns of each later block's columns.
    repeated_keys: dict[int, dict[str, int]] = field(default_factory=dict)
    # In a table with its quantities down the side, the column that names them.
    names: int | None = None
    skipped: list[str] = field(default_factory=list)
    # The first cells under the header, to tell which key a column without a name can be.
    below: Sequence[Line] = ()
    # Set if the first column's header was not understood, and it was taken to be this key.
    assumed: str | None = None
    # Set by its first row, which is when what the header leaves open is settled.
    has_rows: bool = False

    def skip(self, k: int) -> None:
        self.skipped.append(plain(self.cells[k]))
        del self.values[k]


def _rejoined(line: Line, words: Vocabulary, width: int) -> list[str]:
    """Rejoin the cells of a pasted header that spaces have split, such as the words of one name, or "A 2"."""
    if len(line.cells) > width and len(wide := re.split(r"\s{2,}", line.text.strip())) == width:
        return wide
    cells: list[str] = []
    for cell in line.cells:
        if cells and ((cell.isdigit() and words.field(cells[-1] + cell)) or ("=" in cell and words.field(cells[-1]))):
            cells[-1] += " " + cell
        else:
            cells.append(cell)
    first = next((k for k, cell in enumerate(cells) if words.meaning(cell)), 0)
    keys = {axis.name for cell in cells[:first] if (axis := words.axis(cell))}
    if first == 0:
        return ["", *cells] if len(cells) < width else cells
    return cells if len(keys) > 1 or len(cells) <= width else [" ".join(cells[:first]), *cells[first:]]


def _is_title(line: Line) -> bool:
    filled = {cell for cell in line.cells if cell}
    return len(filled) == 1 and bool(line.cells[0]) and len(line.cells[0].split()) > 3


def _is_number_row(line: Line, words: Vocabulary) -> bool:
    rest = [words.meaning(cell) for cell in line.cells[1:] if cell]
    return bool(rest) and not is_number(line.cells[0]) and all(meaning and meaning.number for meaning in rest)


def _with_rows_above(line: Line, above: Sequence[Line], words: Vocabulary) -> tuple[list[str], list[Line]]:
    """Return the header's cells, and the rows above it, which may hold headings that span several columns."""
    above = [row for row in above if not row.text]
    cells = line.cells + [""] * (max((len(other.cells) for other in above), default=0) - len(line.cells))
    # A t table heads each column with its probability in one tail, in two, and so on: take the row that we print.
    worded = [row for row in (*above, line) if _TAIL_WORDS.search(row.cells[0]) and _is_number_row(row, words)]
    worded = [row for row in worded if row.cell(1) or not words.axis(row.cells[0])]
    if worded and (line in worded or not any(line.cells[1:]) or _is_number_row(line, words)):
        pattern = words.blueprint.checking.header_row
        fitting = [row for row in worded if pattern and re.search(pattern, row.cells[0], re.IGNORECASE)]
        chosen = fitting[0] if fitting else line if any(line.cells[1:]) else worded[0]
        cells = ["" if line in worded else cells[0], *chosen.cells[1:]]
        above = [row for row in above if row not in worded]
    spanners = [row for row in above if not _is_title(row)]
    # A header cell merged down through the spanner rows may be written only in its top row.
    for other in reversed(spanners):
        for k, cell in enumerate(other.cells[: len(cells)]):
            is_new_key = (axis := words.axis(cell)) and axis not in map(words.axis, cells)
            if not cells[k] and (is_new_key or words.field(cell)):
                cells[k] = cell
    return cells, spanners


def _over(k: int, spanners: Sequence[Line], first: int) -> list[str]:
    """The cells that stand over a column, nearest first. A cell is carried across the blanks to its right."""
    found = (next(filter(None, map(row.cell, range(k, first - 1, -1))), "") for row in reversed(spanners))
    return [text for text in found if text]


def _under_spanners(meaning: Meaning, spanners: Sequence[str], words: Vocabulary) -> Meaning:
    """Add to a column's meaning what the spanning headings above it say."""
    for text in spanners:
        outer, axis = words.meaning(text), words.axis(text)
        if axis and meaning.number and not meaning.axis and words.fits(axis, meaning.number):
            meaning = meaning._replace(axis=axis.name)
        elif axis and not meaning.number and meaning.outer_number and words.fits(axis, meaning.outer_number):
            level = read_level(axis, meaning.outer_number, words.notation)
            meaning = meaning._replace(levels={**meaning.levels, axis.name: level}, outer_number=None)
        elif outer and outer.number:
            meaning = meaning._replace(outer_number=meaning.outer_number or outer.number)
        elif outer:
            meaning = meaning._replace(field=meaning.field or outer.field, levels={**outer.levels, **meaning.levels})
    return meaning


def _meaning(cell: str, spanners: Sequence[str], words: Vocabulary) -> Meaning | None:
    if not cell:
        return None
    if spanners and spanners[0] != cell and (together := words.spanned(spanners[0], cell)):
        return Meaning(together)
    return words.meaning(cell)


def _drop_lookalikes(layout: HeaderLayout, words: Vocabulary) -> None:
    """Skip a column whose name differs only in case from an exact one: beside B3, a column b3 is something else."""
    exact = {meaning.field for k, meaning in layout.values.items() if words.is_exact(layout.cells[k])}
    for k, meaning in list(layout.values.items()):
        is_alone = not (meaning.levels or layout.repeated_keys[k])
        if meaning.field and meaning.field in exact and is_alone and not words.is_exact(layout.cells[k]):
            layout.skip(k)


def _name_from_corner(layout: HeaderLayout, words: Vocabulary) -> None:
    """Take the key of the numbers across the top from a corner cell that has two names, separated by a backslash."""
    corner = layout.cells[min(layout.values) - 1] if layout.values and min(layout.values) else ""
    if " \\ " in corner and (axis := words.axis(corner.rpartition(" \\ ")[2])) and axis.name not in layout.keys:
        for k, meaning in layout.values.items():
            if meaning.number and not meaning.axis and words.fits(axis, meaning.number):
                layout.values[k] = meaning._replace(axis=axis.name)


def _column_of_any_field(cells: Sequence[str], below: Sequence[Line], words: Vocabulary) -> int | None:
    """Find the column headed `value` of a transposed table, in which each row names its own field."""
    k = len(cells) - 1
    if k and cells[k].lower() == "value" and cells[k - 1] in ("", NAMES):
        return k if any(words.field(line.cell(k - 1)) for line in below) else None
    return None


def recognise(line: Line, above: Sequence[Line], below: Sequence[Line], words: Vocabulary) -> HeaderLayout | None:
    """Read a line as a header, or return None if it cannot be one. Numbers across the top are left for `resolve`."""
    if is_number(line.cells[0]):
        return None
    data = [other for other in below if mostly_numbers(other.cells)]
    width = max((len(other.cells) for other in data), default=len(line.cells))
    spanners: list[Line] = []
    if line.text:
        cells = _rejoined(line, words, width)
    else:
        cells, spanners = _with_rows_above(line, above, words)
    if len(cells) == width - 1 > 1 and words.axis(cells[0]) and counts_up(rough([row.cells[0] for row in data])):
        cells = ["", *cells]  # R leaves out the header of its row numbers
    layout = HeaderLayout(line, cells, below=data)
    holds_any_field = _column_of_any_field(cells, below, words)
    block: dict[str, int] = {}
    for k, cell in enumerate(cells):
        has_no_stub = not layout.keys and (k == 0 or 0 in layout.values)
        over = _over(k, spanners, 0 if has_no_stub else max(layout.keys.values(), default=0) + 1)
        meaning, axis = _meaning(cell, over, words), words.axis(cell) if cell else None
        if k == holds_any_field:
            meaning = Meaning()
        if axis and not (meaning and (axis.name in layout.keys or layout.values or words.is_exact(cell))):
            if layout.keys.setdefault(axis.name, k) != k and layout.values:
                block = block | {axis.name: k}
        elif meaning:
            layout.values[k] = _under_spanners(meaning, [text for text in over if text != cell], words)
            layout.repeated_keys[k] = block
        elif cell:
            layout.skipped.append(plain(cell) or cell)
    _drop_lookalikes(layout, words)
    _name_from_corner(layout, words)
    if not layout.values or not (line.text or any(line.cell(k) for k in layout.values) or not any(line.cells[1:])):
        return None
    if line.text and len(layout.skipped) > len(layout.values) + 1:
        return None  # a sentence that mentions a column
    if all(meaning.field is None for meaning in layout.values.values()):
        stubs = range(min(layout.values))
        layout.names = next((k for k in reversed(stubs) if any(words.field(other.cell(k)) for other in below)), None)
    # Numbers after an unknown word are more often data, or a title with a year, than a header.
    all_numbers = all(meaning.number for meaning in layout.values.values())
    corner = cells[: min(layout.values)]
    if all_numbers and not layout.keys and layout.names is None:
        heads_rows = not line.text and len(layout.values) > 1 and len(data) > 1 and is_number(below[0].cells[0])
        if not corner or (any(corner) and not heads_rows):
            return None
    return layout


def assumed(first: Line, words: Vocabulary) -> HeaderLayout | None:
    """Supply the command's own header for a table that has none, if it has the same width."""
    blueprint, width = words.blueprint, len(first.cells)
    if blueprint.wide.folded and 2 <= width <= 11:
        cells = [blueprint.axes[0].name, *(f"0.0{k}" for k in range(width - 1))]
    elif width == len(blueprint.axes) + len(blueprint.fields):
        cells = [*words.axes, *(value.name for value in blueprint.fields)]
    else:
        return None
    return recognise(Line(first.number, cells), [], [first], words)
