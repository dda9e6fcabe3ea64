"""What the cells beside a row's observations say of it: whether it has its number, and whether it names a summary."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from spcfactors.reading.grid import Line
from spcfactors.reading.numbers import is_absent, is_number
from spcfactors.reading.population import words
from spcfactors.reading.population.patterns import form_of, labels_subgroups

# Three machines may be called DMU 50, DMU 60 and DMU 70. This many different codes of one form are serial numbers.
_FEWEST_SERIAL_NUMBERS = 8
_DATE_OR_TIME = re.compile(r"\d{1,4}([-./])\w{1,3}\1\d{1,4}|\d{4}-\d\d$|\d\d?:\d\d")


class Numbering(Enum):
    """What a row has in the column that numbers the table's rows."""

    NO_SUCH_COLUMN = auto()
    NUMBER = auto()
    WORD = auto()
    # A blank, or a variant of a number such as 8a.
    OTHER = auto()


class Label(NamedTuple):
    """A row's label."""

    text: str
    numbering: Numbering
    # The statistics that its words name, or `words.SPECIFICATION`. It is empty if they are not known words.
    names: frozenset[str]

    @property
    def is_unusual(self) -> bool:
        return bool(self.names) or self.numbering is Numbering.WORD


class _NumberingColumn(NamedTuple):
    """A column that numbers the rows, such as 1, 2, 3 or P1, P2, P3 or dates."""

    position: int
    # The form that its numbers share, and the letters in them.
    form: str
    stems: frozenset[str]
    # False where rows share a number, as those of a subgroup do.
    is_unique: bool

    def numbering_of(self, row: Line) -> Numbering:
        cell = row.cell(self.position)
        if _form(cell) == self.form:
            return Numbering.NUMBER
        if is_absent(cell):
            return Numbering.OTHER
        is_variant = re.search(r"\d", cell) and all(len(word) < 3 or word in self.stems for word in _letters(cell))
        return Numbering.OTHER if is_variant else Numbering.WORD


def _form(cell: str) -> str:
    return "9" if cell.isdecimal() else "date" if _DATE_OR_TIME.match(cell) else form_of(cell)


