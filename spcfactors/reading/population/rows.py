"""Which rows of a table are summaries or specifications, and not readings.

Such a row stands at an end of its table, or after each block of it. There are three witnesses: a label that breaks the
pattern of the others, a word such as Total, and a number that is a statistic of the readings or lies outside them.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum, auto
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from spcfactors.reading.grid import Line
from spcfactors.reading.numbers import is_absent, is_number
from spcfactors.reading.population import statistics
from spcfactors.reading.population.patterns import Figure, figure, form_of
from spcfactors.reading.population.words import names_a_summary

# The most rows at one end that are compared with the statistics of the rest, if no label marks them.
_LONGEST_UNMARKED = 12
# A number outside the readings that has this many steps of its last digit to them does not equal a sum by chance.
_FINE = 100
# For a long table, a function that yields the rows between its ends.
Unseen = Callable[[], Iterable[Line]] | None


class _Label(IntEnum):
    """How a row's label compares with those of the other rows."""

    REGULAR = auto()  # it has their pattern: P3 among P1, P2
    SILENT = auto()  # they have no pattern: names, or no labels
    NEW = auto()  # it is blank, or is the only one that does not repeat
    BREAKS = auto()  # it is a word among codes, dates or letters


class _Verdict(IntEnum):
    READING = auto()
    DOUBTFUL = auto()
    SUMMARY = auto()


class RowRoles(NamedTuple):
    """The rows that are no readings, and those that may or may not be."""

    summaries: list[Line]
    doubtful: list[Line]


def label_of(row: Line) -> str:
    """The words in a row."""
    return " ".join(cell for cell in row.cells if not is_absent(cell) and not is_number(cell))


def is_named_a_summary(row: Line, may_be_short: bool = False) -> bool:
    return any(not is_number(cell) and names_a_summary(cell, may_be_short) for cell in row.cells)


def _labels_of_column(cells: Sequence[str]) -> list[_Label] | None:
    """How each cell of a column compares with the rest, or None if they have no pattern."""
    forms = ["9" if is_number(cell) else form_of(cell) for cell in cells]
    usual = Counter(form for form in forms if "9" in form).most_common(1)
    is_coded = [
        "9" in form and (form == usual[0][0] or not names_a_summary(cell, True))
        for cell, form in zip(cells, forms, strict=True)
    ]
    letters = [cell for cell in cells if len(cell) == 1 and cell.isalpha()]
    if sum(is_coded) < 2 and len(letters) > 2:
        is_coded = [
            cell in letters and (cell not in "RSnsx" or cells.count(cell) > 1 or len(letters) > 13) for cell in cells
        ]
    if sum(is_coded) >= 2:
        span = cells[is_coded.index(True) : len(cells) - is_coded[::-1].index(True)]
        blanks = sum(map(is_absent, cells))
        if 2 * sum(is_coded) > len(span) >= 10 * sum(map(is_absent, span)) and max(blanks, len(cells) / 6) < sum(
            is_coded
        ):
            kinds = zip(cells, is_coded, strict=True)
            return [_Label.REGULAR if coded else _Label.NEW if is_absent(c) else _Label.BREAKS for c, coded in kinds]
    counts = Counter(cells)
    repeats = [counts[cell] > 1 and not is_absent(cell) and not names_a_summary(cell) for cell in cells]
    return [_Label.REGULAR if it else _Label.NEW for it in repeats] if 2 * sum(repeats) > len(cells) else None


