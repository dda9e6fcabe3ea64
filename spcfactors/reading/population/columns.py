"""Which columns of a table hold a population: observations in one or several, or values with their weights."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, suggestion
from spcfactors.reading.grid import Line
from spcfactors.reading.numbers import bare, is_absent, is_error
from spcfactors.reading.population import patterns, statistics, units, words
from spcfactors.reading.population.layout import PopulationLayout
from spcfactors.reading.population.patterns import Figure, figure
from spcfactors.reading.population.questions import Answer, Choices, Question
from spcfactors.reading.population.words import LABELS, WEIGHTS, Role

# The rows that are looked at to tell what each column holds.
SAMPLE_LINES = 1000
# A pattern in fewer rows than this comes too easily by chance, unless it is in the first column.
_FEWEST_FOR_A_PATTERN = 4
# A column of counts with more rows than this, and no hump, is a series of observations.
_LONGEST_FLAT_TALLY = 30
# Beside subgroups, a column with fewer different numbers to a row than this holds limits or side calculations.
_VARIED_SHARE = 0.25
_DATE = re.compile(r"\d{1,4}[./]\d\d?[./]\d{2,4}|(19|20)\d\d[01]\d[0-3]\d")
# A measurement that cannot be read as it stands: <0.01, Ø10.01, $4.50, 10.01±0.02 or 10.01 (ok).
_INVALID = re.compile(r"(?:[^\w\s#]|[Øø])?=? ?([-+]?\d+[.,]\d+)(?![-\d.,:/]).*|[<>≤≥~≈$€£Øø] ?(\d+)\D*")
_COUNT = re.compile(r"\d+([.,]0+)?|\d{1,3}([.,]\d{3})+")


class Columns(NamedTuple):
    """The columns, from 0, that hold a population's values and their weights."""

    values: list[int]
    weights: int | None = None
    # The other columns that are mostly numbers.
    left_out: Sequence[int] = ()


def _figure(cell: str) -> Figure | None:
    """A cell's number, even if it is invalid, so that its column is not passed over."""
    invalid = None if (found := figure(cell)) else _INVALID.fullmatch(cell)
    return figure(invalid[1] or invalid[2]) if invalid else found


class _Column:
    """A column of numbers, as far as a sample of its rows shows it."""

    def __init__(self, position: int, header: str, rows: Sequence[Line]) -> None:
        self.position, self.header, self.role = position, header, words.named(header)
        self.cells = [cell for row in rows if not is_absent(cell := row.cell(position)) and not is_error(cell)]
        self.by_row = [_figure(row.cell(position)) for row in rows]
        self.figures = [found for found in self.by_row if found]
        self.numbers = [found.value for found in self.figures]
        self.are_whole = patterns.are_whole(self.numbers)
        self.repeats = len(set(self.numbers)) < len(self.numbers)

    @property
    def is_numeric(self) -> bool:
        return bool(self.numbers) and 2 * len(self.numbers) >= len(self.cells)

    @property
    def are_counts(self) -> bool:
        return all(_COUNT.fullmatch(bare(cell)) for cell in self.cells if figure(cell))

    @property
    def is_named_a_label(self) -> bool:
        """Whether the header names an index or a time, and the numbers agree."""
        if self.role is Role.TIME:  # and not how long something took
            return self.numbers == sorted(self.numbers) or patterns.recurs(self.numbers)
        return self.role is Role.INDEX and self.are_whole and min(self.numbers) >= 0

    @property
    def has_the_pattern_of_a_label(self) -> bool:
        numbers = self.numbers
        if patterns.numbers_rows(numbers) or patterns.labels_subgroups(numbers):
            return True
        is_shuffled = len(numbers) >= _FEWEST_FOR_A_PATTERN and patterns.counts_up(sorted(numbers))
        steps = [b - a for a, b in pairwise(numbers)]
        is_serial = len(numbers) > 5 and self.are_whole and min(steps) > 0 and 2 * steps.count(1) > len(steps)
        is_a_clock = patterns.step_evenly(numbers) and steps[0] > 0 and (self.are_whole or len(numbers) > 4)
        return is_shuffled or is_serial or is_a_clock


