from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spcfactors.inputs import domains, lists
from tests.support import column


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5", [5]),
        ("5, 2,3,5", [5, 2, 3]),
        ("2:4", [2, 3, 4]),
        ("2-4", [2, 3, 4]),
        ("2..4", [2, 3, 4]),
        ("2:9:3", [2, 5, 8]),
        ("2:10:3", [2, 5, 8]),
        ("6:2:-2", [6, 4, 2]),
        ("2(1)4(2)8,1e3", [2, 3, 4, 6, 8, 1000]),
    ],
)
def test_whole_numbers(text, expected):
    assert lists.parse(text, domains.sample_size) == expected


@given(st.integers(0, 500), st.integers(1, 300), st.integers(1, 60))
def test_grids_are_exact_and_keep_their_end(start, step, count):
    first, gap = Decimal(start) / 100, Decimal(step) / 1000
    expected = [first + k * gap for k in range(count + 1)]
    assert lists.parse(f"{first}:{expected[-1]}:{gap}", domains.width) == expected
    assert lists.parse(f"{first}({gap}){expected[-1]}", domains.width) == expected


def test_keys_print_as_exact_decimals():
    assert column("range-cdf -n 2 -w 0:0.3:0.1", "w") == ["0.0", "0.1", "0.2", "0.3"]
    assert column("percentiles --statistic t -p 0.9 --df 1:2 --df inf", "df") == ["1", "2", "inf"]