def _labels(rows: Sequence[Line], read: Sequence[int]) -> list[_Label]:
    """How each row's label compares with the rest. Labels are in the first column, or in columns of words."""
    found = []
    filled = [k for k in range(max(len(row.cells) for row in rows)) if any(row.cell(k) for row in rows)]
    for k in (k for k in filled if k not in read):
        cells = [row.cell(k) for row in rows]
        if (k == filled[0] or 2 * sum(map(is_number, cells)) < len(cells)) and (labels := _labels_of_column(cells)):
            found.append(labels)

    def combined(labels: Sequence[_Label]) -> _Label:
        # A word in a later column is a remark, unless the first is blank, or tells no row from the rest.
        return labels[0] if labels[0] is _Label.BREAKS else max(labels) if labels[0] is _Label.NEW else labels[0]

    if len(found) > 1 and set(found[0]) == {_Label.REGULAR}:
        found = found[1:] if _Label.BREAKS in found[1] else found
    return list(map(combined, zip(*found, strict=True))) if found else [_Label.SILENT] * len(rows)


def _marked_ends(rows: Sequence[Line], labels: Sequence[_Label]) -> tuple[int, int]:
    """How many rows at the top, and at the foot, have a label that sets them apart."""
    marks = [
        label is _Label.BREAKS or (label is not _Label.REGULAR and is_named_a_summary(row))
        for row, label in zip(rows, labels, strict=True)
    ]

    def marked(side: Iterable[int]) -> int:
        # Min and Max could be names, but not between an end and a row such as Average.
        run = takewhile(
            lambda k: marks[k] or (labels[k] is not _Label.REGULAR and is_named_a_summary(rows[k], True)), side
        )
        return max((count for count, k in enumerate(run, 1) if marks[k]), default=0)

    top, foot = marked(range(len(rows))), marked(reversed(range(len(rows))))
    return (top, foot) if top + foot < len(rows) else (0, 0)


def plain_rows(rows: Sequence[Line]) -> list[Line]:
    """The rows without those whose labels set them apart, so that the columns can be judged by readings alone."""
    labels = _labels(rows, ())
    top, foot = _marked_ends(rows, labels)
    inner = list(zip(rows, labels, strict=True))[top : len(rows) - foot]
    plain = [row for row, label in inner if label is not _Label.BREAKS and not names_a_summary(label_of(row))]
    return plain if len(plain) > 1 else list(rows)


class _Readings:
    """The numbers of some rows, with which another row is compared."""

    def __init__(self, rows: Sequence[Line], read: Sequence[int], unseen: Unseen) -> None:
        self._unseen = unseen
        self._figures = {k: [found for row in rows if (found := figure(row.cell(k)))] for k in read}
        self._figures = {k: figures for k, figures in self._figures.items() if len(figures) > 1}
        every = [found for figures in self._figures.values() for found in figures]
        self.count = max(map(len, self._figures.values()), default=0)
        self.least, self.greatest = min(every, default=Figure(0, 1)).value, max(every, default=Figure(0, 1)).value
        self.unit = min((found.unit for found in every), default=1)

    @cached_property
    def _statistics(self) -> dict[int, dict[str, float]]:
        numbers = {k: [found.value for found in figures] for k, figures in self._figures.items()}
        for row in self._unseen() if self._unseen else ():
            for k, column in numbers.items():
                column += [found.value] * row.repeats if (found := figure(row.cell(k))) else []
        return {k: statistics.of(column) for k, column in numbers.items()}

    def figures_of(self, row: Line) -> dict[int, Figure]:
        return {k: found for k in self._figures if (found := figure(row.cell(k)))}

    def distance(self, row: Line) -> float:
        """How far the row's numbers all lie outside the readings, in ranges of those."""
        gaps = [max(self.least - f.value, f.value - self.greatest, 0) for f in self.figures_of(row).values()]
        return min(gaps, default=0) / max(self.greatest - self.least, self.unit)

    def matched(self, row: Line, is_set_apart: bool = False) -> set[str]:
        """The statistics that the row holds in every column. `is_set_apart` says that its label is unlike the rest."""
        # The rest of a long table takes seconds to read, so it is not read for a row that looks like any reading.
        if self._unseen and not (is_set_apart or self.distance(row) or self.is_finer(row)):
            return set()
        found = [statistics.matched(f, self._statistics[k]) for k, f in self.figures_of(row).items()]
        if len(found) == 1 < len(self._statistics):  # one figure for all the columns
            (only,) = self.figures_of(row).values()
            means = [column["mean"] for column in self._statistics.values()]
            found[0] |= statistics.matched(only, statistics.of(means)) & {"mean", "sum"}
        return set.intersection(*found) if found else set()

    def is_finer(self, row: Line) -> bool:
        """Whether the row has more decimals than any reading."""
        return self.count > 2 and any(f.unit < self.unit / 2 for f in self.figures_of(row).values())

    def is_fine(self, row: Line) -> bool:
        """Whether the row lies so many last digits from the readings that it equals no statistic by chance."""
        figures = self.figures_of(row).values()
        return all(max(f.value - self.least, self.greatest - f.value) >= _FINE * self.unit for f in figures)

    def is_surely_a_statistic(self, row: Line) -> bool:
        """Whether the row's numbers alone show that it is a summary."""
        figures, distance = self.figures_of(row), self.distance(row)
        # Some columns of whole numbers are all at their greatest together, and often all near their means.
        chance = math.prod(min(1, 3 * f.unit / (self.greatest - self.least + f.unit)) for f in figures.values())
        if self.count < 3 - (len(figures) > 1) or not (
            self.is_finer(row) or chance < statistics.COINCIDENCE or distance > 1
        ):
            return False
        matched = self.matched(row)
        if distance > 1 and matched - statistics.CENTRAL:
            return self.is_fine(row) or len(figures) > 2 or self.is_finer(row)
        return bool(matched - statistics.READINGS) and (self.is_finer(row) or chance < statistics.COINCIDENCE)