def position(name: str, headers: Sequence[str]) -> int | None:
    """The column that an option names, by its header or by a count from 1. None if there is no such column."""
    for spelling in (str.strip, lambda text: " ".join(text.lower().split())):
        found = [k for k, header in enumerate(headers) if spelling(header) == spelling(name)]
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are headed {shortened(name)}; give a position instead")
        if found:
            return found[0]
    return int(name) - 1 if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(headers) else None


class _Table:
    """The columns of numbers in a sample of a table's rows."""

    def __init__(self, layout: PopulationLayout, rows: Sequence[Line]) -> None:
        self.layout, self.headers, self.rows = layout, layout.headers, rows
        every = [_Column(k, header, rows) for k, header in enumerate(self.headers)]
        self.numeric = [c for c in every if c.is_numeric and not all(map(_DATE.fullmatch, c.cells))]
        self.others = [column for column in every if column not in self.numeric]

    def named(self, name: str, flag: str) -> int:
        try:
            k = position(name, self.headers)
        except InputError as error:
            raise InputError(f"{flag}: {error}") from None
        if k is None:
            numeric = notes.listed(self.names(self.numeric))
            hint = suggestion(name, self.headers) or f" Those of numbers are {numeric}."
            raise InputError(f"{flag}: there is no column {shortened(name)}.{hint}")
        return k

    def names(self, columns: Sequence[_Column]) -> list[str]:
        return self.layout.names([column.position for column in columns])

    def _answer(self, columns: Sequence[_Column], meaning: str = "", weights: _Column | None = None) -> Answer:
        hidden = [column for column in (*columns, weights) if column and column.position in self.layout.hidden_columns]
        meaning = ", ".join(filter(None, (meaning, "from a hidden column" if hidden else "")))
        weight_name = self.layout.typed(weights.position) if weights else None
        return Answer(Choices([self.layout.typed(column.position) for column in columns], weight_name), meaning)

    def question(self, doubt: str, likely: Sequence[_Column] = (), families: Sequence[Sequence[int]] = ()) -> Question:
        """Ask which column to read, with the likely ones first. Any `families` of columns are offered pooled."""
        likely = likely or self.numeric
        answers = [self._answer([column]) for column in likely]
        if len(self.numeric) == 2 or len(likely) == 2:
            for values, weights in (pair := self.numeric if len(self.numeric) == 2 else likely, pair[::-1]):
                is_possible = weights.are_counts or weights.role in WEIGHTS or patterns.are_shares(weights.figures)
                if is_possible and weights.role not in LABELS:
                    answers.append(self._answer([values], "with how often each occurs", weights))
        if 1 < len(likely) <= 50 and not patterns.are_far_apart([column.numbers for column in likely]):
            is_alike = patterns.are_of_one_quantity([column.figures for column in likely])
            answers.insert(0 if is_alike else len(answers), self._answer(likely, "pooled"))
        for family in reversed(families[:4]):
            answers.insert(0, self._answer([c for c in self.numeric if c.position in family], "pooled"))
        # The guess that ruled a column out may be wrong too.
        answers += [self._answer([c]) for c in self.numeric if c not in likely and not _is_a_label(c, self)]
        return Question(doubt, answers)


def _is_a_label(column: _Column, table: _Table) -> bool:
    """Whether a column is an index, a subgroup or a time: by its header and its numbers, or its pattern and place."""
    if column.is_named_a_label:
        return True
    if not column.has_the_pattern_of_a_label:
        return False
    if column.role is Role.VALUE:  # as in "Measured part"
        is_long = len(column.numbers) >= _FEWEST_FOR_A_PATTERN
        return words.mentions_an_index(column.header) and min(column.numbers) == 1 and is_long
    if not any(other.cells for other in (*table.numeric, *table.others) if other.position < column.position):
        return True
    # Readings such as 56, 56, 57, 58 have the pattern by chance, and seldom start at 1.
    if min(column.numbers) in (0, 1) or not column.are_whole:
        return len(column.numbers) >= _FEWEST_FOR_A_PATTERN
    # A table that was sorted by its last column of observations has it too.
    before = (c.numbers for c in table.numeric if c.position < column.position and not c.has_the_pattern_of_a_label)
    is_like_another = any(min(numbers) <= median(column.numbers) <= max(numbers) for numbers in before)
    return len(column.numbers) >= 2 * _FEWEST_FOR_A_PATTERN and not is_like_another


