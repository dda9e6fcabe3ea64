import math
from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import PRINTED, column, floats, invoke, refusal, rounded, rows

points = st.lists(st.tuples(st.integers(-300, 300), st.integers(0, 9)), min_size=1, max_size=6)


def enumerated(pairs, n):
    counts = Counter()
    for sample in product(pairs, repeat=n):
        values = [value for value, _ in sample]
        counts[max(values) - min(values)] += math.prod(weight for _, weight in sample)
    return {r: Fraction(count, counts.total()) for r, count in sorted(counts.items()) if count}


@given(points.filter(lambda pairs: any(weight for _, weight in pairs)), st.integers(2, 4))
def test_fractions_and_decimals_match_enumeration(pairs, n):
    values, weights = ",".join(f"{v / 100:.2f}" for v, _ in pairs), ",".join(str(w) for _, w in pairs)
    command, true = f"discrete-range --weights {weights} --values={values} -n {n}", enumerated(pairs, n)
    exact = rows(command, "--exact")
    assert {Fraction(row["R"]) * 100: Fraction(row["pmf"]) for row in exact} == true
    assert exact[-1]["cdf"] == "1"
    for digits in (3, 30):
        expected = [Fraction(math.floor(p * 10**digits + Fraction(1, 2)), 10**digits) for p in true.values()]
        assert list(map(Fraction, column(command, "pmf", "-d", digits))) == expected


def test_tiny_probabilities_keep_their_figures():
    assert column("discrete-range --weights 1,1e-40,1e-80 -n 2 --significant 5", "pmf")[1:] == [
        "2.0000e-40",
        "2.0000e-80",
    ]
    with_large_n = column("discrete-range --dist uniform:1,10 -n 1000 --significant 5", "pmf")
    assert (with_large_n[0], with_large_n[-1]) == ("1.0000e-999", "1.0000")


def test_widely_gapped_values_list_only_possible_ranges():
    assert column("discrete-range --weights 1,1,1 --values 0,0.001,1e9 -n 2", "R") == [
        "0.000",
        "0.001",
        "999999999.999",
        "1000000000.000",
    ]


def test_an_infinite_support_is_shown_until_the_cdf_prints_as_one():
    """Two geometric draws differ by r > 0 with probability 2 p q^r / (2 - p)."""
    found = rows("discrete-range --dist geometric:0.3 -n 2 -d 8")
    assert [row["pmf"] for row in found[1:]] == [rounded(0.6 * 0.7**r / 1.7, 8) for r in range(1, len(found))]
    assert found[-1]["cdf"] == "1.00000000" != found[-2]["cdf"]
    tie = rows("discrete-range --dist geometric:0.75 -n 2")[3]  # exactly 0.01875 and 0.99375
    assert (tie["pmf"], tie["cdf"]) == ("0.0188", "0.9938")


@pytest.mark.parametrize(
    ("name", "distribution"),
    [
        ("uniform:-2,5", stats.randint(-2, 6)),
        ("binomial:12,0.3", stats.binom(12, 0.3)),
        ("poisson:200", stats.poisson(200)),
        ("geometric:0.2", stats.geom(0.2)),
        ("negative-binomial:0.5,0.25", stats.nbinom(0.5, 0.25)),
    ],
)
def test_named_populations_have_their_moments(name, distribution):
    (row,) = rows(f"discrete-range --dist {name} --summary -d 7")
    mean, variance, skewness, excess = distribution.stats("mvsk")
    found = [float(row[f"population_{key}"]) for key in ("mean", "sd", "skewness", "kurtosis")]
    assert found == pytest.approx([mean, math.sqrt(variance), skewness, excess + 3], abs=1e-7)


def test_a_fine_gauge_approaches_the_normal_factors():
    (row,) = rows("discrete-range --dist normal --resolution 0.02 --summary -d 3")
    assert [row[key] for key in ("d2", "d3", "D3", "D4", "alpha_R")] == ["2.326", "0.864", "0", "2.115", "0.005"]


