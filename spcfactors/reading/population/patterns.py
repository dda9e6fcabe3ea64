"""What the numbers of a column show of its role. They need no language."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from spcfactors.reading.numbers import bare, fraction, is_number

# Fewer whole numbers than this rise with one gap too easily by chance, as 1, 2, 4 do.
_FEWEST_WITH_A_GAP = 4
# Sets of numbers are far apart if the gap between them is this many times the widest, and their sizes have this ratio.
# The parts of a gauge study pass the first test, but seldom differ by a fifth.
_FAR_GAP, _FAR_RATIO = 5, 1.2
_LARGEST_SUBGROUP = 26
# Sorted observations often come in equal twos or threes, and seldom all in equal fours.
_SHORTEST_BLOCK = 4
# One hump rises and falls once. Sampled counts wobble, and may travel this many times as far.
_WOBBLE = 1.5


class Figure(NamedTuple):
    """An approximate value of a cell, with the size of one unit in its last digit."""

    value: float
    unit: float


@lru_cache(maxsize=4096)
def figure(cell: str) -> Figure | None:
    if not is_number(cell) or (text := bare(cell)) == "inf":
        return None
    if "/" in text:
        return Figure(float(min(fraction(text) or 0, 10**300)), 1e-12)
    # Of several marks, only the last can be the decimal one.
    digits = re.sub(r"[.,](?=.*[.,])", "", text.lower().removesuffix("%")).replace(",", ".")
    mantissa, _, power = digits.partition("e")
    unit = float(f"1e{int(power[:5] or 0) - len(mantissa.partition('.')[2])}")
    scale = 100 if text.endswith("%") else 1
    return Figure(max(-1e150, min(float(digits), 1e150)) / scale, max(1e-150, min(unit, 1e150)) / scale)


def form_of(label: str) -> str:
    """A label with each word as `a` and each run of digits as `9`, so that P01 and Q12 are both a9."""
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d_]+", "a", label))


def rough(cells: Iterable[str]) -> list[float]:
    """The numbers among the cells, as doubles."""
    return [found.value for found in map(figure, cells) if found]


def are_whole(numbers: Iterable[float]) -> bool:
    return all(number % 1 == 0 for number in numbers)


def are_sorted(numbers: Sequence[float]) -> bool:
    """Whether the numbers only rise or only fall, with none repeated."""
    return all(a < b for a, b in pairwise(numbers)) or all(a > b for a, b in pairwise(numbers))


def step_evenly(numbers: Sequence[float]) -> bool:
    """Whether three or more numbers have one step, as a clock's do."""
    steps = [b - a for a, b in pairwise(numbers)]
    return len(steps) > 1 and steps[0] != 0 and max(steps) - min(steps) <= 1e-6 * abs(steps[0])


def counts_up(numbers: Sequence[float]) -> bool:
    """Whether the numbers run 1, 2, 3 or 0, 1, 2 with none missing."""
    return len(numbers) > 1 and numbers[0] in (0, 1) and all(b - a == 1 for a, b in pairwise(numbers))


