import math

import mpmath as mp
import numpy as np
import pytest
from scipy import special, stats

from spcfactors.numerics.distributions import continuous_parents, skewed_parents
from spcfactors.numerics.ranges import normal_range, parent_moments, range_moments
from spcfactors.numerics.ranges.parent_range import QuasiRange
from tests.support import floats, quantities

N = np.repeat([2, 3, 20, 1000, 10**6], 12)
W = np.tile(np.r_[1e-9, 1e-3, np.linspace(0.3, 17, 10)], 5)
SIZES = np.array([2, 3, 10, 80, 161, 10**6])


def agrees(found, true, most=1e-12):
    assert np.all(np.abs(found.value - true) <= found.error + 2e-15 * np.abs(true))
    assert found.error.max() < most


def test_the_general_engine_agrees_with_the_normal_one():
    general = QuasiRange(continuous_parents.Normal())
    for upper, special_case in ((False, normal_range.cdf), (True, normal_range.sf)):
        assert general.tail(N, W, upper).value == pytest.approx(special_case(N, W).value, abs=2e-14)
    assert general.density(N, W).value == pytest.approx(normal_range.pdf(N, W).value, abs=2e-14)
    for ours, theirs in zip(
        parent_moments.moments(continuous_parents.Normal(), SIZES, 4), range_moments.moments(SIZES), strict=True
    ):
        assert ours.value == pytest.approx(theirs.value, abs=1e-13)


def test_the_exponential_range_is_the_largest_of_one_fewer():
    log_one = np.where(W > 1, np.log1p(-np.exp(-W)), np.log(-np.expm1(-W)))
    agrees(QuasiRange(skewed_parents.Exponential()).tail(N, W, False), np.exp((N - 1) * log_one))
    found = parent_moments.moments(skewed_parents.Exponential(), SIZES, 4)
    second, third, fourth = (special.zeta(k) - special.zeta(k, SIZES) for k in (2, 3, 4))
    agrees(found.mean, special.digamma(SIZES) + np.euler_gamma)
    agrees(found.variance, second)
    agrees(found.skewness, 2 * third / second**1.5)
    agrees(found.kurtosis, 3 + 6 * fourth / second**2, most=1e-11)


@pytest.mark.parametrize("rank", [1, 3])
def test_uniform_quasi_ranges_are_beta(rank):
    n, w = N[(N > 6) & (N < 10**6)], W[(N > 6) & (N < 10**6)] / 4.85
    true = stats.beta(n - 2 * rank + 1, 2 * rank, scale=math.sqrt(12))
    assert QuasiRange(continuous_parents.Uniform(), rank).tail(n, w, False).value == pytest.approx(
        true.cdf(w), abs=1e-13
    )
    assert QuasiRange(continuous_parents.Uniform(), rank).density(n, w).value == pytest.approx(true.pdf(w), abs=1e-12)


def test_uniform_and_logistic_means():
    agrees(
        parent_moments.moments(continuous_parents.Uniform(), SIZES, 1).mean, math.sqrt(12) * (SIZES - 1) / (SIZES + 1)
    )
    harmonic = special.digamma(SIZES) + np.euler_gamma
    agrees(parent_moments.moments(continuous_parents.Logistic(), SIZES, 1).mean, 2 * harmonic * math.sqrt(3) / math.pi)


@pytest.mark.parametrize(
    ("name", "kurtosis"),
    [("laplace", 6), ("logistic", 4.2), ("uniform", 1.8), ("t:7", 5), ("gamma:0.1", 63), ("gamma:1000", 3.006)],
)
def test_the_range_of_two_has_the_moments_of_a_difference(name, kurtosis):
    command = f"factors --parent {name} -n 2 -c d2,d3,range_skewness,range_kurtosis"
    mean, sd, skew, fourth = (found.approx.value[0] for found in quantities(command).values())
    assert mean**2 + sd**2 == pytest.approx(2, abs=1e-12)
    raw = fourth * sd**4 + 4 * mean * skew * sd**3 + 6 * mean**2 * sd**2 + mean**4
    assert raw == pytest.approx(2 * kurtosis + 6, rel=1e-12)


@pytest.mark.parametrize("name", ["logistic", "cosine", "t:30"])
def test_cadwells_general_formula_is_close_in_large_samples(name):
    (w,) = floats(f"percentiles --parent {name} -n 100 -p 0.25", "value")
    (approximate,) = floats(f"range-cdf --parent {name} -n 100 -w {w} --method cadwell1", "cdf")
    assert 0 < abs(approximate - 0.25) < 0.02


def test_the_studentized_range_of_two_is_students_t():
    q, df = np.tile([0, 0.5, 3, 40], 3), np.repeat([1, 7.5, 1e6], 4)
    command = "range-cdf -n 2 --df 1,7.5,1000000 -w 0,0.5,3,40 --function"
    assert floats(f"{command} sf", "sf") == pytest.approx(2 * stats.t.sf(q / math.sqrt(2), df), abs=1e-10)
    assert floats(f"{command} pdf", "pdf") == pytest.approx(math.sqrt(2) * stats.t.pdf(q / math.sqrt(2), df), abs=1e-9)


def test_a_studentized_quasi_range_by_simulation():
    draw = np.random.default_rng(1)
    ordered = np.sort(draw.normal(size=(200_000, 8)), axis=1)
    ratio = (ordered[:, 6] - ordered[:, 1]) / np.sqrt(draw.chisquare(5, 200_000) / 5)
    (point,) = floats("percentiles -n 8 --quasi 2 --df 5 -p 0.9", "value")
    assert np.mean(ratio < point) == pytest.approx(0.9, abs=0.003)


SKEWED = {
    "weibull": lambda k: (
        lambda t: mp.exp(t / k),
        lambda t: mp.exp(t - mp.exp(t)),
        lambda x: mp.exp(-(x**k)),
        [-120, -60, -30, -10, -3, 0, 2, 4, 6],
        mp.sqrt(mp.gamma(1 + 2 / k) - mp.gamma(1 + 1 / k) ** 2),
    ),
    "lognormal": lambda s: (
        lambda t: mp.exp(s * t),
        mp.npdf,
        lambda x: mp.ncdf(-mp.log(x) / s),
        [-12, -6, -3, 0, 3, 6, 10, 16],
        mp.sqrt(mp.expm1(s * s) * mp.exp(s * s)),
    ),
}


@pytest.mark.parametrize(
    "name", ["weibull:0.2", "weibull:2", "weibull:4.5", "weibull:100", "lognormal:0.01", "lognormal:0.5", "lognormal:3"]
)
def test_skewed_parents_against_direct_integrals(name):
    """x(t) has density weight(t) in t."""
    family, parameter = name.split(":")
    with mp.workdps(25):
        x, weight, sf, edges, sd = SKEWED[family](mp.mpf(parameter))
        cdf = mp.quad(lambda t: 5 * weight(t) * (sf(x(t)) - sf(x(t) + 1.5 * sd)) ** 4, edges)
        d2 = mp.quad(lambda t: 5 * x(t) * weight(t) * ((1 - sf(x(t))) ** 4 - sf(x(t)) ** 4), edges) / sd
    agrees(quantities(f"range-cdf --parent {name} -n 5 -w 1.5")["cdf"].approx, float(cdf))
    agrees(quantities(f"factors --parent {name} -n 5 -c d2")["d2"].approx, float(d2))
    mean, spread = (found.approx.value[0] for found in quantities(f"factors --parent {name} -n 2 -c d2,d3").values())
    assert mean**2 + spread**2 == pytest.approx(2, abs=1e-12)
