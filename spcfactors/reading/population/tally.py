"""The one pass over a population's cells, in which each line is either counted or recorded as left out."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Line
from spcfactors.reading.numbers import Notation, is_number, is_remark, without_float_noise
from spcfactors.reading.population.patterns import Figure, figure

# With more distinct lines than this, no resolution would help in time.
MAX_DISTINCT = 1_000_000


class Written(NamedTuple):
    """A value and its weight, as the file has them. Raw observations have no weight."""

    value: str
    weight: str | None

    @property
    def is_gap(self) -> bool:
        return any(cell is not None and not is_number(cell) and is_remark(cell) for cell in self)


def too_many(most: int) -> InputError:
    advice = "; read it more coarsely with --resolution STEP" if most < MAX_DISTINCT else ""
    return InputError(f"it has over {most:,} distinct values, which is the limit{advice}")


def _distinct_values(entries: Collection[Written], mark: str | None) -> int:
    """Return a lower bound on how many different values these entries give weight to."""
    values: set[Decimal] = set()
    with suppress(InputError):  # the full reading will say where
        notation = Notation.of((cell for entry in entries for cell in entry if cell), mark)
        for value, weight in entries:
            if is_number(value) and (weight is None or re.search("[1-9]", weight)):
                values.add(without_float_noise(notation.decimal(value)))
    return len(values)


class Tally:
    """Counts how often each value and weight occurs. A file with far more than `most` values is refused early."""

    def __init__(self, most: int, mark: str | None) -> None:
        self._most, self._mark = most, mark
        self._by_column: defaultdict[int, Counter[Written]] = defaultdict(Counter)
        self.first_lines: dict[Written, int] = {}

    def add(self, row: Line, columns: Iterable[int], weight: str | None = None) -> None:
        for k in columns:
            entry, line = Written(row.cell(k), weight), row.line_of(k)
            self._by_column[k][entry] += row.repeats
            if (first := self.first_lines.get(entry)) is None:
                self.first_lines[entry] = line
                self._refuse_too_many()
            elif line < first:
                self.first_lines[entry] = line

    def _refuse_too_many(self) -> None:
        # One value may be written in several ways, so the early count waits for twice as many.
        seen, most = len(self.first_lines), self._most
        if seen > MAX_DISTINCT or (seen == 2 * most and _distinct_values(self.first_lines, self._mark) > most):
            raise too_many(most)

    def counts(self) -> Counter[Written]:
        """Count the entries of all the columns, in the order of their lines."""
        counts = Counter(dict.fromkeys(sorted(self.first_lines, key=self.first_lines.__getitem__), 0))
        for column in self._by_column.values():
            counts.update(column)
        return counts

    def figures(self) -> dict[int, Counter[Figure]]:
        """Count the numbers of each column."""
        found: dict[int, Counter[Figure]] = {k: Counter() for k in self._by_column}
        for k, column in self._by_column.items():
            for entry, count in column.items():
                if number := figure(entry.value):
                    found[k][number] += count
        return found
