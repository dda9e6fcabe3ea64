"""Which rows of the selected cells are not observations.

Every number in the selected columns is an observation, unless one of these four reasons excludes its row.

| Reason | Evidence |
|---|---|
| A named summary | Its label is a known word, and its value is that statistic or lies far outside the observations |
| A named specification | Its label is a known word, and it stands before or after the observations |
| An arithmetic summary | It equals a statistic to so many digits, or in so many blocks, that chance is negligible |
| Outside the numbering | It stands at an end with a word in place of its number, and lies far outside the others |

A row with a known word, or a word in place of its number, and none of this evidence is in doubt. The user is asked.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from spcfactors.reading.grid import Line
from spcfactors.reading.population.labels import Label, Labels, Numbering, labels_of
from spcfactors.reading.population.patterns import Figure, figure
from spcfactors.reading.population.statistics import ARITHMETIC, COINCIDENCE, Figures, Sample
from spcfactors.reading.population.words import SPECIFICATION

# Count, sum, mean, median, extremes, range and three measures of spread make ten rows.
_MOST_SUMMARIES_AT_AN_END = 12
# In a table with more rows, an end is compared with the statistics only if something about it stands out.
_LONG = 2000
# A word labels summaries if this share of its rows are such. The rest may be stale, and are asked about.
_MOST_ROWS = 0.75
# How often an observation with one more decimal than the others also lacks its number: a generous guess.
_UNNUMBERED = 0.01
# A named statistic with more decimals than any observation may come from the unrounded values, or from an earlier
# state of the sheet. It may be off by this share of their range.
_STALE = 0.05

# For a large file, a function that counts the observations between its ends, by column.
Unseen = Callable[[], dict[int, Counter[Figure]]]


@dataclass(eq=False)
class Row:
    """A row of the selected cells, and what was decided about it."""

    line: Line
    label: Label
    figures: Figures
    # Why it is excluded, as the end of a sentence that starts with "it".
    reason: str = ""
    is_in_doubt: bool = False
    # Why it deserves a note although it is read, in the same form.
    caution: str = ""


class Table(NamedTuple):
    """The rows to be judged."""

    lines: Sequence[Line]
    read: Sequence[int]
    labels: Labels
    # Values with weights do not have the statistics of their column.
    has_weights: bool = False
    unseen: Unseen | None = None
    # For a large file, the labels that are known to summarise blocks, with the reason. Not every block is held whole.
    summaries_of_blocks: Mapping[str, str] = {}


class _Rows:
    """A table's rows, with the samples that they are compared with."""

    def __init__(self, table: Table) -> None:
        self.table = table
        lines = [line for line in table.lines if any(re.search(r"\d", line.cell(k)) for k in table.read)]
        self.every = [
            Row(line, label, {k: found for k in table.read if (found := figure(line.cell(k)))})
            for line, label in zip(lines, labels_of(lines, table.labels), strict=True)
        ]
        self._place = {row: at for at, row in enumerate(self.every)}
        ordinary = [at for at, row in enumerate(self.every) if not row.label.is_unusual]
        self._ordinary_span = range(ordinary[0], ordinary[-1] + 1) if ordinary else range(0)

    def readings(self) -> list[Row]:
        return [row for row in self.every if not (row.label.is_unusual or row.reason)]

    def sample(self, rows: Sequence[Row]) -> Sample:
        return Sample((row.figures for row in rows), self.table.unseen() if self.table.unseen else None)

    @cached_property
    def whole(self) -> Sample:
        return self.sample(self.readings())

    @cached_property
    def _with_unknown_words(self) -> Sample:
        return self.sample([row for row in self.every if not row.label.names])

    def is_at_an_end(self, row: Row) -> bool:
        return bool(self._ordinary_span) and self._place[row] not in self._ordinary_span

    def block(self, row: Row, step: int) -> list[Row]:
        """Return the nearest unbroken run of observations above a row (a step of -1) or below it (1)."""
        found: list[Row] = []
        at = self._place[row] + step
        while 0 <= at < len(self.every):
            other = self.every[at]
            if not (other.label.is_unusual or other.reason):
                found.append(other)
            elif found or abs(at - self._place[row]) > _MOST_SUMMARIES_AT_AN_END:
                break
            at += step
        return found

    def samples_for(self, row: Row) -> Iterator[tuple[Sample, str]]:
        """Yield each sample that a named row may summarise, with the words for it."""
        yield self.whole, "the observations"
        yield Sample(other.figures for other in self.block(row, -1)), "the observations above it"
        yield self._with_unknown_words, "the observations"
        yield Sample(other.figures for other in self.block(row, 1)), "the observations below it"

    def by_label(self) -> list[list[Row]]:
        groups: dict[str, list[Row]] = {}
        for row in self.every:
            groups.setdefault(row.label.text, []).append(row)
        return list(groups.values())

    def longest_run(self, group: Sequence[Row]) -> int:
        """Count the most rows of a group that follow each other."""
        offsets = (self._place[row] - k for k, row in enumerate(group))
        return max(len(list(run)) for _, run in groupby(offsets))