def _verdict(row: Line, label: _Label, outer: Sequence[Line], readings: _Readings) -> _Verdict:
    """Judge a row that stands between the readings and some `outer` rows, which could all be summaries."""
    distance = readings.distance(row)
    if label is _Label.REGULAR:
        is_named = is_named_a_summary(row)
        if (distance > 1 or is_named or readings.is_finer(row)) and readings.is_surely_a_statistic(row):
            return _Verdict.SUMMARY if is_named else _Verdict.DOUBTFUL
        return _Verdict.READING
    if is_named_a_summary(row, may_be_short=label is _Label.BREAKS) or readings.is_surely_a_statistic(row):
        return _Verdict.SUMMARY
    is_short = is_named_a_summary(row, may_be_short=True)
    if label is _Label.SILENT and not (is_short or distance or outer):
        return _Verdict.READING
    matched = readings.matched(row, is_set_apart=is_short or label >= _Label.NEW)
    if is_short and (matched or distance > 1):
        return _Verdict.SUMMARY
    has_company = any(
        is_named_a_summary(other) or readings.distance(other) > 1 or readings.matched(other) - statistics.READINGS
        for other in outer
    )
    if label is _Label.BREAKS:
        is_sure = distance > 1 or matched - statistics.READINGS or not readings.figures_of(row)
        has_limits = outer and any(map(readings.distance, (row, *outer)))
        return _Verdict.SUMMARY if is_sure or has_company or has_limits else _Verdict.DOUBTFUL
    if distance and matched - statistics.CENTRAL and readings.count > 2:
        if label is _Label.NEW and label_of(row) and (distance > 1 or has_company):
            return _Verdict.SUMMARY
        is_telling = ("sum" in matched and readings.is_fine(row)) or (distance > 2 and readings.count > 3)
        return _Verdict.DOUBTFUL if is_telling else _Verdict.READING
    if "mean" in matched and not any("mean" in readings.matched(other) for other in outer):
        is_followed = any(
            is_named_a_summary(other) or (readings.distance(other) > 1 and readings.matched(other)) for other in outer
        )
        if is_followed or (label is _Label.NEW and not outer):
            return _Verdict.DOUBTFUL
    return _Verdict.DOUBTFUL if label is _Label.NEW and outer and distance > 1 else _Verdict.READING


