"""Where a run may be: a few numbers at a steady stride that equal neighbouring values of a column.

A number is looked up by its thousandths. Among few numbers a seed is any two that match. Among many, chance
would make too many of those, so a seed is three in a row. Either way its neighbours must bear it out.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from spcfactors.audit import thresholds
from spcfactors.audit.index import Series, every_series
from spcfactors.audit.thresholds import LONGEST_STRIDE
from spcfactors.numerics.tools.arrays import Bools, Floats, Ints

# How far two matches may be apart in their column, and how many strides part them: a wrong value may lie between.
_PAIRINGS = ((1, 1), (2, 2), (2, 1), (5, 1), (10, 1), (-1, 1), (-5, 1), (-10, 1))
_NEIGHBOURS = (1, 2, 3, 4, -1, -2, -3)
# In units of the last place. It is over a half, since screening cuts a value to five places and may compare at four.
_NEARLY_EXACT = 0.7
_KEY_BITS, _FILTER_BITS = 20, 23


class Seed(NamedTuple):
    """The start of a match: literal `at` equals the series at `size`, and the next in its stride at `size + step`."""

    series: Series
    size: int
    step: int
    at: int
    stride: int


class _Candidates(NamedTuple):
    """Possible seeds, as arrays: the entry of the index, its step, and the place and stride in the text."""

    entry: Ints
    step: Ints
    at: Ints
    stride: Ints


class _Entries(NamedTuple):
    """Every indexed value in flat arrays. Each series stops where its sizes first skip."""

    values: Floats
    series: Ints
    position: Ints
    # Its first and second differences, and the digits that it costs to pick its column out of its family.
    slope: Floats
    bend: Floats
    choice: Floats
    # Each way that a table may round them, as keys. Zero is no key.
    roundings: list[Ints]


def _keys(values: Floats) -> Ints:
    """Convert values to whole thousandths, for looking them up. A value of 1,000 or more gets 0, which matches none."""
    return np.asarray(np.floor(np.where(values < 1000, values, 0) * 1000 + 0.500001), dtype=np.int64)


@cache
def _entries() -> _Entries:
    columns = [series.values[: series.family.dense] for series in every_series()]
    values, lengths = np.concatenate(columns), [column.size for column in columns]
    owners = np.repeat(np.arange(len(columns)), lengths)
    position = np.arange(values.size) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    slope = np.where(position > 0, np.abs(values - np.roll(values, 1)), values)
    bend = np.where(position > 1, np.abs(slope - np.roll(slope, 1)), slope)
    families = [series.family for series in every_series()]
    choice = np.log10([len(family.series) for family in families])[owners]
    # A table may start anywhere only if it may go by several steps.
    is_early = (position < thresholds.SEEDS_WITHIN) | np.array([len(f.subject.steps) > 1 for f in families])[owners]
    least_places = np.array([family.subject.least_places for family in families])[owners]
    roundings = [_keys(values) * is_early, _keys(values.round(4)) * is_early]
    for places in (2, 1):
        is_steep = slope >= thresholds.LEAST_SLOPE / 10**places
        roundings.append(_keys(values.round(places)) * (is_early & is_steep & (least_places <= places)))
    return _Entries(values, owners, position, slope, bend, choice, roundings)


def _matches(sorted_keys: Ints, low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """Every place in `sorted_keys` that lies within a pair of bounds, and the number of that pair."""
    starts = np.searchsorted(sorted_keys, low)
    counts = np.searchsorted(sorted_keys, high, side="right") - starts
    askers = np.repeat(np.arange(low.size), counts)
    return np.arange(askers.size) + (starts - (np.cumsum(counts) - counts))[askers], askers


def _sorted_by(keys: Ints, count: int, *columns: Ints) -> list[Ints]:
    """Sort keys with their columns. Zeros are dropped, and so is a key that equals the one `count` before it."""
    is_new = (keys > 0) & ((np.arange(keys.size) < count) | (keys != np.roll(keys, count)))
    order = np.flatnonzero(is_new)[np.argsort(keys[is_new])]
    return [keys[order], *(column[order] for column in columns)]


@cache
def _singles() -> tuple[Ints, Ints, Ints]:
    """The table for looking up one value: the sorted keys, the entry of each, and how many entries have each key."""
    entries = _entries()
    every, count = np.concatenate(entries.roundings), entries.values.size
    keys, which = _sorted_by(every, count, np.arange(every.size) % count)
    return keys, which, np.bincount(keys, minlength=2**_KEY_BITS)


def series_with(value: float, size: int) -> list[Series]:
    """The series that have this value at this size."""
    keys, which, _ = _singles()
    key, entries = _keys(np.array([value])), _entries()
    found = which[_matches(keys, key, key)[0]]
    pairs = zip(entries.series[found].tolist(), entries.position[found].tolist(), strict=True)
    return [every_series()[k] for k, position in pairs if every_series()[k].family.least + position == size]


def _pairs(keys: Ints) -> _Candidates:
    """Find each pair of numbers that match nearby values of one series."""
    sorted_keys, which, _ = _singles()
    found, at = _matches(sorted_keys, keys, keys)
    room = keys.size + 2 * LONGEST_STRIDE + 1
    hits = np.sort(which[found] * room + at)
    steps, strides = np.array(_PAIRINGS).T
    low = (hits + steps[:, None] * room).ravel()
    second, asker = _matches(hits, low + 1, low + np.repeat(strides * LONGEST_STRIDE, hits.size))
    pairing, first = np.divmod(asker, max(1, hits.size))
    stride, rest = np.divmod(hits[second] - low[asker], strides[pairing])
    entry, at = np.divmod(hits[first], room)
    # A number that is merely repeated matches the flat end of many columns, and tells nothing.
    whole = (rest == 0) & (keys[at] != keys[hits[second] % room])
    return _Candidates(entry[whole], (steps // strides)[pairing][whole], at[whole], stride[whole])


def _word(first: Ints, second: Ints, third: Ints) -> Ints:
    return np.asarray((first << 2 * _KEY_BITS) | (second << _KEY_BITS) | third)


def _hashes(keys: Ints, place: int) -> Ints:
    """Hash keys for one of the three places in a word. The three hashes, combined by xor, index the filter."""
    return np.asarray((keys * (0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D)[place]) >> 7 & 2**_FILTER_BITS - 1)


@cache
def _words() -> tuple[list[Ints], Bools]:
    """Return the lookup table for three consecutive values packed into one integer, and a quick hash filter for it."""
    entries, starts, steps = _entries(), [], []
    first = 0
    for series in every_series():
        count, subject = series.family.dense, series.family.subject
        for by in subject.steps:
            starts.append(first + np.arange(max(0, -2 * by), count - max(0, 2 * by)))
            steps.append(np.full(starts[-1].size, by))
        first += count
    entry, step = np.concatenate(starts), np.concatenate(steps)
    parts = [np.concatenate([keys[entry + k * step] for keys in entries.roundings]) for k in range(3)]
    moves = (np.abs(parts[1] - parts[0]) >= thresholds.LEAST_SLOPE) & (np.minimum.reduce(parts) > 0)
    known = np.zeros(2**_FILTER_BITS, dtype=bool)
    known[_hashes(parts[0][moves], 0) ^ _hashes(parts[1][moves], 1) ^ _hashes(parts[2][moves], 2)] = True
    entry_of, step_of = (np.tile(column, len(entries.roundings)) for column in (entry, step))
    return _sorted_by(_word(*parts) * moves, entry.size, entry_of, step_of), known


def _triples(keys: Ints) -> _Candidates:
    """Find each three numbers at a steady stride that match three values in a row of one series."""
    (words, entry, step), known = _words()
    first, second, third = (_hashes(keys, place) for place in range(3))
    strides = range(1, min(LONGEST_STRIDE, keys.size // 2) + 1)
    starts = [np.flatnonzero(known[first[: -2 * k] ^ second[k:-k] ^ third[2 * k :]]) for k in strides]
    at, stride = np.concatenate(starts), np.repeat(strides, [found.size for found in starts])
    asked = _word(keys[at], keys[at + stride], keys[at + 2 * stride])
    found, asker = _matches(words, asked, asked)
    return _Candidates(entry[found], step[found], at[asker], stride[asker])


def _scores(values: Floats, places: Ints, candidates: _Candidates) -> Floats:
    """Estimate each candidate's evidence roughly, from its nearest values alone."""
    entries, units = _entries(), 10.0 ** -np.clip(places, 1, 4)
    first, step, start, stride = candidates
    unit = units[start]
    digits = np.log10(np.maximum(entries.values[first] / unit, 1)) - entries.choice[first]
    digits -= thresholds.COST_OF_A_TYPO * (step != 1)
    agreeing = np.ones(first.size)
    for k in _NEIGHBOURS:
        entry, at = first + k * step, start + k * stride
        exists = (entry >= 0) & (entry < entries.values.size) & (at >= 0) & (at < values.size)
        entry, at = entry * exists, at * exists
        exists &= entries.series[entry] == entries.series[first]
        agrees = np.flatnonzero(exists & (np.abs(values[at] - entries.values[entry]) < _NEARLY_EXACT * units[at]))
        spread = (entries.slope if k == 1 else entries.bend)[entry[agrees]] * np.abs(step[agrees]) ** (1 + (k != 1))
        spread = np.minimum(spread, entries.values[entry[agrees]]) / np.maximum(unit[agrees], units[at[agrees]])
        digits[agrees] += np.log10(np.maximum(spread, np.where(entries.slope[entry[agrees]] < unit[agrees], 1, 2.5)))
        agreeing[agrees] += 1
        if k == 1:  # the seed's second value must be of the same column
            digits[~exists] = -np.inf
    # A table has more right values than the seed's, unless it is short; and then it starts where its column does.
    is_adrift = (agreeing < thresholds.SEED_BORNE_OUT) & (entries.position[first] > thresholds.MOST_PADDING)
    digits -= (agreeing < thresholds.SEED_BORNE_OUT) * np.log10(stride)
    return np.asarray(digits - 2 * thresholds.COST_OF_A_CUT * is_adrift)


def seeds(values: Floats, places: Ints) -> list[Seed]:
    """Find the seeds among a text's numbers, given their values and decimals. The most promising come first."""
    keys = _keys(values) * (places > 0)
    are_few = _singles()[2][keys].sum() <= thresholds.MOST_PAIRED
    candidates = _pairs(keys) if are_few else _triples(keys)
    if not candidates.at.size:
        return []
    scores = _scores(values, places, candidates)
    floor = thresholds.SEED_FLOOR + math.log10(np.count_nonzero(keys))
    kept = np.flatnonzero(scores >= floor)
    entry, step, at, stride = (column[kept] for column in candidates)
    order = np.lexsort((step, stride, at, entry, -scores[kept].round(6)))
    entries, series = _entries(), every_series()
    columns = (column[order].tolist() for column in (entries.series[entry], entries.position[entry], step, at, stride))
    return [Seed(series[k], series[k].family.least + place, *rest) for k, place, *rest in zip(*columns, strict=True)]