def _named_summary(row: Row, rows: _Rows) -> str:
    if not row.figures:
        return "names a summary, and holds no number"
    if not rows.table.has_weights:
        slack = _STALE * rows.whole.range if rows.whole.is_finer(row.figures) else 0
        for sample, of_what in rows.samples_for(row):
            if found := sample.matched(row.figures, slack) & row.label.names:
                return f"equals the {min(found)} of {of_what}"
    return "names a summary, and lies far outside the observations" if rows.whole.is_far(row.figures) else ""


def _named_specification(row: Row, rows: _Rows, is_repeated: bool) -> str:
    # Nominal may also be a setting or a status. Such rows have their numbers, or follow each other.
    may_be_a_reading = row.label.numbering is Numbering.NUMBER or is_repeated
    if may_be_a_reading and row.figures and not rows.whole.is_outside(row.figures):
        return ""
    if rows.is_at_an_end(row) or row.label.numbering is Numbering.WORD:
        return "names a specification or a limit, and stands before or after the observations"
    return ""


def _exclude_the_named(rows: _Rows) -> None:
    """Exclude the rows that are labelled as summaries or specifications.

    All rows with one label are judged together, since a word such as Average may be a grade.
    """
    for group in rows.by_label():
        if not (group := [row for row in group if row.label.names]) or (run := rows.longest_run(group)) > 2:
            continue
        if SPECIFICATION in group[0].label.names:
            reasons = [_named_specification(row, rows, is_repeated=run > 1) for row in group]
        else:
            reasons = [_named_summary(row, rows) for row in group]
        if sum(map(bool, reasons)) >= _MOST_ROWS * len(group):
            for row, reason in zip(group, reasons, strict=True):
                row.reason = reason


def _chance(row: Row, sample: Sample) -> float:
    lacks_its_number = row.label.numbering in (Numbering.WORD, Numbering.OTHER)
    return sample.chance(row.figures) * (_UNNUMBERED if lacks_its_number and sample.is_finer(row.figures) else 1)


def _exclude_summaries_of_blocks(rows: _Rows) -> None:
    """Exclude the rows of a label that follows each block of observations with one statistic of that block."""
    for group in rows.by_label():
        if len(group) < 2 or group[0].label.names or rows.longest_run(group) > 1:
            continue
        shared, chance, members, size = set(ARITHMETIC), 1.0, set(group), 0
        for row in group:
            block = []
            for other in rows.block(row, -1):
                if other in members:
                    break
                block.append(other)
            size = size or len(block)
            # The block before may have ended with further summaries, which are not known as such yet.
            samples = (Sample(other.figures for other in part) for part in (block, block[:size]) if len(part) > 1)
            sample = next((sample for sample in samples if sample.matched(row.figures) & shared), None)
            if sample:
                shared &= sample.matched(row.figures)
                chance *= _chance(row, sample)
            elif not rows.table.unseen or row is not _first_after_the_middle(group):
                break
        else:
            if chance < COINCIDENCE:
                for row in group:
                    row.reason = f"equals the {min(shared)} of the observations above it"


def _first_after_the_middle(group: Sequence[Row]) -> Row:
    """Return the row of a large file whose block starts in the middle part, which is not held in memory."""
    return max(pairwise(group), key=lambda pair: pair[1].line.number - pair[0].line.number)[1]