def _at_the_foot(rows: Sequence[Line], labels: Sequence[_Label], read: Sequence[int], unseen: Unseen) -> RowRoles:
    """Find the summaries at the foot of some rows, from the longest run that could be one to the shortest."""
    run = len(list(takewhile(lambda label: label is not _Label.REGULAR, reversed(labels))))
    longest = min(run + 1, len(rows) - 1, max(_LONGEST_UNMARKED, _marked_ends(rows, labels)[1]))
    doubted_from = len(rows)
    for start in range(len(rows) - longest, len(rows)):
        row, outer, readings = rows[start], rows[start + 1 :], _Readings(rows[:start], read, unseen)
        # Beyond a summary, a row with no words must be a statistic too, and a name must be one or lie outside.
        if all(
            label >= _Label.NEW
            or is_named_a_summary(other, may_be_short=True)
            or (label_of(other) and (readings.distance(other) or is_named_a_summary(row)))
            or ((readings.distance(rows[-1]) or readings.is_finer(row) or label_of(row)) and readings.matched(other))
            for other, label in zip(outer, labels[start + 1 :], strict=True)
        ):
            verdict = _verdict(row, labels[start], outer, readings)
            if verdict is _Verdict.SUMMARY:
                return RowRoles(list(rows[start:]), list(rows[doubted_from:start]))
            if verdict is _Verdict.DOUBTFUL:
                doubted_from = min(doubted_from, start)
    return RowRoles([], list(rows[doubted_from:]))


def _between_blocks(rows: Sequence[Line], labels: Sequence[_Label], read: Sequence[int]) -> RowRoles:
    """Find the summaries that follow each block of readings, such as a subgroup's mean."""
    found, block, has_ended = RowRoles([], []), list[Line](), False
    matches: dict[str, list[tuple[Line, bool]]] = {}
    for at, (row, label) in enumerate(zip(rows, labels, strict=True)):
        is_named = label is not _Label.REGULAR and is_named_a_summary(row, may_be_short=label is _Label.BREAKS)
        if not is_named and label is not _Label.BREAKS:
            block, has_ended = [row] if has_ended else [*block[-200:], row], False
            continue
        has_ended, matched = True, _Readings(block, read, None).matched(row)
        if is_named and (label >= _Label.NEW or matched or not any(figure(row.cell(k)) for k in read)):
            found.summaries.append(row)
        elif is_named and 0 < at < len(rows) - 1:  # Average may be a grade, as Good and Poor are
            is_alone = sum(label_of(other) == label_of(row) for other in rows) == 1
            (found.summaries if is_alone else found.doubtful).append(row)
        else:
            matches.setdefault(label_of(row), []).append((row, bool(matched)))
    for alike in matches.values():
        if len(alike) > 1:
            are_statistics = all(is_matched for _, is_matched in alike)
            (found.summaries if are_statistics else found.doubtful).extend(row for row, _ in alike)
    return found


def roles(rows: Sequence[Line], read: Sequence[int], unseen: Unseen) -> RowRoles:
    """Find the rows that are not readings of the columns that are `read`."""
    rows = [row for row in rows if any(re.search(r"\d", row.cell(k)) for k in read) or is_named_a_summary(row)]
    if len(rows) < 2:
        return RowRoles([], [])
    labels = _labels(rows, read)
    top, foot = _marked_ends(rows, labels)
    below = _at_the_foot(rows[top:], labels[top:], read, unseen)
    end = len(rows) - max(foot, len(below.summaries) + len(below.doubtful))
    above = _at_the_foot(rows[:end][::-1], labels[:end][::-1], read, unseen)
    inner = _between_blocks(rows, labels, read)
    summaries = {id(row): row for part in (above, inner, below) for row in part.summaries}
    doubtful = {id(row): row for part in (above, inner, below) for row in part.doubtful if id(row) not in summaries}
    return RowRoles(*(sorted(part.values(), key=lambda row: row.number) for part in (summaries, doubtful)))