def _copies(column: _Column, other: _Column) -> bool:
    """Whether a column has the other's number in every row that it fills."""
    return all(own == its for own, its in zip(column.by_row, other.by_row, strict=True) if own)


def _is_a_moving_range(column: _Column, source: _Column) -> bool:
    steps = zip(column.by_row[1:], pairwise(source.by_row), strict=True)
    return all(abs(own.value - abs(b.value - a.value)) <= own.unit for own, (a, b) in steps if own and a and b)


def _is_derived(column: _Column, readings: Sequence[_Column]) -> bool:
    """Whether a column is a limit, or is worked out from these others."""
    numbers = column.numbers
    if len(set(numbers)) == 1 and (len(numbers) >= _FEWEST_FOR_A_PATTERN or column.role is Role.SUMMARY):
        return column.role is not Role.VALUE and any(len(set(other.numbers)) > 1 for other in readings)
    if column.role is Role.RUNNING:
        return numbers == sorted(numbers) or numbers == sorted(numbers, reverse=True)
    if column.role is not Role.SUMMARY or not (sources := [c for c in readings if c.role is not Role.SUMMARY]):
        return False
    if not words.named_in_a_label(column.header) and len(sources) == 1 and len(set(numbers)) > len(numbers) / 2:
        return _is_a_moving_range(column, sources[0])  # in `gap_sd`, standard deviation may mean anything
    every = [number for source in sources for number in source.numbers]
    is_a_spread = min(numbers) >= 0 and max(numbers) <= 1.001 * (max(every) - min(every))
    is_a_total = len(sources) > 1 and _summarises(column, sources)
    return (
        is_a_spread or is_a_total or 2 * len(set(numbers)) <= len(column.by_row) or patterns.are_near([every, numbers])
    )


def _summarises(column: _Column, sources: Sequence[_Column]) -> bool:
    """Whether the column equals one statistic of the other columns in every row.

    If no header says so, the agreement must be too close to be chance.
    """
    shared, count = set(statistics.NAMES), 0
    for found, *beside in zip(column.by_row[:50], *(source.by_row for source in sources), strict=False):
        if found and len(numbers := [other.value for other in beside if other]) > 1:
            shared &= statistics.matched(found, statistics.of(Counter(numbers)))
            count += 1
    every = [number for other in (column, *sources) for number in other.numbers]
    unit = min(found.unit for found in column.figures)
    # How often one more reading would match in a row. It equals one of the others much more often than their mean.
    chance = min(0.6, 3 * unit / (max(every) - min(every) + unit)) if shared - statistics.ORDER_STATISTICS else 0.6
    is_set_apart = bool(column.header) and not words.families({0: column.header, 1: sources[0].header})
    return bool(shared) and count > 0 and (is_set_apart or chance**count < statistics.COINCIDENCE)


def _may_be_measurements(weights: _Column, index: _Column) -> bool:
    """Whether a column headed as weights, beside 1, 2, 3, has the numbers of a series of measurements."""
    numbers, may_mean_how_much = weights.numbers, weights.role in (Role.AMOUNT, Role.WEIGHT)
    is_even = patterns.is_too_even_for_counts(numbers) or (
        not weights.are_counts and min(numbers) < max(numbers) < 2 * min(numbers)
    )
    if words.numbers_readings(index.header):
        return is_even or (may_mean_how_much and not patterns.is_a_histogram(numbers))
    return is_even and may_mean_how_much


