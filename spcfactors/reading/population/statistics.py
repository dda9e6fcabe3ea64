"""The statistics that a summary row or column may hold, and how often an observation would equal one by chance."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import accumulate

from spcfactors.reading.population.patterns import Figure

# A match that observations would give less often than this is no coincidence. The generator in tests/reading/sheets.py
# loses no reading at this level.
COINCIDENCE = 1e-4
# A reading often equals one of these.
ORDER_STATISTICS = frozenset(("median", "minimum", "maximum"))
ARITHMETIC = frozenset(("sum", "mean", "range", "standard deviation", "variance"))
NAMES = ORDER_STATISTICS | ARITHMETIC | {"count"}
# A value is far outside n observations if it lies more than 2 + 10/n of their ranges from them. One more normal
# reading does so about twice in a thousand samples of 4, and about twice in a million samples of 10.
_FAR, _FAR_IN_SMALL_SAMPLES = 2, 10
# A generous guess at how often a row is a wild reading, times the four statistics that it could then equal.
_WILD = 0.04

# The numbers of one row, by column.
Figures = Mapping[int, Figure]


def of(counts: Mapping[float, int]) -> dict[str, list[float]]:
    """Return the statistics of some numbers, given how often each occurs. A variance has both usual divisors."""
    ordered, count = sorted(counts), sum(counts.values())
    total = math.fsum(number * times for number, times in counts.items())
    squares = math.fsum((number - total / count) ** 2 * times for number, times in counts.items())
    variances = [squares / max(1, count - 1), squares / count]
    ranks = list(accumulate(counts[number] for number in ordered))
    return {
        "sum": [total],
        "mean": [total / count],
        "median": [sum(ordered[bisect_right(ranks, rank)] for rank in (count // 2, (count - 1) // 2)) / 2],
        "minimum": [ordered[0]],
        "maximum": [ordered[-1]],
        "range": [ordered[-1] - ordered[0]],
        "standard deviation": list(map(math.sqrt, variances)),
        "variance": variances,
        "count": [count],
    }


def matched(figure: Figure, statistics: Mapping[str, list[float]], slack: float = 0) -> set[str]:
    """Return the names of the statistics that a number equals at its own digits, or to within `slack`."""
    slack = max(slack, 0.5001 * figure.unit) + 1e-12 * abs(statistics["maximum"][0])
    return {name for name, values in statistics.items() if any(abs(figure.value - v) <= slack for v in values)}


class Sample:
    """The observations of some rows, with which another row is compared.

    `more` counts further observations, by column.
    """

    def __init__(self, rows: Iterable[Figures], more: Mapping[int, Counter[Figure]] | None = None) -> None:
        figures = {k: Counter(counts) for k, counts in (more or {}).items() if counts}
        for row in rows:
            for k, figure in row.items():
                figures.setdefault(k, Counter())[figure] += 1
        self._columns: dict[int, Counter[float]] = {k: Counter() for k in figures}
        for k, counts in figures.items():
            for figure, times in counts.items():
                self._columns[k][figure.value] += times
        self.count = max((counts.total() for counts in figures.values()), default=0)
        self._least = min(map(min, self._columns.values()), default=0.0)
        self._greatest = max(map(max, self._columns.values()), default=0.0)
        self._unit = min((figure.unit for counts in figures.values() for figure in counts), default=1.0)
        self.range = self._greatest - self._least

    @cached_property
    def _statistics(self) -> dict[int, dict[str, list[float]]]:
        return {k: of(counts) for k, counts in self._columns.items()}

    @cached_property
    def _pooled_statistics(self) -> dict[str, list[float]]:
        return of(sum(self._columns.values(), Counter()))

    def matched(self, row: Figures, slack: float = 0) -> set[str]:
        """Return the statistics that the row holds in every column, or in one cell for all the columns together."""
        found = [matched(figure, self._statistics[k], slack) for k, figure in row.items() if k in self._columns]
        if len(row) == 1 < len(self._columns):
            return set().union(*found, matched(next(iter(row.values())), self._pooled_statistics, slack))
        return set.intersection(*found) if found else set()

    def _distance(self, figure: Figure) -> float:
        return max(self._least - figure.value, figure.value - self._greatest, 0)

    def _is_far(self, figure: Figure) -> bool:
        ranges = _FAR + _FAR_IN_SMALL_SAMPLES / self.count
        return self._distance(figure) > ranges * max(self.range, self._unit)

    def is_outside(self, row: Figures) -> bool:
        return bool(row) and all(map(self._distance, row.values()))

    def is_like(self, row: Figures) -> bool:
        """Whether the row looks like more observations: within one range of the others, and with similar decimals."""
        figures = row.values()
        is_near = all(self._distance(figure) <= self.range for figure in figures)
        return is_near and all(self._unit / 2 < figure.unit < 20 * self._unit for figure in figures)

    def is_far(self, row: Figures) -> bool:
        """Whether all the row's numbers lie far outside the observations."""
        return bool(row) and self.count > 1 and all(map(self._is_far, row.values()))

    def is_finer(self, row: Figures) -> bool:
        """Whether the row has more decimals than any observation."""
        return self.count > 2 and any(figure.unit < self._unit / 2 for figure in row.values())

    def chance(self, row: Figures) -> float:
        """Estimate the probability that an ordinary row would equal a statistic as exactly as this one does."""
        chance = 1.0
        for k, figure in row.items():
            # A failed measurement is often written as 0, which a small spread also rounds to.
            if not figure.value or not self.range or k not in self._columns:
                continue
            if self._is_far(figure):
                chance *= _WILD * figure.unit / self._distance(figure)
                continue
            # Readings are about three times as dense at their mean as over their whole range.
            by_digits = min(1, 3 * figure.unit / (self.range + figure.unit))
            if self.count > 2:  # each decimal that no reading has makes it ten times less likely to be one
                by_digits *= min(1, figure.unit / self._unit)
            chance *= max(by_digits, self._columns[k][figure.value] / self._columns[k].total())
        return chance