def _statistics_of_a_run(run: Sequence[Row], rest: Sequence[Row], rows: _Rows) -> list[str]:
    """Name the statistic that each of a table's end rows equals, innermost first, if chance cannot explain that."""
    sample, first = rows.sample(rest), run[0]
    if sample.count < (3 if len(first.figures) == 1 else 2):
        return []
    names: list[str] = []
    for row in run:
        if not (found := sample.matched(row.figures) - set(names)):
            return []
        names.append(min(found, key=lambda name: (name not in ARITHMETIC, name)))
        # An ordinary observation may equal the minimum or the maximum too.
        if names[-1] not in ARITHMETIC and row.label.numbering is not Numbering.WORD and not sample.is_far(row.figures):
            return []
    chances = [_chance(row, sample) for row in run]
    if math.prod(chances) >= COINCIDENCE:
        return []
    if chances[0] < COINCIDENCE or sample.is_far(first.figures):
        return names
    # The innermost row could be an observation, unless the statistics beyond it were computed without it.
    with_first = rows.sample([*rest, first])
    is_left_out = any(name not in with_first.matched(row.figures) for row, name in zip(run[1:], names[1:], strict=True))
    return names if is_left_out else []


def _exclude_summaries_at_an_end(rows: _Rows, step: int) -> None:
    """Exclude the longest run of statistics at the foot (a step of 1) or at the top (-1)."""
    end = [row for row in rows.every[::step] if not (row.reason or row.label.names)][-_MOST_SUMMARIES_AT_AN_END:]
    readings = rows.readings()
    if len(rows.every) > _LONG or rows.table.unseen:
        inner = Sample(row.figures for row in readings if row not in end)
        while end and not (end[0].label.is_unusual or inner.is_far(end[0].figures) or inner.is_finer(end[0].figures)):
            end.pop(0)
    for start in range(len(end)):
        run = end[start:]
        if names := _statistics_of_a_run(run, [row for row in readings if row not in run], rows):
            for row, name in zip(run, names, strict=True):
                if row.label.numbering is Numbering.NUMBER:  # the file says that it is one more part
                    row.is_in_doubt = True
                else:
                    row.reason = f"equals the {name} of the observations"
            return
    if end and not (last := end[-1]).label.is_unusual:
        sample = rows.sample([row for row in readings if row is not last])
        stands_out = sample.is_finer(last.figures) or last.label.numbering is Numbering.OTHER
        if stands_out and (found := sample.matched(last.figures) & ARITHMETIC):
            last.caution = f"equals the {min(found)} of the others"


def _exclude_outside_the_numbering(rows: _Rows) -> None:
    for row in rows.every:
        is_candidate = row.label.numbering is Numbering.WORD and rows.is_at_an_end(row) and not row.reason
        if is_candidate and (not row.figures or rows.sample(rows.readings()).is_far(row.figures)):
            row.reason = "has a word in place of its number, and lies far outside the observations"


def _mark_doubts(rows: _Rows) -> None:
    for group in rows.by_label():
        for row in (row for row in group if row.label.is_unusual and not row.reason):
            # A known word beside a row's own number is a remark, unless it is the only one and stands at an end.
            if row.label.numbering is Numbering.NUMBER and not (len(group) == 1 and rows.is_at_an_end(row)):
                row.caution = "has the label of a summary or a specification"
            else:
                row.is_in_doubt = True
    # Beyond the summaries at an end, a far value is more likely one more of them than an observation.
    for ordered in (rows.every, rows.every[::-1]):
        end = ordered[-_MOST_SUMMARIES_AT_AN_END:]
        last = max((at for at, row in enumerate(end) if row.reason), default=len(end))
        if beyond := [row for row in end[last + 1 :] if row.label.numbering is not Numbering.NUMBER]:
            sample = rows.sample([row for row in rows.readings() if row not in beyond])
            if len(beyond) < sample.count and any(sample.is_far(row.figures) for row in beyond):
                for row in beyond:
                    row.is_in_doubt = True


def judged(table: Table, only_the_named: bool = False) -> list[Row]:
    """Return the rows that are excluded, in doubt, or read with a caution. --lines sets `only_the_named`."""
    rows = _Rows(table)
    _exclude_the_named(rows)
    if not (only_the_named or table.has_weights):
        _exclude_summaries_of_blocks(rows)
        _exclude_summaries_at_an_end(rows, 1)
        _exclude_summaries_at_an_end(rows, -1)
    if not only_the_named:
        _exclude_outside_the_numbering(rows)
    for row in rows.every if table.summaries_of_blocks else ():
        row.reason = table.summaries_of_blocks.get(row.label.text, row.reason)
    _mark_doubts(rows)
    return [row for row in rows.every if row.reason or row.is_in_doubt or row.caution]
