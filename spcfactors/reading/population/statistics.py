"""The statistics that a summary row or column may hold."""

import math
from collections.abc import Mapping, Sequence

from spcfactors.reading.population.patterns import Figure

# Numbers that match a statistic are no readings if readings would do so less often than this. The generator in
# tests/reading/sheets.py loses no reading at this level.
COINCIDENCE = 1e-4
# These lie among the readings, and a reading often equals one of them by chance.
READINGS = frozenset(("median", "least", "greatest"))
CENTRAL = READINGS | {"mean"}
NAMES = CENTRAL | {"sum", "range", "sd", "rms deviation", "variance", "count"}


def of(numbers: Sequence[float]) -> dict[str, float]:
    """Work out the sum, mean, range and other statistics of two or more numbers, and return them by name."""
    ordered, count, total = sorted(numbers), len(numbers), math.fsum(numbers)
    squares = math.fsum((number - total / count) ** 2 for number in numbers)
    return {
        "sum": total,
        "mean": total / count,
        "median": (ordered[count // 2] + ordered[(count - 1) // 2]) / 2,
        "least": ordered[0],
        "greatest": ordered[-1],
        "range": ordered[-1] - ordered[0],
        "sd": math.sqrt(squares / (count - 1)),
        "rms deviation": math.sqrt(squares / count),
        "variance": squares / (count - 1),
        "count": count,
    }


def matched(figure: Figure, statistics: Mapping[str, float]) -> set[str]:
    """The names of the statistics that a number equals at its own digits."""
    slack = 0.5001 * figure.unit + 1e-12 * abs(statistics["greatest"])
    return {name for name, value in statistics.items() if abs(figure.value - value) <= slack}
