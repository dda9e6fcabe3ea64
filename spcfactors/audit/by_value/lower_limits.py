"""Seeds for the lower limits, such as D3. A short list of one is mostly zeros, with too few values to be known by.

Data has zeros everywhere, and following them all would take minutes. So a seed needs more than its zeros: the limit's
name before them, its sizes between them, two right values after them, or one right value and its size.
"""

import re
from collections.abc import Iterator
from functools import cache
from unicodedata import normalize

import numpy as np

from spcfactors.audit.by_value.seeding import Seed
from spcfactors.audit.index import Series, every_series
from spcfactors.audit.thresholds import HALF_A_UNIT, HEADER_WITHIN, LONGEST_STRIDE
from spcfactors.numerics.tools.arrays import Bools, Floats, Ints
from spcfactors.reading.literals import Literals

# The fewest zeros that a lower limit at 3 sigmas starts with, and how many values after them are looked at.
_ZEROS, _VALUES = 4, 3
_GAP = rb"(?:[^\d.]|(?<=[A-Za-z_])\d){1,40}+"
_ZERO = rb"(?:\.0*)?%s(?:[1-9](?![\d.])%s)?0" % (_GAP, _GAP)
_VALUE = rb"%s(?:([1-9])(?![\d.])%s)?(\d?[.]\d\d+)" % (_GAP, _GAP)
# So many zeros, and then up to three values with two decimals or more. Each may come after its key.
_START = re.compile(rb"0(?<![\w.]0)(?:%s){%d}(?:\.0*)?%s(?:%s(?:%s)?)?" % (_ZERO, _ZEROS - 1, _VALUE, _VALUE, _VALUE))
# A letter and a digit, with any markup of a subscript between them. It need not be exact, since `names` decides.
_NAME = re.compile(r"([BDbd])(?:[\\_{}$*]|<sub>)*([1-9₁-₉])(?![0-9])")


@cache
def lower_limits() -> list[Series]:
    """Return the series that are lower limits, which are those that start with zeros."""
    factors = every_series()[0].family
    return [series for series in factors.series if series.first_nonzero >= factors.least + _ZEROS]


def _is_borne_out(series: Series, size: Ints, values: Floats, has_size: Bools) -> Bools:
    """Whether the values after each group of zeros match a lower limit's, to within one in the third decimal."""
    trues = series.values[size[:, None] + 1 + np.arange(_VALUES) - series.family.least]
    is_right = (np.abs(values - trues) <= (1 + HALF_A_UNIT) / 1000) | (values == trues.round(2))
    return np.asarray(np.sum(is_right & (values > 0), axis=1) + has_size >= 2)


def _named_at(text: str, series: Series) -> list[int]:
    """The places in a text at which a lower limit may be named."""
    names = _NAME.finditer(text)
    return [name.start() for name in names if normalize("NFKC", name[1] + name[2]).upper() == series.column]


def may_be_in(block: bytes) -> bool:
    """Whether a block of text may hold a list of a lower limit. This is quicker than reading its literals."""
    if not (starts := _START.findall(block)):
        return False
    numbers = np.array([[float(number or 0) for number in start] for start in starts])
    keys, values, text = numbers[:, 0], numbers[:, 1::2], block.decode("utf-8", "replace")
    return any(
        _is_borne_out(series, np.array([series.first_nonzero - 1]), values, keys == series.first_nonzero).any()
        or _named_at(text, series)
        for series in lower_limits()
    )


def _last_zeros_of_lists(literals: Literals) -> Iterator[tuple[int, int]]:
    """Yield the place and the stride of each zero that ends a row of zeros and is followed by a decimal."""
    values, places = np.array(literals.values), np.array(literals.places)
    for stride in (1, 2):
        is_start = (values > 0) & (places > 1) & (np.arange(values.size) >= _ZEROS * stride)
        for back in range(1, _ZEROS + 1):
            is_start &= np.roll(values, back * stride) == 0
        yield from ((at - stride, stride) for at in np.flatnonzero(is_start).tolist())


def _zeros_of_rows(literals: Literals) -> Iterator[tuple[int, int]]:
    """Yield the place and the stride wherever the rows for n = 6 and 7 both hold a zero.

    D1 and D3 are positive from n = 7, so this may be a lower limit whose first value was lost.
    """
    for seven in literals.where_is(7, 0, len(literals)):
        six = max(literals.where_is(6, seven - LONGEST_STRIDE, seven - 1), default=seven)
        for at in range(six + 1, min(seven, len(literals) - (seven - six))):
            if literals.values[at] == literals.values[at + seven - six] == 0:
                yield at, seven - six


def seeds(literals: Literals) -> Iterator[Seed]:
    """Yield a seed wherever zeros may start a lower limit."""
    in_lists = list(_last_zeros_of_lists(literals))
    if not (zeros := [*in_lists, *_zeros_of_rows(literals)]):
        return
    at, stride = np.array(zeros).T
    is_a_row, starts = np.arange(at.size) >= len(in_lists), np.array(literals.starts)[at]
    values = np.array(literals.values)
    after = values.take(at[:, None] + stride[:, None] * np.arange(1, _VALUES + 1), mode="clip")
    for series in lower_limits():
        size, names = np.where(is_a_row, 6, series.first_nonzero - 1), _named_at(literals.code, series)
        is_named = np.searchsorted(names, starts) > np.searchsorted(names, starts - HEADER_WITHIN)
        is_a_map = ~is_a_row & (values[at - 1] == size) & (values[at + 1] == size + 1)
        for k in np.flatnonzero(is_named | is_a_map | _is_borne_out(series, size, after, is_a_row)):
            yield Seed(series, int(size[k]), 1, int(at[k]), int(stride[k]))