def _letters(cell: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", cell)


def _numbering_column(position: int, cells: Sequence[str]) -> _NumberingColumn | None:
    """Describe a column if it numbers the rows. Their order does not matter, since a table may have been sorted."""
    forms = list(map(_form, cells))
    usual = Counter(form for form in forms if form == "date" or ("9" in form and not is_number(form + "9")))
    usual["9"] = forms.count("9")
    form, count = usual.most_common(1)[0]
    places = [at for at, other in enumerate(forms) if other == form]
    if count < 2 or 2 * count <= places[-1] - places[0] + 1:
        return None
    numbered = [cells[at] for at in places]
    others = [cell for cell, other in zip(cells, forms, strict=True) if other != form and not is_absent(cell)]
    if count == 2 and not all(words.named_in_a_label(cell, may_be_short=True) for cell in others):
        return None
    stems = frozenset(word for cell in numbered[:100] for word in _letters(cell))
    numbers = [int(re.findall(r"\d{1,18}", cell)[-1]) for cell in numbered]
    is_in_sequence = len(set(numbers)) == count > (max(numbers) - min(numbers)) / 2 and len(stems) <= 1
    # A part that was measured twice repeats its number.
    if len(set(numbered)) >= 0.9 * count and (is_in_sequence or form == "date" or count >= _FEWEST_SERIAL_NUMBERS):
        is_outnumbered = len(others) - len(set(others)) >= count
        return None if is_outnumbered else _NumberingColumn(position, form, stems, is_unique=True)
    word_repeats = any(a == b and not is_absent(a) and _form(a) != form for a, b in pairwise(cells))
    if not word_repeats and (form == "date" or (form == "9" and labels_subgroups(numbers))):
        return _NumberingColumn(position, form, stems, is_unique=False)
    return None


class Labels:
    """The labels of a table's rows. `read` are the columns of observations."""

    def __init__(self, rows: Sequence[Line], read: Collection[int]) -> None:
        width = max((len(row.cells) for row in rows), default=0)
        # Words beyond the observations may belong to a side calculation, such as `Mean,10.01` next to the first row.
        numeric = (k for k in range(width) if any(is_number(row.cell(k)) for row in rows[:20]))
        self._last_read = max(read) if read else next(numeric, width) + 1
        empty = (k for k in range(self._last_read + 1, width) if not any(row.cell(k) for row in rows))
        self._width = next(empty, width)
        self._beside = [k for k in range(self._width) if k not in read]
        columns = {k: [row.cell(k) for row in rows] for k in self._beside}
        found = [column for k, cells in columns.items() if (column := _numbering_column(k, cells))]
        # Only the first column of numbers can be the numbering: another holds some other quantity.
        first = next((k for k, cells in columns.items() if any(cells)), None)
        found = [
            column for column in found if column.form != "9" or column.position == first or _is_index(column, rows)
        ]
        self._numberings = [column for column in found if column.is_unique] or found
        # A word that every row has, as in a file of daily means, sets none apart.
        self._in_every_row = {cells[0] for cells in columns.values() if len(set(cells)) == 1}

    def _numbering(self, row: Line) -> tuple[Numbering, str]:
        found = {column.numbering_of(row): row.cell(column.position) for column in reversed(self._numberings)}
        is_unique = any(column.is_unique for column in self._numberings)
        if Numbering.NUMBER in found and is_unique:
            return Numbering.NUMBER, found[Numbering.NUMBER]
        if Numbering.WORD in found:
            return Numbering.WORD, found[Numbering.WORD]
        if Numbering.OTHER in found:
            return Numbering.OTHER, ""
        return Numbering.NO_SUCH_COLUMN, ""

    def _labels_another_number(self, row: Line, column: int) -> bool:
        return column > self._last_read and is_number(row.cell(column + 1))

    def of(self, row: Line, may_be_short: bool = False) -> Label:
        """Return a row's label. Short words such as Max are known only if `may_be_short`, or in place of a number."""
        numbering, in_the_numbering = self._numbering(row)
        own = (cell for k, cell in enumerate(row.cells[: self._width]) if not self._labels_another_number(row, k))
        cells = [cell for cell in own if not is_number(cell) and not is_absent(cell)]
        for cell in cells:
            if cell in self._in_every_row or (numbering is Numbering.NUMBER and cell == in_the_numbering):
                continue
            if names := words.named_in_a_label(cell, may_be_short or cell == in_the_numbering):
                return Label(cell, numbering, names)
        text = in_the_numbering or next((cell for cell in cells if not _DATE_OR_TIME.match(cell)), "")
        return Label(text, numbering, frozenset())

    def is_unusual(self, row: Line) -> bool:
        """Whether the row has a known word, or a word in place of its number. This is quicker than `of`."""
        for k in self._beside:
            if k < len(row.cells) and (cell := row.cells[k]) and not (cell[-1].isdigit() or cell in self._in_every_row):
                is_in_the_numbering = any(column.position == k for column in self._numberings)
                if is_in_the_numbering or words.named_in_a_label(cell):
                    return self.of(row).is_unusual
        return False


def _is_index(column: _NumberingColumn, rows: Sequence[Line]) -> bool:
    numbers = {int(cell[:18]) for row in rows if (cell := row.cell(column.position)).isdecimal()}
    return min(numbers) <= 1 and max(numbers) <= 2 * len(numbers)


def labels_of(rows: Sequence[Line], labels: Labels) -> list[Label]:
    """Return each row's label. A short word is also known if it always stands next to another known word.

    Max may be an operator, but not next to Average or Min.
    """
    found = [labels.of(row) for row in rows]
    loose = [labels.of(row, may_be_short=True) if label.text else label for row, label in zip(rows, found, strict=True)]
    counts = Counter(label.text for label in loose)

    def has_company(at: int) -> bool:
        beside = [k for k in (at - 1, at + 1) if 0 <= k < len(rows) and loose[k].text != loose[at].text]
        may_be_a_pair = loose[at].numbering is not Numbering.NUMBER and len(loose[at].text) > 1  # not N and S
        return any(found[k].names or (may_be_a_pair and loose[k].names and counts[loose[k].text] == 1) for k in beside)

    alone = {label.text for at, label in enumerate(loose) if label.names and not has_company(at)}
    return [
        other if other.names and other.text not in alone else label for label, other in zip(found, loose, strict=True)
    ]


def plain_rows(rows: Sequence[Line]) -> list[Line]:
    """Return the rows with ordinary labels, by which the columns are judged."""
    labels = labels_of(rows, Labels(rows, ()))
    plain = [
        row
        for row, label in zip(rows, labels, strict=True)
        if not label.is_unusual or label.numbering is Numbering.NUMBER
    ]
    if 2 * sum(is_number(row.cells[0]) for row in plain) > len(plain):  # a total has its label among the values
        plain = [row for row in plain if is_number(row.cells[0]) or not _letters(row.cells[0])]
    return plain if len(plain) > 1 else list(rows)
