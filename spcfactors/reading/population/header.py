"""Which line of a table is its header. The whole table decides, since a gap among the rows can look like one."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import dropwhile, pairwise, takewhile

from spcfactors.reading.grid import Line
from spcfactors.reading.numbers import is_absent, is_error, is_number
from spcfactors.reading.population.patterns import are_near, are_whole, counts_up, form_of, rough
from spcfactors.reading.population.words import LABELS, families, mentioned

# After a comma in a header, these are the unit of the first word and not a second name.
UNIT = re.compile(r"[a-zµμ°%Ω/²³]{1,3}\.?|°?[A-Z]|inch(es)?|grams?|[kMG]?(Pa|Hz|N|V|W)|m[AVL]|ohms?")
# More lines than this, each a word with a number like the observations, are rows and no title block.
_LONGEST_TITLE_BLOCK = 8
_YEARS = range(1900, 2100)


class _Body:
    """What the rows of a table have in common."""

    def __init__(self, rows: Sequence[Line]) -> None:
        self.rows = rows
        filled = Counter(k for row in rows for k, cell in enumerate(row.cells) if is_number(cell))
        self.number_columns = sorted(k for k, count in filled.items() if 2 * count >= max(filled.values()))
        self.width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
        self._labels = {row.cells[0] for row in rows if not is_number(row.cells[0])}
        self._forms = {form_of(row.cells[0]) for row in rows if not is_number(row.cells[0])}

    def labels_alike(self, line: Line) -> bool:
        """Whether the line starts as these rows do: with one of their labels, or a date or code of the same form."""
        form = form_of(line.cells[0])
        return line.cells[0] in self._labels - {""} or ("9" in form and form in self._forms)

    def numbers_alike(self, lines: Sequence[Line]) -> bool:
        """Whether the numbers of these lines could be further observations of the same things."""
        pairs = ([rough([line.cell(k) for line in part]) for part in (lines, self.rows)] for k in self.number_columns)
        return all(all(pair) and are_near(pair) for pair in pairs)

    def named_by(self, line: Line) -> list[int]:
        """The columns of numbers for which the line has a name."""
        return [k for k in self.number_columns if not is_absent(line.cell(k)) and not is_error(line.cell(k))]

    def has_known_names(self, line: Line) -> bool:
        """Whether any of those names says what its column holds, as `count` and `x2` do."""
        names = {k: line.cell(k) for k in self.named_by(line)}
        return any(map(mentioned, names.values())) or bool(families(names))


def _is_title_block(above: Sequence[Line], is_headed: bool, candidate: Line, body: _Body) -> bool:
    """Whether the lines with numbers above a header, such as `Year,2024`, are titles and not rows of data."""
    if body.labels_alike(candidate) or not body.named_by(candidate):
        return False
    are_settings = all(any(map(mentioned, line.cells)) and not body.labels_alike(line) for line in above)
    if are_settings and not body.numbers_alike(above):
        return True
    if any(is_number(line.cells[0]) or is_absent(line.cells[0]) or body.labels_alike(line) for line in above):
        return False
    if any(map(mentioned, (candidate.cells[0], *(line.cells[0] for line in above)))):
        return True
    # Only plain words are left, as in `Ann,160` over `Bob,absent`.
    return not ((is_headed or len(above) > _LONGEST_TITLE_BLOCK) and body.numbers_alike(above))


def numbers_the_columns(line: Line) -> bool:
    """Whether the line could be a header such as Subgroup, 1, 2, 3, or one with a column for each year."""
    # A side calculation may stand to the right, beyond a blank.
    from_the_first = dropwhile(lambda cell: not is_number(cell), line.cells)
    numbers = rough(takewhile(bool, from_the_first) if not is_number(line.cells[0]) else line.cells)
    if len(numbers) > 3 and numbers[0] in _YEARS and not is_number(line.cells[0]):
        return counts_up([year - numbers[0] for year in numbers])
    return len(numbers) > 2 and counts_up(numbers) and (len(numbers) > 3 or not is_number(line.cells[0]))


def _is_mistyped_reading(line: Line, is_first: bool) -> bool:
    """Whether the line is a mistyped observation such as 1O.01, which must be reported and not taken for the header."""
    text = " ".join(line.cells).strip()
    mistyped = re.fullmatch(r"[+-]?\d[\d.,]*\S{0,2}[\d.,]*", text)
    return bool(is_error(text) or mistyped or (not is_first and re.fullmatch(r"\S+ ?\d+[.,]\d+", text)))


def is_units(line: Line) -> bool:
    """Whether the line is a row such as mm, mm, mm under the names."""
    units = [cell.strip("()[]") for cell in line.cells]
    repeats = len(set(units)) < len(units) or units != line.cells or any(map(is_absent, units))
    return len(units) > 1 and repeats and all(is_absent(unit) or UNIT.fullmatch(unit) for unit in units)


def _first_row(lines: Sequence[Line], rows: Sequence[int]) -> int:
    """The position in `rows` of the first that is no title."""
    start = 0
    for k in range(1, len(rows)):
        between = [line for line in lines[rows[k - 1] + 1 : rows[k]] if not line.has_numbers]
        if not between:
            continue
        body, above = _Body([lines[at] for at in rows[k:]]), [lines[at] for at in rows[start:k]]
        before = [line.cells for line in lines[: rows[start]]]
        is_headed = any(body.named_by(line) for line in lines[: rows[start]])
        if not any(line.cells not in before and _is_title_block(above, is_headed, line, body) for line in between):
            break
        start = k
    return start


def _numbering_header(lines: Sequence[Line], rows: Sequence[int]) -> int | None:
    """The position of a header such as Subgroup, 1, 2, 3, if only titles stand above it."""
    for at, following in pairwise(rows[:-1]):
        line, below = lines[at], lines[following]
        if numbers_the_columns(line) and (below.cells == line.cells or not numbers_the_columns(below)):
            return at
        if is_number(line.cells[0]) or sum(map(is_number, line.cells)) > 1:
            break
    return None


def _is_the_header_of_a_data_frame(line: Line, below: Sequence[Line]) -> bool:
    """Whether the line is 0, 1, 2, as pandas writes over unnamed columns, and unlike the rows below."""
    if not below or len(line.cells) < 2 or line.cells != [str(k) for k in range(len(line.cells))]:
        return False
    columns = [rough(row.cell(k) for row in below) for k in range(len(line.cells))]
    is_over_words = any(not numbers and all(row.cell(k) for row in below) for k, numbers in enumerate(columns))
    return is_over_words or all(n and not are_whole(n) and not are_near([[k], n]) for k, n in enumerate(columns))


def is_sentence(line: Line) -> bool:
    """Whether the line is one cell of several words, as a title or a remark is."""
    filled = [cell for cell in line.cells if cell]
    return len(filled) == 1 and len(filled[0].split()) > 2


def find(lines: Sequence[Line], rows: Sequence[int], names: Sequence[str]) -> int | None:
    """The position of the header among the lines, or None if there is none.

    `rows` are the positions of the lines that hold numbers and are not sentences. `names` are the values of --column.
    """
    if (numbering := _numbering_header(lines, rows)) is not None:
        return numbering
    if _is_the_header_of_a_data_frame(lines[rows[0]], [lines[at] for at in rows[1:100]]):
        return rows[0]
    rows = rows[_first_row(lines, rows) :]
    body = _Body([lines[at] for at in rows])
    is_title_alone = len(rows) == 1 and mentioned(lines[rows[0]].cells[0]) in LABELS
    if is_title_alone and rows[0] + 1 < len(lines) and body.named_by(lines[rows[0] + 1]):
        return rows[0] + 1  # `Year,2024`, and a header with nothing under it

    def is_no_header(at: int) -> bool:
        line = lines[at]
        if len(body.number_columns) > 2 and is_sentence(line):  # over subgroups it would name just the first
            return True
        return all(map(is_absent, line.cells)) or body.labels_alike(line) or _is_mistyped_reading(line, at == 0)

    def merit(at: int) -> tuple[int, ...]:
        line = lines[at]
        known = len(body.number_columns) > 1 and body.has_known_names(line)
        fits = not line.text or body.width in (len(line.cells), len(re.split(r"\s{2,}", line.text.strip())))
        has_column = any(name in line.cells for name in names)
        return has_column, not line.has_numbers, not is_units(line), len(body.named_by(line)), known, fits, at

    # A comment that holds numbers is no header, and nothing above a title with numbers is.
    top = max((at + 1 for at in range(rows[0] - 1) if lines[at].has_numbers and not lines[at].text), default=0)
    top = top if any(not is_no_header(at) for at in range(top, rows[0])) and not lines[top - 1].is_comment else 0
    return max((at for at in range(top, rows[0]) if not is_no_header(at)), key=merit, default=None)
