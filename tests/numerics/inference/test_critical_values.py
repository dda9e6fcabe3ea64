"""Each critical value is passed as often as it should be, by the statistic itself on seeded samples."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.support import column, floats, invoke, quantities, refusal, rows

LEVELS = np.array([0.01, 0.1, 0.5, 0.9])


def normals(*shape):
    return np.random.default_rng(5).normal(size=(min(200_000, 20_000_000 // math.prod(shape)), *shape))


def passes_as_often(statistic, options, share=1.0):
    values = np.array(column(f"critical-values --alpha 0.01,0.1,0.5,0.9 --test {options} -d 7", "value"), dtype=float)
    rates, expected = np.mean(statistic[:, None] > values, axis=0), LEVELS * share
    assert np.all(np.abs(rates - expected) < 4 * np.sqrt(expected * (1 - expected) / len(statistic)))


@pytest.mark.parametrize(
    ("name", "n", "j", "i"),
    [(f"dixon:r{j}{i}", 6, j, i) for j in (1, 2) for i in (0, 1, 2)]
    + [("dixon", 7, 1, 0), ("dixon", 8, 1, 1), ("dixon", 11, 2, 1), ("dixon", 14, 2, 2), ("dixon", 1000, 2, 2)],
)
def test_dixon(name, n, j, i):
    x = np.sort(normals(n), axis=1)
    ratio = (x[:, -1] - x[:, -1 - j]) / (x[:, -1] - x[:, i])
    passes_as_often(ratio, f"{name} -n {n} --sides 1")
    passes_as_often(ratio, f"{name} -n {n}", share=0.5)


@pytest.mark.parametrize("n", [3, 4, 5, 9, 40, 1000])
def test_grubbs_and_mandels_h(n):
    x = normals(n)
    deviations = (x - x.mean(1, keepdims=True)) / x.std(1, ddof=1, keepdims=True)
    passes_as_often(deviations.max(1), f"grubbs -n {n} --sides 1")
    passes_as_often(np.abs(deviations).max(1), f"grubbs -n {n}")
    passes_as_often(np.abs(deviations[:, 0]), f"mandel-h -m {n}")
    passes_as_often(deviations[:, 0], f"mandel-h -m {n} --sides 1")


@pytest.mark.parametrize(("m", "n"), [(2, 2), (4, 2), (7, 5), (5, 40), (100, 4)])
def test_cochran_mandels_k_and_anom(m, n):
    x = normals(m, n)
    variances, means = x.var(2, ddof=1), x.mean(2)
    passes_as_often(variances.max(1) / variances.sum(1), f"cochran -m {m} -n {n}")
    passes_as_often(np.sqrt(variances[:, 0] / variances.mean(1)), f"mandel-k -m {m} -n {n}")
    gaps = (means - means.mean(1, keepdims=True)) / np.sqrt(variances.mean(1, keepdims=True) * (m - 1) / (m * n))
    passes_as_often(np.abs(gaps).max(1), f"anom -m {m} --df {m * (n - 1)}")
    passes_as_often(gaps.max(1), f"anom -m {m} --df {m * (n - 1)} --sides 1")


def test_closed_forms():
    (r,) = floats("critical-values --test dixon -n 3 --alpha 0.0002", "value")
    assert 3 / math.pi * math.atan(math.sqrt(3) * (1 - r) / (1 + r)) == pytest.approx(0.0001, abs=1e-10)
    assert floats("critical-values --test anom -m 2 --df 7,inf --alpha 0.05", "value") == pytest.approx(
        [stats.t.isf(0.025, 7), stats.norm.isf(0.025)], abs=1e-9
    )
    tie = invoke("critical-values -n 4 --alpha 0.05 --layout long")  # exactly 1.48125
    assert (tie.stdout, tie.stderr) == ("n,alpha,value\n4,0.05,1.4813\n", "")


@pytest.mark.parametrize("options", ["grubbs -n 3:60", "cochran -m 2:60 -n 3"])
def test_bonferroni_is_an_upper_bound_and_exact_for_small_sizes(options):
    exact, usual = (
        floats(f"critical-values --alpha 0.05 --test {options} --method {m}", "value") for m in ("exact", "bonferroni")
    )
    assert list(exact[:5]) == list(usual[:5]) and np.all(exact <= usual) and exact[-1] < usual[-1]


@pytest.mark.parametrize("sides", [1, 2])
def test_intervals_cover_as_often_as_they_say(sides):
    x = 10 + 2 * normals(7)
    sample, future = x[:, :6], x[:, 6]
    mean, s = sample.mean(1), sample.std(1, ddof=1)
    beyond = 0.1 / sides

    def limits(options):
        (found,) = rows(f"intervals -n 6 --confidence 0.9 --sides {sides} -d 8 --of {options}")
        return float(found["lower"]), float(found["upper"])

    for options, true in (
        ("sigma", 2 / s),
        ("sigma --estimator range", 2 / np.ptp(sample, axis=1)),
        ("sigma --estimator mean-deviation", 2 / np.abs(sample - mean[:, None]).mean(1)),
        ("mean", (10 - mean) / s),
        ("next", (future - mean) / s),
    ):
        lower, upper = limits(options)
        assert [np.mean(true < lower), np.mean(true > upper)] == pytest.approx([beyond, beyond], abs=0.003)
    # A limit is the true value at which the estimate would be just so surprising.
    z, scale = (mean - 10) / 2, s / 2
    for estimate in (1.2, -0.3):
        lower, upper = limits(f"cpk --estimate {estimate}")
        rates = [np.mean((lower + z / 3) / scale > estimate), np.mean((upper + z / 3) / scale < estimate)]
        assert rates == pytest.approx([beyond, beyond], abs=0.003)
    lower, upper = limits("cv --estimate 0.2")
    assert [np.mean((1 / lower + z) / scale < 5), np.mean((1 / upper + z) / scale > 5)] == pytest.approx(
        [beyond] * 2, abs=0.003
    )


def test_a_mean_that_may_be_zero_leaves_the_cv_unbounded():
    assert column("intervals --of cv -n 2,50 --estimate 1", "upper")[0] == "inf"


def test_short_run_factors_and_successive_differences_by_simulation():
    x = normals(4, 5)
    mean_range, future = np.ptp(x[:, :3], axis=2).mean(1), x[:, 3]
    (found,) = rows("factors -n 5 -m 3 -c short-run,c4_mssd --alpha 0.1 -d 6")
    rates = [
        np.mean(future.mean(1) - x[:, :3].mean((1, 2)) > float(found["A2_short"]) * mean_range),
        np.mean(np.ptp(future, axis=1) < float(found["D3_short"]) * mean_range),
        np.mean(np.ptp(future, axis=1) > float(found["D4_short"]) * mean_range),
    ]
    assert rates == pytest.approx([0.05] * 3, abs=0.002)
    assert found["c4_mssd"] == "0.923594"
    assert np.sqrt((np.diff(x, axis=2) ** 2).mean(2) / 2).mean() == pytest.approx(0.923594, abs=0.002)


def test_chi_squared():
    assert floats("percentiles --statistic chi2 --df 1,2.5,100 -p 0.01,0.95", "value") == pytest.approx(
        stats.chi2.ppf([0.01, 0.95], [[1], [2.5], [100]]).ravel(), abs=1e-9
    )
    # With 2 degrees of freedom it is -2 log p.
    assert column("percentiles --statistic chi2 --df 2 -p 0.5 -d 25", "value") == ["1.3862943611198906188344642"]


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("critical-values --test dixon:r22 -n 5", "at least 6"),
        ("critical-values -n 1001", "1,000"),
        ("critical-values --test grubs", "Did you mean grubbs"),
        ("critical-values --test dixon --method bonferroni", "no meaning"),
        ("critical-values --test cochran --sides 2", "only an upper limit"),
        ("critical-values -m 4", "-m has no meaning"),
        ("critical-values --alpha 0.999", "0.99"),
        ("intervals --of next --estimator range", "--estimator has no meaning"),
        ("intervals --estimate 1", "--estimate has no meaning"),
        ("intervals --of cv --estimate 0", "--estimate"),
        ("percentiles --statistic chi2 --df inf", "finite"),
        ("percentiles --statistic chi2 --sides 2", "symmetric"),
        ("factors -c short-run", "add -m"),
    ],
)
def test_refusals(command, says):
    assert says in refusal(command)


@pytest.mark.parametrize("digits", [4, 7])
def test_a_long_table_has_the_digits_of_its_rows_alone(digits):
    command = f"critical-values --test dixon --alpha 0.05 -d {digits}"
    long = column(f"{command} -n 3:300", "value")
    assert quantities(f"{command} -n 3:300")["value"].sharpen
    assert long[20::27] == column(f"{command} -n 23:300:27", "value")


def test_the_closed_form_runs_to_a_million():
    n, t = 10**6, stats.t.isf(0.025 / 10**6, 10**6 - 2)
    (found,) = column(f"critical-values --method bonferroni -n {n} --alpha 0.05 -d 8", "value")
    assert float(found) == pytest.approx((n - 1) / n**0.5 * (t * t / (n - 2 + t * t)) ** 0.5, abs=1e-8)