@pytest.mark.parametrize("digits", [8, 20])
def test_the_summary_matches_enumeration(digits):
    pairs = [(0, 30), (1, 8), (2, 1), (9, 1)]
    pmf = enumerated(pairs, 7)
    r, p = np.array(list(pmf), dtype=float), np.array(list(pmf.values()), dtype=float)
    mean, sd = p @ r, math.sqrt(p @ r**2 - (p @ r) ** 2)
    sigma = math.sqrt(93 / 40 - (19 / 40) ** 2)
    expected = {
        "range_mean": mean,
        "range_sd": sd,
        "range_skewness": p @ ((r - mean) / sd) ** 3,
        "range_kurtosis": p @ ((r - mean) / sd) ** 4,
        "d2": mean / sigma,
        "D4": 1 + 3 * sd / mean,
        "alpha_R": p[(r < 0.076 * mean) | (r > 1.924 * mean)].sum(),
    }
    (row,) = rows(f"discrete-range --weights 30,8,1,1 --values 0,1,2,9 -n 7 --summary -d {digits}")
    assert {key: float(row[key]) for key in expected} == pytest.approx(expected, abs=1e-8)


def test_burrs_second_example():
    """As he prints it, but for the first and last: he has 3.45 and 3.47, for 3.49 and 3.4751."""
    (row,) = rows("discrete-range --summary -d 2", "--population", PRINTED / "burr-population-2.csv")
    assert list(row.values())[1:9] == ["3.49", "1.99", "0.99", "4.21", "4.44", "1.94", "0.73", "3.48"]


def test_only_probabilities_that_do_not_sum_to_one_get_a_note():
    assert "sum to 0.9," in invoke("discrete-range --weights 0.4,0.5").stderr
    assert [invoke(f"discrete-range --weights {weights}").stderr for weights in ("3,4", "12.5,87.5", "1/3,2/3")] == [
        ""
    ] * 3


def test_resolution_merges_values_and_is_what_a_refusal_suggests():
    assert "--resolution" in refusal("discrete-range --dist uniform:1,50000")
    assert "--resolution" in refusal("discrete-range --dist normal --resolution 0.0001")
    merged = floats("discrete-range --dist uniform:-25000,24999 --resolution 10000 -n 3", "pmf")
    assert list(merged) == list(floats("discrete-range --dist uniform:1,5 -n 3", "pmf"))


def test_a_lower_limit_that_is_exactly_zero():
    (found,) = rows("discrete-range --dist uniform:1,3 -n 3 --summary -k 2")
    assert (found["D3"], found["D4"]) == ("0", "2.0000")


@pytest.mark.parametrize(
    ("name", "distribution"),
    [
        ("binomial:20000,0.001", stats.binom(20000, 0.001)),
        ("binomial:20000,0.9999", stats.binom(20000, 0.9999)),
        ("binomial:30000,0.99999999", stats.binom(30000, 0.99999999)),
        ("geometric:0.005", stats.geom(0.005)),
        ("hypergeometric:50,45,10", stats.hypergeom(50, 45, 10)),
        ("hypergeometric:9000,6000,5000", stats.hypergeom(9000, 6000, 5000)),
    ],
)
def test_a_long_support_is_no_obstacle(name, distribution):
    x = np.arange(30_001)
    cdf = np.cumsum(distribution.pmf(x))
    true = np.sum(1 - cdf**5 - (1 - cdf) ** 5)
    (found,) = rows(f"discrete-range --dist {name} --summary")
    assert float(found["range_mean"]) == pytest.approx(true, abs=5.1e-5)
    assert float(column(f"discrete-range --dist {name}", "cdf")[0]) == pytest.approx(
        np.sum(distribution.pmf(x) ** 5), abs=5.1e-5
    )


def test_the_hypergeometric_is_exact():
    assert rows("discrete-range --dist hypergeometric:10,4,3 --exact") == rows(
        "discrete-range --weights 20,60,36,4 --exact"
    )