def _is_cumulative(column: _Column, values: _Column) -> bool:
    """Whether a column rises to 1, or a percentage to 100, beside values in order."""
    numbers = column.numbers
    is_rising = len(numbers) > 2 and numbers == sorted(numbers) and 0 <= numbers[0] < numbers[-1]
    tops = (1, 100) if column.role in (Role.SHARE, Role.RUNNING) else (1,) if not column.are_whole else ()
    reaches_the_top = any(0.995 * top <= numbers[-1] <= top for top in tops)
    return (
        is_rising
        and reaches_the_top
        and patterns.are_sorted(values.numbers)
        and not patterns.are_shares(column.figures)
    )


def _are_paired(values: _Column, weights: _Column, has_labels: bool) -> bool | None:
    """Whether one column says how often each value of the other occurs. None where the evidence conflicts."""
    numbers, role = weights.numbers, weights.role
    are_shares = patterns.are_shares(weights.figures) and not patterns.is_too_even_for_counts(numbers)
    is_sorted, may_be_an_index = patterns.are_sorted(values.numbers), patterns.numbers_rows(values.numbers)
    if values.is_named_a_label and values.header.lower() != "number":
        if role is Role.SHARE and are_shares:
            return True if may_be_an_index and values.role is Role.INDEX else None
        return None if role is Role.FREQUENCY and weights.are_counts else False
    if role in WEIGHTS and values.role is Role.VALUE and not has_labels:
        if may_be_an_index and not are_shares and _may_be_measurements(weights, values):
            return None
        return None if values.repeats and role in (Role.AMOUNT, Role.WEIGHT) else True
    are_fractions = role is Role.SHARE and (abs(sum(numbers) - 100) < 10 or abs(sum(numbers) - 1) < 0.3)
    is_a_chance = role is Role.SHARE and max(numbers) <= 1 and not (may_be_an_index and values.numbers[0] == 1)
    is_bare = not (values.header or weights.header or has_labels)
    if not (weights.are_counts or are_shares or are_fractions or is_a_chance):
        return False
    if values.repeats:
        is_in_order = values.numbers == sorted(values.numbers) and values.numbers[0] not in (0, 1)
        if role in (Role.COUNT, Role.FREQUENCY) and values.role is Role.VALUE:
            return True
        return is_bare and is_in_order and len(set(values.numbers)) > len(numbers) / 2
    if role in (Role.COUNT, Role.FREQUENCY, Role.SHARE):
        return True if is_sorted or values.role is Role.VALUE or not has_labels else None
    # Eight observations near 12.5 add up to 100 as well.
    are_uneven_shares = are_shares and not weights.are_whole and not min(numbers) < max(numbers) < 2 * min(numbers)
    if not (weights.are_counts or are_uneven_shares or (is_bare and not may_be_an_index)):
        return False
    is_a_tally = is_sorted and (patterns.is_a_histogram(numbers) or are_uneven_shares)
    if role is Role.AMOUNT and not (may_be_an_index and values.numbers[0] == 1):
        is_ordered = is_sorted and (len(numbers) > 4 or patterns.step_evenly(values.numbers) or len(numbers) == 2)
        return True if is_a_tally or (is_ordered and not has_labels) else None
    if weights.position < values.position or weights.is_named_a_label:
        return False
    is_a_series = patterns.is_too_even_for_counts(numbers) or (
        len(numbers) > _LONGEST_FLAT_TALLY and patterns.is_jagged(numbers)
    )
    if is_bare:
        if values.has_the_pattern_of_a_label:
            return None if is_a_series or (len(numbers) > 7 and patterns.is_jagged(numbers)) else True
        is_doubtful = is_a_series or (len(numbers) > 3 and weights.has_the_pattern_of_a_label)
        return None if is_doubtful and not is_sorted else True
    if (is_a_series and values.has_the_pattern_of_a_label) or (not values.header and may_be_an_index):
        return False
    # A short series, or one of small counts, often has a hump by chance.
    is_telling = len(numbers) > 3
    if may_be_an_index and values.numbers[0] == 1:
        is_telling = len(numbers) > 5 and max(numbers) >= max(10, 3 * numbers[0], 3 * numbers[-1])
    return True if is_a_tally and not has_labels and (is_telling or not weights.are_whole) else None


