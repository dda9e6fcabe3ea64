import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

import spcfactors
from benchmarks import accuracy
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.tools.quadrature import composite

sizes = st.floats(1, 19.9).map(lambda power: round(2**power))


def test_two_observations_are_a_half_normal_in_both_tails():
    w = np.r_[10.0 ** np.arange(-200, 0, 20), 0.999, 1.001, np.linspace(0.1, 24, 200)]
    assert spcfactors.range_cdf(w, 2) == pytest.approx(special.erf(w / 2), rel=1e-13, abs=0)
    assert spcfactors.range_sf(w, 2) == pytest.approx(special.erfc(w / 2), rel=1e-13, abs=0)
    assert spcfactors.range_pdf(w, 2) == pytest.approx(np.exp(-w * w / 4) / np.sqrt(np.pi), rel=1e-13, abs=0)


def test_three_observations_have_a_closed_density():
    w = np.linspace(0.01, 15, 100)
    closed = 3 / np.sqrt(np.pi) * np.exp(-w * w / 4) * special.erf(w / np.sqrt(12))
    assert spcfactors.range_pdf(w, 3) == pytest.approx(closed, rel=1e-13, abs=0)


@given(sizes, st.floats(0, 14))
def test_the_tails_sum_to_one(n, w):
    assert spcfactors.range_cdf(w, n) + spcfactors.range_sf(w, n) == pytest.approx(1, abs=3e-14)


@given(sizes, st.floats(-100, -0.01), st.booleans())
def test_quantiles_invert_either_tail(n, exponent, upper):
    w = spcfactors.range_quantile(10**exponent, n, upper=upper)
    tail = (spcfactors.range_sf if upper else spcfactors.range_cdf)(w, n)
    assert tail == pytest.approx(10**exponent, rel=2e-12, abs=0)


@given(sizes)
def test_the_mean_is_the_integral_of_the_upper_tail(n):
    w, weights = composite(np.linspace(0, 20, 21))
    assert weights @ spcfactors.range_sf(w, n) == pytest.approx(spcfactors.d2(n), abs=5e-14)


@pytest.mark.parametrize("n", [2, 3, 32, 33, 34, 344, 10**6])
def test_c4_on_both_sides_of_its_series(n):
    with mp.workdps(50):
        c4 = mp.sqrt(mp.mpf(2) / (n - 1)) * mp.gamma(mp.mpf(n) / 2) / mp.gamma(mp.mpf(n - 1) / 2)
        assert spcfactors.c4(n) == pytest.approx(float(c4), rel=3e-16, abs=0)
        assert spcfactors.factor("c5", n) == pytest.approx(float(mp.sqrt(1 - c4**2)), rel=1e-15, abs=0)


def test_interpolated_moments_agree_with_direct_ones():
    many = np.arange(2048, 8192)
    for long, short in zip(range_moments.moments(many), range_moments.moments(many[::500]), strict=True):
        assert np.all(np.abs(long.value[::500] - short.value) < short.error)


@pytest.mark.parametrize(
    "command",
    [
        "factors -n 2,7,8,31 -c classic,moments,false-alarm,d4",
        "factors -n 3,30 --alpha 0.0027",
        *(
            f"range-cdf -n 2,7,8,128,1000000 -w 1e-6,0.99,1.01,1.6,4,9.7,21,40 --function {f}"
            for f in ("cdf", "sf", "pdf")
        ),
        "percentiles -n 2,9,5000 -p 1e-100,0.3,0.9,0.999999999",
        "percentiles --statistic sd -n 2,5,1000000 -p 1e-30,0.5,0.999999",
        "percentiles --statistic t --df 1,2,7.5,1000,inf -p 1e-100,0.01,0.5000001",
        "oc --chart s --ratio 0.5,1,3 -n 2,9",
        "discrete-range --weights 1e-20,3,0.5,0,1e-9 -n 2,50,5000",
    ],
)
def test_error_estimates_hold_against_the_high_precision_path(command):
    cells = accuracy.against_precise(command)
    assert cells and [cell for cell in cells if cell[1] > cell[2]] == []
