"""Limits from m subgroups against simulation, and charts for counts against enumeration."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support import column, floats, refusal, rows

USERS = 100_000


def signal_probabilities(m, n, k, shift):
    """Each user draws m subgroups, and sets limits from them."""
    data = np.random.default_rng(3).normal(size=(USERS, m, n))
    half = k * np.ptp(data, axis=2).mean(1) / floats(f"factors -n {n} -c d2", "d2")[0]
    centre = (data.mean((1, 2)) - shift) * math.sqrt(n)
    return stats.norm.cdf(centre - half) + stats.norm.sf(centre + half)


def test_estimated_limits_match_simulation():
    p = signal_probabilities(20, 4, 2.5, 0.5)
    (row,) = rows("oc -m 20 -n 4 -k 2.5 --shift -0.5 --spread -d 6")
    for name, values in (("beta", 1 - p), ("arl", 1 / p)):
        assert float(row[name]) == pytest.approx(values.mean(), abs=4 * values.std() / math.sqrt(USERS))
    for share in (5, 50, 95):
        assert np.mean(1 / p < float(row[f"arl{share:02}"])) == pytest.approx(share / 100, abs=0.005)


def test_guarded_limits_keep_their_promise():
    k = floats("oc -m 10 -n 3 --arl0 200 --confidence 0.8", "k")[0]
    assert np.mean(1 / signal_probabilities(10, 3, k, 0) >= 200) == pytest.approx(0.8, abs=0.005)


def test_the_mean_run_length_diverges_below_its_threshold():
    """For n = 2, that is m = 2 k^2 / d2^2 = 14.1."""
    short, enough = column("oc -m 14,15 -n 2 --shift 0 --significant 8", "arl")
    assert short == "inf" and 1e4 < float(enough) < 1e12


def test_many_subgroups_give_the_known_limits():
    assert floats("oc -m 10000 -n 5 --shift 1", "arl") == pytest.approx(floats("oc -n 5 --shift 1", "arl"), rel=1e-3)


def test_a_count_on_a_limit_does_not_signal():
    (row,) = rows("oc --chart c --rate 16 --ratio 1 -d 12")
    assert (float(row["lcl"]), float(row["ucl"])) == (4, 28)
    assert float(row["beta"]) == pytest.approx(stats.poisson.cdf(28, 16) - stats.poisson.cdf(3, 16), abs=1e-12)


def test_a_tail_of_exactly_half_alpha_is_allowed():
    (row,) = rows("oc --chart np -n 4 --rate 0.5 --ratio 1 --alpha 0.125 -d 2")
    assert [row[name] for name in ("lcl", "ucl", "beta", "arl")] == ["1", "3", "0.88", "8.00"]
    assert column("oc --chart np -n 4 --rate 0.5 --ratio 1 --alpha 0.124999999999999999999999", "arl") == ["inf"]


@given(st.integers(1, 60), st.integers(1, 50), st.sampled_from(["0.5", "1", "2"]), st.sampled_from(["0.2", "0.0027"]))
def test_probability_limits_by_enumeration(n, percent, ratio, alpha):
    def terms(p):
        return [math.comb(n, x) * p**x * (1 - p) ** (n - x) for x in range(n + 1)]

    usual, tail = terms(Fraction(percent, 100)), Fraction(alpha) / 2
    low = max(x for x in range(n + 1) if sum(usual[:x]) <= tail)
    high = min(x for x in range(n + 1) if sum(usual[x + 1 :]) <= tail)
    beta = sum(terms(Fraction(percent, 100) * Fraction(ratio))[low : high + 1])
    (row,) = rows(f"oc --chart p -n {n} --rate {percent}% --ratio {ratio} --alpha {alpha} -d 30")
    for name, true in (("lcl", Fraction(low, n)), ("ucl", Fraction(high, n)), ("beta", beta)):
        assert abs(Fraction(row[name]) - true) <= Fraction(1, 2 * 10**30)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("oc --chart c -n 5", "--chart u"),
        ("oc --rate 0.1", "oc -n 52 --accept 2"),
        ("oc --shift 0 --spread", "oc -m 10,25,100"),
        ("oc -m 25 --arl0 370 -k 3", "--sigmas has no meaning"),
        ("oc --chart p --rate 20", "write 0.2"),
        ("oc --chart p --rate 0.5 --ratio 3", "above 1"),
        ("oc --chart u -n 1000 --rate 1e6", "the limit is 10,000,000"),
        ("oc --arl0 370 --confidence 0.9999999", "--confidence"),
    ],
)
def test_a_refusal_says_what_would_work(command, words):
    assert words in refusal(command)