def numbers_rows(numbers: Sequence[float]) -> bool:
    """Whether the numbers count up from 0 or 1, as row numbers do when a few rows have been emptied."""
    if len(numbers) < _FEWEST_WITH_A_GAP or numbers[0] < 0 or not are_whole(numbers):
        return counts_up(numbers)
    missing = numbers[-1] - min(numbers[0], 1) + 1 - len(numbers)
    return all(a < b for a, b in pairwise(numbers)) and missing <= max(1, len(numbers) // 10)


def labels_subgroups(numbers: Sequence[float]) -> bool:
    """Whether whole numbers repeat in blocks or in turn, as 1, 1, 1, 2, 2, 3 and 1, 2, 3, 1, 2, 3 do."""
    labels = [number for number, _ in groupby(numbers)]
    cycle = list(dict.fromkeys(labels))
    if len(cycle) in (1, len(numbers)) or not are_whole(cycle) or any(b - a != 1 for a, b in pairwise(cycle)):
        return False
    in_turn = all(b in (a + 1, cycle[0]) for a, b in pairwise(labels))
    if len(cycle) == len(labels) or not in_turn:
        return in_turn
    # Any column of two values alternates, so it must do so in blocks of one length.
    lengths = [len(list(run)) for _, run in groupby(numbers)][:-1]
    return max(lengths) - min(lengths) <= (max(lengths) > 2)


def are_in_blocks(numbers: Sequence[float]) -> bool:
    """Whether whole numbers each fill one block of rows, and all blocks have one length, as years or lots may."""
    lengths = [len(list(run)) for _, run in groupby(numbers)]
    is_regular = len(lengths) == len(set(numbers)) > 1 and min(lengths) == max(lengths) >= _SHORTEST_BLOCK
    return is_regular and are_whole(numbers)


def recurs(numbers: Sequence[float]) -> bool:
    """Whether the same few numbers come round in one order, as 5, 10, 20, 5, 10, 20 do."""
    labels = [number for number, _ in groupby(numbers)]
    period = len(set(labels))
    return period > 2 and len(labels) >= 2 * period and labels[period:] == labels[:-period]


def are_shares(figures: Sequence[Figure]) -> bool:
    """Whether the numbers add up to 1 or 100, to within their rounding."""
    total, slack = sum(f.value for f in figures), len(figures) * min(f.unit for f in figures) / 2
    return min(f.value for f in figures) >= 0 and any(abs(total - t) <= min(slack + 1e-9, t / 25) for t in (1, 100))


def is_too_even_for_counts(numbers: Sequence[float]) -> bool:
    """Whether the numbers differ, but by far less than counts of that size do by chance: 502, 498, 501."""
    return len(numbers) > 2 and min(numbers) >= 20 and 0 < max(numbers) - min(numbers) < min(numbers) ** 0.5


def is_jagged(numbers: Sequence[float]) -> bool:
    """Whether the numbers rise and fall more often than a histogram with one peak would."""
    travel = sum(abs(b - a) for a, b in pairwise(numbers))
    return travel > _WOBBLE * (2 * max(numbers) - numbers[0] - numbers[-1])


def is_a_histogram(numbers: Sequence[float]) -> bool:
    """Whether the numbers look like a histogram: they have one peak, possibly at the start, and end low."""
    peak = max(numbers)
    starts_well = numbers[0] <= peak / 2 or max(numbers[:2]) == peak
    return len(numbers) > 2 and numbers[-1] <= peak / 2 and starts_well and not is_jagged(numbers)


def are_near(sets: Sequence[Sequence[float]]) -> bool:
    """Whether some sets of numbers are near enough to be observations of one thing at different times."""
    middles = [median(numbers) for numbers in sets]
    widest = max(max(numbers) - min(numbers) for numbers in sets)
    return max(middles) - min(middles) <= max(3 * widest, 0.02 * abs(middles[0])) or max(map(len, sets)) == 1


def are_far_apart(sets: Sequence[Sequence[float]]) -> bool:
    """Whether some sets of numbers differ too much in size to be observations of one thing, as bores and lengths do."""
    ordered = sorted(sets, key=min)
    widest = max(max(numbers) - min(numbers) for numbers in sets)
    return any(
        min(high) - max(low) > _FAR_GAP * widest and min(high) > _FAR_RATIO * max(low) > 0 and min(low) > widest > 0
        for low, high in pairwise(ordered)
    )


def are_of_one_quantity(columns: Sequence[Sequence[Figure]]) -> bool:
    """Whether the ranges of some columns overlap, as far as their length allows, and their decimals are alike."""
    sets = [sorted(f.value for f in column) for column in columns]
    count = median(map(len, sets))
    # Where each column is a subgroup, the process may have shifted between them.
    if count < 3 or count < min(len(sets), _LARGEST_SUBGROUP):
        middles, usual = list(map(median, sets)), median(s[-1] - s[0] for s in sets)
        return are_near(sets) and (count < 3 or max(middles) - min(middles) <= max(6 * usual, 0.02 * abs(middles[0])))
    units = [sorted(f.unit for f in column)[len(column) // 4] for column in columns]
    # A spreadsheet drops trailing zeros, so a column may lack one decimal by chance. Beyond nine all is noise.
    if count >= 6 and max(units) > 50 * max(min(units), 1e-9) and max(units) > 1e-6:
        return False
    # One typing error should not make two ranges overlap.
    spans = sorted((s[1], s[-2]) if len(s) >= 10 else (s[0], s[-1]) for s in sets)
    widths = [high - low + max(units) for low, high in spans]
    if count >= 10 and max(widths) > 6 * min(widths):
        return False
    # The ranges of two short columns miss each other by chance, and those of three values may do so by twice as much.
    slack = median(widths) * 24 / count**2 + max(units)
    return max(s[0] for s in sets) - min(s[-1] for s in sets) <= slack and are_near(spans)
