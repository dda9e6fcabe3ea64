import math

import numpy as np
import pytest
from scipy import integrate, special

from spcfactors.numerics.charts import king
from spcfactors.numerics.estimates.mean_range import MeanRange
from spcfactors.numerics.tools.quadrature import composite
from tests.support import DATA, floats, records, rows


def quad(function, end):
    return integrate.quad(function, 0, end, epsabs=1e-13, epsrel=1e-13)[0]


def f3(t):
    return 1.5 * math.sqrt(3 / math.pi) * quad(lambda x: math.exp(-0.75 * x * x) * math.erf(1.5 * x), t)


CLOSED = {  # King's (5.1), (5.4) and (5.7)
    2: math.erf,
    3: lambda c: 6 * math.sqrt(3 / math.pi) * quad(lambda t: math.exp(-3 * t * t) * math.erf(t), c / 2),
    4: lambda c: 12 * math.sqrt(2 / (3 * math.pi)) * quad(lambda t: math.exp(-1.5 * t * t) * f3(t), 2 * c / 3),
}


@pytest.mark.parametrize("m", CLOSED)
def test_kings_closed_forms(m):
    c = np.array([0.01, 0.3, 6 / 7, 2, 3, 6])
    assert king.all_within(m, c).value == pytest.approx([CLOSED[m](x) for x in c], abs=1e-13)


@pytest.mark.parametrize("m", [5, 11, 12, 31, 32, 1000, 10000])
def test_wide_limits_are_crossed_by_one_point_at_most(m):
    c = np.linspace(7, 9, 5)
    one = 2 * m * special.ndtr(-c * math.sqrt(m / (m - 1)))
    assert king.all_within(m, c).value == pytest.approx(1 - one, abs=1e-14)


def test_the_two_rules_agree_where_they_meet(monkeypatch):
    c = np.linspace(0.5, 6, 12)
    lobes = king._scaled_directly(32, c)
    monkeypatch.setattr(king, "_ONE_LOBE_FROM", 100)
    assert king._scaled_directly(32, c) == pytest.approx(lobes, abs=1e-14)


@pytest.mark.parametrize(("m", "n"), [(2, 2), (7, 2), (25, 5), (1000, 100), (10000, 2)])
def test_the_mean_range_has_the_moments_of_a_mean(m, n):
    known = next(r for r in records(DATA / "references" / "outside-range-moments.csv") if int(r["n"]) == n)
    distribution = MeanRange(m, n)
    x, dx = composite(distribution.edges, 40)
    mass, spread = dx * distribution.density(x), float(known["d3"]) / float(known["d2"]) / math.sqrt(m)
    expected = [1, 0, 1, float(known["range_skewness"]) / math.sqrt(m)]
    assert [mass @ (x / spread) ** k for k in range(4)] == pytest.approx(expected, abs=2e-11)


def test_exact_values_lie_within_the_bounds_and_fall_with_theta_and_m():
    command = "oc -m 2,3,5,12,40,1000 -n 2,10 --theta 0:3:0.25 --bounds"
    for name in ("beta0", "beta"):
        low, value, high = (floats(command, name + side).reshape(6, 2, 13) for side in ("_lower", "", "_upper"))
        assert np.all((low >= 0) & (low <= value + 1e-10) & (value <= high + 1e-10))
        assert np.all(np.diff(value, axis=2) <= 0) and np.all(np.diff(value, axis=0)[:, :, 2:] <= 0)


@pytest.mark.parametrize(("m", "n", "theta"), [(4, 5, 1.5), (25, 5, 0), (8, 2, 0.5), (60, 3, 0.25)])
def test_simulated_charts_of_raw_observations(m, n, theta):
    draw, charts = np.random.default_rng(m), 40_000
    data = draw.normal(size=(charts, m, n)) + theta * draw.normal(size=(charts, m, 1))
    means = data.mean(2)
    furthest = np.abs(means - means.mean(1, keepdims=True)).max(1)
    a2 = 3 / math.sqrt(n) / {2: 1.128379, 3: 1.692569, 5: 2.325929}[n]
    in_control = {"beta0": furthest < 3 / math.sqrt(n), "beta": furthest < a2 * np.ptp(data, axis=2).mean(1)}
    for name, shown in in_control.items():
        (exact,) = floats(f"oc -m {m} -n {n} --theta {theta}", name)
        assert abs(shown.mean() - exact) < 4 * math.sqrt(exact * (1 - exact) / charts)


def test_limits_for_a_false_alarm_rate_give_that_rate():
    (k,) = floats("oc -m 10 -n 4 --alpha 0.01", "k")
    assert floats(f"oc -m 10 -n 4 --theta 0 -k {k}", "beta") == pytest.approx([0.99], abs=1e-10)
    assert floats("oc -m 10 -n 4 --alpha 0.01", "A2") == pytest.approx([k / 2 / 2.058750746007928], abs=1e-10)


def test_small_probabilities_keep_their_figures():
    """For tiny c, G_m(c) is the volume of a slice of the cube, times the normal density at its centre."""
    m, c = 25, 1e-7
    slice_ = sum((-1) ** k * math.comb(m, k) * (m - 2 * k) ** (m - 1) for k in range(13)) / math.factorial(m - 1)
    found = king.all_within(m, np.array([c]))
    assert found.value[0] == pytest.approx(math.sqrt(m) * slice_ * (c / math.sqrt(math.tau)) ** (m - 1), rel=1e-12)
    assert found.error[0] < 1e-12 * found.value[0]


def test_the_default_table_has_significant_figures():
    table = rows("oc --significant 3")
    assert all(float(row["beta"]) > 0 for row in table)
    # As theta grows, beta/beta0 tends to the mean of (mean range / d2)^(m-1): for m = 3, 1 + (d3/d2)^2/3.
    (far,) = rows("oc -m 3 -n 2 --theta 1e6 --significant 9")
    assert float(far["beta"]) / float(far["beta0"]) == pytest.approx(1 + (math.pi / 2 - 1) / 3, rel=1e-8)
