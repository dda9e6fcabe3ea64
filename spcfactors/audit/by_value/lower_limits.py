"""Seeds for the lower limits, such as D3. A short list of one is mostly zeros, with too few values to be known by."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np

from spcfactors.audit.by_value.seeding import Seed
from spcfactors.audit.index import Series, every_series
from spcfactors.audit.thresholds import LONGEST_STRIDE, MOST_PADDING
from spcfactors.reading.literals import Literals

# The fewest zeros that a lower limit at 3 sigmas starts with.
_ZEROS = 4
_GAP = rb"(?:[^\d.]|(?<=[A-Za-z_])\d){1,40}+"
_KEY = rb"(?:[1-9](?![\d.])%s)?" % _GAP
# So many zeros, each perhaps after its key, and then a value with two decimals or more.
_START = re.compile(rb"0(?<![\w.]0)(?:(?:\.0*)?%s%s0){%d}(?:\.0*)?%s%s\d?\.\d\d" % (_GAP, _KEY, _ZEROS - 1, _GAP, _KEY))


def may_be_in(block: bytes) -> bool:
    """Whether a block of text has a few zeros and then a decimal."""
    return bool(_START.search(block))


@cache
def lower_limits() -> list[Series]:
    """The series that start with zeros."""
    return [
        series for series in every_series()[0].family.series if series.first_nonzero >= series.family.least + _ZEROS
    ]


def _in_lists(literals: Literals) -> Iterator[Seed]:
    """Yield a seed for each lower limit wherever a few zeros come before a decimal."""
    values, places = np.array(literals.values), np.array(literals.places)
    for stride in (1, 2):
        is_start = (values > 0) & (places > 1) & (np.arange(values.size) >= _ZEROS * stride)
        for back in range(1, _ZEROS + 1):
            is_start &= np.roll(values, back * stride) == 0
        # Data has long spells of zeros. A lower limit has one more than the least, and its padding.
        too_far = (_ZEROS + 2 + MOST_PADDING) * stride
        is_start[too_far:] &= np.any([np.roll(values, k) != 0 for k in range(stride, too_far + 1, stride)], 0)[too_far:]
        for at in np.flatnonzero(is_start).tolist():
            yield from (Seed(series, series.first_nonzero - 1, 1, at - stride, stride) for series in lower_limits())


def _in_rows(literals: Literals) -> Iterator[Seed]:
    """Yield seeds where the rows for 6 and 7 both hold a zero, since a limit that was lost should start there."""
    for seven in literals.where_is(7, 0, len(literals)):
        six = max(literals.where_is(6, seven - LONGEST_STRIDE, seven - 1), default=seven)
        for at in range(six + 1, min(seven, len(literals) - (seven - six))):
            if literals.values[at] == literals.values[at + seven - six] == 0:
                yield from (Seed(series, 6, 1, at, seven - six) for series in lower_limits())


def seeds(literals: Literals) -> list[Seed]:
    return [*_in_lists(literals), *_in_rows(literals)]