def _weighted(table: _Table) -> Columns | None:
    """Return the columns of values and of weights, if the table has weights. Raise a Question if that is unclear."""
    unfilled = [c.header for c in table.others if c.role in (Role.COUNT, Role.FREQUENCY, Role.SHARE) and not c.cells]
    if unfilled and not any(column.role in WEIGHTS for column in table.numeric):
        raise InputError(
            f"its column {unfilled[0]!r} holds no numbers; fill it, or name the observations with --column"
        )
    if len(table.numeric) == 2 and _is_cumulative(table.numeric[1], table.numeric[0]):
        first, cumulative = (table.layout.typed(column.position) for column in table.numeric)
        raise InputError(
            f"{table.names(table.numeric)[1]} rises to {table.numeric[1].cells[-1]}, so it seems to be cumulative. "
            "A population needs the probability of each value: add a column of the differences. If it is not "
            f"cumulative, give {Choices([first], cumulative).options()} for weights, "
            f"or {Choices([cumulative]).options()} for observations"
        )
    columns = [c for c in table.numeric if not (c.role is Role.RUNNING and _is_derived(c, ()))]
    named = sorted((c for c in columns if c.role in WEIGHTS), key=lambda column: WEIGHTS.index(column.role))
    if not any(column.role is Role.VALUE for column in columns):  # beside any other header, a weight is a weighing
        named = [column for column in named if column.role is not Role.WEIGHT]
    rest = [column for column in columns if column not in named]
    if len(columns) == 2 and len(named) != 1:
        values, weights = columns
    elif named and rest:
        likely = [c for c in rest if c.role is Role.VALUE] or [c for c in rest if not c.is_named_a_label] or rest
        if len(likely) > 1 and not likely[0].header and patterns.numbers_rows(likely[0].numbers):
            likely = likely[1:]
        if len(likely) > 1:
            return None
        values, weights = likely[0], named[0]
    else:
        return None
    if weights.header.lower() == "n" and weights.position < values.position and patterns.numbers_rows(weights.numbers):
        return None
    if words.families({0: values.header, 1: weights.header}) and weights.role not in WEIGHTS:
        return None  # x1 and x2
    has_labels = any(column.cells for column in table.others) or len(rest) > 1 + (not named)
    verdict = _are_paired(values, weights, has_labels)
    if verdict is None:
        pair = table.names([weights, values])
        raise table.question(
            f"{pair[0]} may be measurements, or may say how often each of {pair[1]} occurs", [values, weights]
        )
    return Columns([values.position], weights.position) if verdict else None


def _without_summaries(columns: Sequence[_Column]) -> list[_Column]:
    """The columns without those at the right that are a statistic of the first few, whatever they are called."""
    for count in range(max(2, len(columns) - 6), len(columns)):
        if all(len(set(column.numbers)) > 1 and _summarises(column, columns[:count]) for column in columns[count:]):
            return list(columns[:count])
    return list(columns)


def _pooled(table: _Table, likely: Sequence[_Column]) -> list[_Column]:
    """Return the columns to pool, in a table with one subgroup in each row.

    Raise a Question if they may hold different quantities.
    """
    if any(table.headers):
        found = words.families({column.position: column.header for column in table.numeric})
        members = [column for column in table.numeric if found and column.position in found[0]]
    else:
        found, members = [], list(table.numeric) if len(table.numeric) > 2 else []
    members = _without_summaries(members)

    def are_alike(columns: Sequence[_Column]) -> bool:
        return len(columns) < 2 or patterns.are_of_one_quantity([column.figures for column in columns])

    # Readings that are small whole numbers may look like a label by chance.
    readings = [column for column in members if not _is_a_label(column, table)]
    if readings and found:  # under one header, only the first few can be labels
        readings = members[members.index(readings[0]) :]
    is_numbered = bool(members) and patterns.numbers_rows(members[0].numbers)
    is_numbered = is_numbered and (len(members[0].numbers) > 4 or not members[-1].are_whole)
    if readings and (is_numbered or not are_alike(members)):
        members = readings if not are_alike(members[1:]) or len(readings) == 1 else members[1:]
    if len(members) < 2:
        return []
    beside = [c for c in likely if c not in members and not _summarises(c, members) and not _is_derived(c, members)]
    varied = [c for c in beside if not c.are_whole and len(set(c.numbers)) > _VARIED_SHARE * len(c.by_row)]
    if len(found) > 1 or (beside if len(members) < 3 else varied):
        raise table.question("its columns may hold more than one quantity", likely, found)
    if not are_alike(members):
        raise table.question("its columns are too unlike to be observations of one quantity", members)
    return members


def _readings(table: _Table) -> list[_Column]:
    """The columns of observations in a table that has no weights."""
    labels = [column for column in table.numeric if _is_a_label(column, table)]
    unlabelled = [column for column in table.numeric if not any(_copies(column, label) for label in labels)]
    if len(table.numeric) == 1:
        (only,) = table.numeric
        is_first_of_several = len(only.numbers) > 2 and any(
            c.cells and c.position > only.position for c in table.others
        )
        if only.role in (Role.SHARE, Role.FREQUENCY) and (only.are_counts or patterns.are_shares(only.figures)):
            raise table.question(f"{only.header!r} may hold weights, whose values are missing")
        is_an_index = only.is_named_a_label and (only.has_the_pattern_of_a_label or only.role is Role.TIME)
        counts_from_one = only.has_the_pattern_of_a_label and only.numbers[0] in (0, 1)
        if (is_an_index and len(table.headers) > 1) or (is_first_of_several and counts_from_one):
            raise table.question("it seems to hold an index, and no observations")
        return [only]
    likely = [c for c in unlabelled if not _is_derived(c, [other for other in unlabelled if other is not c])]
    if members := _pooled(table, likely):
        return members
    if not unlabelled:  # observations may have been sorted, and then rise as labels do
        likely = [c for c in labels[1:] if not c.is_named_a_label and c.numbers[0] not in (0, 1)]
    if len(likely) > 1:  # a lone x may be one of x, y and z
        named = [c for c in likely if c.role is Role.VALUE and len(c.header) > 1]
        likely = [c for c in named if not (c.has_the_pattern_of_a_label and min(c.numbers) == 1)] or likely
    if len(likely) == 1 and likely[0].role is Role.SUMMARY and len(set(likely[0].numbers)) == 1:
        likely = []
    # To be the only column left is no evidence, if its own numbers look like a label's.
    if len(likely) == 1 and likely[0].role is not Role.VALUE and patterns.are_in_blocks(likely[0].numbers):
        likely = []
    if len(likely) != 1:
        raise table.question("its headers do not tell which column holds the observations", likely)
    return likely


def choose(layout: PopulationLayout, rows: Sequence[Line], names: Sequence[str], weight_name: str | None) -> Columns:
    """Choose the columns that --column and --weight-column name, and find the roles that they leave open."""
    table = _Table(layout, rows)
    values = list(dict.fromkeys(table.named(name, "--column") for name in names))
    weights = None if weight_name is None else table.named(weight_name, "--weight-column")
    if weights is not None and not values:
        rest = [c for c in table.numeric if c.position != weights and c.role not in (*WEIGHTS, Role.RUNNING)]
        if len(rest) != 1:
            raise table.question("--weight-column needs --column here, to name the values", rest)
        values = [rest[0].position]
    if weights in values:
        raise InputError("--column and --weight-column name the same column")
    if not (values or table.numeric):
        raise InputError("none of its columns is mostly numbers; name the observations with --column")
    found = Columns(values, weights) if values else _weighted(table)
    found = found or Columns([column.position for column in _readings(table)])
    units.refuse_mixed_beside(table.rows, found.values, notes.listed(layout.names(found.values)))
    read = (*found.values, found.weights)
    return found._replace(left_out=[column.position for column in table.numeric if column.position not in read])
